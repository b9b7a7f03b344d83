"""Writing and reading an account's chain."""

from collections.abc import Collection
from dataclasses import replace

from zeq_auth.protocol import chain, clock
from zeq_auth.service import account_key
from zeq_auth.service.chains.pages import Page, page_of
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.mail import notices
from zeq_auth.service.outbox import news
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.chains import ChainEntry
from zeq_auth.store.writes import Put, Write


def next_entry(context: Context, account: Account, event: str, detail: str = "") -> ChainEntry:
    account_key.require_for(context, account)
    head = chain.origin(account.publish_key)
    if account.chain_hash:
        head = chain.Head(account.chain_seq, account.chain_hash)
    head = _past_orphans(context, account.publish_key, head)
    if account.tally:
        detail = f"{detail} failed={account.tally}".strip()
    row = chain.next_row(head, clock.zeqond(context.clock_ns()), event, detail, _seed(context))
    return ChainEntry(publish_key=account.publish_key, row=vars(row))


def save(context: Context, account: Account, event: str, detail: str = "") -> list[Write]:
    """The writes that store a changed account with the chain row that says why."""
    return save_events(context, account, [(event, detail)])


def save_events(
    context: Context,
    account: Account,
    events: list[tuple[str, str]],
    before: Account | None = None,
    signed_out: Collection[str] = (),
) -> list[Write]:
    """Its owner and the applications are told of those that matter.

    With `before`, so is an email that has been replaced. `signed_out` has the ids of sittings.
    """
    account, told = notices.of(context, account, events, before)
    entries = []
    for event, detail in [] if account.is_v1 else events:
        entries.append(entry := next_entry(context, account, event, detail))
        account = replace(account, chain_seq=entry.row["seq"], chain_hash=entry.row["hash"], tally=0)
    return [Put(account), *map(Put, entries), *told, *news.of_events(context, account, events, signed_out)]


def read_page(context: Context, publish_key: str, after: int | None, limit: int) -> Page:
    account_key.require(context)
    found = context.table.page(ChainEntry.at(publish_key, after), limit)
    if not found.records and (after is None or not context.table.after(ChainEntry.at(publish_key), 1)):
        raise RefusedError("NOT_FOUND", "No chain has this publish key.")
    return page_of(found, _seed(context))


def _past_orphans(context: Context, publish_key: str, head: chain.Head) -> chain.Head:
    """A backup can hold a chain row without the account's write that went with it."""
    if ChainEntry.at(publish_key, head.seq + 1) in context.table.obstacles:
        while orphan := context.table.get(ChainEntry.at(publish_key, head.seq + 1)):
            head = chain.Head(orphan.row["seq"], orphan.row["hash"])
    return head


def _seed(context: Context) -> bytes:
    return context.keys.account_key.key("chain")
