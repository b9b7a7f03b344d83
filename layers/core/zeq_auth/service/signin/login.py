"""Signing in, with a credential or a passkey."""

from dataclasses import replace
from typing import Any, Literal

from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError, suspended
from zeq_auth.service.guards import limits, lockout
from zeq_auth.service.guards.devices import Device, claimed_devices
from zeq_auth.service.history import recording
from zeq_auth.service.sessions.starting import SignedIn, start_session
from zeq_auth.service.signin.second_step import Offered, lock_for, second_step
from zeq_auth.service.ways import credential
from zeq_auth.service.ways.links import Links, links_of
from zeq_auth.service.ways.proof import Proof
from zeq_auth.store.records.accounts import Account, Identity
from zeq_auth.store.records.sessions import Lock

_WRONG = "The ZID or the credential is wrong."


def read_claim(
    context: Context, purpose: Literal["login", "reissue"], zid: str, offered: Offered
) -> tuple[Identity | None, Lock]:
    """What a ZID leads to, and the lock that an attempt on it is charged to.

    Reads the same rows whether or not the ZID is known or the device is its own.
    """
    subjects: dict[Device | None, str] = {
        device: f"{purpose}#device#{device.id}" for device in claimed_devices(context).values()
    }
    subjects[None] = f"{purpose}#{zid}"
    rows = context.table.read(Identity.at(zid), *map(Lock.at, subjects.values()))
    identity = rows[Identity.at(zid)]
    context.attempt.zid = identity.owner if identity and identity.verifier else None
    device = next((device for device in subjects if device and device.belongs_to(identity)), None)
    lock = lockout.lock_in(rows, subjects[device])
    return identity, lock_for(context, lock, purpose, identity.owner if identity else zid, offered)


@retry_conflicts
def log_in(context: Context, zid: str, candidate: str, offered: Offered) -> SignedIn:
    with recording.trying(context, "credential"):
        identity, lock = read_claim(context, "login", zid, offered)
        first = credential.prove(context, lock, zid, identity, candidate, _WRONG)
        assert identity  # noqa: S101 - nothing matches an unknown ZID
        account = identity if isinstance(identity, Account) else context.table.get(Account.at(identity.owner))
        if not isinstance(account, Account) or account.verifier != identity.verifier:
            # The alias was retired after it was read, or a backup held half of a change of credential.
            raise first.refuse(context, RefusedError("INVALID_CREDENTIALS", _WRONG))
        if account.has_passkey or account.links:
            account = replace(account, credential_shown=True)
        links = links_of(context, account)
        return let_in(context, account, links, second_step(context, account, offered, "login", first, links))


@retry_conflicts
def log_in_with_passkey(context: Context, assertion: dict[str, Any]) -> SignedIn:
    """No lock applies: a signature cannot be guessed."""
    from zeq_auth.service.ways import webauthn

    with recording.trying(context, "passkey") as attempt:
        account = webauthn.owner_of(context, assertion)
        attempt.zid = account.zid
        proof, links = webauthn.prove(context, account, assertion, "login", None), links_of(context, account)
        if refusal := links.refusal_of(proof.evidence):
            raise refusal
        return let_in(context, account, links, proof)


def let_in(context: Context, account: Account, links: Links, proof: Proof, detail: str = "") -> SignedIn:
    if account.suspended:
        raise proof.refuse(context, suspended())
    writes = [*proof.writes, *limits.give_back(context, account.zid, proof.locks)]
    signed_in = start_session(context, account, "login", writes, proof.evidence, detail=detail, links=links)
    context.metrics.append("SignIns")
    return signed_in
