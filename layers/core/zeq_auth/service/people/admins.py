"""An admin in the middle of a write."""

from typing import NamedTuple

from zeq_auth.protocol.chain import Head
from zeq_auth.service import account_key
from zeq_auth.service.chains import admin_log
from zeq_auth.service.context import Context
from zeq_auth.service.sessions import policy
from zeq_auth.service.sessions.checking import Tokens, authenticate_admin
from zeq_auth.service.sessions.judgement import Standing
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.writes import Put


class Admin(NamedTuple):
    account: Account
    standing: Standing
    log_head: Head

    def require_fresh(self, context: Context) -> None:
        policy.require_fresh(context, self.standing.signed_in_ms)

    def log(self, context: Context, event: str, target: str, **fields: object) -> Put:
        """The log's next row, which must be committed with the write that it tells of."""
        detail = {"by": self.account.zid, "target": target} | fields
        return admin_log.append(context, self.log_head, event, detail)


def acting_admin(context: Context, presented: Tokens) -> Admin:
    # The head comes first. Then a demotion is either seen here or makes this admin's commit fail.
    head = admin_log.read_head(context)
    caller = authenticate_admin(context, presented)
    account_key.require_for(context, caller.account)
    return Admin(caller.account, caller.standing, head)


def fresh_admin(context: Context, presented: Tokens) -> Admin:
    admin = acting_admin(context, presented)
    admin.require_fresh(context)
    return admin
