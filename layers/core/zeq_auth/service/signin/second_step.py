"""The second factor, asked for only after a right secret.

The libraries behind it are imported when a factor is offered, so a login without one loads none of them.
"""

from typing import Any, NamedTuple

from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.guards import limits, lockout
from zeq_auth.service.history import recording
from zeq_auth.service.sessions import policy
from zeq_auth.service.ways.challenges import Purpose
from zeq_auth.service.ways.links import Links
from zeq_auth.service.ways.proof import Proof
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors
from zeq_auth.store.records.sessions import Lock

_BACKUP_CODE_LENGTH = 24


class Offered(NamedTuple):
    otp: str | None
    passkey: dict[str, Any] | None


def lock_for(context: Context, lock: Lock, purpose: Purpose, owner: str, offered: Offered) -> Lock:
    """The lock that guards the secret. One that others have shut does not hold off a backup code's owner."""
    if not (offered.otp and len(offered.otp) >= _BACKUP_CODE_LENGTH and lockout.is_locked(context, lock)):
        return lock
    from zeq_auth.service.ways import codes

    subject = f"{purpose}#backup#{owner}"
    rows = context.table.read(Factors.at(owner), Lock.at(subject))
    factors = rows[Factors.at(owner)] or Factors(zid=owner)
    return (
        lockout.lock_in(rows, subject) if codes.without_backup_code(context, factors, offered.otp) else lock
    )


def second_step(
    context: Context,
    account: Account,
    offered: Offered,
    purpose: Purpose,
    first: Proof,
    links: Links,
    session_id: str | None = None,
) -> Proof:
    """`first` is the secret that was right, or a provider's word."""
    try:
        if refusal := links.refusal_of(first.evidence):
            raise refusal
        if offered.passkey is not None:
            from zeq_auth.service.ways import webauthn

            recording.note_way(context, "passkey")
            return webauthn.prove(context, account, offered.passkey, purpose, session_id).after(first)
        if offered.otp and account.has_totp:
            from zeq_auth.service.ways import codes

            recording.note_way(context, "code")
            return codes.prove(context, account, offered.otp, first)
    except RefusedError as error:
        if error.code == "INVALID_OTP":
            raise  # the first lock went with the count of it
        raise first.refuse(context, error, *limits.give_back(context, account.zid)) from None
    if policy.asks_second_factor(context.settings, account, links.vouch_for(first.evidence)):
        raise first.refuse(context, _required(account), *limits.give_back(context, account.zid))
    return first


def second_factors(account: Account) -> dict[str, str]:
    """Their fields, and their names in a sentence."""
    ways = {"otp": "a code"} if account.has_totp else {}
    return ways | ({"passkey": "a passkey"} if account.has_passkey else {})


def _required(account: Account) -> RefusedError:
    ways = second_factors(account)
    message = f"This account has a second factor: send {' or '.join(ways.values())} too."
    return RefusedError("SECOND_FACTOR_REQUIRED", message, methods=list(ways))
