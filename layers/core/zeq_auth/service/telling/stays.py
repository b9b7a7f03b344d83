"""Finding the stays that have ended. Each is judged as a refresh would be, so no way of ending is missed."""

from collections.abc import Sequence
from dataclasses import replace

from zeq_auth.protocol.keys import time_of
from zeq_auth.service.context import Context
from zeq_auth.service.oidc import families
from zeq_auth.service.outbox import queue
from zeq_auth.service.outbox.news import Job
from zeq_auth.service.telling import logout_tokens
from zeq_auth.service.telling.logout_tokens import Logout, why_of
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
    shard, after = job.get("cursor") or ((Stay.shard_of(zid), f"{zid}#") if zid else (0, ""))
    for _ in range(_MOST_PAGES):
        page = context.table.page(Stay.in_shard(shard, after), _PAGE_STAYS, through=zid and f"{zid}#~")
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
    tokens: dict[tuple[str, str], Message] = {}
    for stay in stays:
        client = rows[Client.at(stay.client_id)]
        # A deleted client's are left to the job that knows its address.
        receiver = (client.name, client.backchannel_logout_uri) if client else job.get("gone")
        if not (receiver and (why := _why_ended(context, message, job, stay, rows))):
            continue
        ended.append(Delete(stay))
        name, uri = receiver
        if uri:
            logout = Logout(stay.client_id, name or "", stay.subject, stay.sitting_id, why)
            tokens[stay.client_id, stay.sitting_id] = replace(
                logout_tokens.addressed(context, message, stay.zid, uri, logout),
                origin=stay.issuer,
                is_tried_once=client is None,
                # Hundreds of tokens must not stand in front of the next leaver's few.
                place="new" if "zid" in job and len(stays) < _IN_A_TRANSACTION else "later",
            )
    if ended:
        context.table.commit(*ended, *(write for each in tokens.values() for write in queue.queued(each)))


def _why_ended(context: Context, message: Message, job: Job, stay: Stay, rows: Snapshot) -> str | None:
    found = families.holder_in(context, stay, rows)
    if not isinstance(found, families.Holder):
        return why_of(rows[Account.at(stay.zid)], "sign_in_again" if found == "second_factor" else found)
    # A browser that kept its cookie continues the sitting, and its later sign-ins are good.
    was_signed_in = stay.signed_in_ms <= time_of(message.id) + _SKEW_MS
    return "signed_out" if was_signed_in and stay.sitting_id in job.get("sittings", []) else None
