"""A message, as an admin sees it: never its text or its link."""

from zeq_auth.protocol.clock import iso_time
from zeq_auth.service.telling.outcomes import Outcome
from zeq_auth.store.records.outbox import Message


def message_view(message: Message) -> dict[str, object]:
    has_failed = message.place == "failed"
    return {
        "id": message.id,
        "topic": message.topic,
        "what": message.what,
        "to": message.to,
        "state": "failed" if has_failed else "queued",
        "cause": message.cause,
        "attempts": message.attempts,
        "created_at": iso_time(message.queued_ms // 1000),
        "next_attempt_at": None if has_failed else iso_time(message.due_ms // 1000),
    }


def logout_view(outcome: Outcome) -> dict[str, object]:
    about = {name: outcome.about[name] for name in ("client_id", "name", "why")}
    counts = {name: getattr(outcome, name) for name in ("sessions", "told", "state", "cause", "failed_ids")}
    return about | counts | {"at": iso_time(outcome.at_ms // 1000)}
