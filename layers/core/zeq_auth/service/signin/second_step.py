"""The second factor, asked for only after a right secret.

The libraries behind it are imported when a factor is offered, so a login without one loads none of them.
"""

from typing import Any, NamedTuple

from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.guards import lockout
from zeq_auth.service.sessions import policy
from zeq_auth.service.ways.challenges import Purpose
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors, SpentChallenge
from zeq_auth.store.records.sessions import Factor, Lock
from zeq_auth.store.writes import Delete, Put, Write


class Offered(NamedTuple):
    otp: str | None
    passkey: dict[str, Any] | None


class Proof(NamedTuple):
    """A person has shown who they are. It counts only once `writes` are committed."""

    counters: list[Delete]
    factor: Factor | None = None
    # As they stand with this code or signature spent.
    factors: Factors | None = None
    challenge: SpentChallenge | None = None

    @property
    def writes(self) -> list[Write]:
        return [*self.counters, *(Put(record) for record in (self.factors, self.challenge) if record)]

    def refuse(self, context: Context, error: RefusedError) -> RefusedError:
        """Leaves the factor unspent, so that the person can try again with it."""
        return lockout.refuse(context, error, *self.counters)


def second_step(
    context: Context,
    account: Account,
    offered: Offered,
    purpose: Purpose,
    passed: Delete,
    session_id: str | None = None,
) -> Proof:
    """`passed` is the counter of the secret that was right."""
    try:
        if offered.passkey is not None:
            return passkey_proof(context, account, offered.passkey, purpose, session_id)._replace(
                counters=[passed]
            )
        if offered.otp and account.has_totp:
            return _code_proof(context, account, offered.otp, passed)
        if policy.asks_second_factor(context.settings, account):
            raise _required(account)
    except RefusedError as error:
        if error.code == "INVALID_OTP":
            raise  # `passed` went with the count of it
        raise lockout.refuse(context, error, passed) from None
    return Proof([passed])


def passkey_proof(
    context: Context,
    account: Account,
    assertion: dict[str, Any],
    purpose: Purpose,
    session_id: str | None = None,
) -> Proof:
    from zeq_auth.service.ways import webauthn

    return Proof([], "passkey", *webauthn.check_assertion(context, account, assertion, purpose, session_id))


def _code_proof(context: Context, account: Account, code: str, passed: Delete) -> Proof:
    from zeq_auth.service.ways import codes

    # One counter for the account: whoever has the credential can have any number of devices and sessions.
    subject = f"otp#{account.zid}"
    rows = context.table.read(Factors.at(account.zid), Lock.at(subject))
    spent = codes.spend(context, rows[Factors.at(account.zid)] or Factors(zid=account.zid), code)
    counter = lockout.guard(
        context,
        rows,
        subject,
        lambda: spent is not None,
        "The code is wrong, or has been used already.",
        passed,
        lockout.failure_tally(context, account.zid, account),
        code="INVALID_OTP",
    )
    return Proof([passed, counter], "otp", spent)


def _required(account: Account) -> RefusedError:
    ways = {"otp": "a code"} if account.has_totp else {}
    ways |= {"passkey": "a passkey"} if account.has_passkey else {}
    message = f"This account has a second factor: send {' or '.join(ways.values())} too."
    return RefusedError("SECOND_FACTOR_REQUIRED", message, methods=list(ways))
