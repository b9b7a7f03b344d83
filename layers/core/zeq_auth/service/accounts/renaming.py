"""The one part of a profile that people set themselves."""

from dataclasses import replace

from zeq_auth.service.accounts import profiles
from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.sessions.checking import Tokens, authenticate
from zeq_auth.store.records.accounts import Account


@retry_conflicts
def rename(context: Context, presented: Tokens, display_name: str) -> Account:
    old = authenticate(context, presented).account
    account = replace(old, display_name=display_name)
    if display_name != old.display_name:
        context.table.commit(*audit.save(context, account, "rename"), *profiles.index(context, old, account))
    return account
