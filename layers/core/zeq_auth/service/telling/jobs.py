"""The worker's sender for a job, which fans it out. It can be done twice, and a long one is continued."""

from dataclasses import replace
from typing import cast

from zeq_auth.protocol.keys import time_of, timed_id
from zeq_auth.service.accounts import remains
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.oidc.sittings import Sitting, sessions_of
from zeq_auth.service.outbox import news, queue
from zeq_auth.service.outbox.news import Job
from zeq_auth.service.telling import stays, unrecorded
from zeq_auth.service.webhooks import sending
from zeq_auth.store.records.outbox import Message, Policy, Receipt
from zeq_auth.store.records.webhooks import Webhook
from zeq_auth.store.writes import Put


def receiver(message: Message) -> str:
    """A few lanes. One person's jobs share one, and so keep their order."""
    return f"jobs {message.body.get('zid', '')[-1:]}"


def is_wanted(context: Context, message: Message) -> bool:
    return True


@retry_conflicts
def send(context: Context, message: Message) -> None:
    job = cast(Job, message.body)
    context = context._replace(visitor=context.visitor._replace(origin=message.origin))
    rest = _end_access(context, message, job) if job.get("may_end_access") else None
    for event in job.get("events", []):
        _to_webhooks(context, message, job, event)
    # Last, as the consents have only now been used.
    if rest is None and job.get("is_closed") and not remains.erase_some(context, job["zid"]):
        rest = Job()
    if rest is not None:
        context.table.commit(*news.queued_job(context, job | Job(events=[]) | rest, time_of(message.id)))


@retry_conflicts
def notice_policy(context: Context) -> None:
    """A stricter parameter ends access as an admin's write does."""
    old, settings = context.table.get(Policy.at()) or Policy(), context.settings
    if (old.second_factor, old.providers) != (settings.second_factor, settings.providers):
        new = replace(old, second_factor=settings.second_factor, providers=settings.providers)
        context.table.commit(Put(new), *news.of_rules(context))


def _end_access(context: Context, message: Message, job: Job) -> Job | None:
    """Gives where to go on, if there is more."""
    if zid := job.get("zid"):
        if (sitting := job.get("displaced")) and not sessions_of(context, Sitting(zid, sitting, 0, 0)):
            job = job | Job(sittings=[sitting])
        unrecorded.tell(context, message, job, zid)
    if "directory_cursor" not in job and (cursor := stays.tell(context, message, job)):
        return Job(cursor=cursor)
    if not (zid or job.get("skips_directory")) and (
        cursor := unrecorded.tell_of_everyone(context, message, job)
    ):
        return Job(directory_cursor=cursor)
    return None


def _to_webhooks(context: Context, message: Message, job: Job, event: str) -> None:
    at_ms, data = time_of(message.id), {"zid": job["zid"], "subject": job["subject"]}
    data |= {"predecessor": job["predecessor"]} if "predecessor" in job else {}
    wanted = {
        Receipt.at(timed_id(at_ms, f"{message.id} {each.id} {event}"), each.id): each
        for each in context.table.after(Webhook.at())
        if event in each.events and each.created_ms <= at_ms
    }
    # An earlier attempt at this job may have queued them.
    receipts = context.table.read(*wanted)
    messages = [
        sending.addressed(context, webhook, key.sk, sending.payload(key.sk, event, data))
        for key, webhook in wanted.items()
        if receipts[key] is None
    ]
    if messages:
        context.table.commit(*(write for each in messages for write in queue.queued(each)))
