"""The steps from an authorization request to a code: sign-in, a second factor and consent, as needed."""

from dataclasses import replace
from typing import Literal, NamedTuple

from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import OAuthError, RefusedError
from zeq_auth.service.oidc import admission, scopes, uris
from zeq_auth.service.oidc.authorize import codes, consents, parameters
from zeq_auth.service.oidc.authorize.requests import Answer, AuthorizationRequest
from zeq_auth.service.oidc.clients import read_client
from zeq_auth.service.sessions.checking import Caller, Tokens, find_caller, must_enrol
from zeq_auth.store.records.oidc import Client, Grant

Page = Literal["login", "second_factor", "enrol", "consent"]
# What an application that allows no page (prompt=none) is told instead.
_WITHOUT_PAGE: dict[Page, tuple[str, str]] = {
    "login": ("login_required", "The person must sign in."),
    "second_factor": ("login_required", "The person must sign in with a second factor."),
    "enrol": ("interaction_required", "The person must set up a second factor."),
    "consent": ("consent_required", "The person must consent."),
}


class Parties(NamedTuple):
    client: Client
    caller: Caller | None
    grant: Grant | None


class Step(NamedTuple):
    request: AuthorizationRequest
    parties: Parties
    next: Page | Answer
    # Why the person is not let in, which few applications would tell them.
    refused: admission.Reason | None = None


@retry_conflicts
def begin(context: Context, given: dict[str, str], presented: Tokens) -> Step:
    parties = _parties(context, given.get("client_id", ""), given.get("redirect_uri", ""), presented)
    request = parameters.return_address(context, parties.client, given)
    try:
        request = parameters.complete(context, request, parties.client, given)
        request = consents.as_first_granted(request, parties.grant)
        outcome = _advance(context, request, parties, None)
    except OAuthError as error:
        return _refused(context, request, parties, error)
    if "none" in request.prompts and not isinstance(outcome, Answer):
        outcome = request.refusal(*_WITHOUT_PAGE[outcome])
    return Step(request, parties, outcome)


@retry_conflicts
def resume(
    context: Context,
    request: AuthorizationRequest,
    presented: Tokens,
    allow: bool | None,
    shown_zid: str | None,
) -> Step:
    """`allow` is the person's decision, if they have just made one, about the account `shown_zid`."""
    try:
        # The admin may have changed the client in the meantime.
        parties = _parties(context, request.client_id, request.redirect_uri, presented)
    except OAuthError as error:
        raise RefusedError("INVALID_REQUEST", str(error)) from None
    request = replace(request, scopes=scopes.allowed(parties.client, request.scopes))
    if allow is False:
        return Step(request, parties, request.refusal("access_denied", "The person declined."))
    if allow and parties.caller and shown_zid not in (None, parties.caller.account.zid):
        allow = False  # another tab has signed in as someone else
    try:
        return Step(request, parties, _advance(context, request, parties, allow))
    except OAuthError as error:
        return _refused(context, request, parties, error)


def _refused(context: Context, request: AuthorizationRequest, parties: Parties, error: OAuthError) -> Step:
    reason = error.reason if isinstance(error, admission.NotLetInError) else None
    if reason and parties.caller:
        codes.record_refusal(context, parties.client, parties.caller, reason)
    shown = None if "none" in request.prompts else reason
    return Step(request, parties, request.refusal(error.code, str(error)), shown)


def _parties(context: Context, client_id: str, redirect_uri: str, presented: Tokens) -> Parties:
    """Until this has passed, no answer may be a redirect."""
    caller = find_caller(context, presented)
    grant_keys = [Grant.at(caller.account.zid, client_id)] if caller else []
    client, rows = read_client(context, client_id, *grant_keys)
    if client is None:
        raise OAuthError("invalid_request", "No application has this client_id.")
    if not uris.is_registered(redirect_uri, client.redirect_uris):
        raise OAuthError(
            "invalid_request", "The redirect_uri is not exactly one that this application registered."
        )
    return Parties(client, caller, rows[grant_keys[0]] if caller else None)


def _advance(
    context: Context, request: AuthorizationRequest, parties: Parties, consented: bool | None
) -> Page | Answer:
    """With `consented` None, an earlier consent or the admin's trust may stand in for a new one."""
    client, caller, grant = parties
    _check_client(request, client)
    if caller is None or caller.standing.signed_in_ms <= request.fresh_after_ms:
        return "login"
    if page := _check_person(context, request, client, caller):
        return page
    if consented is False or not (consented or consents.need_not_ask(request, client, grant)):
        return "consent"
    return request.answer(code=codes.issue(context, request, client, caller, grant, asked=bool(consented)))


def _check_client(request: AuthorizationRequest, client: Client) -> None:
    if "authorization_code" not in client.grant_types:
        raise OAuthError("unauthorized_client", "This client's grant_types lack authorization_code.")
    if (client.is_public or client.require_pkce) and not request.code_challenge:
        raise OAuthError("invalid_request", "This client must use PKCE, with code_challenge_method=S256.")


def _check_person(
    context: Context, request: AuthorizationRequest, client: Client, caller: Caller
) -> Page | None:
    account = caller.account
    if request.expected_zid not in (None, account.sub):
        raise OAuthError("login_required", "The id_token_hint is for someone else than who is signed in.")
    admission.check_groups(client, account)
    if must_enrol(context, caller):
        return "enrol"
    if caller.standing.has_two_factors or not (
        request.second_factor or admission.needs_second_factor(context, client, account)
    ):
        return None
    if account.is_v1:
        raise admission.NotLetInError("v1")
    return "second_factor" if account.has_factor else "enrol"
