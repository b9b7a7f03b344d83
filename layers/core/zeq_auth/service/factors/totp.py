"""Turning an authenticator app on and off, and replacing its backup codes."""

from dataclasses import replace

from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.factors import stored
from zeq_auth.service.guards import lockout
from zeq_auth.service.sessions.checking import Caller, Tokens, authenticate_v3
from zeq_auth.service.sessions.judgement import recording, still_counting
from zeq_auth.service.signin.confirmation import Confirmation, confirm
from zeq_auth.service.ways import codes
from zeq_auth.service.ways.proof import Proof, shown
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors, PendingSeed
from zeq_auth.store.records.sessions import Lock
from zeq_auth.store.writes import Delete, Overwrite, Put

_PENDING_SECONDS = 15 * 60


@retry_conflicts
def begin(context: Context, confirmation: Confirmation) -> tuple[str, str]:
    """A new seed and its URI. Nothing changes until `turn_on`, so an older seed still works."""
    (account, session, _), proof = confirm(context, confirmation, enrolling=True)
    label = account.email or account.username or account.zid
    seed, uri, sealed = codes.new_seed(context, account.zid, label, context.settings.brand_name)
    pending = PendingSeed(
        session_id=session.id,
        sealed_seed=sealed,
        evidence=proof.evidence,
        expires=context.now + _PENDING_SECONDS,
    )
    # The account may have just shown its credential for the first time.
    context.table.commit(Overwrite(pending), *proof.writes, Put(account), insist_on=[account.key])
    return seed, uri


@retry_conflicts
def turn_on(context: Context, presented: Tokens, code: str) -> list[str]:
    """Gives the backup codes."""
    account, session, standing = authenticate_v3(context, presented, enrolling=True)
    subject = f"session#{session.id}"
    rows = context.table.read(PendingSeed.at(session.id), Lock.at(subject), Factors.at(account.zid))
    pending = rows[PendingSeed.at(session.id)]
    old = rows[Factors.at(account.zid)] or Factors(zid=account.zid)
    if pending is None or still_counting(pending.evidence, old, standing.links) != pending.evidence:
        message = "This session has no authenticator app waiting to be confirmed. Start setting it up again."
        raise RefusedError("INVALID_REQUEST", message)
    step = codes.step_of(context, account.zid, pending.sealed_seed, code)
    refusal = "The code is wrong. Check the app's entry and the device's clock."
    lock = lockout.lock_in(rows, subject)
    lockout.guard(context, lock, lambda: step is not None, refusal, code="INVALID_OTP")
    proof = Proof([shown(context, "code")], [lock])
    factors = replace(old, sealed_seed=pending.sealed_seed, last_step=step or 0)
    factors, backup_codes = codes.with_new_backup_codes(context, factors)
    # The new epoch ends every other session, and with them all evidence of an earlier app.
    account = account.signed_out_everywhere(context.now_ms)
    evidence = [each for each in standing.evidence if each["way"] != "code"] + proof.evidence
    kept = recording(replace(session, epoch=account.session_epoch, enrol_only=False), evidence)
    stored.save(context, account, proof, old, factors, "totp_on", Put(kept), Delete(pending))
    return backup_codes


@retry_conflicts
def turn_off(context: Context, confirmation: Confirmation) -> tuple[Account, Factors]:
    caller, proof, old = _confirmed_with_totp(context, confirmation)
    factors = stored.without_app(old)
    return stored.save_removal(context, caller, proof, old, factors, "totp_off"), factors


@retry_conflicts
def replace_backup_codes(context: Context, confirmation: Confirmation) -> list[str]:
    caller, proof, old = _confirmed_with_totp(context, confirmation)
    factors, backup_codes = codes.with_new_backup_codes(context, old)
    stored.save(context, caller.account, proof, old, factors, "backup_codes")
    return backup_codes


def _confirmed_with_totp(context: Context, confirmation: Confirmation) -> tuple[Caller, Proof, Factors]:
    caller, proof = confirm(context, confirmation)
    if not caller.account.has_totp:
        raise proof.refuse(context, RefusedError("INVALID_REQUEST", "This account has no authenticator app."))
    return caller, proof, stored.factors_to_change(context, caller.account, proof)
