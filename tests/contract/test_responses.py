"""Each operation gives every status that it describes, and nothing that it does not."""

import json
import os
import time
from dataclasses import replace
from unittest import mock

import pytest
import time_machine

from calls import CASES
from contract.cases import working
from contract.description import DOCUMENT, OPERATIONS, faults
from support.api import MAIL
from support.aws import edit_record
from support.factors import Authenticator, Totp
from support.oidc import App
from support.providers.browser import LOCAL
from support.providers.plain import Provider
from support.providers.steps import change, link
from support.receivers import Receiver
from zeq_auth.store import aws
from zeq_auth.store.errors import UnavailableError

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("quick_scrypt")]
each_operation = pytest.mark.parametrize("operation", OPERATIONS.values(), ids=OPERATIONS)


def outage():
    return mock.patch.object(aws, "call", side_effect=UnavailableError("down"))


def near_miss(value):
    return value[:-1] + ("1" if value.endswith("0") else "0")


def spoilt(operation, call, world):
    """Copies of a right call, each with one thing wrong."""
    yield replace(call, headers={"Origin": "https://elsewhere.example"})
    if call.token:
        yield from (replace(call, token=token) for token in (None, world.v1["token"]))
    if operation.method in ("POST", "PUT", "PATCH"):
        yield from (replace(call, body=body) for body in (b"a=1&a=2", b" " * 20_000))
    for place in ("path", "query", "body"):
        fields = getattr(call, place) or {}
        for name, value in fields.items():
            wrong = ["!", near_miss(value)] if isinstance(value, str) else ["!"]
            yield from (replace(call, **{place: fields | {name: each}}) for each in wrong)
            if place != "path":
                yield replace(call, **{place: {key: each for key, each in fields.items() if key != name}})
    if "equation_hash" in (call.body or {}):
        yield replace(call, body=call.body | {"equation_hash": world.admin.hash})


def provoked(operation, world):
    """The answers to a right call, to spoilt ones, and to right ones at a bad time."""

    def right():
        return working(operation.id, world)

    call = right()
    for number in range(len(list(spoilt(operation, call, world)))):
        reply = world.send(operation, list(spoilt(operation, call, world))[number])
        yield reply
        if reply.status < 400:
            call = right()  # that one may have been used up
    no_allowance = {name: "0" for name in world.api.stack.environment if "_PER_" in name}
    for trouble in (
        outage(),
        mock.patch.dict(os.environ, no_allowance),
        mock.patch.dict(os.environ, SECOND_FACTOR="everyone", REGISTRATION="invite"),
        time_machine.travel(time.time() + 20 * 60),
    ):
        with trouble:
            replies = [world.send(operation, replace(call, headers=h)) for h in ({}, {"Accept": "text/html"})]
        yield from replies
        if replies[0].status < 400:
            call = right()
    yield from (world.send(operation, call) for _ in range(2))
    call = right()
    edit_record(world.api.stack, f"MACHINE#{world.person.api_key[:19]}", credits=0)
    yield world.send(operation, call)
    if not call.token or call.token == world.person.api_key:
        call = right()
        for zid in (world.person.zid, world.v1["zid"]):
            world.admin.manage(zid, suspended=True)
        yield world.send(operation, call)


def stated(operation, deploy):
    """The answers to its calls in tests/calls/, each during an outage and then as it should be."""
    for name, case in CASES.items():
        if case.target == operation.id:
            world = case.world(deploy)
            call = case.prepare(world)
            with outage():
                refusal = world.send(operation, call)
            reply = world.send(operation, call)
            assert case.holds(reply), (name, reply)
            if reply.status < 400 and operation.media_type:
                assert not faults(operation.body_schema, call.body), name
            yield from (refusal, reply)


@each_operation
def test_the_statuses_are_exactly_those_described(deploy, operation):
    statuses = set()
    for reply in [*stated(operation, deploy), *provoked(operation, CASES[operation.id].world(deploy))]:
        operation.check(reply)
        statuses.add(str(reply.status))
    assert statuses == set(operation.definition["responses"]), (
        f"Give each status a call in tests/calls/, or take it out of {operation.id} in docs/openapi.yaml."
    )


def needs(schema):
    """Sets of fields. A request must have one from each."""
    found = [{name} for name in schema.get("required", [])]
    if "anyOf" in schema:
        found.append({name for choice in schema["anyOf"] for name in choice["required"]})
    return found + [names for part in schema.get("allOf", []) for names in needs(part)]


