"""Rate limits for each source address or account, in fixed windows.

An address's allowance is there to slow guessing, and a whole office can be behind one. So a sign-in or a
recovery is counted like any guess, and given back once its secret has proved right.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from zeq_auth.protocol.keys import fingerprint
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.settings import LimitName
from zeq_auth.store.records.sessions import Lock
from zeq_auth.store.rows import Key
from zeq_auth.store.writes import Add


class Limit(NamedTuple):
    variable: LimitName
    window_seconds: int
    # The name of its rows, if not the variable's.
    counter: str = ""
    # A right secret's request is given back once this share of the allowance is in use. 1 is never.
    given_back_from: float = 1


_DAY = 24 * 3600

REGISTER = Limit("REGISTER_PER_MINUTE", 60)
JOIN = REGISTER._replace(counter="JOINS")
# Giving back costs two writes, which a sign-in from a quiet address is spared.
LOGIN = Limit("LOGIN_PER_MINUTE", 60, "LOGINS", given_back_from=0.05)
SALT = Limit("SALT_PER_MINUTE", 60)
INVITATION = SALT._replace(counter="INVITATIONS")
TRIP = SALT._replace(counter="TRIPS")
REISSUE = Limit("REISSUE_PER_HOUR", 3600, "REISSUES", given_back_from=0)
CREDENTIAL_CHECK = Limit("CREDENTIAL_CHECKS_PER_MINUTE", 60)
# Each new name is a chain row that is kept for good.
RENAME = CREDENTIAL_CHECK._replace(counter="RENAMES")
PROVIDER_TEST = CREDENTIAL_CHECK._replace(counter="PROVIDER_TESTS")
WEBHOOK_TEST = CREDENTIAL_CHECK._replace(counter="WEBHOOK_TESTS")
AUTHORIZE = Limit("AUTHORIZATIONS_PER_MINUTE", 60)


def admit(context: Context, limit: Limit, address: str, owner: Callable[[], str | None]) -> None:
    """When neighbours have used up an address's allowance, an account or an invitation has one of its own.

    It is the account's and not the device's, as whoever has the credential can make many devices.
    """
    charge = _charge(context, limit, address)
    if (place := _place(context, charge)) is None:
        if not (name := owner()):
            raise _refusal(context, limit, "from this address")
        admit_account(context, limit, name)
    elif place > math.ceil(limit.given_back_from * context.settings.limits[limit.variable]):
        context.charges.append(charge)


def admit_account(context: Context, limit: Limit, zid: str) -> None:
    if _place(context, _charge(context, limit, zid)) is None:
        raise _refusal(context, limit, "for this account")


def has_room_today(context: Context, counter: str, most: int) -> bool:
    """For a limit that must not show in the answer."""
    end = (context.now // _DAY + 1) * _DAY
    has_room = _place(context, Add(Key(f"RATE#{counter}#{end}"), 1, end, below=most)) is not None
    context.metrics.extend([] if has_room else ["RateLimited"])
    return has_room


def once_a_minute(context: Context, subject: str) -> Add:
    """Makes a transaction fail, if one with this subject has passed in this minute."""
    return _charge(context, AUTHORIZE._replace(counter="ONCE"), subject)._replace(below=1)


def charged_to(context: Context) -> str:
    """Names the allowance that this request could be given back to, and does not show the address."""
    return "".join(fingerprint(charge.key.pk)[:16] for charge in context.charges)


def give_back(context: Context, zid: str, cleared: Sequence[Lock] = ()) -> list[Add]:
    """The writes that return a right secret's request, and the typos that the `cleared` locks counted."""
    writes = []
    for charge in context.charges:
        # An account has only so many, or it could sign in without end.
        used: Key[Any] = Key(f"RATE#GIVEN_BACK#{charge.key.pk.split('#')[1]}#{zid}#{charge.expires}")
        if used not in context.table.obstacles:
            typos = sum(lock.charges for lock in cleared if lock.charged_to == charged_to(context))
            writes += [charge._replace(amount=-1 - typos, below=None), charge._replace(key=used)]
    return writes


def _charge(context: Context, limit: Limit, subject: str) -> Add:
    end = _window_end(context, limit)
    key: Key[Any] = Key(f"RATE#{limit.counter or limit.variable}#{subject}#{end}")
    return Add(key, 1, end, below=context.settings.limits[limit.variable])


@retry_conflicts
def _place(context: Context, charge: Add) -> int | None:
    """Counts and compares in one write, so that a burst cannot slip between the two."""
    place = context.table.count(charge)
    return place if place is not None and place <= (charge.below or 0) else None


def _window_end(context: Context, limit: Limit) -> int:
    return (context.now // limit.window_seconds + 1) * limit.window_seconds


def _refusal(context: Context, limit: Limit, whose: str) -> RefusedError:
    context.metrics.append("RateLimited")
    wait = max(1, _window_end(context, limit) - context.now)
    return RefusedError("RATE_LIMITED", f"Too many requests {whose}.", wait)
