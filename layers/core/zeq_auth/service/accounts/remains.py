"""Erasing what a closed account leaves that is too much for the transaction which closed it."""

from typing import Any

from zeq_auth.service.context import Context
from zeq_auth.store.records.history import SignIn
from zeq_auth.store.records.oidc import Grant
from zeq_auth.store.records.sessions import Session
from zeq_auth.store.records.stays import Evicted, Stay
from zeq_auth.store.rows import Key, Record
from zeq_auth.store.writes import Remove

# An entry of the history has up to four copies, and a transaction 100 writes.
_PAGE_ROWS, _MOST_PAGES = 25, 40


def erase_some(context: Context, zid: str) -> bool:
    """Gives whether that was all. Rows that have expired are left to DynamoDB."""
    partitions: list[Key[Any]] = [SignIn.of_person(zid), Session.at(zid), Grant.at(zid), Evicted.at(zid)]
    for key, through in [*((each, None) for each in partitions), Stay.of_person(zid)]:
        for _ in range(_MOST_PAGES):
            if not (found := context.table.after(key, _PAGE_ROWS, through=through)):
                break
            context.table.commit(*(Remove(copy) for each in found for copy in _copies(each)))
        else:
            return False
    return True


def _copies(record: Record) -> list[Key[Any]]:
    return [record.key_in(each) for each in record.listings] if isinstance(record, SignIn) else [record.key]