@each_operation
def test_a_request_needs_what_is_described(deploy, operation):
    world = CASES[operation.id].world(deploy)
    call = working(operation.id, world)
    if operation.media_type:
        assert not faults(operation.body_schema, call.body)
        for names in needs(operation.body_schema):
            reply = world.send(
                operation, replace(call, body={k: v for k, v in call.body.items() if k not in names})
            )
            assert reply.status == 400 or "error=" in reply.headers["location"], names
    is_open = operation.definition["security"] == [] or {} in operation.definition["security"]
    status = world.send(operation, replace(call, token=None)).status
    assert status < 400 if is_open else status == 401


def test_the_chains_have_exactly_the_events_described(deploy):
    api = deploy(RescueCode="r" * 16, Succession="true", Providers="true", **MAIL)
    admin, person = api.register(), api.register(genesis_code="r" * 16).with_recovery().changed().reissued()
    key = Authenticator(api).add_to(person)
    person.post(f"passkeys/{key.id}", {"name": "Laptop"}).expect()
    person.confirmed(f"passkeys/{key.id}/remove").expect()
    person.confirmed("rotate-key").expect()
    codes = person.confirmed("backup-codes", otp=Totp(person).backup_codes[0])["backup_codes"]
    person.confirmed("totp/remove", otp=codes[0]).expect()
    person.post("account", {"display_name": "Another"}).expect()
    person.login().expect()
    with mock.patch.dict(os.environ, PUBLIC_URL=LOCAL), Provider() as corp:
        person.confirmed(f"links/{link(person, corp.add_to(admin).sign_in())}/remove").expect()
        change(admin, corp, name="Another")
        admin.delete("admin/providers/corp").expect()
    changes = {"username": "bo", "role": "user", "suspended": True, "sign_out": True}
    admin.manage(person.zid, **changes, clear_second_factors=True).expect()
    admin.delete(f"admin/accounts/{person.zid}").expect()
    admin.delete(f"admin/invitations/{admin.invite()['id']}").expect()
    api.register(invitation=admin.invite(role="admin")["invitation"])
    admin.delete(f"admin/clients/{App(admin).change(trusted=True)['client_id']}").expect()
    lost = api.register(invitation=admin.invite(subject="a")["invitation"])
    api.register(invitation=admin.invite(succeeds=lost.zid)["invitation"])
    admin.post("admin/mail/test", {"to": "bo@example.com"}).expect(202)
    failing = f"admin/outbox/{admin.invite(email='a%b@example.com', send=True)['id']}"
    for act in (admin.post, admin.delete):
        api.work()
        act(failing).expect()
    with mock.patch.dict(os.environ, PUBLIC_URL=LOCAL), Receiver() as receiver:
        webhook = f"admin/webhooks/{receiver.subscribe(admin)['id']}"
        admin.post(webhook, {"rotate_secret": True}).expect()
        admin.post(f"{webhook}/deliveries").expect(202)
        admin.delete(webhook).expect()
    for name, row, replies in (
        ("getChain", "ChainRow", [api.get(f"/api/zeq/chain/{each.publish_key}") for each in (person, lost)]),
        ("getAdminLog", "LogRow", [admin.get("admin/log")]),
    ):
        for reply in replies:
            OPERATIONS[name].check(reply)
        described = DOCUMENT["components"]["schemas"][row]["properties"]["event"]["enum"]
        assert {each["event"] for reply in replies for each in reply["rows"]} == set(described)


def edited(alter):
    def edit(reply):
        body = reply.json
        alter(body)
        reply.body = json.dumps(body).encode()

    return edit


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (edited(lambda body: body.update(verifier="x")), "'verifier' was unexpected"),
        (edited(lambda body: body["machine"].update(key_hash="x")), "'key_hash' was unexpected"),
        (edited(lambda body: body.pop("token")), "'token' is a required property"),
        (edited(lambda body: body.update(zeqond="1")), "not of type 'integer'"),
        (lambda reply: setattr(reply, "status", 200), "undocumented status"),
        (lambda reply: reply.headers.pop("set-cookie"), "no Set-Cookie header"),
        (lambda reply: reply.headers.update({"content-type": "text/html"}), "undocumented media type"),
    ],
)
def test_the_check_refuses_a_changed_answer(world, damage, complaint):
    reply = world.send(OPERATIONS["register"], working("register", world))
    OPERATIONS["register"].check(reply)
    damage(reply)
    with pytest.raises(AssertionError, match=complaint):
        OPERATIONS["register"].check(reply)
