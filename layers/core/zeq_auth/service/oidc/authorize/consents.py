"""When a person is asked for consent, and what is kept of it."""

import secrets
from dataclasses import replace

from zeq_auth.service.context import Context
from zeq_auth.service.oidc import scopes, uris
from zeq_auth.service.oidc.authorize.requests import AuthorizationRequest
from zeq_auth.store.records.oidc import FAMILY_SECONDS, Client, Grant

CONSENT_DAYS = 365


def as_first_granted(request: AuthorizationRequest, grant: Grant | None) -> AuthorizationRequest:
    """Keeps a silent sign-in working on a consent from release 0.1.0, with the scopes that it then got."""
    if grant is None or grant.saw_all_scopes or "none" not in request.prompts:
        return request
    return replace(request, scopes=[scope for scope in request.scopes if scope in ("openid", "profile")])


def need_not_ask(request: AuthorizationRequest, client: Client, grant: Grant | None) -> bool:
    if "consent" in request.prompts:
        return False
    if client.trusted:
        return True
    if client.is_public and uris.any_app_could_claim(request.redirect_uri, client.redirect_uris):
        # Nothing shows that this is the application which the person let in before.
        return False
    return grant is not None and not grant.implied and _covers(grant, request, client)


def _covers(grant: Grant, request: AuthorizationRequest, client: Client) -> bool:
    return scopes.covered(request.scopes, grant.scopes) and set(client.audiences) <= set(grant.audiences)


def granted(
    context: Context,
    request: AuthorizationRequest,
    client: Client,
    zid: str,
    grant: Grant | None,
    asked: bool,
) -> Grant:
    """The grant that covers the request: `grant` itself, if that needs no change."""
    # Tokens end with their grant. A trusted client's is renewed in time, as nobody need be asked.
    due = grant and grant.implied and grant.expires <= context.now + FAMILY_SECONDS
    if grant and not (asked or due) and _covers(grant, request, client):
        return grant
    grant = grant or Grant(
        zid=zid,
        client_id=request.client_id,
        id=secrets.token_hex(16),
        scopes=[],
        granted_at=0,
        expires=0,
        recorded_since_ms=client.recorded_since_ms,
    )
    earlier = [] if asked and grant.implied else grant.scopes
    return replace(
        grant,
        scopes=list(dict.fromkeys(earlier + request.scopes)),
        audiences=client.audiences,
        implied=not asked,
        saw_all_scopes=True,
        granted_at=context.now,
        expires=context.now + CONSENT_DAYS * 24 * 3600,
    )
