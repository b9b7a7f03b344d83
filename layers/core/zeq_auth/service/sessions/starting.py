"""Starting a session. Every way of signing in ends here."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from zeq_auth.protocol import clock, keys, tokens
from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context
from zeq_auth.service.guards import devices
from zeq_auth.service.history import recording as history
from zeq_auth.service.outbox import news
from zeq_auth.service.sessions import policy
from zeq_auth.service.sessions.checking import signed_claims
from zeq_auth.service.sessions.judgement import recording
from zeq_auth.service.ways.links import Links, links_of
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.sessions import Evidence, Session
from zeq_auth.store.rows import Key
from zeq_auth.store.writes import Put, Remove, Write


class SignedIn(NamedTuple):
    account: Account
    session: Session
    token: str
    # This account's first, then those of the browser's other accounts.
    device_tokens: list[str]
    zeqond: int


def new_session(
    context: Context,
    account: Account,
    evidence: list[Evidence],
    sitting: str | None = None,
    is_vouched_for: bool = False,
) -> tuple[Session, str]:
    """A session for the caller to commit, and its token."""
    now_ms = context.now_ms
    session = Session(
        zid=account.zid,
        id=keys.new_session_id(account.zid, now_ms),
        epoch=account.session_epoch,
        started_ms=now_ms,
        expires=now_ms // 1000 + context.settings.session_seconds,
        user_agent=context.visitor.user_agent,
        enrol_only=policy.must_enrol(context.settings, account, is_vouched_for),
        sitting=sitting,
    )
    session = recording(session, evidence)
    secret = context.keys.session_secret
    if account.is_v1:
        return session, tokens.sign_v1(secret, account.zid, session.id, session.expires * 1000)
    claims = {"sub": account.zid, "sid": session.id, "iat": context.now, "exp": session.expires}
    return session, tokens.sign(secret, "session", claims | ({"sit": sitting} if sitting else {}))


def seen(context: Context, account: Account) -> Account:
    """Whoever signs in is not locked out, so no successor is awaited any more."""
    return replace(account, last_seen_at=context.now, awaited=None)


def start_session(
    context: Context,
    account: Account,
    event: str,
    writes: Sequence[Write],
    evidence: list[Evidence],
    insist_on: Sequence[Key[Any]] = (),
    detail: str = "",
    links: Links | None = None,
) -> SignedIn:
    """Commits the account, its chain row, a new session and `writes` as one transaction."""
    account = seen(context, account)
    # The new cookie replaces these, which would otherwise stay live with nobody to sign them out.
    held = signed_claims(context, context.visitor.session_cookies)
    ended = {Remove(Session.at(claims["sub"], claims["sid"])) for claims in held}
    sittings = {claims["sub"]: claims.get("sit", claims["sid"]) for claims in reversed(held)}
    links = links or links_of(context, account)
    sitting = sittings.pop(account.zid, None)
    session, token = new_session(context, account, evidence, sitting, links.vouch_for(evidence))
    # Whoever had this browser before is signed out by that.
    told = [write for zid, each in sittings.items() for write in news.of_displacement(context, zid, each)]
    device_tokens = devices.tokens_to_keep(context, account)
    saved = audit.save(context, account, event, detail)
    # A successor can be suspended from the start. Its token then names a session that never was.
    started = [] if account.suspended else [Put(session), *_entry(context, session, links, event, detail)]
    context.table.commit(*saved, *started, *ended, *told, *writes, insist_on=insist_on)
    return SignedIn(account, session, token, device_tokens, clock.zeqond(context.clock_ns()))


def _entry(context: Context, session: Session, links: Links, event: str, detail: str) -> list[Write]:
    if event == "change":
        return []  # they were signed in already
    how: list[str] = [each["way"] for each in session.evidence]
    if event == "reissue":
        how[0] = "recovery"
    if detail == "command":
        how.insert(0, "command")
    return history.entry(context, session.zid, how, links.provider_in(session.evidence))
