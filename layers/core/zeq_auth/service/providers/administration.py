"""Adding, changing and deleting providers. Each write needs a fresh sign-in, and is logged."""

import secrets
from dataclasses import replace
from typing import Any

from zeq_auth.protocol import addresses
from zeq_auth.service.accounts.profiles import refuse_look_alikes
from zeq_auth.service.chains import admin_log
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.outbox import news, sealing
from zeq_auth.service.people.admins import Admin, acting_admin, fresh_admin
from zeq_auth.service.providers import dependants, stored
from zeq_auth.service.providers.kinds import KINDS
from zeq_auth.service.sessions.checking import Tokens
from zeq_auth.store.records.providers import Provider
from zeq_auth.store.writes import Delete, Put

# Values for some of a Provider's fields, each checked on its own, and `client_secret`.
Settings = dict[str, Any]
_MOST_PROVIDERS = 10
_FIXED = ("id", "kind", "issuer")
_DEFAULTS: Settings = {"join": "invited", "domains": [], "groups": {}, "trust_second_factor": "never"}
_DEFAULTS |= {"exclusive": False, "keep_subject": False, "moving": False}


@retry_conflicts
def create(context: Context, presented: Tokens, settings: Settings) -> Provider:
    admin = _admin_while_on(context, presented)
    others = stored.every_provider(context)
    issuer = _issuer(context, settings)
    given: Settings = _DEFAULTS | _sealed(context, settings) | {"issuer": issuer}
    provider = Provider(mark=secrets.token_hex(8), created_at=context.now, **given)
    for name in ("id", "issuer"):
        if any(getattr(each, name) == getattr(provider, name) for each in others):
            raise RefusedError("PROVIDER_TAKEN", f"Another provider has this {name}.")
    if len(others) >= _MOST_PROVIDERS:
        raise RefusedError("INVALID_REQUEST", f"There can be {_MOST_PROVIDERS} providers. Delete one first.")
    logged = admin.log(context, "provider_created", provider.id, **_for_log(settings) | {"issuer": issuer})
    return _save(context, provider, None, others, logged)


@retry_conflicts
def update(context: Context, presented: Tokens, provider_id: str, settings: Settings) -> Provider:
    admin, old = _admin_while_on(context, presented), stored.existing(context, provider_id)
    for name in _FIXED:
        if settings.get(name, getattr(old, name)) != getattr(old, name):
            # Under another issuer, someone else could have any of its subjects.
            raise RefusedError("INVALID_REQUEST", f"A provider's {name} cannot change. Add another provider.")
    provider = replace(old, **_sealed(context, settings))
    was = admin_log.earlier(old, provider, [name for name in settings if name != "client_secret"])
    logged = admin.log(context, "provider_updated", old.id, **_for_log(settings), **was)
    return _save(context, provider, old, _others(context, old), logged)


@retry_conflicts
def delete(context: Context, presented: Tokens, provider_id: str, allow_lockout: bool) -> None:
    admin = fresh_admin(context, presented)
    provider = stored.existing(context, provider_id)
    dependants.require_nobody_stranded(context, admin, provider, allow_lockout)
    logged = admin.log(context, "provider_deleted", provider.id, name=provider.name, issuer=provider.issuer)
    rosters = stored.rosters_for(context, _others(context, provider))
    context.table.commit(Delete(provider), logged, *rosters, *news.of_rules(context))


def _admin_while_on(context: Context, presented: Tokens) -> Admin:
    admin = acting_admin(context, presented)
    stored.require_on(context)
    admin.require_fresh(context)
    return admin


def _others(context: Context, provider: Provider) -> list[Provider]:
    return [each for each in stored.every_provider(context) if each.id != provider.id]


def _save(
    context: Context, new: Provider, old: Provider | None, others: list[Provider], logged: Put
) -> Provider:
    refuse_look_alikes(None, list(new.groups.values()), held=old.groups.values() if old else ())
    try:
        _check(new)
    except ValueError as error:
        raise RefusedError("INVALID_REQUEST", str(error)) from None
    if new.keep_subject and not (old and old.keep_subject):
        if not context.settings.succession:
            raise RefusedError("SUCCESSION_OFF", "keep_subject needs the parameter Succession=true.")
        if rival := next((each for each in others if each.keep_subject), None):
            raise RefusedError(
                "PROVIDER_TAKEN", f"Only one provider may have keep_subject, and {rival.id} has."
            )
    was = (old.exclusive, old.trust_second_factor) if old else (False, new.trust_second_factor)
    told = news.of_rules(context) if was != (new.exclusive, new.trust_second_factor) else []
    context.table.commit(Put(new), logged, *stored.rosters_for(context, [*others, new]), *told)
    return new


def _check(provider: Provider) -> None:
    if provider.exclusive and provider.moving:
        raise ValueError("A provider cannot be both exclusive and moving.")
    if provider.join == "domains" and not provider.domains:
        raise ValueError("With join set to domains, list at least one in domains.")
    if provider.kind != "github" and (odd := [each for each in provider.domains if "." not in each]):
        raise ValueError(f"In domains, {odd[0]} is not a domain such as example.com.")
    KINDS[provider.kind].check_settings(provider)


def _issuer(context: Context, settings: Settings) -> str:
    issuer: str | None = settings.get("issuer") or KINDS[settings["kind"]].DEFAULT_ISSUER
    if issuer is None:
        raise RefusedError("MISSING_FIELDS", "The request lacks issuer.")
    try:
        addresses.check_url(issuer, context.visitor.on_loopback)
        if "?" in issuer or "/.well-known/" in issuer:
            raise ValueError("must have no query, and must end before /.well-known/.")
    except ValueError as error:
        raise RefusedError("INVALID_REQUEST", f"issuer {error}") from None
    return issuer


def _sealed(context: Context, settings: Settings) -> Settings:
    fields = dict(settings)
    if secret := fields.pop("client_secret", None):
        fields["sealed_secret"] = sealing.seal(context, secret)
    return fields


def _for_log(settings: Settings) -> Settings:
    return {name: name == "client_secret" or value for name, value in settings.items() if name != "id"}
