"""Signing out."""

from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.sessions.checking import (
    Tokens,
    authenticate,
    no_session,
    read_named,
    signed_claims,
)
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.oidc import Ended
from zeq_auth.store.records.sessions import Session
from zeq_auth.store.writes import Delete, Overwrite, Write


def log_out(context: Context, presented: Tokens) -> None:
    """Ends what the tokens name, live or not: one that the policy holds off now could work again later."""
    if not [token for token in presented if _end_own(context, token)]:
        raise no_session(presented)


@retry_conflicts
def log_out_session(context: Context, presented: Tokens, session_id: str) -> bool:
    """Returns whether that was the caller's own."""
    if own := [each for each in presented if _names(context, each, session_id)]:
        log_out(context, own)
        return True
    account = authenticate(context, presented).account
    if not _end(context, account, context.table.get(Session.at(account.zid, session_id))):
        raise _no_such_session()
    return False


@retry_conflicts
def log_out_everywhere(context: Context, presented: Tokens) -> None:
    try:
        account = authenticate(context, presented).account
    except RefusedError as error:
        if error.code == "INVALID_SESSION":
            # It may not end the others, but its holder takes the refusal to mean that it is over.
            for token in presented:
                _end_own(context, token)
        raise
    account = account.signed_out_everywhere(context.now_ms)
    context.table.commit(*audit.save(context, account, "logout", "all"), insist_on=[account.key])


def with_its_tokens(context: Context, account: Account, session_id: str) -> tuple[str, list[Write]]:
    """A session's sitting, and the writes that end it and the token families that its browser began."""
    session = context.table.get(Session.at(account.zid, session_id))
    if session is None or session.epoch != account.session_epoch:
        raise _no_such_session()
    names = session.sitting_id, Ended.unnamed(account.zid, session.started_ms // 1000)
    ended_ms = max(context.now_ms, session.started_ms)
    return names[0], [Delete(session), *(Overwrite(Ended.sitting(name, ended_ms)) for name in names)]


def _no_such_session() -> RefusedError:
    return RefusedError("NOT_FOUND", "This account has no live session with that session_id.")


def _names(context: Context, token: str, session_id: str) -> bool:
    return any(claims["sid"] == session_id for claims in signed_claims(context, [token]))


@retry_conflicts
def _end_own(context: Context, token: str) -> bool:
    return any(_end(context, named.account, named.session) for named in read_named(context, [token]))


def _end(context: Context, account: Account, session: Session | None) -> bool:
    if session is None or session.epoch != account.session_epoch:
        return False
    saved = audit.save_events(context, account, [("logout", "")], signed_out=[session.sitting_id])
    context.table.commit(*saved, Delete(session), insist_on=[account.key])
    return True
