"""Finding the applications that admins have registered."""

import re
from typing import Any

from zeq_auth.service.context import Context
from zeq_auth.store.records.oidc import Client
from zeq_auth.store.rows import Key
from zeq_auth.store.table import Page, Snapshot

_CLIENT_ID = re.compile(r"[0-9a-f]{32}")
# Released programs read only the first page, so it is as long as its bytes allow.
_PAGE_CLIENTS = 5000


def read_client(context: Context, client_id: str, *others: Key[Any]) -> tuple[Client | None, Snapshot]:
    """Reads `others` in the same round trip, unless the id is one that no client can have."""
    if not _CLIENT_ID.fullmatch(client_id):
        return None, Snapshot(dict.fromkeys(others))
    rows = context.table.read(Client.at(client_id), *others)
    return rows[Client.at(client_id)], rows


def find_client(context: Context, client_id: str) -> Client | None:
    return read_client(context, client_id)[0]


def list_clients(context: Context, after: str | None) -> Page[Client]:
    """Each page is oldest first."""
    found, following = context.table.page(Client.at(after or ""), _PAGE_CLIENTS)
    return Page(sorted(found, key=lambda client: client.created_at), following)
