"""The provider's metadata, at OpenID Connect's address and at RFC 8414's."""

from zeq_auth.http.endpoint import oauth_endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, json_response
from zeq_auth.service.oidc import vocabulary

_ADDRESSES = {
    "authorization_endpoint": "authorize",
    "token_endpoint": "token",
    "userinfo_endpoint": "userinfo",
    "revocation_endpoint": "revoke",
    "introspection_endpoint": "introspect",
    "end_session_endpoint": "logout",
    "jwks_uri": "jwks",
}
_SUPPORTED = {
    "scopes_supported": vocabulary.SCOPES,
    "prompt_values_supported": vocabulary.PROMPTS,
    "acr_values_supported": [vocabulary.ONE_FACTOR, vocabulary.TWO_FACTORS],
    "response_types_supported": ["code"],
    "response_modes_supported": vocabulary.RESPONSE_MODES,
    "grant_types_supported": vocabulary.GRANT_TYPES,
    "subject_types_supported": ["public"],
    "id_token_signing_alg_values_supported": ["RS256"],
    "token_endpoint_auth_methods_supported": vocabulary.AUTH_METHODS,
    "revocation_endpoint_auth_methods_supported": vocabulary.AUTH_METHODS,
    "introspection_endpoint_auth_methods_supported": vocabulary.SECRET_AUTH_METHODS,
    "code_challenge_methods_supported": ["S256"],
    "claims_supported": [
        *("iss", "sub", "aud", "exp", "iat", "auth_time", "nonce", "amr", "acr", "sid"),
        *("name", "preferred_username", "email", "email_verified", "groups"),
    ],
    "authorization_response_iss_parameter_supported": True,
    "backchannel_logout_supported": True,
    "backchannel_logout_session_supported": True,
    "request_uri_parameter_supported": False,
}


@oauth_endpoint()
def handler(request: Request) -> Response:
    issuer = request.own_origin
    addresses = {name: f"{issuer}/oidc/{path}" for name, path in _ADDRESSES.items()}
    return json_response({"issuer": issuer, **addresses, **_SUPPORTED})
