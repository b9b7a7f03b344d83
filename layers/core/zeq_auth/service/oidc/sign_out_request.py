# mypy: allow-subclassing-any
"""Checking a request to sign out, by Authlib's rules for OpenID Connect RP-Initiated Logout 1.0."""

from authlib.oauth2 import OAuth2Error  # type: ignore[import-untyped]
from authlib.oidc import rpinitiated  # type: ignore[import-untyped]

from zeq_auth.protocol.keys import is_session_of
from zeq_auth.service.context import Context
from zeq_auth.service.errors import OAuthError
from zeq_auth.service.oidc import uris
from zeq_auth.service.oidc.authorize.parameters import fits, too_long
from zeq_auth.service.oidc.sign_out import SignOutRequest
from zeq_auth.service.oidc.signing import jwts
from zeq_auth.service.oidc.sittings import Sitting
from zeq_auth.service.oidc.tokens.server import KnownClient, Request, Server
from zeq_auth.store.records.accounts import Subject


def read_request(context: Context, given: dict[str, str]) -> SignOutRequest:
    if not fits(given, "state"):
        raise OAuthError("invalid_request", too_long("state"))
    try:
        # Without the state, as Authlib would re-encode the registered URI's own query to add it.
        checked = _EndSession(Server(context)).validate_request(Request(given | {"state": ""}))
    except OAuth2Error:
        # The hint is not ours, or is another client's. The person is asked, and is sent back nowhere.
        return SignOutRequest()
    hint = checked.id_token_claims
    return SignOutRequest(
        checked.client.record.id if checked.client else "",
        checked.redirect_uri,
        given.get("state"),
        _sitting(context, hint) if hint else None,
    )


def _sitting(context: Context, hint: jwts.Claims) -> Sitting:
    held, sitting_id = context.table.get(Subject.at(hint["sub"])), hint.get("sid", "").partition(".")[0]
    # A closed account's token must not reach its successor.
    zid = held.zid if held and held.zid and is_session_of(held.zid, sitting_id) else hint["sub"]
    return Sitting(zid, sitting_id or None, hint["auth_time"], hint["iat"])


class _EndSession(rpinitiated.EndSessionEndpoint):
    server: Server

    def _validate_id_token_hint(self, id_token_hint: str) -> jwts.Claims:
        """Authlib's own check would take an access token too."""
        if claims := jwts.read_hint(self.server.context, id_token_hint):
            return claims
        raise OAuth2Error

    def _is_valid_post_logout_redirect_uri(self, client: KnownClient, uri: str) -> bool:
        if not uris.is_registered(uri, client.record.post_logout_redirect_uris):
            # Said aloud, or the application's developer would be left to guess why nobody comes back.
            raise OAuthError(
                "invalid_request",
                "The post_logout_redirect_uri is not exactly one that this application registered.",
            )
        return True

    def is_post_logout_redirect_uri_legitimate(self, *_: object) -> bool:
        """With no hint, a client_id will do: the address is still one that an admin registered."""
        return True
