"""Adding, changing and deleting webhooks. Each write needs a fresh sign-in, and is logged."""

import secrets
from dataclasses import replace
from typing import NamedTuple

from zeq_auth.service.chains import admin_log
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.outbox import receivers, sealing
from zeq_auth.service.people.admins import fresh_admin
from zeq_auth.service.sessions.checking import Tokens
from zeq_auth.service.webhooks.sending import new_secret
from zeq_auth.store.records.webhooks import OldSecret, Webhook
from zeq_auth.store.writes import Delete, Put

# A change is fanned out to all of them in one transaction.
_MOST_WEBHOOKS = 20
_MOST_OLD_SECRETS = 4
_USUAL_KEEP_OLD_HOURS = 24


class Changes(NamedTuple):
    """None leaves a thing as it is."""

    url: str | None
    events: list[str] | None
    rotate_secret: bool | None
    keep_old_hours: int | None


def every_webhook(context: Context) -> list[Webhook]:
    return sorted(context.table.after(Webhook.at()), key=lambda each: each.created_ms)


def existing(context: Context, webhook_id: str) -> Webhook:
    if found := context.table.get(Webhook.at(webhook_id)):
        return found
    raise RefusedError("NOT_FOUND", "No webhook has this id.")


@retry_conflicts
def create(context: Context, presented: Tokens, url: str, events: list[str]) -> tuple[Webhook, str]:
    admin, secret = fresh_admin(context, presented), new_secret()
    receivers.require_callable(context, "url", url)
    if len(every_webhook(context)) >= _MOST_WEBHOOKS:
        raise RefusedError("INVALID_REQUEST", f"There can be {_MOST_WEBHOOKS} webhooks. Delete one first.")
    webhook = Webhook(
        id=secrets.token_hex(16),
        url=url,
        events=events,
        sealed_secret=sealing.seal(context, secret),
        old_secrets=[],
        created_ms=context.now_ms,
    )
    context.table.commit(
        Put(webhook), admin.log(context, "webhook_created", webhook.id, url=url, events=events)
    )
    return webhook, secret


@retry_conflicts
def update(
    context: Context, presented: Tokens, webhook_id: str, changes: Changes
) -> tuple[Webhook, str | None]:
    admin, old = fresh_admin(context, presented), existing(context, webhook_id)
    if changes.url is not None:
        receivers.require_callable(context, "url", changes.url)
    secret = new_secret() if changes.rotate_secret else None
    webhook = replace(
        old,
        url=changes.url or old.url,
        events=changes.events or old.events,
        sealed_secret=sealing.seal(context, secret) if secret else old.sealed_secret,
        old_secrets=_old_secrets(context, old, changes),
    )
    given = {name: value for name, value in changes._asdict().items() if value is not None}
    detail = given | {"url": webhook.url} | admin_log.earlier(old, webhook, ("url", "events"))
    context.table.commit(Put(webhook), admin.log(context, "webhook_updated", old.id, **detail))
    return webhook, secret


@retry_conflicts
def delete(context: Context, presented: Tokens, webhook_id: str) -> None:
    admin, webhook = fresh_admin(context, presented), existing(context, webhook_id)
    context.table.commit(Delete(webhook), admin.log(context, "webhook_deleted", webhook.id, url=webhook.url))


def _old_secrets(context: Context, old: Webhook, changes: Changes) -> list[OldSecret]:
    """There can be several: after an answer that was lost, the receiver still has the one before."""
    kept, hours = old.old_secrets_at(context.now), changes.keep_old_hours
    until = context.now + 3600 * (_USUAL_KEEP_OLD_HOURS if hours is None else hours)
    if hours is not None:
        kept = [OldSecret(sealed=each["sealed"], until=min(each["until"], until)) for each in kept]
    if changes.rotate_secret:
        kept.append(OldSecret(sealed=old.sealed_secret, until=until))
    kept = [each for each in kept if each["until"] > context.now]
    if len(kept) > _MOST_OLD_SECRETS:
        message = f"{_MOST_OLD_SECRETS} older secrets still sign. Wait, or end them with keep_old_hours 0."
        raise RefusedError("INVALID_REQUEST", message)
    return kept
