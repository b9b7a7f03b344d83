"""Which applications have been told that a person's access ended, and which could not be reached."""

from typing import Any, NamedTuple

from zeq_auth.protocol.keys import time_of
from zeq_auth.service.context import Context
from zeq_auth.store.records.outbox import Message, Receipt, State

_MOST_READ, _MOST_GIVEN, _MOST_FAILED = 1000, 50, 100
_WORST_FIRST: list[State] = ["failed", "queued", "sent"]


class Outcome(NamedTuple):
    """Of all the tokens that one ending sent to one application."""

    at_ms: int
    about: dict[str, Any]
    sessions: int
    told: int
    state: State
    cause: str | None
    # Those that can be tried again.
    failed_ids: list[str]


def recent(context: Context, zid: str) -> list[Outcome]:
    receipts = context.table.page(Receipt.at("", zid), _MOST_READ, backwards=True).records
    endings: dict[tuple[int, str], list[Receipt]] = {}
    for each in receipts:
        endings.setdefault((time_of(each.id), (each.body or {})["client_id"]), []).append(each)
    return [_outcome(context, each) for each in list(endings.values())[:_MOST_GIVEN]]


def _outcome(context: Context, receipts: list[Receipt]) -> Outcome:
    worst = min(receipts, key=lambda each: (_WORST_FIRST.index(each.state), each.cause is None))
    failed = [Message.failed_at(each.id) for each in receipts if each.state == "failed"]
    kept = context.table.read(*failed)
    ids = [key.sk for key in failed if kept[key]][:_MOST_FAILED]
    told = sum(each.state == "sent" for each in receipts)
    return Outcome(time_of(worst.id), worst.body or {}, len(receipts), told, worst.state, worst.cause, ids)
