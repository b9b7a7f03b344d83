"""Erasing an account."""

from collections.abc import Sequence

from zeq_auth.service.accounts import closing, profiles
from zeq_auth.service.accounts.count import count_users
from zeq_auth.service.accounts.seat import is_genesis
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.signin.confirmation import Confirmation, confirm
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.writes import Write


@retry_conflicts
def delete_account(context: Context, confirmation: Confirmation) -> None:
    (account, _, _), proof = confirm(context, confirmation)
    if is_genesis(context, account):
        raise proof.refuse(context, genesis_refusal())
    erase(context, account, proof._replace(factors=None).writes)


def genesis_refusal() -> RefusedError:
    return RefusedError("FORBIDDEN", "The genesis admin cannot be deleted.")


def erase(context: Context, account: Account, with_writes: Sequence[Write], barred: bool = False) -> None:
    writes, held = closing.closed(context, account, "deletion", barred=barred)
    writes += [*count_users(-1), *profiles.index(context, account, None), *with_writes]
    context.table.commit(*writes, insist_on=held)
