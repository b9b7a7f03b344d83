"""Sessions and token families work just when the model says, for their own person, and claim no more.

Each can be tried at several doors. Trying all at every step would halve the number of steps, so they take
turns unless the world is `thorough`.
"""

import time
from contextlib import suppress

from stateful.checks.promises import NO_MORE_THAN_SHOWN, RIGHT_PERSON, STAYS_ENDED, STILL_WORKS, hold
from stateful.model.access import RefusedError
from stateful.model.evidence import factors, methods
from stateful.model.standing import ENDED, REFUSED, WORKS
from stateful.world import HOST, claims_of

_FACTORS = {"urn:zeq-auth:acr:one-factor": 1, "urn:zeq-auth:acr:two-factor": 2}


def sessions(model, world):
    for session in _due(model, world, model.sessions):
        account = model.accounts[session.who]
        for door in _turn(model, world, [_verify, _authorizer]):
            if said := _tried(session, door, world):
                found = said["zid"], said["subject"], said["role"]
                right = world.people[account.name].zid, world.subject(account), account.role
                hold(RIGHT_PERSON, found == right, f"{session.name} is {found}, not {right}")
        state = session.evidence.sure, account.sources, account.email, [*session.dormant]
        if session.standing not in REFUSED and (world.is_news(session.name, state) or world.thorough):
            _check_claims(session, _tried(session, _authorize, world), account, world)


def families(model, world):
    for family in _due(model, world, model.families):
        _, tokens = world.families[family.name]
        expired = claims_of(tokens["access_token"])["exp"] <= time.time()
        for door in [_refresh] if expired else _turn(model, world, [_userinfo, _introspect, _refresh]):
            _check_claims(family, _tried(family, door, world), model.accounts[family.who], world)


def _due(model, world, holders):
    """Those of the accounts that the step touched. An ended one waits for something that could revive it."""
    for holder in holders.values():
        account = model.accounts[holder.who]
        if account.name in model.touched:
            state = (
                (model.second_factor, model.idle_minutes, [*model.clients.values()]),
                (model.providers_on, [*model.providers.items()]),
                (account.role, account.suspended, account.sources),
                [
                    name
                    for name, each in (model.sessions | model.families).items()
                    if each.sitting == holder.sitting
                ],
            )
            if holder.standing != ENDED or world.is_news(f"ended {holder.name}", state) or world.thorough:
                yield holder


def _turn(model, world, doors):
    return doors if world.thorough else [doors[model.steps % len(doors)]]


def _tried(holder, door, world):
    """What the door says of it, or None if it is refused."""
    said, place = None, door.__name__.lstrip("_")
    with suppress(RefusedError):
        said = door(world, holder.name)
    if said is None:
        hold(STILL_WORKS, holder.standing != WORKS, f"{holder.name} is refused at {place}")
    else:
        how = f"{holder.name} passes at {place}"
        hold(STAYS_ENDED, holder.standing != ENDED, f"{how}, though ended by {holder.ended_by}")
        hold(NO_MORE_THAN_SHOWN, holder.standing not in REFUSED, f"{how}, though {holder.standing}")
    return said


def _check_claims(holder, claims_sets, account, world):
    evidence, stand_in = holder.evidence, world.people[account.first].zid.lower()
    person = {
        "sub": world.subject(account),
        "email": account.email or f"{stand_in}@{HOST}.invalid",
        "preferred_username": stand_in,
    }
    if claims_sets and len(claims_sets) > 1:
        hold(RIGHT_PERSON, claims_sets[0].keys() >= person.keys(), f"{holder.name}'s ID token lacks a claim")
    for claims in claims_sets or []:
        said = {name: claims[name] for name in ("amr", "acr", "auth_time") if name in claims}
        how = f"{holder.name} claims {said} on {evidence}"
        claimed, amr = _FACTORS[claims["acr"]], set(claims["amr"])
        named = {name: claims[name] for name in person if name in claims or name == "sub"}
        hold(RIGHT_PERSON, named.items() <= person.items(), f"{holder.name} is {named}, not {person}")
        hold(NO_MORE_THAN_SHOWN, claimed <= factors(evidence.shown), how)
        hold(NO_MORE_THAN_SHOWN, amr - {"mfa"} <= methods(evidence.shown), how)
        hold(NO_MORE_THAN_SHOWN, ("mfa" in amr) == (claimed == 2) and amr - {"mfa"}, how)
        hold(STILL_WORKS, claimed >= factors(evidence.sure), how)
        if "auth_time" in claims:
            hold(NO_MORE_THAN_SHOWN, claims["auth_time"] <= evidence.latest(claimed), how)
            hold(STILL_WORKS, claims["auth_time"] >= evidence.since, how)


def _verify(world, name):
    return world.post("verify-v3", {"token": world.sessions[name]}).json


def _authorizer(world, name):
    answer = world.api.authorizer(world.sessions[name])
    return answer["context"] if answer["isAuthorized"] else None


def _authorize(world, name):
    return _both(world.authorize(name, "wiki"))


def _refresh(world, name):
    return _both(world.refresh(name))


def _userinfo(world, name):
    app, tokens = world.families[name]
    reply = app.userinfo(tokens["access_token"])
    return None if reply.status == 401 else [reply.expect().json]


def _introspect(world, name):
    app, tokens = world.families[name]
    answer = app.introspect(tokens["access_token"]).expect().json
    return [answer] if answer["active"] else None


def _both(tokens):
    return [claims_of(tokens["id_token"]), claims_of(tokens["access_token"])]
