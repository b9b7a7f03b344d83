"""A webhook and its deliveries, as an admin sends and sees them."""

from zeq_auth.http.fields import Fields, invalid
from zeq_auth.protocol.clock import iso_time
from zeq_auth.protocol.keys import time_of
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.webhooks.administration import Changes
from zeq_auth.service.webhooks.sending import EVENTS
from zeq_auth.store.records.outbox import Receipt
from zeq_auth.store.records.webhooks import Webhook

_MOST_KEEP_OLD_HOURS = 7 * 24


def url_and_events(body: Fields) -> tuple[str, list[str]]:
    body.require("url", "events")
    return body.text("url").strip(), _events(body)


def changes(body: Fields) -> Changes:
    given = Changes(
        body.text("url").strip() if "url" in body else None,
        _events(body) if "events" in body else None,
        body.optional(body.flag, "rotate_secret"),
        body.optional(body.integer, "keep_old_hours", 0, _MOST_KEEP_OLD_HOURS),
    )
    if all(each is None for each in given):
        raise RefusedError("MISSING_FIELDS", f"The request needs one of {', '.join(Changes._fields)}.")
    return given


def _events(body: Fields) -> list[str]:
    given = body.texts("events", len(EVENTS))
    for number, event in enumerate(given, 1):
        if event not in EVENTS:
            invalid(f"Item {number} of events must be one of {', '.join(EVENTS)}.")
    return [each for each in EVENTS if each in given]


def shown(context: Context, webhook: Webhook) -> dict[str, object]:
    until = max((each["until"] for each in webhook.old_secrets_at(context.now)), default=None)
    return {
        "id": webhook.id,
        "url": webhook.url,
        "events": webhook.events,
        "created_at": iso_time(webhook.created_ms // 1000),
        "old_secrets_until": iso_time(until) if until else None,
    }


def delivery(receipt: Receipt) -> dict[str, object]:
    return {
        "id": receipt.id,
        "payload": receipt.body,
        "state": receipt.state,
        "cause": receipt.cause,
        "attempts": receipt.attempts,
        "created_at": iso_time(time_of(receipt.id) // 1000),
    }
