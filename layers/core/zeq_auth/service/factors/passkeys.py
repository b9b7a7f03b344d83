"""Adding, naming and removing an account's passkeys."""

from dataclasses import replace
from typing import Any

from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.factors import stored
from zeq_auth.service.sessions.checking import Tokens, authenticate_v3
from zeq_auth.service.sessions.judgement import recording
from zeq_auth.service.signin.confirmation import Confirmation, confirm
from zeq_auth.service.ways.held import source_of
from zeq_auth.service.ways.proof import Proof, shown
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors, Passkey
from zeq_auth.store.writes import Put

_MOST_PASSKEYS = 10


@retry_conflicts
def add(
    context: Context, confirmation: Confirmation, made: dict[str, Any], name: str | None
) -> tuple[Account, Factors]:
    from zeq_auth.service.ways import webauthn

    (account, session, standing), proof = confirm(context, confirmation, enrolling=True)
    old = stored.factors_to_change(context, account, proof)
    try:
        if len(old.passkeys) >= _MOST_PASSKEYS:
            raise RefusedError(
                "INVALID_REQUEST", f"An account can have {_MOST_PASSKEYS} passkeys. Remove one first."
            )
        passkey, writes = webauthn.new_passkey(context, made, account.zid, session.id, name)
    except RefusedError as error:
        raise proof.refuse(context, error) from None
    # Only a first factor raises the session, as the way out of one that can do nothing but enrol.
    if not account.has_factor:
        evidence = [*standing.evidence, shown(context, "passkey", source_of(passkey))]
        writes.append(Put(recording(replace(session, enrol_only=False), evidence)))
    factors = replace(old, passkeys=[*old.passkeys, passkey])
    return stored.save(context, account, proof, old, factors, "passkey_added", *writes), factors


@retry_conflicts
def rename(context: Context, presented: Tokens, passkey_id: str, name: str) -> tuple[Account, Factors]:
    account, proof = authenticate_v3(context, presented).account, Proof([], [])
    old = _holding(context, account, proof, passkey_id)
    passkeys: list[Passkey] = [
        {**each, "name": name} if each["id"] == passkey_id else each for each in old.passkeys
    ]
    factors = replace(old, passkeys=passkeys)
    return stored.save(context, account, proof, old, factors, "passkey_renamed"), factors


@retry_conflicts
def remove(context: Context, confirmation: Confirmation, passkey_id: str) -> tuple[Account, Factors]:
    caller, proof = confirm(context, confirmation)
    old = _holding(context, caller.account, proof, passkey_id)
    factors = stored.without_passkeys(old, [passkey_id])
    return stored.save_removal(context, caller, proof, old, factors, "passkey_removed"), factors


def _holding(context: Context, account: Account, proof: Proof, passkey_id: str) -> Factors:
    factors = stored.factors_to_change(context, account, proof)
    if all(passkey["id"] != passkey_id for passkey in factors.passkeys):
        raise proof.refuse(context, RefusedError("NOT_FOUND", "This account has no passkey with that id."))
    return factors
