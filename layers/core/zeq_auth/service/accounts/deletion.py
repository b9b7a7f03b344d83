"""Erasing an account."""

from collections.abc import Sequence
from contextlib import suppress

from zeq_auth.service.accounts import profiles
from zeq_auth.service.accounts.count import count_users
from zeq_auth.service.accounts.recovery import retirement
from zeq_auth.service.accounts.seat import is_genesis
from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.factors import stored
from zeq_auth.service.machines.api_keys import held_rows, machine_of
from zeq_auth.service.signin.confirmation import Confirmation, confirm
from zeq_auth.service.ways.held import factors_of
from zeq_auth.store.errors import UnavailableError
from zeq_auth.store.records.accounts import Account, Alias
from zeq_auth.store.records.oidc import Grant
from zeq_auth.store.records.sessions import Session
from zeq_auth.store.writes import Delete, Put, Write


@retry_conflicts
def delete_account(context: Context, confirmation: Confirmation) -> None:
    (account, _, _), proof = confirm(context, confirmation)
    if is_genesis(context, account):
        raise proof.refuse(context, genesis_refusal())
    erase(context, account, proof._replace(factors=None).writes)


def genesis_refusal() -> RefusedError:
    return RefusedError("FORBIDDEN", "The genesis admin cannot be deleted.")


def erase(context: Context, account: Account, with_writes: Sequence[Write]) -> None:
    writes = [retirement(account), *count_users(-1), *profiles.index(context, account, None), *with_writes]
    writes += stored.writes_for(factors_of(context, account), None)
    machine = None if account.is_v1 else machine_of(context, account)
    if machine:
        writes += [Put(audit.next_entry(context, account, "deletion")), Delete(machine)]
    if account.alias and (alias := context.table.get(Alias.at(account.alias))):
        writes.append(retirement(alias))
    context.table.commit(*writes, insist_on=held_rows(account, machine))
    # There can be too many of these for a transaction. They are useless now, and expire if this fails.
    with suppress(UnavailableError):
        context.table.erase(context.table.after(Session.at(account.zid)))
        context.table.erase(context.table.after(Grant.at(account.zid)))
