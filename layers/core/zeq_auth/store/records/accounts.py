"""Accounts, the ZIDs that lead to them, and their API keys."""

from dataclasses import replace
from typing import Any, TypedDict

from zeq_auth.store.rows import Key, Record, note, since_format_2, since_format_3

USER_COUNT_SHARDS: list[Key[Record]] = [Key(f"COUNT#users#{shard}") for shard in range(16)]
# The same count, kept only by releases that also keep the directory. A difference shows an older one's work.
LISTED_COUNT_SHARDS: list[Key[Record]] = [Key(f"COUNT#listed#{shard}") for shard in range(16)]


class Identity(Record):
    """What a ZID stands for. A bare Identity is a retired ZID, which only its owner may use again."""

    zid: str
    owner: str
    verifier: str | None = None
    # Raised when the credential changes. Device tokens name it.
    token_version: int = 0
    # Of an account that a successor closed: the subject that it passed on.
    passed_on: str | None = note(None)

    @staticmethod
    def at(zid: str) -> Key["Identity"]:
        return Key(f"ID#{zid}")

    @staticmethod
    def decoy_at(zid: str) -> Key[Record]:
        """Takes the failure count of a ZID that has no account."""
        return Key(f"ID#{zid}", "decoy")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.zid)


class Alias(Identity):
    """The ZID that a replacement credential derives. It repeats the account's verifier."""


class Link(TypedDict):
    """An account at an upstream provider."""

    # Random, so that linking it again revives nothing.
    id: str
    issuer_id: str
    digest: str
    # What its owner would know it by.
    label: str
    added_ms: int
    last_used_at: int
    groups_unknown: bool
    # The genesis admin's, which is never exclusive.
    spared: bool


class Account(Identity):
    """Its tally is the number of failed attempts since its last chain row."""

    display_name: str
    role: str = "user"
    created_at: int
    last_seen_at: int
    # 1 marks a v1 account, which has none of the fields from `salt` on.
    hash_version: int
    # Raised to end every session and every OIDC token at once.
    session_epoch: int = 0
    suspended: bool = False
    # Empty if it came by a provider and has no credential. Nothing matches its verifier then.
    salt: str = ""
    alias: str | None = None
    recovery: str | None = None
    key_prefix: str = ""
    publish_key: str = ""
    chain_seq: int = -1
    chain_hash: str = ""
    # What an admin vouches for.
    email: str | None = since_format_2(None)
    username: str | None = since_format_2(None)
    groups: list[str] = since_format_2([])
    # Made an admin by the RescueCode.
    rescuer: bool = since_format_2(False)
    # Raised when an admin is demoted or suspended, which ends for good the admin invitations that they made.
    admin_term: int = since_format_2(0)
    # What the Factors row holds, so that a login without them need not read it.
    has_totp: bool = since_format_2(False)
    has_passkey: bool = since_format_2(False)
    # Someone who signs up with a passkey may never save the credential. This says that they have it.
    credential_shown: bool = note(False)
    # What applications know it by, if not its ZID.
    subject: str | None = since_format_3(None)
    # The ZID of the first account in its line, from which its stand-in email and username come.
    first_zid: str | None = since_format_3(None)
    links: list[Link] = since_format_3([])
    predecessor: str | None = note(None)
    # The id of the one invitation that may succeed it.
    awaited: str | None = note(None)
    # A day, and how many notices its owner's own changes have caused in it.
    notices: list[int] = note([0, 0])
    # Those that an admin has replaced, and until when each is still told of a succession.
    former_emails: dict[str, int] = note({})
    # When `session_epoch` was last raised.
    epoch_ms: int = note(0)

    def signed_out_everywhere(self, now_ms: int) -> "Account":
        return replace(self, session_epoch=self.session_epoch + 1, epoch_ms=now_ms)

    @property
    def sub(self) -> str:
        return self.subject or self.zid

    @property
    def stand_in(self) -> str:
        return (self.first_zid or self.zid).lower()

    @property
    def has_factor(self) -> bool:
        return self.has_totp or self.has_passkey

    @property
    def has_own_way(self) -> bool:
        """Of an account that has or had a link: it has proved that it can do without."""
        return self.has_passkey or self.credential_shown

    @property
    def is_v1(self) -> bool:
        return self.hash_version == 1


class Machine(Record):
    """Repeats the role, state and profile of its account, so that one read checks an API key."""

    key_prefix: str
    key_hash: str
    zid: str
    role: str
    credits: int
    suspended: bool = False
    email: str | None = since_format_2(None)
    username: str | None = since_format_2(None)
    groups: list[str] = since_format_2([])
    subject: str | None = since_format_3(None)
    # Of the links that `exclusive` would bind.
    issuer_ids: list[str] = since_format_3([])

    @staticmethod
    def at(key_prefix: str) -> Key["Machine"]:
        return Key(f"MACHINE#{key_prefix}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.key_prefix)


class Subject(Record):
    """Whose a subject is, where that is not the account whose ZID it is. Once held, it is kept for good."""

    FORMAT = 3

    subject: str
    zid: str | None = None
    # Until someone holds it: the invitation that has reserved it.
    invitation_id: str | None = None

    @staticmethod
    def at(subject: str) -> Key["Subject"]:
        # Many applications' databases ignore letter case.
        return Key(f"SUBJECT#{subject.lower()}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.subject)


class Seat(Record):
    """Names the genesis admin. Written once."""

    zid: str

    @staticmethod
    def at() -> Key["Seat"]:
        return Key("SEAT")

    @property
    def key(self) -> Key[Any]:
        return self.at()


class Rescue(Record):
    """Marks one value of the RescueCode as spent."""

    FORMAT = 2

    code_mac: str
    zid: str

    @staticmethod
    def at(code_mac: str) -> Key["Rescue"]:
        return Key(f"RESCUE#{code_mac}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.code_mac)
