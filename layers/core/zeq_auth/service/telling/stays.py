"""Finding the stays that have ended. Each is judged as a refresh would be, so no way of ending is missed."""

from collections.abc import Sequence
from dataclasses import replace

from zeq_auth.protocol.keys import time_of
from zeq_auth.service.context import Context
from zeq_auth.service.oidc import families
from zeq_auth.service.outbox import queue
from zeq_auth.service.outbox.news import Job, deleted_client
from zeq_auth.service.telling import logout_tokens
from zeq_auth.service.telling.logout_tokens import why_of
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.oidc import Client
from zeq_auth.store.records.outbox import Message
from zeq_auth.store.records.stays import SHARDS, Stay
from zeq_auth.store.table import Snapshot
from zeq_auth.store.writes import Delete, Write

# Each stay can take three of a transaction's 100 writes.
_IN_A_TRANSACTION = 30
# This much takes far less than the minute for which a message is claimed.
_PAGE_STAYS, _MOST_PAGES = 120, 40
# Two functions' clocks can differ.
_SKEW_MS = 1000


def tell(context: Context, message: Message, job: Job) -> tuple[int, str] | None:
    """Gives the cursor to go on from, if there are more."""
    zid = job.get("zid")
    first, last = Stay.of_person(zid) if zid else (Stay.in_shard(0, ""), None)
    shard, after = job.get("cursor", (Stay.shard_of(zid) if zid else 0, first.sk))
    for _ in range(_MOST_PAGES):
        page = context.table.page(Stay.in_shard(shard, after), _PAGE_STAYS, through=last)
        stays = [each for each in page.records if job.get("client_id") in (None, each.client_id)]
        for start in range(0, len(stays), _IN_A_TRANSACTION):
            _judge(context, message, job, stays[start : start + _IN_A_TRANSACTION])
        if not page.next and (zid or shard == SHARDS - 1):
            return None
        shard, after = (shard, page.next) if page.next else (shard + 1, "")
    return shard, after


def _judge(context: Context, message: Message, job: Job, stays: Sequence[Stay]) -> None:
    """A stay goes in the transaction that queues its token, so it is told once, and for certain."""
    rows = context.table.read(*(key for stay in stays for key in families.rests_on(context, stay)))
    ended: list[Write] = []
    tokens: list[Message] = []
    for stay in stays:
        # It stays while there is no address, and a deleted client's is left to the job that knows it.
        client = rows[Client.at(stay.client_id)] or deleted_client(job)
        if (
            client
            and client.backchannel_logout_uri
            and (why := _why_ended(context, message, job, stay, rows))
        ):
            ended.append(Delete(stay))
            token = logout_tokens.addressed(context, message, client, stay.zid, stay.subject, why, stay.sid)
            is_recent = context.now - stay.signed_in_ms // 1000 <= context.settings.session_seconds
            tokens.append(replace(token, origin=stay.issuer, place=token.place if is_recent else "later"))
    # Neither stale sessions nor hundreds at once may stand in front of the next leaver's live ones.
    is_bulk = len(ended) == _IN_A_TRANSACTION
    queued = [replace(each, place="later") if is_bulk else each for each in tokens]
    if ended:
        context.table.commit(*ended, *(write for each in queued for write in queue.queued(each)))


def _why_ended(context: Context, message: Message, job: Job, stay: Stay, rows: Snapshot) -> str | None:
    found = families.holder_in(context, stay, rows)
    if not isinstance(found, families.Holder):
        return why_of(rows[Account.at(stay.zid)], "sign_in_again" if found == "second_factor" else found)
    # A browser that kept its cookie continues the sitting, and its later sign-ins are good.
    was_signed_in = stay.signed_in_ms <= time_of(message.id) + _SKEW_MS
    return "signed_out" if was_signed_in and stay.sitting_id in job.get("sittings", []) else None
