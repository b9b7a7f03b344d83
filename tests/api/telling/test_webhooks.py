import json
from unittest import mock

import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from support import aws
from support.providers.browser import Browser
from support.providers.plain import Provider
from support.providers.server import Answer
from support.receivers import EVENTS, Receiver
from zeq_auth.service.accounts import remains
from zeq_auth.store import aws as clients
from zeq_auth.store.errors import UnavailableError


@pytest.fixture
def hook(clock, admin, receiver):
    clock.shift(1)  # what came before it is not sent
    made = receiver.subscribe(admin)
    return made | {"route": f"admin/webhooks/{made['id']}"}


@pytest.fixture
def heard(api, receiver):
    def events():
        api.work()
        return sorted(
            (each["type"].removeprefix("person."), each["data"]["zid"]) for each in receiver.events()
        )

    return events


def verifies(secret, request):
    try:
        return bool(Webhook(secret).verify(request.body, dict(request.headers)))
    except WebhookVerificationError:
        return False


def deliveries(admin, hook, *fields):
    listed = admin.get(f"{hook['route']}/deliveries").expect()["deliveries"]
    return [tuple(each[name] for name in fields) for each in listed]


def test_a_delivery_is_signed_and_says_only_who(api, admin, hook, receiver):
    person = api.register(invitation=admin.invite(subject="s-1", email="ann@example.com")["invitation"])
    api.work()
    (request,) = receiver.take("hook")
    assert Webhook(hook["secret"]).verify(request.body, dict(request.headers)) == {
        "type": "person.created",
        "timestamp": "2027-01-15T08:00:01Z",
        "data": {"zid": person.zid, "subject": "s-1"},
    }
    assert deliveries(admin, hook, "id", "payload", "state", "attempts") == [
        (request.headers["webhook-id"], json.loads(request.body), "sent", 1)
    ]
    shown = [admin.get(each).body.decode() for each in (hook["route"], "admin/webhooks", "admin/log")]
    assert hook["secret"].removeprefix("whsec_") not in str([shown, aws.items(api.stack)])


@pytest.mark.full
def test_each_change_to_a_person_is_one_event_and_nothing_else_is(api, admin, hook, heard):
    person = api.register()
    for step, events in (
        (lambda: None, ["created"]),
        (lambda: person.post("account", {"display_name": "Ann"}), ["updated"]),
        (lambda: admin.manage(person.zid, email="a@example.com", groups=["x"], role="admin"), ["updated"]),
        (lambda: admin.manage(person.zid, groups=["x"], add_credits=5), []),
        (lambda: person.changed().post("logout"), []),
        (lambda: admin.manage(person.zid, suspended=True, username="ann"), ["suspended", "updated"]),
        (lambda: admin.manage(person.zid, suspended=True), []),
        (lambda: admin.manage(person.zid, suspended=False), ["restored"]),
        (lambda: admin.delete(f"admin/accounts/{person.zid}"), ["deleted"]),
    ):
        step()
        assert heard() == [(each, person.zid) for each in events]
    old, leaver = api.register_v1()["zid"], api.register()
    leaver.confirmed("delete-account").expect()
    assert heard() == sorted([("created", old), ("created", leaver.zid), ("deleted", leaver.zid)])
    with Provider() as provider:
        corp = provider.add_to(admin, join="anyone", groups={"eng": "staff"})
        zid = Browser(api).sign_in(corp.sign_in("ada")).zid
        Browser(api).sign_in(corp.sign_in("ada", groups=["eng"]))
    assert heard() == [("created", zid), ("updated", zid)]


def test_a_succession_is_an_update_so_that_nobody_erases_the_persons_data(api, admin, person, hook, receiver):
    successor = api.register(invitation=admin.invite(succeeds=person.zid)["invitation"])
    api.work()
    data = {"zid": successor.zid, "subject": person.zid, "predecessor": person.zid}
    assert [(each["type"], each["data"]) for each in receiver.events()] == [("person.updated", data)]


def test_each_webhook_gets_only_its_events_and_a_deleted_one_nothing(
    clock, api, admin, hook, receiver, heard
):
    with Receiver() as other:
        other.subscribe(admin, ["person.suspended"])
        receiver.faults["*"], person = Answer(status=500), api.register()
        assert heard() == [("created", person.zid)]
        admin.delete(hook["route"]).expect()
        admin.manage(person.zid, suspended=True).expect()
        clock.shift(60)
        assert (heard(), [each["type"] for each in other.events()]) == ([], ["person.suspended"])
    assert (admin.get("admin/outbox")["waiting"], admin.get(hook["route"]).status) == ([], 404)


