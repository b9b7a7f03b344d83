"""Rate limits for each source address or account, in fixed windows."""

from collections.abc import Callable
from typing import NamedTuple

from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.settings import LimitName


class Limit(NamedTuple):
    variable: LimitName
    window_seconds: int
    # Gives a counter of its own to a limit that shares another's size.
    counter: str = ""


REGISTER = Limit("REGISTER_PER_MINUTE", 60)
LOGIN = Limit("LOGIN_PER_MINUTE", 60)
SALT = Limit("SALT_PER_MINUTE", 60)
REISSUE = Limit("REISSUE_PER_HOUR", 3600)
CREDENTIAL_CHECK = Limit("CREDENTIAL_CHECKS_PER_MINUTE", 60)
# Each new name is a chain row that is kept for good.
RENAME = CREDENTIAL_CHECK._replace(counter="RENAMES")
AUTHORIZE = Limit("AUTHORIZATIONS_PER_MINUTE", 60)


def admit(context: Context, limit: Limit, address: str, owner: Callable[[], str | None]) -> None:
    """When neighbours have used up an address's allowance, an account's owner has one more of their own.

    That one is the account's and not the device's, as whoever has the credential can make many devices.
    """
    if not _within(context, limit, address):
        if not (zid := owner()):
            raise _refusal(context, limit, "from this address")
        admit_account(context, limit, zid)


def admit_account(context: Context, limit: Limit, zid: str) -> None:
    if not _within(context, limit, zid):
        raise _refusal(context, limit, "for this account")


def _within(context: Context, limit: Limit, subject: str) -> bool:
    """Counts first and compares after, so that a burst cannot slip between the two."""
    end = _window_end(context, limit)
    count = context.table.count_request(f"{limit.counter or limit.variable}#{subject}#{end}", end)
    return count <= context.settings.limits[limit.variable]


def _window_end(context: Context, limit: Limit) -> int:
    return (context.now // limit.window_seconds + 1) * limit.window_seconds


def _refusal(context: Context, limit: Limit, whose: str) -> RefusedError:
    context.metrics.append("RateLimited")
    wait = max(1, _window_end(context, limit) - context.now)
    return RefusedError("RATE_LIMITED", f"Too many requests {whose}.", wait)
