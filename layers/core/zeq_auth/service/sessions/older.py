"""Evidence for what an older release made or raised. It kept one word, `factor`, and no source."""

from dataclasses import replace

from zeq_auth.service.context import Context
from zeq_auth.service.ways.held import source_of
from zeq_auth.store.records.factors import Factors, Passkey, PasskeyOwner
from zeq_auth.store.records.oidc import Family
from zeq_auth.store.records.sessions import Evidence, Factor, Session, Way

# Its "passkey" may or may not have come with the credential.
_WAYS: dict[Factor | None, list[Way]] = {
    None: ["credential"],
    "otp": ["credential", "code"],
    "passkey": ["passkey"],
}
# How long those releases let a family last from the use of its code.
_FAMILY_SECONDS = 30 * 24 * 3600


def evidence_of(held: Session | Family) -> list[Evidence]:
    """What is recorded, and what the word adds to that."""
    ways = _WAYS[held.factor]
    if ways[-1] in (each["way"] for each in held.evidence) or (held.evidence and held.factor is None):
        return held.evidence
    shown_by_ms = held.started_ms
    if isinstance(held, Family):
        # Its session may have added a passkey after signing in, but not after the family began.
        began = held.expires - _FAMILY_SECONDS
        shown_by_ms = max(shown_by_ms, 1000 * (began if began >= held.auth_time else held.expires))
    return held.evidence + [Evidence(way=way, source=None, at_ms=shown_by_ms) for way in ways]


def existed(passkey: Passkey, at_ms: int) -> bool:
    """Then evidence of that time, with no source, could have come from it."""
    return passkey["added_ms"] < at_ms if "added_ms" in passkey else passkey["created_at"] <= at_ms // 1000


def with_raising(context: Context, sessions: list[Session], factors: Factors) -> list[Session]:
    """Gives its evidence to the one that was raised, after signing in, by adding the account's first passkey.

    The rows that one transaction wrote share a `rev`, which tells that session from any other.
    """
    first = factors.passkeys[0] if factors.passkeys else None
    if first is None or "added_ms" in first:
        return sessions
    unexplained = [
        each
        for each in sessions
        if each.factor == "passkey"
        and all(shown["way"] != "passkey" for shown in each.evidence)
        and not existed(first, each.started_ms)
    ]
    rev = (
        factors.rev
        if len(factors.passkeys) == 1 and not (first["last_used_at"] or factors.sealed_seed)
        else None
    )
    if unexplained and all(each.rev != rev for each in unexplained):
        owner = context.table.get(PasskeyOwner.at(first["id"]))
        rev = owner.rev if owner else None
    return [_raised(each, first) if each in unexplained and each.rev == rev else each for each in sessions]


def _raised(session: Session, passkey: Passkey) -> Session:
    credential = Evidence(way="credential", source=None, at_ms=session.started_ms)
    added = Evidence(way="passkey", source=source_of(passkey), at_ms=passkey["created_at"] * 1000)
    return replace(session, evidence=[*(session.evidence or [credential]), added])
