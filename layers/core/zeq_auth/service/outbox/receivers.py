"""Posting a message to an address that an admin chose."""

from zeq_auth.protocol import addresses
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.store.errors import NoAnswerError, NotSentError
from zeq_auth.store.records.outbox import Message

KEPT_SECONDS = 30 * 24 * 3600
_ANSWER_SECONDS = 15
_GONE = 410


def require_callable(context: Context, name: str, url: str) -> None:
    try:
        addresses.check_receiver(url, context.visitor.on_loopback)
    except ValueError as error:
        raise RefusedError("INVALID_REQUEST", f"{name} {error}") from None


def origin_for(context: Context, message: Message) -> str:
    """The worker has no request to tell it where the service is."""
    return context.settings.public_url or message.origin


def post(context: Context, message: Message, url: str, headers: dict[str, str], body: bytes) -> None:
    from zeq_auth.store import outbound  # only the worker needs it

    on_loopback = context.visitor._replace(origin=origin_for(context, message)).on_loopback
    try:
        status = outbound.send(outbound.Call(url, headers, body), _ANSWER_SECONDS, on_loopback).status
    except NoAnswerError as error:
        raise NotSentError(f"It could not be reached: {error}.", "receiver") from None
    if not 200 <= status < 300:
        # Never its text, or an admin could read any site through us.
        why = ", a redirect, which is never followed" if 300 <= status < 400 else ""
        raise NotSentError(f"It answered {status}{why}.", "final" if status == _GONE else "passing")
