"""Sessions that an application began before it had an address, or under an older release.

They left no stay, so it is told once to end all of the person's, by a token with `sub` alone.
"""

from zeq_auth.protocol.keys import time_of
from zeq_auth.service.context import Context
from zeq_auth.service.oidc import admission
from zeq_auth.service.oidc.authorize.consents import CONSENT_DAYS
from zeq_auth.service.outbox import queue
from zeq_auth.service.outbox.news import Job
from zeq_auth.service.telling import logout_tokens
from zeq_auth.service.telling.logout_tokens import Logout, why_of
from zeq_auth.store.records.accounts import Account, Identity
from zeq_auth.store.records.oidc import Client, Grant
from zeq_auth.store.records.outbox import Message
from zeq_auth.store.records.stays import Evicted
from zeq_auth.store.writes import Put


def tell(context: Context, message: Message, job: Job) -> None:
    zid = job["zid"]
    grants = {each.client_id: each.recorded_since_ms for each in context.table.after(Grant.at(zid))}
    if not (grants := grants | job.get("withdrawn", {})):
        return
    keys = (key for each in grants for key in (Client.at(each), Evicted.at(zid, each)))
    rows = context.table.read(Account.at(zid), *keys)
    identity = rows[Account.at(zid)]
    subject = identity.sub if isinstance(identity, Account) else job.get("subject")
    for client_id, since_ms in grants.items():
        client, evicted = rows[Client.at(client_id)], rows[Evicted.at(zid, client_id)]
        if not (subject and client and client.backchannel_logout_uri):
            continue
        is_recorded = client.recorded_since_ms in (since_ms, evicted and evicted.recorded_since_ms)
        if not is_recorded and (why := _why_ended(job, identity, client)):
            logout = Logout(client.id, client.name, subject, None, why)
            token = logout_tokens.addressed(context, message, zid, client.backchannel_logout_uri, logout)
            mark = Evicted(
                zid=zid,
                client_id=client.id,
                recorded_since_ms=client.recorded_since_ms,
                expires=context.now + CONSENT_DAYS * 24 * 3600,
                rev=evicted.rev if evicted else None,
            )
            context.table.commit(Put(mark), *queue.queued(token))


def _why_ended(job: Job, identity: Identity | None, client: Client) -> str | None:
    since_ms = client.recorded_since_ms
    if not isinstance(identity, Account) or identity.epoch_ms >= since_ms:
        return why_of(identity, "signed_out")
    if client.id in job.get("withdrawn", {}):
        return "consent_withdrawn"
    if not admission.in_its_groups(client, identity):
        return "groups"
    return "signed_out" if any(time_of(each) <= since_ms for each in job.get("sittings", [])) else None
