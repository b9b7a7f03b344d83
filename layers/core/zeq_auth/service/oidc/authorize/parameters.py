"""Checking the parameters of an authorization request. These errors go back to the application."""

import json
import re
from dataclasses import asdict, replace

from zeq_auth.service.context import Context
from zeq_auth.service.errors import OAuthError
from zeq_auth.service.oidc import scopes
from zeq_auth.service.oidc.authorize.requests import AuthorizationRequest
from zeq_auth.service.oidc.vocabulary import ONE_FACTOR, PROMPTS, RESPONSE_MODES, TWO_FACTORS
from zeq_auth.store.records.oidc import Client

# As JSON writes them. The signed request must fit in a URL.
_MOST_BYTES = {"state": 2048, "nonce": 512, "login_hint": 320}
# Then it stays under 8 KB once it is signed, and so does the access token that it leads to.
_MOST_REQUEST_BYTES = 5000
_NEW_SIGN_IN = {"login", "select_account", "create"}


def return_address(context: Context, client: Client, given: dict[str, str]) -> AuthorizationRequest:
    """Just enough of a request to send an error back with."""
    uri = given["redirect_uri"]
    # A browser cannot post to an app's own scheme.
    form_post = given.get("response_mode") == "form_post" and uri.lower().startswith(("http:", "https:"))
    return AuthorizationRequest(
        context.visitor.origin, client.id, uri, given.get("state"), form_post=form_post
    )


def complete(
    context: Context, request: AuthorizationRequest, client: Client, given: dict[str, str]
) -> AuthorizationRequest:
    _check_flow(request, given)
    for name in ("state", "nonce"):
        if not fits(given, name):
            raise OAuthError("invalid_request", too_long(name))
    prompts = sorted(set(given.get("prompt", "").split()))
    if not set(prompts) <= set(PROMPTS) or ("none" in prompts and len(prompts) > 1):
        raise OAuthError("invalid_request", f"prompt must be none alone, or any of {', '.join(PROMPTS[1:])}.")
    levels = given.get("acr_values", "").split()
    request = replace(
        request,
        scopes=scopes.at_sign_in(client, given.get("scope", "")),
        resources=scopes.resources_for_person(client, client.audiences, given.get("resource", ""), []),
        prompts=prompts,
        nonce=given.get("nonce"),
        code_challenge=_code_challenge(given),
        fresh_after_ms=_fresh_after_ms(context, prompts, given.get("max_age")),
        expected_zid=_expected_zid(context, given.get("id_token_hint")),
        second_factor=TWO_FACTORS in levels and ONE_FACTOR not in levels,
        login_hint=given.get("login_hint") if fits(given, "login_hint") else None,
    )
    if len(json.dumps(asdict(request), separators=(",", ":"))) > _MOST_REQUEST_BYTES:
        message = "The scopes, resources, state and nonce are too long together. Ask for less at once."
        raise OAuthError("invalid_request", message)
    return request


def fits(given: dict[str, str], name: str) -> bool:
    return len(json.dumps(given.get(name, ""))) - 2 <= _MOST_BYTES[name]


def too_long(name: str) -> str:
    return f"{name} is too long: at most {_MOST_BYTES[name]} ASCII characters."


def _check_flow(request: AuthorizationRequest, given: dict[str, str]) -> None:
    # First, as the other parameters may be inside the object.
    for name in ("request", "request_uri"):
        if name in given:
            raise OAuthError(f"{name}_not_supported", "Request objects are not supported.")
    if "response_type" not in given:
        raise OAuthError("invalid_request", "response_type is missing.")
    if given["response_type"] != "code":
        raise OAuthError("unsupported_response_type", "Only response_type=code is supported.")
    mode = given.get("response_mode", "query")
    if mode not in RESPONSE_MODES or (mode == "form_post") != request.form_post:
        raise OAuthError(
            "invalid_request", "response_mode must be query, or form_post to an http(s) address."
        )


def _code_challenge(given: dict[str, str]) -> str | None:
    challenge, method = given.get("code_challenge"), given.get("code_challenge_method")
    if (challenge or method) and not (
        method == "S256" and re.fullmatch(r"[\w-]{43}", challenge or "", re.ASCII)
    ):
        raise OAuthError("invalid_request", "PKCE needs a code_challenge with code_challenge_method=S256.")
    return challenge


def _fresh_after_ms(context: Context, prompts: list[str], max_age: str | None) -> int:
    if max_age is not None and not re.fullmatch(r"[0-9]{1,12}", max_age):
        raise OAuthError("invalid_request", "max_age must be a whole number of seconds.")
    if _NEW_SIGN_IN.intersection(prompts):
        return context.now_ms
    return 0 if max_age is None else context.now_ms - int(max_age) * 1000


def _expected_zid(context: Context, hint: str | None) -> str | None:
    if hint is None:
        return None
    # Imported here, as few requests have a hint and the libraries behind it slow a cold start.
    from zeq_auth.service.oidc.signing import jwts

    claims = jwts.read_hint(context, hint)
    if claims is None:
        raise OAuthError("invalid_request", "The id_token_hint is not an ID token of this service.")
    return str(claims["sub"])
