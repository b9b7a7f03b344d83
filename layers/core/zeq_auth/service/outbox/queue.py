"""Putting a message in the outbox, and finding out how it went."""

from collections.abc import Iterable
from dataclasses import replace

from zeq_auth.service.context import Context
from zeq_auth.store.records.outbox import Message, Receipt, State
from zeq_auth.store.writes import Overwrite, Put, Write


def queued(message: Message) -> list[Write]:
    """For the transaction of the write that it follows."""
    return [Put(message), *receipt(message, "queued")]


def receipt(message: Message, state: State) -> list[Write]:
    if message.receipt_until is None:
        return []
    made = Receipt(id=message.id, state=state, cause=message.cause, expires=message.receipt_until)
    if message.listing:
        made = replace(made, listing=message.listing, attempts=message.attempts, body=message.body)
    return [Overwrite(made)]


def receipts(context: Context, ids: Iterable[str]) -> dict[str, Receipt]:
    keys = [Receipt.at(each) for each in ids]
    rows = context.table.read(*keys)
    return {found.id: found for key in keys if (found := rows[key])}


def waiting(context: Context, each_shard: int) -> tuple[list[Message], bool]:
    """The first of each shard, soonest first, and whether there are more."""
    pages = [context.table.page(key, each_shard) for key in Message.waiting()]
    found = [message for page in pages for message in page.records]
    return sorted(found, key=lambda message: message.due_ms), any(page.next for page in pages)
