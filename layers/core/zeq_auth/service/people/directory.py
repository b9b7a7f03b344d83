"""Listing and searching people. Each request reads a bounded slice, however many there are."""

import base64
from typing import NamedTuple

from zeq_auth.protocol.profile import folded
from zeq_auth.protocol.tokens import base64url
from zeq_auth.service.accounts.profiles import find_account, listing_of
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.people import backfill
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.people import DIRECTORY_SHARDS, Listing
from zeq_auth.store.table import MOST_KEYS
from zeq_auth.store.writes import Remove

_SEARCHED_IN_EACH_SHARD = 250
# A cursor is this, or base64url of ">" and the position of the last row that was looked at.
_START = "start"


class Page(NamedTuple):
    accounts: list[Account]
    next: str | None
    indexing: bool = False


class Filter(NamedTuple):
    text: str
    group: str | None

    def admits(self, listing: Listing) -> bool:
        text, fields = folded(self.text), [listing.name, listing.email, listing.username, listing.zid]
        return self.in_group(listing) and any(text in folded(field) for field in fields if field is not None)

    def in_group(self, person: Listing | Account) -> bool:
        return self.group is None or self.group in person.groups


@retry_conflicts
def list_people(context: Context, wanted: Filter, after: str | None, limit: int) -> Page:
    is_first = after in (None, _START)
    exact = find_account(context, wanted.text)
    first = [exact] if exact and is_first and wanted.in_group(exact) else []
    # A username can also be part of other people's names.
    if exact and exact.username != wanted.text.lower():
        return Page(first, None)
    if is_first and not backfill.catch_up(context):
        return Page([], _START, indexing=True)
    position = "" if is_first else _position(after or "")
    depth = _SEARCHED_IN_EACH_SHARD if wanted.text or wanted.group else limit + 1
    listings, has_more = _slice(context, position, depth)
    hits: list[Listing] = []
    for listing in listings:
        if wanted.admits(listing) and not (exact and exact.zid == listing.zid):
            if len(first) + len(hits) == limit:
                has_more = True
                break
            hits.append(listing)
        position = listing.key.sk
    return Page(first + _accounts(context, hits), _cursor(position) if has_more else None)


def _slice(context: Context, position: str, depth: int) -> tuple[list[Listing], bool]:
    """The next rows in order of name, as far as every shard has been read, and whether more may follow."""
    shards = [context.table.after(Listing.at(shard, position), depth) for shard in range(DIRECTORY_SHARDS)]
    horizon = min((rows[-1].key.sk for rows in shards if len(rows) == depth), default=None)
    merged = sorted((row for rows in shards for row in rows), key=lambda row: row.key.sk)
    return [row for row in merged if horizon is None or row.key.sk <= horizon], horizon is not None


def _accounts(context: Context, listings: list[Listing]) -> list[Account]:
    rows = context.table.read(*(Account.at(listing.zid) for listing in listings))
    found = [(listing, rows[Account.at(listing.zid)]) for listing in listings]
    # Release 0.1.0 leaves the listing of an account that it erases.
    if erased := [Remove(listing.key) for listing, row in found if row and not isinstance(row, Account)]:
        context.table.commit(*erased[: MOST_KEYS - 1], backfill.scan_again())
    return [row for listing, row in found if isinstance(row, Account) and listing_of(row).key == listing.key]


def _cursor(position: str) -> str:
    return base64url(f">{position}".encode())


def _position(cursor: str) -> str:
    try:
        position = base64.urlsafe_b64decode(cursor + "==").decode()[1:]
    except ValueError:
        position = ""
    if _cursor(position) != cursor or len(position.encode()) > 1024:
        raise RefusedError("INVALID_REQUEST", "after must be the `next` of an earlier page.")
    return position
