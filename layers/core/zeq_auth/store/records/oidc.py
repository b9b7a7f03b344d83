"""The records of the OpenID Connect provider, and where each is kept."""

import json
from typing import Any

from zeq_auth.protocol.keys import fingerprint
from zeq_auth.store.records.sessions import Evidence, Factor
from zeq_auth.store.rows import Key, Record, note, since_format_2, since_format_3

CODE_SECONDS = 60
FAMILY_SECONDS = 30 * 24 * 3600
MOST_TOKEN_MINUTES = 10


class Client(Record):
    id: str
    name: str
    redirect_uris: list[str]
    # None for a public client.
    secret_hash: str | None
    created_at: int
    # What narrows its rights. An empty `allowed_groups` means everyone.
    allowed_groups: list[str] = since_format_2([])
    scopes: list[str] = since_format_2(["openid", "profile", "email", "groups", "offline_access"])
    grant_types: list[str] = since_format_2(["authorization_code", "refresh_token"])
    require_pkce: bool = since_format_2(False)
    require_second_factor: bool = since_format_2(False)
    token_minutes: int = since_format_3(MOST_TOKEN_MINUTES)
    # What widens them.
    post_logout_redirect_uris: list[str] = note([])
    audiences: list[str] = note([])
    trusted: bool = note(False)
    # Where a person goes to open it.
    launch_url: str | None = note(None)
    backchannel_logout_uri: str | None = note(None)
    # Since when it has had one, and so each of its codes has left a Stay. 0 if that is from the start.
    recorded_since_ms: int = note(0)
    # Where the service was reached then. A changed parameter comes with no request to tell the issuer by.
    recorded_origin: str = note("")

    @property
    def is_public(self) -> bool:
        return self.secret_hash is None

    @staticmethod
    def at(client_id: str = "") -> Key["Client"]:
        return Key("CLIENT", client_id)

    @property
    def key(self) -> Key[Any]:
        return self.at(self.id)


class Grant(Record):
    """A person's consent. Families name its `id`, so consenting again does not revive revoked tokens."""

    expires: int
    zid: str
    client_id: str
    id: str
    scopes: list[str]
    granted_at: int
    # The admin trusted the client, so the person was not asked.
    implied: bool = note(False)
    # False if release 0.1.0 wrote it, which dropped every scope but openid and profile.
    saw_all_scopes: bool = note(False)
    # The APIs that the client had when the person agreed.
    audiences: list[str] = note([])
    # The client's when this was first made. While the two agree, every family of this grant has a Stay.
    recorded_since_ms: int = note(0)

    @staticmethod
    def at(zid: str, client_id: str = "") -> Key["Grant"]:
        return Key(f"GRANT#{zid}", client_id)

    @property
    def key(self) -> Key[Any]:
        return self.at(self.zid, self.client_id)


class Family(Record):
    """One authorization: first its code, then the tokens that descend from it. Deleting it ends them all."""

    expires: int
    id: str
    zid: str
    client_id: str
    grant_id: str
    session_epoch: int
    scopes: list[str]
    auth_time: int
    redirect_uri: str
    nonce: str | None
    code_challenge: str | None
    # Of the one refresh token that is still good. None until the code is spent.
    refresh_hash: str | None = None
    # Of the random tag that all its refresh tokens share.
    tag_hash: str = note("")
    # When it replaced the one before, and the random value that it was derived with.
    rotated_ms: int = note(0)
    rotation_salt: str = note("")
    # Of the session that began the family.
    sitting_id: str = note("")
    signed_in_ms: int = note(0)
    evidence: list[Evidence] = note([])
    factor: Factor | None = note(None)
    by_provider: bool = since_format_3(False)
    resources: list[str] = note([])
    has_stay: bool = note(False)

    @property
    def sid(self) -> str:
        """Where it can be told, only families that end together share one.

        An application forgets that a `sid` has ended when it is given it again, which would revive a copy.
        """
        basis = [self.session_epoch, self.grant_id, self.signed_in_ms, self.evidence]
        return f"{self.sitting_id}.{fingerprint(json.dumps(basis))[:8]}" if self.has_stay else self.sitting_id

    @property
    def started_ms(self) -> int:
        return self.signed_in_ms or self.auth_time * 1000

    @staticmethod
    def at(family_id: str) -> Key["Family"]:
        return Key(f"FAMILY#{family_id}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.id)


class Ended(Record):
    """Marks a sitting that was signed out, or a machine's token that was revoked, until its tokens expire."""

    FORMAT = 2

    expires: int
    id: str
    # A browser that kept the ended session's cookie continues the sitting, and its later sign-ins are good.
    ended_ms: int = 0

    @staticmethod
    def sitting(name: str, ended_ms: int) -> "Ended":
        """It outlasts a family that is being made just now."""
        return Ended(id=name, ended_ms=ended_ms, expires=ended_ms // 1000 + FAMILY_SECONDS + 2 * CODE_SECONDS)

    @staticmethod
    def unnamed(zid: str, started_at: int) -> str:
        """The sitting of a family that release 0.1.0 wrote."""
        return f"{zid}@{started_at}"

    @staticmethod
    def at(ended_id: str) -> Key["Ended"]:
        return Key(f"ENDED#{ended_id}")

    @property
    def key(self) -> Key[Any]:
        return self.at(self.id)


class SigningKey(Record):
    """An RSA key pair. `id` names the version of the OIDC secret that encrypts its private half."""

    id: str
    created_ms: int
    public_jwk: dict[str, Any]
    sealed_private_key: str

    @staticmethod
    def at(key_id: str = "") -> Key["SigningKey"]:
        return Key("SIGNINGKEY", key_id)

    @property
    def key(self) -> Key[Any]:
        return self.at(self.id)
