"""What the operator demands: how many factors, and how long a session may last."""

from zeq_auth.settings import Settings
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.sessions import Session


def applies(settings: Settings, account: Account) -> bool:
    """Whether the account must have a second factor, and show it."""
    whom = settings.second_factor
    return whom == "everyone" or (whom == "admins" and account.role == "admin")


def must_enrol(settings: Settings, account: Account) -> bool:
    return applies(settings, account) and not account.has_factor


def asks_second_factor(settings: Settings, account: Account) -> bool:
    return account.has_totp or (account.has_passkey and applies(settings, account))


def expiry(settings: Settings, session: Session) -> int:
    """A shorter SessionDays also cuts the sessions that began before it was set."""
    return min(session.expires, session.started_ms // 1000 + settings.session_seconds)


def last_use(session: Session) -> int:
    return session.touched or session.started_ms // 1000


def has_lapsed(settings: Settings, session: Session, now: int) -> bool:
    return now >= expiry(settings, session) or 0 < settings.idle_seconds <= now - last_use(session)
