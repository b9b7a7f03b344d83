"""The second factors that an account holds."""

from zeq_auth.service.context import Context
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors, Passkey
from zeq_auth.store.table import Snapshot


def factors_of(context: Context, account: Account) -> Factors:
    stored = context.table.get(Factors.at(account.zid)) if account.has_factor else None
    return stored or Factors(zid=account.zid)


def factors_in(rows: Snapshot, account: Account) -> Factors:
    stored = rows[Factors.at(account.zid)] if account.has_factor else None
    return stored or Factors(zid=account.zid)


def source_of(passkey: Passkey) -> str:
    """What evidence names it by. Not its id: an authenticator chooses that, and could enrol it again."""
    return passkey["user_handle"]
