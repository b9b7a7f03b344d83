"""Registering, changing and removing applications. Each write is a row of the admin log."""

import secrets
from dataclasses import replace
from typing import Any

from zeq_auth.protocol.keys import fingerprint
from zeq_auth.service.accounts.profiles import refuse_look_alikes
from zeq_auth.service.chains import admin_log
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.oidc import uris
from zeq_auth.service.oidc.clients import find_client
from zeq_auth.service.outbox import news, receivers
from zeq_auth.service.people.admins import Admin, acting_admin
from zeq_auth.service.sessions.checking import Tokens
from zeq_auth.store.records.oidc import Client
from zeq_auth.store.writes import Delete, Put

# Values for some of a Client's fields, each checked on its own.
Settings = dict[str, Any]
# The first release let any admin session set these. The rest need a fresh sign-in.
_RELEASED_SETTINGS = ("name", "redirect_uris")


@retry_conflicts
def create_client(
    context: Context, presented: Tokens, settings: Settings, public: bool
) -> tuple[Client, str | None]:
    admin = acting_admin(context, presented)
    secret = None if public else _new_secret()
    blank = Client(
        id=secrets.token_hex(16),
        name="",
        redirect_uris=[],
        secret_hash=fingerprint(secret) if secret else None,
        created_at=context.now,
    )
    client = _configured(context, admin, blank, settings)
    logged = admin.log(context, "client_created", client.id, **settings, public=public)
    context.table.commit(Put(client), logged)
    return client, secret


@retry_conflicts
def update_client(
    context: Context, presented: Tokens, client_id: str, settings: Settings, rotate_secret: bool
) -> tuple[Client, str | None]:
    admin = acting_admin(context, presented)
    old = _existing(context, client_id)
    client, secret = _configured(context, admin, old, settings), None
    was = admin_log.earlier(old, client, settings)
    if rotate_secret:
        if client.is_public:
            raise RefusedError("INVALID_REQUEST", "A public client has no secret to rotate.")
        secret = _new_secret()
        client, settings = (
            replace(client, secret_hash=fingerprint(secret)),
            settings | {"rotate_secret": True},
        )
    context.table.commit(
        Put(client),
        admin.log(context, "client_updated", client.id, **settings, **was),
        *news.of_client(context, old, client),
    )
    return client, secret


@retry_conflicts
def delete_client(context: Context, presented: Tokens, client_id: str) -> None:
    admin = acting_admin(context, presented)
    client = _existing(context, client_id)
    logged = admin.log(context, "client_deleted", client.id, name=client.name)
    context.table.commit(Delete(client), logged, *news.of_client(context, client, None))


def _configured(context: Context, admin: Admin, client: Client, settings: Settings) -> Client:
    refuse_look_alikes(None, settings.get("allowed_groups", []), held=client.allowed_groups)
    _refuse_bare_hosts(client, settings)
    changed = (name for name, value in settings.items() if value != getattr(client, name))
    if any(name not in _RELEASED_SETTINGS for name in changed):
        admin.require_fresh(context)
    if (uri := settings.get("backchannel_logout_uri")) and uri != client.backchannel_logout_uri:
        receivers.require_callable(context, "backchannel_logout_uri", uri)
        if client.rev and not client.backchannel_logout_uri:
            since_ms = max(context.now_ms, client.recorded_since_ms + 1)
            client = replace(client, recorded_since_ms=since_ms, recorded_origin=context.visitor.origin)
    client = replace(client, **settings)
    if "authorization_code" in client.grant_types:
        if not client.redirect_uris:
            raise RefusedError("INVALID_REQUEST", "A client that signs people in needs redirect_uris.")
    elif "client_credentials" not in client.grant_types:
        raise RefusedError("INVALID_REQUEST", "grant_types needs authorization_code or client_credentials.")
    if client.is_public and "client_credentials" in client.grant_types:
        raise RefusedError("INVALID_REQUEST", "A public client has no secret to use with client_credentials.")
    return client


def _refuse_bare_hosts(client: Client, settings: Settings) -> None:
    """Those that the client has pass, so that its other settings can still be changed."""
    for name in ("redirect_uris", "post_logout_redirect_uris"):
        for uri in settings.get(name, []):
            if uri not in getattr(client, name) and (likely := uris.with_likely_scheme(uri)):
                raise RefusedError(
                    "INVALID_REQUEST", f"In {name}, {uri} has no proper scheme. Did you mean {likely}?"
                )


def _existing(context: Context, client_id: str) -> Client:
    if client := find_client(context, client_id):
        return client
    raise RefusedError("NOT_FOUND", "No client has this client_id.")


def _new_secret() -> str:
    return "zeq_cs_" + secrets.token_hex(32)
