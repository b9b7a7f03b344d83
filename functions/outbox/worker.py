"""Sends what is due. The table's stream and a schedule both only wake it, so it reads neither's event."""

from contextlib import suppress

from aws_lambda_powertools.utilities.typing import LambdaContext

from zeq_auth.http.invocation import new_context, publish
from zeq_auth.http.startup import prepare
from zeq_auth.service.context import Visitor
from zeq_auth.service.mail import letters
from zeq_auth.service.mail import sending as mail
from zeq_auth.service.outbox import news, worker
from zeq_auth.service.outbox.attempts import Sender
from zeq_auth.service.telling import jobs, logout_tokens
from zeq_auth.service.webhooks import sending as webhooks
from zeq_auth.settings import Settings
from zeq_auth.store.errors import UnavailableError

# Room for one more attempt, and for the write that tells how it went.
_SPARE_MS = 60_000
_SENDERS: dict[str, Sender] = {
    letters.TOPIC: mail,
    news.TOPIC: jobs,
    logout_tokens.TOPIC: logout_tokens,
    webhooks.TOPIC: webhooks,
}

prepare(["TABLE"])


def handler(event: object, lambda_context: LambdaContext) -> None:
    context = new_context(Settings.read(), lambda_context, Visitor("", "", "", [], []))
    time_left = lambda_context.get_remaining_time_in_millis
    try:
        with suppress(UnavailableError):  # the next run looks again
            jobs.notice_policy(context)
        worker.run(context, _SENDERS, lambda: time_left() > _SPARE_MS)
    finally:
        publish(context.metrics)
