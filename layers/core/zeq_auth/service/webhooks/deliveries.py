"""A webhook's recent deliveries, a test, and sending one again."""

from zeq_auth.protocol.keys import timed_id
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.outbox import queue
from zeq_auth.service.people.admins import acting_admin
from zeq_auth.service.sessions.checking import Tokens
from zeq_auth.service.webhooks import sending
from zeq_auth.service.webhooks.administration import existing
from zeq_auth.store.records.outbox import Message, Receipt
from zeq_auth.store.table import Page
from zeq_auth.store.writes import Remove

_PAGE_DELIVERIES = 50


def recent(context: Context, webhook_id: str, after: str | None) -> Page[Receipt]:
    start = Receipt.at(after or "", existing(context, webhook_id).id)
    return context.table.page(start, _PAGE_DELIVERIES, backwards=True)


@retry_conflicts
def send_test(context: Context, presented: Tokens, webhook_id: str) -> str:
    admin, webhook = acting_admin(context, presented), existing(context, webhook_id)
    message_id, data = timed_id(context.now_ms), {"zid": admin.account.zid, "subject": admin.account.sub}
    body = sending.payload(message_id, sending.TEST_EVENT, data)
    logged = admin.log(context, "webhook_tested", webhook.id, url=webhook.url)
    context.table.commit(*queue.queued(sending.addressed(context, webhook, message_id, body)), logged)
    return message_id


@retry_conflicts
def send_again(context: Context, presented: Tokens, webhook_id: str, message_id: str) -> str:
    admin, webhook = acting_admin(context, presented), existing(context, webhook_id)
    receipt = context.table.get(Receipt.at(message_id, webhook.id))
    if not (receipt and receipt.body):
        raise RefusedError("NOT_FOUND", "This webhook has no recent delivery with that id.")
    if receipt.state == "queued":
        raise RefusedError("INVALID_REQUEST", "This delivery is still queued, and will be tried by itself.")
    queued = queue.queued(sending.addressed(context, webhook, message_id, receipt.body))
    logged = admin.log(context, "message_retried", message_id, to=webhook.url)
    context.table.commit(*queued, Remove(Message.failed_at(message_id)), logged)
    return message_id
