"""The one judgement of what a session, or a token family that it began, has shown.

It is made at each use, against the account as it is then. So removing a passkey, or changing a role or the
policy, reaches everything that is open without a write to any of it.
"""

from dataclasses import replace
from typing import NamedTuple

from zeq_auth.service.sessions import older, policy
from zeq_auth.service.ways.held import source_of
from zeq_auth.settings import Settings
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors
from zeq_auth.store.records.oidc import Family
from zeq_auth.store.records.sessions import Evidence, Factor, Session

# RFC 8176's names. A credential is a password, and a passkey is proof of possession with a PIN or a finger.
_METHODS = {None: ["pwd"], "otp": ["pwd", "otp", "mfa"], "passkey": ["pop", "mfa"]}


class Standing(NamedTuple):
    # That which still counts.
    evidence: list[Evidence]
    # Nothing that counts is older. Freshness and `auth_time` go by this.
    signed_in_ms: int

    @property
    def factor(self) -> Factor | None:
        """The second factor, if one counts."""
        return _factor(self.evidence)

    @property
    def methods(self) -> list[str]:
        return _METHODS[self.factor]


def judge(settings: Settings, held: Session | Family, account: Account, factors: Factors) -> Standing | None:
    """None if it has been ended, or what it showed no longer lets anyone into this account."""
    epoch = held.epoch if isinstance(held, Session) else held.session_epoch
    evidence = still_counting(older.evidence_of(held), factors)
    if epoch != account.session_epoch or all(each["way"] == "code" for each in evidence):
        return None
    if _factor(evidence) is None and policy.asks_second_factor(settings, account):
        return None
    return Standing(evidence, min(held.started_ms, *(each["at_ms"] for each in evidence)))


def still_counting(evidence: list[Evidence], factors: Factors) -> list[Evidence]:
    return [each for each in evidence if _counts(each, factors)]


def recording(session: Session, evidence: list[Evidence]) -> Session:
    """The session, with this as all that it has shown."""
    if not evidence:
        raise ValueError("A session with no evidence would be read as an older release's.")
    oldest = {(each["way"], each["source"]): each for each in reversed(evidence)}
    return replace(session, evidence=[*reversed(oldest.values())], factor=_factor(evidence))


def _factor(evidence: list[Evidence]) -> Factor | None:
    ways = {each["way"] for each in evidence}
    return "passkey" if "passkey" in ways else "otp" if "code" in ways else None


def _counts(evidence: Evidence, factors: Factors) -> bool:
    # A new credential or a new app raises the epoch, so neither needs a source.
    match evidence["way"], evidence["source"]:
        case "credential", _:
            return True
        case "code", _:
            return factors.sealed_seed is not None
        case "passkey", None:
            return any(older.existed(each, evidence["at_ms"]) for each in factors.passkeys)
        case "passkey", source:
            return source in map(source_of, factors.passkeys)
    return False  # a later release's way
