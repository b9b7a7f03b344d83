"""What an admin can do with the outbox: send a test, and try again or dismiss what has failed."""

from dataclasses import replace

from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.guards import limits
from zeq_auth.service.mail import letters
from zeq_auth.service.outbox import news, queue
from zeq_auth.service.outbox.receivers import KEPT_SECONDS
from zeq_auth.service.people.admins import acting_admin
from zeq_auth.service.sessions.checking import Tokens
from zeq_auth.store.records.outbox import Message, Receipt
from zeq_auth.store.table import Page
from zeq_auth.store.writes import Delete

_PAGE_MESSAGES = 100
_DAY = 24 * 3600
_MOST_TESTS_IN_A_DAY = 50


def failed(context: Context, after: str | None) -> Page[Message]:
    return context.table.page(Message.failed_at(after or ""), _PAGE_MESSAGES)


def waiting(context: Context) -> tuple[list[Message], bool]:
    first, has_more = queue.waiting(context, _PAGE_MESSAGES)
    # A job is a step on the way, and of interest only when it is stuck.
    found = [each for each in first if each.topic != news.TOPIC or each.cause]
    return found[:_PAGE_MESSAGES], has_more or len(found) > _PAGE_MESSAGES


def receipt_of(context: Context, message_id: str) -> Receipt:
    if found := context.table.get(Receipt.at(message_id)):
        return found
    raise RefusedError("NOT_FOUND", "No test message or mailed invitation has this id.")


@retry_conflicts
def send_test(context: Context, presented: Tokens, to: str | None) -> Message:
    admin, brand = acting_admin(context, presented), context.settings.brand_name
    letters.require_mail(context)
    if not (to := to or admin.account.email):
        raise RefusedError("MISSING_FIELDS", "The request lacks to, and your account has no email.")
    if not limits.has_room_today(context, f"TEST_MAILS#{admin.account.zid}", _MOST_TESTS_IN_A_DAY):
        refusal = f"An admin can send {_MOST_TESTS_IN_A_DAY} test messages in a day."
        raise RefusedError("RATE_LIMITED", refusal, _DAY - context.now % _DAY)
    opening = [f"An admin asked for this test. If you can read it, {brand} can send mail."]
    letter = letters.Letter(f"{brand}: A test message", opening, [f"When: {letters.when(context.now)}"])
    message = letters.addressed(context, to, letter)
    message = replace(message, is_tried_once=True, receipt_until=context.now + _DAY)
    context.table.commit(*queue.queued(message), admin.log(context, "mail_tested", message.id, to=to))
    return message


@retry_conflicts
def retry(context: Context, presented: Tokens, message_id: str) -> None:
    admin, old = acting_admin(context, presented), _failed(context, message_id)
    now = context.now_ms
    again = replace(
        old, place="new", queued_ms=now, due_ms=now, attempts=0, cause=None, rev=None, expires=None
    )
    if old.listing:
        again = replace(again, receipt_until=context.now + KEPT_SECONDS)
    context.table.commit(Delete(old), *queue.queued(again), admin.log(context, "message_retried", old.id))


@retry_conflicts
def dismiss(context: Context, presented: Tokens, message_id: str) -> None:
    admin, old = acting_admin(context, presented), _failed(context, message_id)
    # A notice warns of what an admin did, so the log says whose was thrown away.
    context.table.commit(
        Delete(old), admin.log(context, "message_dismissed", old.id, to=old.to, what=old.what)
    )


def _failed(context: Context, message_id: str) -> Message:
    if found := context.table.get(Message.failed_at(message_id)):
        return found
    raise RefusedError("NOT_FOUND", "No message that has failed has this id.")
