"""What the table holds in place of a credential or a recovery password.

Both are keyed with the account key, so a copy of the table can be neither replayed nor guessed against,
and bound to the ZID, so one account's verifier is useless on another's row.
"""

import hashlib
import secrets
import unicodedata
from typing import NamedTuple

from zeq_auth.protocol.secret import Secret, same


class WrongAccountKeyError(Exception):
    """A stored verifier was made under another account key."""


def credential_verifier(key: Secret, zid: str, equation_hash: str) -> str:
    return f"{key.id}${key.mac('credential', zid, equation_hash)}"


def credential_matches(key: Secret, zid: str, candidate: str, stored: str | None) -> bool:
    """Does the same work when nothing is stored."""
    return _matches(key, credential_verifier(key, zid, candidate), stored or f"{key.id}${'-' * 64}")


def require_made_with(key: Secret, stored: str) -> None:
    """For whatever is stored with the key's id before its last `$`."""
    if stored.split("$")[-2] != key.id:
        raise WrongAccountKeyError


def _matches(key: Secret, computed: str, stored: str) -> bool:
    require_made_with(key, stored)
    return same(computed, stored)


class _Cost(NamedTuple):
    log_n: int
    r: int
    p: int


_COST = _Cost(log_n=17, r=8, p=1)


class RecoveryPassword:
    """Remembers its scrypt results, so that retrying a transaction does not repeat them."""

    def __init__(self, text: str) -> None:
        self._text = unicodedata.normalize("NFC", text).encode()
        self._new_salt = secrets.token_hex(16)
        self._stretched: dict[tuple[_Cost, str], str] = {}

    def verifier(self, key: Secret, zid: str) -> str:
        return self._verifier(key, zid, _COST, self._new_salt)

    def matches(self, key: Secret, zid: str, stored: str | None) -> bool:
        """Does the same work when nothing is stored."""
        stored = stored or _format(_COST, self._new_salt, key.id, "-" * 64)
        _, log_n, r, p, salt, _, _ = stored.split("$")
        return _matches(key, self._verifier(key, zid, _Cost(int(log_n), int(r), int(p)), salt), stored)

    def _verifier(self, key: Secret, zid: str, cost: _Cost, salt: str) -> str:
        if (cost, salt) not in self._stretched:
            n = 2**cost.log_n
            self._stretched[cost, salt] = hashlib.scrypt(
                self._text,
                salt=bytes.fromhex(salt),
                n=n,
                r=cost.r,
                p=cost.p,
                maxmem=256 * n * cost.r,
                dklen=32,
            ).hex()
        return _format(cost, salt, key.id, key.mac("recovery", zid, self._stretched[cost, salt]))


def _format(cost: _Cost, salt: str, key_id: str, mac: str) -> str:
    return f"scrypt${cost.log_n}${cost.r}${cost.p}${salt}${key_id}${mac}"
