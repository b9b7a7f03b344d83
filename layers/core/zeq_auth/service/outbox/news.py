"""The one row by which a write has applications told of it. The worker finds out who must hear what."""

from collections.abc import Collection
from typing import Any, TypedDict

from zeq_auth.protocol.keys import timed_id
from zeq_auth.service.context import Context
from zeq_auth.service.outbox.queue import queued
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.oidc import Client, Grant
from zeq_auth.store.records.outbox import Message
from zeq_auth.store.writes import Write

TOPIC = "job"

# By the event of the chain's row, or by that and its detail.
_FOR_WEBHOOKS = {
    "register": "person.created",
    "rename": "person.updated",
    "profile": "person.updated",
    "role": "person.updated",
    "suspension": "person.suspended",
    "suspension lifted": "person.restored",
}
# Any other event is taken to be able to end someone's access, so that a new one is not forgotten.
_END_NOTHING = {"register", "login", "rename", "recovery_set", "key_rotation", "backup_codes"}
_END_NOTHING |= {"passkey_renamed", "successor_invited"}
# A session that left no stay may have rested on what these take away.
_TAKE_A_WAY = {"passkey_removed", "totp_off", "provider_unlinked"}


class Job(TypedDict, total=False):
    # Without one, it is about everyone.
    zid: str
    subject: str
    # For webhooks.
    events: list[str]
    predecessor: str
    may_end_access: bool
    # Those that were signed out. That need not end their token families, so no judgement would find them.
    sittings: list[str]
    # The sitting of a cookie that another account's sign-in replaced. It may have been only an old copy.
    displaced: str
    # What people signed in with may no longer suffice.
    raises_doubt: bool
    # By client id: the `recorded_since_ms` of a grant that is gone.
    withdrawn: dict[str, int]
    is_closed: bool
    # The one client that it is about, and some of its fields if it has been deleted.
    client_id: str
    gone: dict[str, Any]
    # How far it has come: a shard and a sort key, among stays and then in the directory.
    cursor: tuple[int, str]
    directory_cursor: tuple[int, str]
    skips_directory: bool


def of_events(
    context: Context, account: Account, events: list[tuple[str, str]], sittings: Collection[str] = ()
) -> list[Write]:
    """For rows of the account's chain."""
    kinds = (_FOR_WEBHOOKS.get(f"{event} {detail}") or _FOR_WEBHOOKS.get(event) for event, detail in events)
    job = Job(zid=account.zid, subject=account.sub, sittings=list(sittings))
    job["events"] = list(dict.fromkeys(filter(None, kinds)))
    job["may_end_access"] = any(event not in _END_NOTHING for event, _ in events)
    job["raises_doubt"] = any(event in _TAKE_A_WAY for event, _ in events) or (
        ("role", "admin") in events and context.settings.second_factor == "admins"
    )
    if account.predecessor and "person.created" in job["events"]:
        # To an application that goes by the subject, nobody has come or gone.
        job["events"], job["predecessor"] = ["person.updated"], account.predecessor
    return queued_job(context, job) if job["events"] or job["may_end_access"] else []


def of_sign_out(context: Context, zid: str, sittings: list[str]) -> list[Write]:
    """For one that leaves no row in the account's chain."""
    return queued_job(context, Job(zid=zid, may_end_access=True, sittings=sittings))


def of_displacement(context: Context, zid: str, sitting: str) -> list[Write]:
    return queued_job(context, Job(zid=zid, may_end_access=True, displaced=sitting))


def of_withdrawal(context: Context, account: Account, grant: Grant) -> list[Write]:
    withdrawn = {grant.client_id: grant.recorded_since_ms}
    return queued_job(
        context, Job(zid=account.zid, subject=account.sub, may_end_access=True, withdrawn=withdrawn)
    )


def of_closing(context: Context, account: Account, is_succeeded: bool) -> list[Write]:
    events = [] if is_succeeded else ["person.deleted"]
    job = Job(zid=account.zid, subject=account.sub, events=events, may_end_access=True, is_closed=True)
    return queued_job(context, job)


def of_client(context: Context, old: Client, new: Client | None) -> list[Write]:
    """For a change to whom it lets in. None is its deletion."""
    client = new or old
    # Its gaining an address is for whoever left while it could not be told.
    names = "allowed_groups", "require_second_factor", "grant_types", "recorded_since_ms"
    if not client.backchannel_logout_uri or (
        new and all(getattr(old, it) == getattr(new, it) for it in names)
    ):
        return []
    job = Job(may_end_access=True, client_id=client.id, skips_directory=not client.recorded_since_ms)
    job["raises_doubt"] = client.require_second_factor > old.require_second_factor
    if new is None:
        job["gone"] = {
            it: getattr(old, it) for it in ("id", "name", "backchannel_logout_uri", "recorded_since_ms")
        }
    return queued_job(context, job)


def deleted_client(job: Job) -> Client | None:
    """Enough of it to tell it. It lets nobody in."""
    if "gone" not in job:
        return None
    return Client(**job["gone"], redirect_uris=[], secret_hash=None, created_at=0, grant_types=[])


def of_rules(context: Context) -> list[Write]:
    """For a change to what counts as having signed in."""
    return queued_job(context, Job(may_end_access=True, raises_doubt=True))


def queued_job(context: Context, job: Job, began_ms: int | None = None) -> list[Write]:
    message = Message(
        id=timed_id(began_ms or context.now_ms),
        topic=TOPIC,
        to="applications",
        what=f"A change to {job.get('zid', 'who may use them')}",
        body=dict(job),
        origin=context.visitor.origin,
        queued_ms=context.now_ms,
        due_ms=context.now_ms,
    )
    return queued(message)
