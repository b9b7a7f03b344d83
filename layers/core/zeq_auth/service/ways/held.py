"""The second factors that an account holds."""

from zeq_auth.service.context import Context
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors


def factors_of(context: Context, account: Account) -> Factors:
    stored = context.table.get(Factors.at(account.zid)) if account.has_factor else None
    return stored or Factors(zid=account.zid)
