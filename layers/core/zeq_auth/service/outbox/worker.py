"""Finding what is due. Each receiver has its own lanes, so that one which hangs delays no other.

The stream cannot wake a worker that is still running, so it keeps looking for as long as any lane is busy.
"""

import time
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress

from zeq_auth.service.context import Context
from zeq_auth.service.outbox.attempts import Sender, take
from zeq_auth.store.errors import ConflictError, NotSentError, UnavailableError
from zeq_auth.store.records.outbox import Message

_MOST_LANES = 200
_LOOK_SECONDS = 0.5
_MOST_FAILURES, _PAUSE_SECONDS = 20, 0.1
_ROWS_FROM_EACH_SHARD = 100


def run(context: Context, senders: Mapping[str, Sender], has_time: Callable[[], bool]) -> None:
    down: dict[str, NotSentError] = {}
    busy: dict[str, Future[None]] = {}
    places: dict[str, str] = {}
    failures: list[UnavailableError] = []

    def goes_on() -> bool:
        return has_time() and len(failures) < _MOST_FAILURES

    def work(messages: list[Message]) -> None:
        for message in messages:
            if not goes_on():
                return
            try:
                with suppress(ConflictError):  # another worker has it
                    take(context, senders.get(message.topic), message, down)
            except UnavailableError as error:
                # A throttled write must not leave the rest to the next sweep.
                failures.append(error)
                time.sleep(_PAUSE_SECONDS)

    with ThreadPoolExecutor(_MOST_LANES, "lane") as pool:
        while goes_on():
            lanes: dict[str, list[Message]] = {}
            for message in _due(context, places):
                sender = senders.get(message.topic)
                # A new message does not wait behind its own receiver's backlog either.
                lane = f"{message.place} {sender and sender.receiver(message)}"
                lanes.setdefault(lane, []).append(message)
            busy |= {name: pool.submit(work, lanes[name]) for name in lanes.keys() - busy.keys()}
            if not busy:
                break
            ended = wait(busy.values(), _LOOK_SECONDS, FIRST_COMPLETED).done
            for name in [name for name, lane in busy.items() if lane in ended]:
                busy.pop(name).result()
            if not busy:
                places.clear()
    if failures:
        raise failures[0]  # for the alarm


def _due(context: Context, places: dict[str, str]) -> list[Message]:
    """A page of each shard. Each look goes on from the last, to get past a busy lane's backlog."""
    found = []
    for key in Message.waiting():
        start = key._replace(sk=places.get(key.pk, ""))
        page = context.table.page(start, _ROWS_FROM_EACH_SHARD, through=Message.last_due(key, context.now_ms))
        found += page.records
        places[key.pk] = page.next or ""
    return sorted(found, key=lambda message: message.due_ms)
