"""What ID tokens, access tokens and userinfo say."""

import secrets
from typing import Any
from urllib.parse import urlsplit

from zeq_auth.service.context import Context
from zeq_auth.service.oidc.families import Holder
from zeq_auth.service.oidc.signing import jwts
from zeq_auth.service.oidc.signing.jwts import Claims
from zeq_auth.service.oidc.tokens import sizes
from zeq_auth.service.oidc.vocabulary import ONE_FACTOR, TWO_FACTORS
from zeq_auth.service.sessions.judgement import Standing
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.oidc import Client


def tokens_for_person(context: Context, holder: Holder, scopes: list[str], resources: list[str]) -> Claims:
    family, client = holder.family, holder.client
    person = about(context, holder, scopes)
    # An API learns what it needs to decide on access, and no name or address.
    for_apis = {name: person[name] for name in ("sub", "amr", "acr", "groups") if name in person}
    common = _common(context, client) | {"auth_time": family.auth_time}
    common["exp"] = min(common["exp"], holder.standing.until or common["exp"])
    access = common | for_apis | _access(client, scopes, resources) | {"family": family.id}
    identity = common | person | {"token_use": "id"} | ({"sid": family.sid} if family.sid else {})
    if family.nonce is not None and family.refresh_hash is None:
        identity["nonce"] = family.nonce
    access_token, id_token = jwts.sign(context, sizes.fitted_access(access), sizes.fitted_identity(identity))
    return _answer(access_token, access) | {"id_token": id_token}


def token_for_machine(context: Context, client: Client, scopes: list[str], resources: list[str]) -> Claims:
    # No ZID holds a colon.
    access = _common(context, client) | {"sub": f"client:{client.id}"} | _access(client, scopes, resources)
    return _answer(jwts.sign(context, sizes.fitted_access(access))[0], access)


def about(context: Context, holder: Holder, scopes: list[str]) -> Claims:
    account = holder.account
    claims: Claims = {"sub": account.sub}
    if "profile" in scopes:
        claims |= {
            "name": account.display_name,
            "preferred_username": account.username or account.stand_in,
        }
    if "email" in scopes:
        claims |= _email(context, account)
    if "groups" in scopes:
        claims["groups"] = account.groups
    return claims | strength(holder.standing)


def strength(standing: Standing) -> Claims:
    return {"amr": standing.methods, "acr": TWO_FACTORS if standing.has_two_factors else ONE_FACTOR}


def _email(context: Context, account: Account) -> Claims:
    if account.email:
        return {"email": account.email, "email_verified": True}
    # Many clients refuse a person with no email. This one can be nobody else's: .invalid is reserved.
    host = (urlsplit(context.visitor.origin).hostname or "").replace("::1", "localhost")
    return {"email": f"{account.stand_in}@{host}.invalid"}


def _common(context: Context, client: Client) -> Claims:
    now = context.now
    return {
        "iss": context.visitor.origin,
        "aud": client.id,
        "iat": now,
        "exp": now + 60 * client.token_minutes,
    }


def _access(client: Client, scopes: list[str], resources: list[str]) -> Claims:
    return {
        "aud": [client.id, *resources] if resources else client.id,
        "token_use": "access",
        "client_id": client.id,
        "scope": " ".join(scopes),
        "jti": secrets.token_hex(16),
    }


def _answer(access_token: str, access: Claims) -> dict[str, Any]:
    return {
        "token_type": "Bearer",
        "access_token": access_token,
        "expires_in": access["exp"] - access["iat"],
        "scope": access["scope"],
    }
