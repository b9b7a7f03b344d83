"""Sessions that an application began before it had an address, or under an older release.

They left no stay to judge. So when access may have ended, it is told once to end all of that person's, by a
token with `sub` alone.
"""

from dataclasses import replace

from zeq_auth.protocol.keys import time_of, timed_id
from zeq_auth.service.context import Context
from zeq_auth.service.oidc import admission
from zeq_auth.service.oidc.authorize.consents import CONSENT_DAYS
from zeq_auth.service.outbox import queue
from zeq_auth.service.outbox.news import Job, deleted_client
from zeq_auth.service.telling import logout_tokens
from zeq_auth.service.telling.logout_tokens import why_of
from zeq_auth.store.records.accounts import Account, Identity
from zeq_auth.store.records.oidc import Client, Grant
from zeq_auth.store.records.outbox import Message
from zeq_auth.store.records.people import DIRECTORY_SHARDS, Listing
from zeq_auth.store.records.stays import Evicted
from zeq_auth.store.writes import Put

# As long as a stay would have lasted.
_WATCHED_SECONDS = CONSENT_DAYS * 24 * 3600
_PAGE_PEOPLE, _MOST_PAGES = 50, 8
_UNTOLD = "It has no back-channel logout URI. End their session there yourself."


def tell_of_everyone(context: Context, message: Message, job: Job) -> tuple[int, str] | None:
    """Gives the cursor to go on from, if there are more."""
    shard, after = job.get("directory_cursor", (0, ""))
    for _ in range(_MOST_PAGES):
        page = context.table.page(Listing.at(shard, after), _PAGE_PEOPLE)
        for each in page.records:
            tell(context, message, job, each.zid)
        shard, after = (shard, page.next) if page.next else (shard + 1, "")
        if shard == DIRECTORY_SHARDS:
            return None
    return shard, after


def tell(context: Context, message: Message, job: Job, zid: str) -> None:
    held = (
        each for each in context.table.after(Grant.at(zid)) if job.get("client_id") in (None, each.client_id)
    )
    if not (grants := {each.client_id: each.recorded_since_ms for each in held} | job.get("withdrawn", {})):
        return
    keys = (key for each in grants for key in (Client.at(each), Evicted.at(zid, each)))
    rows = context.table.read(Account.at(zid), *keys)
    identity = rows[Account.at(zid)]
    subject = identity.sub if isinstance(identity, Account) else job.get("subject")
    for client_id, since_ms in grants.items():
        client, evicted = rows[Client.at(client_id)] or deleted_client(job), rows[Evicted.at(zid, client_id)]
        if not (subject and client):
            continue
        if not client.backchannel_logout_uri:
            if job.get("is_closed"):
                _note_untold(
                    context,
                    logout_tokens.addressed(context, message, client, zid, subject, why_of(identity, "")),
                )
            continue
        until = client.recorded_since_ms // 1000 + _WATCHED_SECONDS
        is_recorded = client.recorded_since_ms in (since_ms, evicted and evicted.recorded_since_ms)
        if not is_recorded and context.now < until and (why := _why_ended(context, job, identity, client)):
            mark = Evicted(
                zid=zid,
                client_id=client.id,
                recorded_since_ms=client.recorded_since_ms,
                expires=until,
                rev=evicted.rev if evicted else None,
            )
            token = logout_tokens.addressed(context, message, client, zid, subject, why)
            context.table.commit(Put(mark), *queue.queued(token))


def _note_untold(context: Context, unsent: Message) -> None:
    """The consents are about to be erased, and an admin must still learn where to act by hand."""
    once = timed_id(time_of(unsent.id), unsent.body["client_id"])
    context.table.commit(*queue.receipt(replace(unsent, id=once, cause=_UNTOLD), "failed"))


def _why_ended(context: Context, job: Job, identity: Identity | None, client: Client) -> str | None:
    since_ms = client.recorded_since_ms
    if not isinstance(identity, Account) or identity.suspended or identity.epoch_ms >= since_ms:
        return why_of(identity, "signed_out")
    is_touched = "zid" in job or identity.links or admission.needs_second_factor(context, client, identity)
    endings = {
        "application_changed": "authorization_code" not in client.grant_types,
        "consent_withdrawn": client.id in job.get("withdrawn", {}),
        "groups": not admission.in_its_groups(client, identity),
        "sign_in_again": job.get("raises_doubt") and is_touched,
        "signed_out": any(time_of(each) <= since_ms for each in job.get("sittings", [])),
    }
    return next((why for why, holds in endings.items() if holds), None)
