"""Adds to the directory the accounts that release 0.1.0 made, before an upgrade or after a rollback.

That release raises the user count but not the listed count. Whenever the difference between the two has
changed, the table is scanned once more, a slice in each request.
"""

import time
from dataclasses import replace

from zeq_auth.service.accounts.profiles import listing_of
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.store.records.accounts import LISTED_COUNT_SHARDS, USER_COUNT_SHARDS, Account
from zeq_auth.store.records.people import Backfill
from zeq_auth.store.table import MOST_KEYS
from zeq_auth.store.writes import Overwrite, Put

_SLICE_SECONDS = 3


@retry_conflicts
def catch_up(context: Context) -> bool:
    """Whether the directory now has every account."""
    counts = [*USER_COUNT_SHARDS, *LISTED_COUNT_SHARDS]
    rows = context.table.read(*counts, Backfill.at())
    tallies = {key: row.tally if (row := rows[key]) else 0 for key in counts}
    unlisted = [tallies[a] - tallies[b] for a, b in zip(USER_COUNT_SHARDS, LISTED_COUNT_SHARDS, strict=True)]
    state = rows[Backfill.at()] or Backfill(unlisted=[0] * len(unlisted))
    if state.position is None:
        if state.unlisted == unlisted:
            return True
        state = replace(state, unlisted=unlisted, position=[])
    position, stop = state.position, time.monotonic() + _SLICE_SECONDS
    while position is not None:
        accounts, position = context.table.scan(Account, position)
        for start in range(0, len(accounts), MOST_KEYS):
            _list(context, accounts[start : start + MOST_KEYS])
        if time.monotonic() >= stop:
            break
    context.table.commit(Put(replace(state, position=position)))
    return position is None and state.unlisted == unlisted


def scan_again() -> Overwrite:
    """For when that release has erased an account, which can cancel a registration out of the count."""
    return Overwrite(Backfill(unlisted=[]))


def _list(context: Context, accounts: list[Account]) -> None:
    listings = [listing_of(account) for account in accounts]
    rows = context.table.read(*(listing.key for listing in listings))
    # Never over a row that is there, which may be newer than the scan.
    if missing := [Put(listing) for listing in listings if rows[listing.key] is None]:
        context.table.commit(*missing)
