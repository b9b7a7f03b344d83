# mypy: allow-subclassing-any
"""The token endpoint: Authlib's three grants."""

from dataclasses import dataclass
from typing import Any

from authlib.oauth2 import rfc6749, rfc7636  # type: ignore[import-untyped]

from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import OAuthError
from zeq_auth.service.oidc import families, scopes
from zeq_auth.service.oidc.families import Holder
from zeq_auth.service.oidc.tokens import claims
from zeq_auth.service.oidc.tokens.server import KnownClient, Request, Server
from zeq_auth.service.oidc.vocabulary import AUTH_METHODS, GRANT_TYPES
from zeq_auth.store.records.oidc import FAMILY_SECONDS, Family
from zeq_auth.store.writes import Delete, Put


@retry_conflicts
def issue_tokens(context: Context, form: dict[str, str], authorization: str) -> dict[str, Any]:
    if "grant_type" not in form:
        raise OAuthError("invalid_request", "grant_type is missing.")
    # Authlib would quote an unknown one in its error, and fail on characters that OAuth forbids there.
    if form["grant_type"] not in GRANT_TYPES:
        raise OAuthError("unsupported_grant_type", f"grant_type must be one of {', '.join(GRANT_TYPES)}.")
    handles = {
        "authorization_code": families.handle_of_code(form.get("code", "")),
        "refresh_token": families.handle_of_refresh_token(form.get("refresh_token", "")),
    }
    server = Server(context, handles.get(form["grant_type"]))
    server.register_grant(_CodeGrant, [rfc7636.CodeChallenge(required=True)])
    server.register_grant(_RefreshGrant)
    server.register_grant(_MachineGrant)
    tokens: dict[str, Any] = server.create_token_response(Request(form, authorization))
    return tokens


@dataclass
class _Presented:
    """A code or a refresh token, as Authlib sees it."""

    family: Family
    code_challenge_method = "S256"

    @property
    def code_challenge(self) -> str | None:
        return self.family.code_challenge

    def get_redirect_uri(self) -> str:
        return self.family.redirect_uri

    def get_scope(self) -> str:
        return " ".join(self.family.scopes)

    def check_client(self, client: KnownClient) -> bool:
        return client.record.id == self.family.client_id


class _CodeGrant(rfc6749.AuthorizationCodeGrant):
    TOKEN_ENDPOINT_AUTH_METHODS = AUTH_METHODS
    server: Server

    def query_authorization_code(self, code: str, client: KnownClient) -> _Presented:
        family = self.server.family
        if not (family and _Presented(family).check_client(client)):
            raise OAuthError("invalid_grant", "The code is unknown, has expired or is another client's.")
        return _Presented(family)

    def authenticate_user(self, authorization_code: _Presented) -> Holder:
        # Only now, after PKCE and the redirect URI: or whoever saw a spent code could sign its owner out.
        if authorization_code.family.refresh_hash is not None:
            raise _ended_for_reuse(self.server.context, authorization_code.family, "code")
        return families.find_holder(self.server.context, authorization_code.family, "invalid_grant")

    def generate_token(self, user: Holder, include_refresh_token: bool, **_: object) -> dict[str, Any]:
        context, form = self.server.context, self.request.form
        tokens = _tokens(context, user, scopes.allowed(user.client, user.family.scopes), form)
        seconds = FAMILY_SECONDS if include_refresh_token else 60 * user.client.token_minutes
        if user.standing.until:
            seconds = min(seconds, user.standing.until - context.now)
        family, token = families.started(context, user.family, families.handle_of_code(form["code"]), seconds)
        # One conditional write spends the code and stores the refresh token.
        context.table.commit(Put(family))
        return tokens | ({"refresh_token": token} if include_refresh_token else {})

    def delete_authorization_code(self, authorization_code: _Presented) -> None:
        """generate_token has spent it."""


class _RefreshGrant(rfc6749.RefreshTokenGrant):
    TOKEN_ENDPOINT_AUTH_METHODS = AUTH_METHODS
    server: Server
    # The answer that this same refresh token got a moment ago, if it did.
    _successor: str | None = None

    def authenticate_refresh_token(self, refresh_token: str) -> _Presented:
        context, family, client = self.server.context, self.server.family, self.request.client
        if not (
            family and families.was_issued(family, refresh_token) and _Presented(family).check_client(client)
        ):
            raise OAuthError(
                "invalid_grant", "The refresh token has expired, was revoked or is another client's."
            )
        if not families.is_current(family, refresh_token):
            self._successor = families.just_replaced_by(context, family, refresh_token)
            if self._successor is None:
                raise _ended_for_reuse(context, family, "refresh token")
        # Authlib would refuse a scope that is to be dropped.
        form = self.request.form
        form["scope"] = " ".join(scopes.at_refresh(client.record, family, form.get("scope", "")))
        return _Presented(family)

    def authenticate_user(self, refresh_token: _Presented) -> Holder:
        return families.find_holder(self.server.context, refresh_token.family, "invalid_grant")

    def generate_token(self, user: Holder, scope: str, **_: object) -> dict[str, Any]:
        context, form = self.server.context, self.request.form
        tokens, token = _tokens(context, user, scope.split(), form), self._successor
        if token is None:
            family, token = families.rotated(context, user.family, form["refresh_token"])
            context.table.commit(Put(family))
        return tokens | {"refresh_token": token}

    def revoke_old_credential(self, refresh_token: _Presented) -> None:
        """generate_token has replaced it."""


class _MachineGrant(rfc6749.ClientCredentialsGrant):
    # A public client never has this grant type, and is told so.
    TOKEN_ENDPOINT_AUTH_METHODS = AUTH_METHODS
    server: Server

    def generate_token(self, scope: str | None, **_: object) -> dict[str, Any]:
        client = self.request.client.record
        resources = scopes.resources(self.request.form.get("resource", ""), client.audiences)
        return claims.token_for_machine(
            self.server.context, client, scopes.for_machine(client, scope or ""), resources
        )


def _tokens(context: Context, holder: Holder, granted: list[str], form: dict[str, str]) -> dict[str, Any]:
    resources = scopes.resources_for_person(
        holder.client, holder.audiences, form.get("resource", ""), holder.family.resources
    )
    return claims.tokens_for_person(context, holder, granted, resources)


def _ended_for_reuse(context: Context, family: Family, what: str) -> OAuthError:
    """Two parties have held it, and there is no telling which one is the thief."""
    context.table.commit(Delete(family))
    return OAuthError("invalid_grant", f"This {what} was used before, so all its tokens are now revoked.")
