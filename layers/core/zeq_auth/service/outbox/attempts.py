"""Sending one message. Any number of workers may run at once, and any may be killed at any point.

A worker claims a message by moving it to the time of its next attempt. So if it dies, nothing need be undone.
"""

from dataclasses import replace
from typing import Protocol

from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.outbox import queue
from zeq_auth.store.errors import NotSentError, UnavailableError
from zeq_auth.store.records.outbox import Message, Receipt
from zeq_auth.store.writes import Delete, Overwrite, Put, Remove, Write

_MINUTE_MS = 60_000
# The shortest is longer than any attempt.
_SHORTEST_WAIT_MS, _LONGEST_WAIT_MS = _MINUTE_MS, 6 * 60 * _MINUTE_MS
_GIVE_UP_MS = 3 * 24 * 60 * _MINUTE_MS
_FAILED_KEPT_SECONDS = 30 * 24 * 3600
_MOST_CAUSE_CHARACTERS = 500


class Sender(Protocol):
    """A module that sends one topic."""

    def receiver(self, message: Message) -> str:
        """Names its lane. When that server is down, a run tries it only once."""

    def is_wanted(self, context: Context, message: Message) -> bool:
        """False if what it is about has gone, which is no failure."""

    def send(self, context: Context, message: Message) -> None:
        """Raises NotSentError."""


def take(context: Context, sender: Sender | None, message: Message, down: dict[str, NotSentError]) -> None:
    if sender and not _is_wanted(context, sender, message):
        context.table.commit(Delete(message), Remove(Receipt.at(message.id, message.listing)))
    else:
        claimed = _claim(context, message)
        _settle(context, claimed, _attempt(context, sender, claimed, down))


def _is_wanted(context: Context, sender: Sender, message: Message) -> bool:
    try:
        return sender.is_wanted(context, message)
    except UnavailableError:
        return True  # or a damaged row would keep it first in line for good


def _claim(context: Context, message: Message) -> Message:
    """Waits a quarter of its age, so that a server which takes a few each minute is soon caught up with."""
    wait = min(max((context.now_ms - message.queued_ms) // 4, _SHORTEST_WAIT_MS), _LONGEST_WAIT_MS)
    due_ms = max(context.now_ms, message.due_ms) + wait
    claimed = replace(message, place="later", due_ms=due_ms, attempts=message.attempts + 1, rev=None)
    context.table.commit(Delete(message), Put(claimed))
    return claimed


def _attempt(
    context: Context, sender: Sender | None, message: Message, down: dict[str, NotSentError]
) -> NotSentError | None:
    if sender is None:
        return NotSentError("A newer release queued it, and this one cannot send it.", "passing")
    receiver = sender.receiver(message)
    if receiver in down:
        return down[receiver]
    try:
        sender.send(context, message)
    except NotSentError as error:
        if error.blame == "receiver":
            down[receiver] = error
        return error
    except UnavailableError as error:
        return NotSentError(f"The service could not read what it needs: {error}", "passing")
    except Exception as error:
        # It must not stop the others. Not the error's text, which could quote a link.
        return NotSentError(
            f"The service has a bug, and could not make this message ({type(error).__name__}).", "final"
        )
    return None


@retry_conflicts
def _settle(context: Context, claimed: Message, error: NotSentError | None) -> None:
    message = replace(claimed, cause=_tidy(str(error)) if error else None)
    writes: list[Write] = [Remove(claimed.key), *queue.receipt(message, "failed" if error else "sent")]
    if error is None or message.is_tried_once:
        context.table.commit(*writes)
    elif error.blame != "final" and context.now_ms - message.queued_ms < _GIVE_UP_MS:
        context.table.commit(Overwrite(message), *queue.receipt(message, "queued"))
    else:
        failed = replace(message, place="failed", expires=context.now + _FAILED_KEPT_SECONDS)
        # Before the write: an alarm too many is better than one too few.
        context.metrics.extend([] if message.is_quiet else ["Undelivered"])
        context.table.commit(*writes, Overwrite(failed))


def _tidy(cause: str) -> str:
    """It is another server's text."""
    return " ".join("".join(each if each.isprintable() else " " for each in cause).split())[
        :_MOST_CAUSE_CHARACTERS
    ]
