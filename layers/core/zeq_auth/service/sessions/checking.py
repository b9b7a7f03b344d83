"""Checking sessions, in both token forms."""

from itertools import chain
from typing import Any, NamedTuple

from zeq_auth.protocol import tokens
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError, needs_v3
from zeq_auth.service.sessions import policy
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.sessions import Session

# The session tokens that came with a request.
Tokens = list[str]

_MOST_LISTED = 500
_TOUCH_SECONDS = 60


class Caller(NamedTuple):
    account: Account
    session: Session


def signed_claims(context: Context, presented: Tokens) -> list[dict[str, Any]]:
    """Of those tokens that we signed. Their sessions may have ended."""
    find, now = context.keys.find_session_secret, context.now
    verified = (
        tokens.verify(find, "session", token, now) if "." in token else tokens.verify_v1(find, token, now)
        for token in presented
    )
    return [claims for claims in verified if claims]


def find_caller(context: Context, presented: Tokens, enrolling: bool = False) -> Caller | None:
    """The first live session among them, in one round trip. `enrolling` lets in one that can only enrol."""
    signed = signed_claims(context, presented)
    named = [(Account.at(claims["sub"]), Session.at(claims["sub"], claims["sid"])) for claims in signed]
    rows = context.table.read(*chain.from_iterable(named))
    for account_key, session_key in named:
        account, session = rows[account_key], rows[session_key]
        if (
            isinstance(account, Account)
            and session
            and policy.is_live(context.settings, session, account, context.now)
        ):
            _note_use(context, session)
            return (
                Caller(account, session)
                if enrolling or not policy.must_enrol(context.settings, account)
                else None
            )
    return None


def authenticate(
    context: Context, presented: Tokens, enrolling: bool = False, **refusal_fields: bool
) -> Caller:
    caller = find_caller(context, presented, enrolling=True)
    if caller is None:
        cause = "The session is not valid: it has ended, expired or been altered."
        message = f"{cause if presented else 'No session was sent.'} Sign in first."
        raise RefusedError("INVALID_SESSION", message, None, **refusal_fields)
    if policy.must_enrol(context.settings, caller.account) and not enrolling:
        message = "This account must set up a second factor, and until then its session can do nothing else."
        raise RefusedError("ENROLMENT_REQUIRED", message, None, **refusal_fields)
    return caller


def authenticate_v3(context: Context, presented: Tokens, enrolling: bool = False) -> Caller:
    caller = authenticate(context, presented, enrolling)
    if caller.account.is_v1:
        raise needs_v3()
    return caller


def authenticate_admin(context: Context, presented: Tokens) -> Caller:
    caller = authenticate(context, presented)
    if caller.account.role != "admin":
        raise RefusedError("FORBIDDEN", "Only an admin may do this.")
    return caller


def live_sessions(context: Context, account: Account) -> list[Session]:
    """Newest first. A script can leave thousands, so only the newest are read."""
    newest = context.table.after(Session.at(account.zid), _MOST_LISTED, backwards=True)
    return [session for session in newest if policy.is_live(context.settings, session, account, context.now)]


def _note_use(context: Context, session: Session) -> None:
    """Not on every request, so a session can end a tenth of the idle limit early, or at most a minute."""
    idle = context.settings.idle_seconds
    if idle and context.now - policy.last_use(session) >= min(idle // 10, _TOUCH_SECONDS):
        context.table.touch(session.key)
