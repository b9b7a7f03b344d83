import threading
from unittest import mock

import pytest

from support import aws
from support.mail import outbox
from support.oidc import App
from support.providers.server import DRIP_BODY, HANG, HANG_UP, Answer, redirect
from support.providers.steps import switch
from support.receivers import EVENTS, ISSUER, Receiver
from zeq_auth.service.outbox import attempts, receivers, worker
from zeq_auth.store import outbound
from zeq_auth.store.errors import UnavailableError


def outcome(admin, person):
    (only,) = admin.get(f"admin/accounts/{person.zid}/logouts").expect()["logouts"]
    return only


@pytest.mark.full
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (HANG, "It could not be reached: it did not answer in time."),
        (DRIP_BODY, "It could not be reached: it did not answer in time."),
        (HANG_UP, "It could not be reached: the connection to it failed."),
        (Answer("a secret", 500), "It answered 500."),
        (Answer(status=400), "It answered 400."),
        ("redirect", "It answered 302, a redirect, which is never followed."),
    ],
)
def test_a_receiver_that_fails_is_reported_and_gets_a_new_token_later(
    clock, api, admin, person, app, receiver, enter, fault, cause
):
    receiver.faults["logout"] = redirect(receiver.hook_url) if fault == "redirect" else fault
    sid = enter(person)
    person.post("logout").expect()
    assert receiver.requests == []  # signing out waits for nobody
    with mock.patch.object(receivers, "_ANSWER_SECONDS", 0.5 if "in time" in cause else 60):
        api.work()
    assert [outcome(admin, person)[name] for name in ("state", "cause", "told")] == ["queued", cause, 0]
    assert [(each["topic"], each["to"]) for each in admin.get("admin/outbox")["waiting"]] == [
        ("logout", receiver.logout_uri)
    ]
    receiver.faults.clear()
    clock.shift(3600)
    api.work()
    claims = app.claims(receiver.got("logout")[-1].form["logout_token"], ISSUER)
    assert (claims["sid"], claims["iat"], receiver.got("hook")) == (sid, 1_800_003_600, [])
    assert [outcome(admin, person)[name] for name in ("state", "cause", "told")] == ["sent", None, 1]


@pytest.mark.full
def test_one_that_hangs_with_a_backlog_delays_no_other_not_even_what_comes_meanwhile(
    api, admin, person, receiver, enter, monkeypatch
):
    monkeypatch.setattr(worker, "_ROWS_FROM_EACH_SHARD", 1)
    monkeypatch.setattr(worker, "_LOOK_SECONDS", 0.01)
    monkeypatch.setattr(receivers, "_ANSWER_SECONDS", 600)
    hanging, heard = threading.Event(), threading.Semaphore(0)
    receiver.faults["*"] = lambda answer: heard.release() or answer
    with Receiver() as stuck:
        stuck.faults["*"] = lambda _: hanging.set() or HANG
        slow, leaver = App(admin, backchannel_logout_uri=stuck.logout_uri), api.register()
        for _ in range(12):
            enter(leaver.using(leaver.login()), slow)
        sid = enter(person)
        receiver.subscribe(admin, ["person.restored"])
        admin.manage(leaver.zid, suspended=True).expect()
        running = threading.Thread(target=api.work)
        running.start()
        assert hanging.wait(60)
        person.post("logout").expect()
        admin.manage(leaver.zid, suspended=False).expect()
        assert [heard.acquire(timeout=60), heard.acquire(timeout=60), running.is_alive()] == [True] * 3
    running.join()
    assert ([each["sid"] for each in receiver.logouts()], len(receiver.events())) == ([sid], 1)
    assert (len(stuck.requests), outcome(admin, leaver)["state"]) == (1, "queued")


@pytest.mark.full
def test_after_three_days_it_has_failed_and_can_be_sent_to_a_mended_address(
    clock, api, admin, person, app, receiver, enter, told, capsys
):
    app.change(backchannel_logout_uri=f"{receiver.origin}/typo")
    sid = enter(person)
    admin.manage(person.zid, suspended=True).expect()
    api.work()
    clock.shift(3 * 86400)
    api.work()
    failed = outcome(admin, person)
    assert (failed["state"], failed["cause"]) == ("failed", "It answered 404.")
    assert '"Undelivered"' in capsys.readouterr().out
    app.admin = admin.using(admin.login())
    app.change(backchannel_logout_uri=receiver.logout_uri)
    admin.post(f"admin/outbox/{failed['failed_ids'][0]}").expect()
    assert (told(), outcome(admin, person)["state"], outcome(admin, person)["failed_ids"]) == (
        [sid],
        "sent",
        [],
    )


def test_an_application_that_is_gone_is_tried_once(clock, admin, person, app, receiver, enter, told):
    receiver.faults["*"] = Answer(status=503)
    enter(person)
    admin.delete(f"admin/clients/{app.id}").expect()
    assert len(told()) == 1
    clock.shift(60)
    assert (told(), outcome(admin, person)["state"], outbox(admin)) == ([], "failed", [[], []])


@pytest.mark.full
def test_a_token_waits_for_an_address_that_was_cleared(clock, admin, person, app, receiver, enter, told):
    receiver.faults["*"], sid = Answer(status=503), enter(person)
    person.post("logout").expect()
    assert told() == [sid]
    app.change(backchannel_logout_uri="")
    clock.shift(60)
    assert (told(), outcome(admin, person)["cause"]) == ([], "It no longer has a back-channel logout URI.")
    app.change(backchannel_logout_uri=receiver.logout_uri)
    clock.shift(60)
    assert told() == [sid]


