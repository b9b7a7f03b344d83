"""Keeping every token short enough to come back. The gateway takes 10 KB of URL and headers in all."""

import json

from zeq_auth.service.errors import OAuthError
from zeq_auth.service.oidc.signing.jwts import Claims

# With its header's name, it fits the 8 KB line that most web servers allow.
_ACCESS_TOKEN_BYTES = 8000
# As an id_token_hint, it shares the 10 KB with a return address, a state and the browser's cookies.
_ID_TOKEN_BYTES = 6000
# The token's header and signature.
_ENVELOPE_BYTES = 450


def fitted_access(claims: Claims) -> Claims:
    claims = _fitted(claims, _ACCESS_TOKEN_BYTES)
    if _signed_bytes(claims) > _ACCESS_TOKEN_BYTES:
        # Scopes alone always fit.
        raise OAuthError(
            "invalid_target", "The access token would pass 8 KB. Name fewer resources or scopes."
        )
    return claims


def fitted_identity(claims: Claims) -> Claims:
    return _fitted(claims, _ID_TOKEN_BYTES)


def take_groups(claims: Claims) -> bool:
    """Removes the groups, or the pointer to them, and tells whether the token had either."""
    taken = [claims.pop(name, None) for name in ("groups", "_claim_names", "_claim_sources")]
    return any(each is not None for each in taken)


def _fitted(claims: Claims, most_bytes: int) -> Claims:
    """Groups are all there, or point to userinfo (OpenID Connect Core 5.6.2): a part would mislead."""
    if "groups" not in claims or _signed_bytes(claims) <= most_bytes:
        return claims
    return {name: value for name, value in claims.items() if name != "groups"} | {
        "_claim_names": {"groups": "userinfo"},
        "_claim_sources": {"userinfo": {"endpoint": f"{claims['iss']}/oidc/userinfo"}},
    }


def _signed_bytes(claims: Claims) -> int:
    return len(json.dumps(claims, separators=(",", ":"))) * 4 // 3 + _ENVELOPE_BYTES
