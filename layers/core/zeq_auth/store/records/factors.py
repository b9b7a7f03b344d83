"""Second factors. They are kept apart from the account, so that their size shows in no failed login."""

from dataclasses import field
from typing import Any, NotRequired, TypedDict

from zeq_auth.store.records.sessions import Evidence
from zeq_auth.store.rows import Key, Record, note


class Passkey(TypedDict):
    # A hash of `credential_id`.
    id: str
    # These three are base64url.
    credential_id: str
    public_key: str
    user_handle: str
    counter: int
    name: str
    created_at: int
    last_used_at: int | None
    # Absent if a release that recorded no evidence added it.
    added_ms: NotRequired[int]


class Factors(Record):
    FORMAT = 2

    zid: str
    sealed_seed: str | None = None
    # The time step of the last code that was accepted. No code of that step or before works again.
    last_step: int = 0
    backup_hashes: list[str] = field(default_factory=list)
    passkeys: list[Passkey] = field(default_factory=list)

    @staticmethod
    def at(zid: str) -> Key["Factors"]:
        return Key(f"FACTORS#{zid}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.zid)


class PendingSeed(Record):
    """A TOTP seed that one session has been shown, and has yet to confirm."""

    FORMAT = 2

    session_id: str
    sealed_seed: str
    # What confirmed it.
    evidence: list[Evidence] = note([])

    @staticmethod
    def at(session_id: str) -> Key["PendingSeed"]:
        return Key(f"SEED#{session_id}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.session_id)


class PasskeyOwner(Record):
    FORMAT = 2

    passkey_id: str
    zid: str

    @staticmethod
    def at(passkey_id: str) -> Key["PasskeyOwner"]:
        return Key(f"PASSKEY#{passkey_id}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.passkey_id)


class SpentChallenge(Record):
    FORMAT = 2

    id: str

    @staticmethod
    def at(challenge_id: str) -> Key["SpentChallenge"]:
        return Key(f"CHALLENGE#{challenge_id}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.id)
