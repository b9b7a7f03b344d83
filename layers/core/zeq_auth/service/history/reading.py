"""A page of the sign-in history. It reads a fixed number of rows, however many there are."""

from typing import NamedTuple

from zeq_auth.protocol.keys import timed_id
from zeq_auth.service.context import Context
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.history import EVERYONE, REFUSED, SHARDS, Outcome, SignIn
from zeq_auth.store.records.oidc import Client
from zeq_auth.store.rows import Key

_PAGE_ENTRIES = 50
# Entries fall evenly among the shards, so this many from each nearly always fill a page.
_FROM_EACH_SHARD = 8
_MOST_LOOKED_AT = SHARDS * _FROM_EACH_SHARD


class Wanted(NamedTuple):
    zid: str | None
    client_id: str | None
    outcome: Outcome | None
    after: str | None


class Entry(NamedTuple):
    sign_in: SignIn
    account: Account | None
    client: Client | None


def page(context: Context, wanted: Wanted) -> tuple[list[Entry], str | None]:
    """Newest first, and where the next begins."""
    if not (days := context.settings.history_days):
        return [], None
    # A shorter SignInHistoryDays hides at once what is older.
    oldest = timed_id(context.now_ms - days * 24 * 3600 * 1000)[:12]
    keys, limit = _narrowest_list(wanted)
    pages = [context.table.page(key, limit, backwards=True) for key in keys]
    # Beyond this, some shard has entries that were not read.
    horizon = max(oldest, *(each.next or "" for each in pages))
    found = [one for each in pages for one in each.records if one.id >= horizon and _matches(one, wanted)]
    found.sort(key=lambda one: one.id, reverse=True)
    if len(found) > _PAGE_ENTRIES:
        horizon = found[_PAGE_ENTRIES - 1].id
    return _named(context, found[:_PAGE_ENTRIES]), None if horizon == oldest else horizon


def _narrowest_list(wanted: Wanted) -> tuple[list[Key[SignIn]], int]:
    if wanted.zid:
        limit = _MOST_LOOKED_AT if wanted.client_id or wanted.outcome else _PAGE_ENTRIES
        return [SignIn.of_person(wanted.zid, wanted.after or "")], limit
    listing = REFUSED if wanted.outcome == "refused" else wanted.client_id or EVERYONE
    return [SignIn.in_shard(listing, shard, wanted.after or "") for shard in range(SHARDS)], _FROM_EACH_SHARD


def _matches(one: SignIn, wanted: Wanted) -> bool:
    return wanted.client_id in (None, one.client_id) and wanted.outcome in (None, one.outcome)


def _named(context: Context, found: list[SignIn]) -> list[Entry]:
    """Without those of a closed account, which the worker may not have erased yet."""
    rows = context.table.read(
        *(Account.at(one.zid) for one in found if one.zid),
        *(Client.at(one.client_id) for one in found if one.client_id),
    )
    entries = []
    for one in found:
        account = rows[Account.at(one.zid)] if one.zid else None
        if isinstance(account, Account) or one.zid is None:
            client = rows[Client.at(one.client_id)] if one.client_id else None
            entries.append(Entry(one, account if isinstance(account, Account) else None, client))
    return entries
