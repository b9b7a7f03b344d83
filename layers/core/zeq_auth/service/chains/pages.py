"""A page of a chain, as it is published."""

from typing import Any, NamedTuple

from zeq_auth.protocol import chain
from zeq_auth.store import table
from zeq_auth.store.records.chains import AdminLogEntry, ChainEntry


class Page(NamedTuple):
    rows: list[dict[str, Any]]
    next: int | None
    public_key: str


def page_of(found: table.Page[ChainEntry] | table.Page[AdminLogEntry], seed: bytes) -> Page:
    rows = [entry.row for entry in found.records]
    return Page(rows, int(found.next) if found.next else None, chain.public_key_of(seed))
