"""Changing an account's factors, and keeping the account's flags true to them."""

from collections.abc import Collection
from dataclasses import replace

from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.sessions import policy
from zeq_auth.service.sessions.checking import Caller
from zeq_auth.service.sessions.judgement import recording, still_counting
from zeq_auth.service.ways.proof import Proof
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors, PasskeyOwner
from zeq_auth.store.writes import Delete, Put, Remove, Write


def factors_to_change(context: Context, account: Account, proof: Proof) -> Factors:
    return proof.factors or context.table.get(Factors.at(account.zid)) or Factors(zid=account.zid)


def without_passkeys(factors: Factors, ids: Collection[str]) -> Factors:
    return replace(factors, passkeys=[each for each in factors.passkeys if each["id"] not in ids])


def without_app(factors: Factors) -> Factors:
    return replace(factors, sealed_seed=None, last_step=0, backup_hashes=[])


def flagged(account: Account, factors: Factors) -> Account:
    return replace(account, has_totp=factors.sealed_seed is not None, has_passkey=bool(factors.passkeys))


def writes_for(old: Factors, new: Factors | None) -> list[Write]:
    """None erases them all."""
    kept = [passkey["id"] for passkey in new.passkeys] if new else []
    owners = [Remove(PasskeyOwner.at(each["id"])) for each in old.passkeys if each["id"] not in kept]
    if new and (new.passkeys or new.sealed_seed):
        return [Put(new), *owners]
    return [Delete(old), *owners] if old.rev else []


def save(
    context: Context, account: Account, proof: Proof, old: Factors, new: Factors, event: str, *writes: Write
) -> Account:
    """Commits the factors with the proof that allowed the change, and a chain row."""
    account, allowed = flagged(account, new), proof._replace(factors=None).writes
    context.table.commit(
        *audit.save(context, account, event),
        *writes_for(old, new),
        *allowed,
        *writes,
        insist_on=[account.key],
    )
    return account


def save_removal(
    context: Context, caller: Caller, proof: Proof, old: Factors, new: Factors, event: str
) -> Account:
    """For the account's owner, who must be left with a way in."""
    if policy.must_enrol(context.settings, flagged(caller.account, new)):
        message = "This account must have a second factor. Add another before you remove this one."
        raise proof.refuse(context, RefusedError("FORBIDDEN", message))
    if all(each["way"] != "credential" for each in proof.evidence) and old.passkeys and not new.passkeys:
        message = "This is your last passkey. Send candidate_hash, to show that you can sign in without it."
        raise proof.refuse(context, RefusedError("LAST_WAY_IN", message))
    left = still_counting(caller.standing.evidence, new)
    writes: list[Write] = []
    if left != caller.standing.evidence:
        # The session rested on what it is removing, so it keeps what it has just shown in its place.
        left += still_counting(proof.evidence, new)
        writes.append(Put(recording(caller.session, left)) if left else Delete(caller.session))
    return save(context, caller.account, proof, old, new, event, *writes)