@pytest.mark.full
def test_a_secret_is_replaced_without_a_gap_even_if_an_answer_was_lost(clock, api, admin, hook, receiver):
    secrets = [hook["secret"]]

    def change(**body):
        return admin.using(admin.login()).post(hook["route"], body)

    def signing():
        admin.post(f"{hook['route']}/deliveries").expect(202)
        api.work()
        (request,) = receiver.take("hook")
        return [verifies(each, request) for each in secrets]

    secrets += [change(rotate_secret=True)["secret"], change(rotate_secret=True, keep_old_hours=48)["secret"]]
    clock.shift(24 * 3600 - 1)
    assert (signing(), change(keep_old_hours=168)["old_secrets_until"]) == (
        [True] * 3,
        "2027-01-17T08:00:01Z",
    )
    clock.shift(1)
    assert signing() == [False, True, True]
    secrets += [change(rotate_secret=True)["secret"] for _ in range(3)]
    assert change(rotate_secret=True).outcome == (400, "INVALID_REQUEST")
    assert (change(keep_old_hours=0)["secret"], signing()) == (None, [False] * 5 + [True])
    secrets.append(change(rotate_secret=True, keep_old_hours=0)["secret"])
    assert signing() == [False] * 6 + [True]


@pytest.mark.full
def test_what_waits_survives_a_new_outbox_key_and_keeps_its_id_and_time(clock, api, admin, hook, receiver):
    receiver.faults["*"] = Answer(status=500)
    api.register()
    api.work()
    aws.rotate(api.stack, "OUTBOX_KEY")
    clients.forget()
    receiver.faults.clear()
    clock.shift(60)
    api.work()
    assert "Replace the secret" in deliveries(admin, hook, "cause")[0][0]
    secret = admin.post(hook["route"], {"rotate_secret": True})["secret"]
    clock.shift(600)
    api.work()
    first, last = receiver.take("hook")
    assert (first.headers["webhook-id"], first.body, verifies(secret, last)) == (
        last.headers["webhook-id"],
        last.body,
        True,
    )


def test_a_test_is_tried_once_and_any_delivery_can_be_sent_again(clock, api, admin, hook, receiver, heard):
    route, receiver.faults["*"] = f"{hook['route']}/deliveries", Answer(status=410)
    person = api.register()
    clock.shift(1)
    admin.post(route).expect(202)
    assert heard() == [("created", person.zid), ("webhook.test", admin.zid)]
    assert deliveries(admin, hook, "state", "cause") == [("failed", "It answered 410.")] * 2
    (failed,) = admin.get("admin/outbox")["failed"]
    receiver.faults.clear()
    again = {"again": failed["id"]}
    assert [admin.post(route, again).status for _ in range(2)] == [202, 400]
    assert (heard(), admin.get("admin/outbox")["failed"]) == ([("created", person.zid)], [])
    assert deliveries(admin, hook, "id", "state")[1] == (failed["id"], "sent")
    elsewhere = f"admin/webhooks/{receiver.subscribe(admin)['id']}/deliveries"
    assert admin.post(elsewhere, again).status == 404


def test_a_job_that_is_done_twice_sends_once_and_shows_while_it_is_stuck(
    clock, api, admin, person, hook, heard
):
    api.work()
    admin.delete(f"admin/accounts/{person.zid}").expect()
    assert admin.get("admin/outbox")["waiting"] == []
    with mock.patch.object(remains, "erase_some", side_effect=UnavailableError("down")):
        assert heard() == [("deleted", person.zid)]
    assert [each["topic"] for each in admin.get("admin/outbox")["waiting"]] == ["job"]
    clock.shift(60)
    assert (heard(), admin.get("admin/outbox")["waiting"]) == ([], [])


def test_writes_are_logged_with_earlier_values_and_need_a_fresh_sign_in(clock, admin, hook, receiver):
    admin.post(hook["route"], {"url": receiver.logout_uri, "events": EVENTS[:1]}).expect()
    assert admin.log()[-1][1]["was"] == {"url": receiver.hook_url, "events": EVENTS}
    for body in ({"events": []}, {"events": ["person.born"]}, {"keep_old_hours": 169}, {"url": ""}, {}):
        assert admin.post(hook["route"], body).status == 400
    clock.shift(16 * 60)
    replies = [
        admin.post("admin/webhooks", {"url": receiver.hook_url, "events": EVENTS}),
        admin.post(hook["route"], {"rotate_secret": True}),
        admin.delete(hook["route"]),
    ]
    assert {each.outcome for each in replies} == {(401, "SIGN_IN_AGAIN")}
    admin.post(f"{hook['route']}/deliveries").expect(202)
    admin.using(admin.login()).delete(hook["route"]).expect()
    assert [event for event, _ in admin.log()] == [
        f"webhook_{each}" for each in ("created", "updated", "tested", "deleted")
    ]


@pytest.mark.full
def test_webhooks_and_a_page_of_deliveries_are_bounded(clock, api, admin, hook, receiver, heard):
    ids = [clock.shift(1) or admin.post(f"{hook['route']}/deliveries")["id"] for _ in range(51)]
    first = admin.get(f"{hook['route']}/deliveries")
    rest = admin.get(f"{hook['route']}/deliveries?after={first['next']}")
    assert ([each["id"] for each in first["deliveries"] + rest["deliveries"]], rest["next"]) == (
        ids[::-1],
        None,
    )
    assert len(rest["deliveries"]) == 1
    for _ in range(19):
        receiver.subscribe(admin)
    assert admin.post("admin/webhooks", {"url": receiver.hook_url, "events": EVENTS}).status == 400
    api.register()
    assert len(heard()) == 51 + 20
