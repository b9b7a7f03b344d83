"""The recovery password, and the two ways to replace a credential."""

from dataclasses import replace

from zeq_auth.protocol.verifiers import RecoveryPassword, credential_verifier
from zeq_auth.protocol.zid import derive_zid
from zeq_auth.service.accounts.closing import retirement
from zeq_auth.service.accounts.registration import NewCredential, Provisioned
from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import suspended, zid_taken
from zeq_auth.service.guards import limits, lockout
from zeq_auth.service.history import recording
from zeq_auth.service.machines.api_keys import held_rows, machine_of, with_new_key
from zeq_auth.service.sessions.starting import start_session
from zeq_auth.service.signin.confirmation import Confirmation, confirm
from zeq_auth.service.signin.login import read_claim
from zeq_auth.service.signin.second_step import Offered, second_step
from zeq_auth.service.ways.links import links_of
from zeq_auth.service.ways.proof import Proof, shown
from zeq_auth.store.records.accounts import Account, Alias
from zeq_auth.store.writes import Put, Write


@retry_conflicts
def set_recovery_password(context: Context, confirmation: Confirmation, password: RecoveryPassword) -> None:
    (account, _, _), proof = confirm(context, confirmation)
    account = replace(account, recovery=password.verifier(context.keys.account_key, account.zid))
    context.table.commit(
        *audit.save(context, account, "recovery_set"), *proof.writes, insist_on=[account.key]
    )


@retry_conflicts
def reissue(
    context: Context, zid: str, password: RecoveryPassword, credential: NewCredential, offered: Offered
) -> Provisioned:
    with recording.trying(context, "recovery"):
        identity, lock = read_claim(context, "reissue", zid, offered)
        owner = identity.owner if isinstance(identity, Alias) else zid
        # Only an alias needs this second read. Everyone makes it, so that an alias does not stand out.
        account = context.table.get(Account.at(owner))
        stored = account.recovery if isinstance(account, Account) else None
        lockout.guard(
            context,
            lock,
            lambda: password.matches(context.keys.account_key, owner, stored),
            "The ZID or the recovery password is wrong, or no recovery password was set.",
            lockout.failure_tally(context, zid, identity),
        )
        assert isinstance(account, Account)  # noqa: S101 - only an account has a password to match
        proof = second_step(
            context, account, offered, "reissue", Proof([], [lock]), links_of(context, account)
        )
        if account.suspended:
            raise proof.refuse(context, suspended())
        return _replace_credential(context, account, credential, "reissue", proof, zid)


@retry_conflicts
def change_equation(context: Context, confirmation: Confirmation, credential: NewCredential) -> Provisioned:
    (account, _, standing), proof = confirm(context, confirmation)
    if proof.factors is None:
        # No second factor came with it, so the old session's carries over, as old as it is.
        proof = proof._replace(evidence=proof.evidence + standing.evidence)
    return _replace_credential(context, account, credential, "change", proof, account.zid)


def _replace_credential(
    context: Context, old: Account, credential: NewCredential, event: str, proof: Proof, named: str
) -> Provisioned:
    # Version 3 derives no ZID. If the reply is lost, the one that was named may be all that the person has.
    derived = derive_zid(credential.equation_hash) if credential.hash_version == 2 else named
    # A first credential replaces nothing, so nobody is signed out.
    is_first = event == "change" and not old.salt
    account = replace(
        old if is_first else old.signed_out_everywhere(context.now_ms),
        verifier=credential_verifier(context.keys.account_key, old.zid, credential.equation_hash),
        salt=credential.salt,
        hash_version=credential.hash_version,
        alias=None if derived == old.zid else derived,
        token_version=old.token_version + 1,
        credential_shown=True,
    )
    machine, api_key = with_new_key(machine_of(context, old))
    writes: list[Write] = [*proof.writes, Put(machine), *limits.give_back(context, old.zid, proof.locks)]
    if old.alias and old.alias != account.alias and (stale := context.table.get(Alias.at(old.alias))):
        writes.append(retirement(stale))
    if account.alias:
        holder = context.table.get(Alias.at(account.alias))
        if holder and holder.owner != account.zid:
            raise proof.refuse(context, zid_taken(), *limits.give_back(context, old.zid))
        alias = Alias(
            zid=account.alias,
            owner=account.zid,
            verifier=account.verifier,
            token_version=account.token_version,
            rev=holder.rev if holder else None,
            unknown=holder.unknown if isinstance(holder, Alias) else None,
        )
        writes.append(Put(alias))
    evidence = [
        shown(context, "credential"),
        *(each for each in proof.evidence if each["way"] != "credential"),
    ]
    signed_in = start_session(
        context, account, event, writes, evidence, insist_on=held_rows(account, machine)
    )
    return Provisioned(signed_in, api_key, machine.credits)
