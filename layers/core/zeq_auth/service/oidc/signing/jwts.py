"""Signing ID and access tokens, and checking those that come back."""

from typing import Any, Literal

import jwt

from zeq_auth.service.context import Context
from zeq_auth.service.oidc.signing import keys, rsa_keys
from zeq_auth.store.records.oidc import SigningKey

Claims = dict[str, Any]


def sign(context: Context, *claim_sets: Claims, kind: str = "JWT") -> list[str]:
    secret = context.keys.current("OIDC_KEY")
    key = next(key for key in keys.ensure_current(context, secret) if key.id == secret.id)
    private_key = rsa_keys.unseal(secret, key.sealed_private_key)
    headers = {"kid": key.id, "typ": kind}
    return [jwt.encode(claims, private_key, "RS256", headers) for claims in claim_sets]


def read_access_token(context: Context, token: str) -> Claims | None:
    return _verified(context, token, "access")


def read_hint(context: Context, token: str) -> Claims | None:
    """An ID token of any age, under any key that we ever had. It opens nothing: it only names a sitting."""
    return _verified(context, token, "id")


def _verified(context: Context, token: str, use: Literal["access", "id"]) -> Claims | None:
    """The header picks among our own keys, and is obeyed in nothing else."""
    try:
        key_id = jwt.get_unverified_header(token).get("kid")
    except (jwt.InvalidTokenError, ValueError):
        return None
    stored, expires = context.table.after(SigningKey.at()), use == "access"
    key = next((key for key in (keys.live(context, stored) if expires else stored) if key.id == key_id), None)
    if key is None:
        return None
    options: Any = {"require": ["exp"], "verify_exp": expires, "verify_aud": False, "verify_iat": False}
    try:
        claims = jwt.decode(token, jwt.PyJWK(key.public_jwk).key, ["RS256"], options)
    except jwt.InvalidTokenError:
        return None
    return claims if claims.get("token_use") == use else None