def test_one_failed_write_does_not_leave_the_rest_to_the_next_sweep(api, person, receiver, enter):
    sid = enter(person)
    person.post("logout").expect()
    claim, failures = attempts._claim, [UnavailableError("throttled")]

    def claiming(context, message):
        if message.topic == "logout" and failures:
            raise failures.pop()
        return claim(context, message)

    with mock.patch.object(attempts, "_claim", claiming), pytest.raises(UnavailableError):
        api.work()
    assert [each["sid"] for each in receiver.logouts()] == [sid]


def test_a_service_that_is_no_longer_on_loopback_does_not_call_it(api, admin, person, enter, told):
    enter(person)
    person.post("logout").expect()
    switch(PUBLIC_URL="https://auth.example")
    assert (told(), "only when the service is" in outcome(admin, person)["cause"]) == ([], True)


def test_with_no_public_url_the_issuer_is_the_one_that_the_application_knows(
    api, admin, person, receiver, app
):
    switch(PUBLIC_URL="")
    asked = f"/oidc/authorize?{app.query()}"
    app.change(trusted=True)
    api.get(asked, token=person.token, headers={"Host": "127.0.0.1:3015"}).expect(302)
    admin.manage(person.zid, suspended=True).expect()
    api.work()
    assert [each["iss"] for each in receiver.logouts()] == ["http://127.0.0.1:3015"]


@pytest.mark.parametrize(
    ("url", "why"),
    [
        ("http://app.example/out", "must start with https://"),
        ("https://app.example/out#x", "no user name or fragment"),
        ("https://ann@app.example/", "no user name or fragment"),
        ("https://10.1.2.3/out", "private or special"),
        ("https://[fd00::1]/out", "private or special"),
        ("http://localhost:9/out", "only when the service is"),
    ],
)
def test_an_address_that_would_never_be_called_is_refused_when_it_is_given(admin, url, why, monkeypatch):
    monkeypatch.delattr(outbound, "send")
    switch(PUBLIC_URL="")
    client = {"name": "A", "redirect_uris": ["https://app.example/cb"], "backchannel_logout_uri": url}
    made = admin.post("admin/webhooks", {"url": "https://hooks.example/", "events": EVENTS})["id"]
    for route, body in (
        ("clients", client),
        ("webhooks", {"url": url, "events": EVENTS}),
        (f"webhooks/{made}", {"url": url}),
    ):
        reply = admin.post(f"admin/{route}", body)
        assert (reply.outcome, why in reply["error"]) == ((400, "INVALID_REQUEST"), True)


def test_only_a_client_with_an_address_leaves_stays(api, admin, person, enter):
    def count():
        return sum(pk.startswith("STAY#") for pk, _ in aws.lasting_items(api.stack))

    assert [enter(person, App(admin)) and count(), enter(person) and enter(person) and count()] == [0, 1]


def test_token_minutes_shortens_every_token_and_needs_a_fresh_sign_in(clock, admin, person):
    app = App(
        admin, token_minutes=1, grant_types=["authorization_code", "refresh_token", "client_credentials"]
    )
    tokens = app.tokens(person.token)
    for answer in (tokens, app.refresh(tokens["refresh_token"]).json, app.machine_token().json):
        claims = [app.claims(answer[name], ISSUER) for name in ("id_token", "access_token") if name in answer]
        assert {answer["expires_in"], *(each["exp"] - each["iat"] for each in claims)} == {60}
    route = f"admin/clients/{app.id}"
    assert {admin.post(route, {"token_minutes": each}).status for each in (0, 11, 1.5, "5", True)} == {400}
    clock.shift(16 * 60)
    assert app.userinfo(tokens["access_token"]).status == 401
    for body in ({"token_minutes": 10}, {"backchannel_logout_uri": "https://app.example/out"}):
        assert admin.post(route, body).outcome == (401, "SIGN_IN_AGAIN")


@pytest.mark.full
def test_one_leaver_does_not_wait_behind_everyones_tokens_for_the_same_application(
    api, admin, person, app, receiver, enter, monkeypatch
):
    monkeypatch.setattr(receivers, "_ANSWER_SECONDS", 600)
    arrived, answer_now = threading.Semaphore(0), threading.Event()
    receiver.faults["*"] = lambda answer: (arrived.release(), answer_now.wait(60), answer)[-1]
    admin.manage(person.zid, groups=["staff"]).expect()
    sids = [enter(admin), enter(person)]
    api.work()
    app.change(allowed_groups=["staff"])
    running = threading.Thread(target=api.work)
    running.start()
    assert arrived.acquire(timeout=60)
    person.post("logout").expect()
    has_overtaken = arrived.acquire(timeout=50)
    answer_now.set()
    running.join()
    assert (has_overtaken, [each["sid"] for each in receiver.logouts()]) == (True, sids)


def test_a_changed_parameter_has_an_issuer_for_an_older_session_too(api, admin, receiver, enter):
    app = App(admin)
    enter(admin, app)
    app.change(backchannel_logout_uri=receiver.logout_uri)
    switch(PUBLIC_URL="", SECOND_FACTOR="admins")
    api.work()
    assert [each["iss"] for each in receiver.logouts()] == [ISSUER]
