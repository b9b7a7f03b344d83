"""Closing an account for good, by deletion or succession. Its ZIDs are retired, and its chain stays."""

from dataclasses import replace
from typing import Any

from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context
from zeq_auth.service.factors import links, stored
from zeq_auth.service.machines.api_keys import held_rows, machine_of
from zeq_auth.service.outbox import news
from zeq_auth.service.ways.held import factors_of
from zeq_auth.store.records.accounts import Account, Alias, Identity
from zeq_auth.store.rows import Key
from zeq_auth.store.writes import Delete, Put, Write


def retirement(identity: Identity, passed_on: str | None = None) -> Put:
    retired = Identity(zid=identity.zid, owner=identity.owner, passed_on=passed_on)
    return Put(replace(retired, rev=identity.rev, hold=identity.hold))


def closed(
    context: Context, account: Account, event: str, passed_on: str | None = None, barred: bool = False
) -> tuple[list[Write], list[Key[Any]]]:
    """The writes, and the rows to insist on."""
    writes = [retirement(account, passed_on), *stored.writes_for(factors_of(context, account), None)]
    # That also has its sessions, consents and history erased: too many for a transaction, and useless now.
    writes += [*links.letting_go(account, barred), *news.of_closing(context, account, passed_on is not None)]
    machine = None if account.is_v1 else machine_of(context, account)
    if machine:
        writes += [Put(audit.next_entry(context, account, event)), Delete(machine)]
    if account.alias and (alias := context.table.get(Alias.at(account.alias))):
        writes.append(retirement(alias, passed_on))
    return writes, held_rows(account, machine)
