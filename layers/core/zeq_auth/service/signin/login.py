"""Signing in, with a credential or a passkey."""

from typing import Any, Literal, NamedTuple

from zeq_auth.protocol.verifiers import credential_matches
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError, suspended
from zeq_auth.service.guards import lockout
from zeq_auth.service.guards.devices import Device, claimed_devices
from zeq_auth.service.sessions.starting import SignedIn, start_session
from zeq_auth.service.signin.second_step import Offered, Proof, passkey_proof, second_step
from zeq_auth.store.records.accounts import Account, Identity
from zeq_auth.store.records.sessions import Lock
from zeq_auth.store.table import Snapshot

_WRONG = "The ZID or the credential is wrong."


class Claim(NamedTuple):
    """What a ZID leads to, and which counter an attempt on it is charged to."""

    rows: Snapshot
    identity: Identity | None
    subject: str


def read_claim(context: Context, purpose: Literal["login", "reissue"], zid: str) -> Claim:
    """Reads the same rows whether or not the ZID is known or the device is its own."""
    subjects: dict[Device | None, str] = {
        device: f"{purpose}#device#{device.id}" for device in claimed_devices(context).values()
    }
    subjects[None] = f"{purpose}#{zid}"
    rows = context.table.read(Identity.at(zid), *map(Lock.at, subjects.values()))
    identity = rows[Identity.at(zid)]
    device = next((device for device in subjects if device and device.belongs_to(identity)), None)
    return Claim(rows, identity, subjects[device])


@retry_conflicts
def log_in(context: Context, zid: str, candidate: str, offered: Offered) -> SignedIn:
    rows, identity, subject = read_claim(context, "login", zid)
    owner, verifier = (identity.owner, identity.verifier) if identity else (zid, None)
    passed = lockout.guard(
        context,
        rows,
        subject,
        lambda: credential_matches(context.keys.account_key, owner, candidate, verifier),
        _WRONG,
        lockout.failure_tally(context, zid, identity),
    )
    account = identity if isinstance(identity, Account) else context.table.get(Account.at(owner))
    if not isinstance(account, Account) or account.verifier != verifier:
        # The alias was retired after it was read, or a backup held half of a change of credential.
        raise lockout.refuse(context, RefusedError("INVALID_CREDENTIALS", _WRONG), passed)
    return _let_in(context, account, second_step(context, account, offered, "login", passed))


@retry_conflicts
def log_in_with_passkey(context: Context, assertion: dict[str, Any]) -> SignedIn:
    """No lock applies: a signature cannot be guessed."""
    from zeq_auth.service.ways import webauthn

    account = webauthn.owner_of(context, assertion)
    return _let_in(context, account, passkey_proof(context, account, assertion, "login"))


def _let_in(context: Context, account: Account, proof: Proof) -> SignedIn:
    if account.suspended:
        raise proof.refuse(context, suspended())
    signed_in = start_session(context, account, "login", proof.writes, proof.factor)
    context.metrics.append("SignIns")
    return signed_in
