"""Erasing what a closed account leaves that is too much for the transaction which closed it."""

from typing import Any

from zeq_auth.service.context import Context
from zeq_auth.store.records.history import SignIn
from zeq_auth.store.records.oidc import Grant
from zeq_auth.store.records.sessions import Session
from zeq_auth.store.rows import Key, Record
from zeq_auth.store.writes import Remove

# An entry of the history has up to four copies, and a transaction 100 writes.
_PAGE_ROWS, _MOST_PAGES = 25, 40


def erase_some(context: Context, zid: str) -> bool:
    """Gives whether that was all. Rows that have expired are left to DynamoDB."""
    partitions: list[Key[Any]] = [SignIn.of_person(zid), Session.at(zid), Grant.at(zid)]
    for _ in range(_MOST_PAGES):
        found = context.table.after(partitions[0], _PAGE_ROWS)
        if found:
            context.table.commit(*(Remove(key) for each in found for key in _copies(each)))
        if len(found) < _PAGE_ROWS and not (partitions := partitions[1:]):
            return True
    return False


def _copies(record: Record) -> list[Key[Any]]:
    return [record.key_in(each) for each in record.listings] if isinstance(record, SignIn) else [record.key]
