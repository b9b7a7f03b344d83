"""Refusing to work under the wrong AccountKey. What it signed or sealed would be spoilt for good."""

from zeq_auth.protocol.verifiers import require_made_with
from zeq_auth.service.context import Context
from zeq_auth.store.records.accounts import Account, Seat


def require_for(context: Context, account: Account) -> None:
    if account.verifier:
        require_made_with(context.keys.account_key, account.verifier)


def require(context: Context) -> None:
    """Where no account is at hand, the genesis admin's tells. It is read once in a function's life."""
    key_id = context.keys.account_key.id
    if key_id not in context.keys.proven_key_ids and (seat := context.table.get(Seat.at())):
        if isinstance(genesis := context.table.get(Account.at(seat.zid)), Account):
            require_for(context, genesis)
        context.keys.proven_key_ids.add(key_id)
