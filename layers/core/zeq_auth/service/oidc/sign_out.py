"""Signing out at an application's request: ends a sitting's sessions, and every token family that they began.

It ends what the cookie or the ID token names, whether or not that would let anyone in just now.
"""

from typing import NamedTuple

from zeq_auth.protocol import tokens
from zeq_auth.protocol.addresses import with_query
from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.oidc import sittings, uris
from zeq_auth.service.oidc.authorize.requests import PENDING_SECONDS, opened
from zeq_auth.service.oidc.clients import find_client
from zeq_auth.service.oidc.sittings import Sitting
from zeq_auth.service.outbox import news
from zeq_auth.service.sessions.checking import Tokens, read_named
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.oidc import Client, Ended
from zeq_auth.store.records.sessions import Session
from zeq_auth.store.writes import Overwrite, Remove

_SIGNED_OUT_PAGE = "/auth/?signed_out=1"


class SignOutRequest(NamedTuple):
    client_id: str = ""
    redirect_uri: str | None = None
    state: str | None = None
    # What a valid id_token_hint names.
    hint: Sitting | None = None


def begin(context: Context, request: SignOutRequest, presented: Tokens, must_ask: bool) -> tuple[str, bool]:
    """Where the browser goes next, and whether its cookie has been signed out."""
    held, hint = _in_browser(context, presented), request.hint
    if held and (
        must_ask
        or not hint
        or any(each.zid != hint.zid for each in held)
        or sittings.was_ended(context, hint)
    ):
        # Any site can send a browser here, so only the person's own unspent ID token spares the question.
        claims = {"request": request[:3], "hint": request.hint, "exp": context.now + PENDING_SECONDS}
        return f"/auth/?logout={tokens.sign(context.keys.session_secret, 'logout', claims)}", False
    return _end_all(context, request, list(held)), bool(held)


def resume(
    context: Context, sealed: str, presented: Tokens, allow: bool
) -> tuple[Client | None, Account | None, str | None]:
    """Who asks, who was signed in, and where the browser goes next if the person has agreed."""
    claims = opened(context, sealed, "logout")
    hint = Sitting(*claims["hint"]) if claims.get("hint") else None
    client_id, redirect_uri, state = claims["request"][:3]
    held, client = _in_browser(context, presented), find_client(context, client_id)
    # The admin may have changed the client in the meantime.
    if not (client and uris.is_registered(redirect_uri or "", client.post_logout_redirect_uris)):
        redirect_uri = None
    request = SignOutRequest(client_id, redirect_uri, state, hint)
    return client, next(iter(held.values()), None), _end_all(context, request, list(held)) if allow else None


def _in_browser(context: Context, presented: Tokens) -> dict[Sitting, Account]:
    """Those that may have something left to end."""
    found = {}
    for claims, account, session, _, _ in read_named(context, presented):
        started_at = session.started_ms // 1000 if session else claims.get("iat", 0)
        sitting = Sitting(
            account.zid, claims.get("sit", claims["sid"]), started_at, started_at, claims["sid"]
        )
        if session.epoch == account.session_epoch if session else _is_left_over(context, sitting):
            found[sitting] = account
    return found


def _is_left_over(context: Context, sitting: Sitting) -> bool:
    """For a cookie whose session is gone. If another has taken its place, this cookie is only a copy."""
    return not (sittings.was_ended(context, sitting) or sittings.sessions_of(context, sitting))


def _end_all(context: Context, request: SignOutRequest, held: list[Sitting]) -> str:
    hinted = [request.hint] if request.hint and _ends_too(context, request.hint, held) else []
    for sitting in held + hinted:
        _end(context, sitting)
    state = {} if request.state is None else {"state": request.state}
    return with_query(request.redirect_uri, state) if request.redirect_uri else _SIGNED_OUT_PAGE


def _ends_too(context: Context, hint: Sitting, held: list[Sitting]) -> bool:
    if any(hint.is_of(each.zid, each.id, each.started_at) for each in held) or sittings.was_ended(
        context, hint
    ):
        return False
    # Someone else has this browser. They end what the last person left in it, but no session elsewhere.
    is_anothers = held and all(each.zid != hint.zid for each in held)
    return not (is_anothers and sittings.sessions_of(context, hint))


@retry_conflicts
def _end(context: Context, sitting: Sitting) -> None:
    rows = context.table.read(Account.at(sitting.zid), Ended.at(sitting.name))
    if not isinstance(account := rows[Account.at(sitting.zid)], Account):
        return
    sessions = sittings.sessions_of(context, sitting)
    ids = {each.id for each in sessions} | set(filter(None, [sitting.session_id, sitting.id]))
    names = {each.sitting_id for each in sessions} | {
        sitting.name,
        Ended.unnamed(sitting.zid, sitting.started_at),
    }
    # The marks also end a family that is being made just now. Two functions' clocks can differ.
    ended_ms = max([context.now_ms, *(each.started_ms for each in sessions)])
    is_repeat = rows[Ended.at(sitting.name)] and not sessions
    signed_out = {each.sitting_id for each in sessions} | ({sitting.id} if sitting.id else set())
    if is_repeat:
        told = news.of_sign_out(context, account.zid, list(signed_out))
    else:
        told = audit.save_events(context, account, [("logout", "application")], signed_out=signed_out)
    context.table.commit(
        *told,
        *(Overwrite(Ended.sitting(name, ended_ms)) for name in names),
        *(Remove(Session.at(sitting.zid, each)) for each in ids),
        insist_on=[] if is_repeat else [account.key],
    )
