"""A webhook's messages, and the worker's sender for them."""

import base64
import hmac
import json
import secrets
from contextlib import suppress
from typing import Any

from zeq_auth.protocol.clock import iso_time
from zeq_auth.protocol.keys import time_of
from zeq_auth.service.context import Context
from zeq_auth.service.outbox import receivers, sealing
from zeq_auth.store.errors import NotSentError
from zeq_auth.store.records.outbox import Message
from zeq_auth.store.records.webhooks import Webhook

TOPIC = "webhook"
EVENTS = tuple(f"person.{each}" for each in ("created", "updated", "suspended", "restored", "deleted"))
TEST_EVENT = "webhook.test"
_SECRET_START = "whsec_"  # noqa: S105


def new_secret() -> str:
    return _SECRET_START + base64.b64encode(secrets.token_bytes(32)).decode()


def payload(message_id: str, event: str, data: dict[str, str]) -> dict[str, Any]:
    return {"type": event, "timestamp": iso_time(time_of(message_id) // 1000), "data": data}


def addressed(context: Context, webhook: Webhook, message_id: str, body: dict[str, Any]) -> Message:
    return Message(
        id=message_id,
        topic=TOPIC,
        to=webhook.url,
        what=f"{body['type']} for {body['data']['zid']}",
        body=body,
        listing=webhook.id,
        receipt_until=context.now + receivers.KEPT_SECONDS,
        origin=context.visitor.origin,
        is_tried_once=body["type"] == TEST_EVENT,
        queued_ms=context.now_ms,
        due_ms=context.now_ms,
    )


def receiver(message: Message) -> str:
    """A test is tried even if its receiver was down a moment ago."""
    return message.id if message.is_tried_once else f"{message.listing} {message.to}"


def is_wanted(context: Context, message: Message) -> bool:
    return context.table.get(Webhook.at(message.listing)) is not None


def send(context: Context, message: Message) -> None:
    """With the address and the secrets as they are now, so that mending either mends what waits."""
    if (webhook := context.table.get(Webhook.at(message.listing))) is None:
        return
    body, now = json.dumps(message.body, separators=(",", ":")).encode(), context.now
    signed = f"{message.id}.{now}.".encode() + body
    signatures = []
    for sealed in [webhook.sealed_secret, *(each["sealed"] for each in webhook.old_secrets_at(now))]:
        with suppress(NotSentError):
            key = base64.b64decode(sealing.unseal(context, sealed).removeprefix(_SECRET_START))
            signatures.append("v1," + base64.b64encode(hmac.digest(key, signed, "sha256")).decode())
    if not signatures:
        raise NotSentError("Its secret was sealed under another OutboxKey. Replace the secret.", "passing")
    headers = {"Content-Type": "application/json", "webhook-id": message.id, "webhook-timestamp": str(now)}
    receivers.post(context, message, webhook.url, headers | {"webhook-signature": " ".join(signatures)}, body)
