"""What the operator demands of a session: how many factors, and how long it may last."""

from zeq_auth.settings import Settings
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.sessions import Factor, Session

# RFC 8176's names. A credential is a password, and a passkey is proof of possession with a PIN or a finger.
_METHODS = {None: ["pwd"], "otp": ["pwd", "otp", "mfa"], "passkey": ["pop", "mfa"]}


def applies(settings: Settings, account: Account) -> bool:
    """Whether the account must have a second factor, and show it."""
    setting = settings.second_factor
    return setting == "everyone" or (setting == "admins" and account.role == "admin")


def must_enrol(settings: Settings, account: Account) -> bool:
    return applies(settings, account) and not account.has_factor


def asks_second_factor(settings: Settings, account: Account) -> bool:
    return account.has_totp or (account.has_passkey and applies(settings, account))


def methods(factor: Factor | None) -> list[str]:
    return _METHODS[factor]


def expiry(settings: Settings, session: Session) -> int:
    """A shorter SessionDays also cuts the sessions that began before it was set."""
    return min(session.expires, session.started_ms // 1000 + settings.session_seconds)


def last_use(session: Session) -> int:
    return session.touched or session.started_ms // 1000


def is_live(settings: Settings, session: Session, account: Account, now: int) -> bool:
    """Judged at each use, so that a new policy or role reaches the sessions that are already open."""
    if session.epoch != account.session_epoch or now >= expiry(settings, session):
        return False
    if 0 < settings.idle_seconds <= now - last_use(session):
        return False
    return session.factor is not None or not asks_second_factor(settings, account)
