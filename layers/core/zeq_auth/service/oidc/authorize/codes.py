"""Giving an application a code, with the rows that remember it."""

import secrets
from dataclasses import replace
from typing import Any

from zeq_auth.service.context import Context
from zeq_auth.service.guards import limits
from zeq_auth.service.history import recording
from zeq_auth.service.oidc import admission, families
from zeq_auth.service.oidc.authorize import consents
from zeq_auth.service.oidc.authorize.requests import AuthorizationRequest
from zeq_auth.service.sessions.checking import Caller
from zeq_auth.store.errors import ConflictError
from zeq_auth.store.records.oidc import CODE_SECONDS, Client, Family, Grant
from zeq_auth.store.records.stays import Stay
from zeq_auth.store.writes import Overwrite, Put, Write

_REASONS: dict[admission.Reason, str] = {"groups": "NOT_IN_GROUPS", "v1": "V1_ACCOUNT"}


def issue(
    context: Context,
    request: AuthorizationRequest,
    client: Client,
    caller: Caller,
    grant: Grant | None,
    asked: bool,
) -> str:
    # Each code is a row, so one session must not be able to make them without end.
    limits.admit_account(context, limits.AUTHORIZE, caller.account.zid)
    granted = consents.granted(context, request, client, caller.account.zid, grant, asked)
    code = secrets.token_urlsafe(32)
    family = _family(context, request, caller, granted, code)
    writes = [*_entry(context, client, caller), *([] if granted is grant else [Put(granted)])]
    if client.backchannel_logout_uri:
        family = replace(family, has_stay=True)
        writes.append(Overwrite(_stay(context, family, caller.account.sub)))
    context.table.commit(Put(family), *writes)
    return code


def record_refusal(context: Context, client: Client, caller: Caller, reason: admission.Reason) -> None:
    """One in a minute, as the page asks again, and an application may do so in a loop."""
    if entry := _entry(context, client, caller, _REASONS[reason]):
        try:
            context.table.commit(limits.once_a_minute(context, f"{caller.account.zid}#{client.id}"), *entry)
        except ConflictError as conflict:
            if not conflict.failed_steps:
                raise


def _entry(context: Context, client: Client, caller: Caller, reason: str | None = None) -> list[Write]:
    evidence = caller.standing.evidence
    how: list[str] = [each["way"] for each in evidence]
    provider = caller.standing.links.provider_in(evidence)
    return recording.entry(context, caller.account.zid, how, provider, reason, client.id)


def _stay(context: Context, family: Family, subject: str) -> Stay:
    unneeded: dict[str, Any] = {"id": "", "redirect_uri": "", "nonce": None, "code_challenge": None}
    unneeded |= {"scopes": [], "resources": []}
    lasting = replace(family, expires=context.now + consents.CONSENT_DAYS * 24 * 3600, **unneeded)
    return Stay(**vars(lasting), subject=subject, issuer=context.visitor.origin)


def _family(
    context: Context, request: AuthorizationRequest, caller: Caller, grant: Grant, code: str
) -> Family:
    # A provider's word that no longer counts still shows that `exclusive` did not end this session.
    lapsed = [
        it for it in caller.session.evidence if it["way"] == "provider" and it not in caller.standing.evidence
    ]
    return Family(
        id=families.family_id(families.handle_of_code(code)),
        expires=context.now + CODE_SECONDS,
        zid=caller.account.zid,
        client_id=request.client_id,
        grant_id=grant.id,
        session_epoch=caller.account.session_epoch,
        scopes=request.scopes,
        auth_time=caller.standing.signed_in_ms // 1000,
        redirect_uri=request.redirect_uri,
        nonce=request.nonce,
        code_challenge=request.code_challenge,
        sitting_id=caller.session.sitting_id,
        signed_in_ms=caller.session.started_ms,
        evidence=caller.standing.evidence + lapsed,
        factor=caller.standing.factor,
        by_provider=caller.session.by_provider,
        resources=request.resources,
    )
