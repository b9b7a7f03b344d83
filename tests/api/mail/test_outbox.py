"""Nothing is lost, whatever becomes of the worker or the mail server."""

import json
import os
import threading
import time
from contextlib import suppress
from dataclasses import replace
from itertools import count
from unittest import mock

import pytest
import time_machine

from support import aws, iam
from support.api import MAIL, V3, Api, new_credential
from support.mail import code_in, mail_state, outbox
from support.serving import serving
from zeq_auth.service.mail import rendering
from zeq_auth.store import aws as clients
from zeq_auth.store.errors import UnavailableError
from zeq_auth.store.keyring import Keyring
from zeq_auth.store.mail import smtp
from zeq_local.stack import Stack

A, B, C = (f"{name}@example.com" for name in "abc")


def invite_all(admin, *emails):
    return [admin.invite(email=email, send=True) for email in emails]


def sweep(clock, api, minutes, every=1):
    for _ in range(minutes // every):
        clock.shift(60 * every)
        api.work()


def alarms(capsys):
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines() if '"Undelivered"' in line]
    return sum(sum(line["Undelivered"]) for line in lines)


@pytest.mark.full
def test_a_mail_server_that_is_down_for_an_hour_loses_nothing(clock, by_smtp, server, capsys):
    made = invite_all(by_smtp, A, B, C)
    with mock.patch.object(smtp, "send", wraps=smtp.send) as tried:
        sweep(clock, by_smtp.api, 60)
    state, cause = mail_state(by_smtp, made[2])
    assert (state, "refused" in cause, outbox(by_smtp)) == ("queued", True, [[A, B, C], []])
    # It backs off, and a run tries a dead server only once.
    assert tried.call_count == by_smtp.get("admin/outbox")["waiting"][0]["attempts"] < 20
    with server.running():
        sweep(clock, by_smtp.api, 16)
    assert sorted(map(code_in, server.taken)) == sorted(each["invitation"] for each in made)
    assert (mail_state(by_smtp, made[2]), outbox(by_smtp), alarms(capsys)) == (("sent", None), [[], []], 0)


@pytest.mark.full
def test_after_three_days_it_fails_raises_the_alarm_and_can_be_tried_again(clock, by_smtp, server, capsys):
    (made,) = invite_all(by_smtp, A)
    sweep(clock, by_smtp.api, 66 * 60, every=6 * 60)
    assert (outbox(by_smtp), alarms(capsys)) == ([[A], []], 0)
    sweep(clock, by_smtp.api, 12 * 60, every=6 * 60)
    assert (outbox(by_smtp), mail_state(by_smtp, made)[0], alarms(capsys)) == ([[], [A]], "failed", 1)
    by_smtp.post(f"admin/outbox/{made['id']}").expect()
    assert by_smtp.post(f"admin/outbox/{made['id']}").status == 404
    by_smtp.api.work()  # it has three more days
    with server.running():
        sweep(clock, by_smtp.api, 1)
    assert (len(server.taken), mail_state(by_smtp, made)) == (1, ("sent", None))


def test_a_refused_address_delays_no_other_and_the_refusal_is_shown(clock, by_smtp, server, capsys):
    server.refusals = {A: "550 5.1.1 No such\x07 user", B: "421 4.7.1 Not now, goodbye"}
    made = [clock.shift(1) or invite_all(by_smtp, email)[0] for email in (A, B, C)]
    with server.running():
        by_smtp.api.work()
        assert [mail_state(by_smtp, each) for each in made] == [
            ("failed", "The mail server said: 550 5.1.1 No such user"),
            ("queued", "The mail server said: 421 4.7.1 Not now, goodbye"),
            ("sent", None),
        ]
        server.refusals = {}
        by_smtp.api.work()
        assert len(server.taken) == 1
        sweep(clock, by_smtp.api, 1)
    assert ([mail["To"] for mail in server.taken], alarms(capsys)) == ([C, B], 1)
    by_smtp.delete(f"admin/outbox/{made[0]['id']}").expect()
    assert (outbox(by_smtp), by_smtp.log()[-1][1]["to"]) == ([[], []], A)


def test_a_refusal_that_quotes_the_link_is_stored_without_it(by_smtp, server):
    (made,) = invite_all(by_smtp, A)
    server.after_taking = lambda: f"554 Spam: {made['url']} {'x' * 600}"
    with server.running():
        by_smtp.api.work()
    state, cause = mail_state(by_smtp, made)
    assert (state, "#invitation=*** x" in cause, len(cause)) == ("failed", True, 500)


def test_the_test_message_is_tried_once_and_gives_the_servers_own_words(by_smtp, server, capsys):
    def tried(body):
        route = f"admin/outbox/{by_smtp.post('admin/mail/test', body).expect(202)['id']}"
        assert by_smtp.get(route)["state"] == "queued"
        by_smtp.api.work()
        return by_smtp.get(route)["state"], by_smtp.get(route)["cause"]

    assert by_smtp.post("admin/mail/test").outcome == (400, "MISSING_FIELDS")
    server.refusals = {A: "450 Not now"}
    aws.edit_record(by_smtp.api.stack, f"ID#{by_smtp.zid}", email=B)
    with server.running():
        assert [tried({"to": A}), tried({})] == [
            ("failed", "The mail server said: 450 Not now"),
            ("sent", None),
        ]
    assert (server.taken[0]["To"], outbox(by_smtp), alarms(capsys)) == (B, [[], []], 0)


@pytest.mark.full
@pytest.mark.parametrize("happened", [False, True])
def test_whichever_call_of_the_workers_fails_the_message_still_goes(clock, api, admin, happened):
    call = clients.call
    for failing in count():
        calls = count()

        def calling(*arguments, calls=calls, failing=failing, **parameters):
            if next(calls) != failing:
                return call(*arguments, **parameters)
            if happened:
                call(*arguments, **parameters)
            raise UnavailableError("down")

        made = admin.using(admin.login()).invite(email=A, send=True)
        clients.forget()
        with mock.patch.object(clients, "call", calling), suppress(UnavailableError):
            api.work()
        clock.shift(60)
        sent = api.mail()
        assert ({code_in(mail) for mail in sent}, mail_state(admin, made)) == (
            {made["invitation"]},
            ("sent", None),
        )
        if next(calls) <= failing:
            break
    assert failing > 10


@pytest.mark.full
def test_a_worker_that_is_killed_in_the_middle_of_a_send_loses_nothing(tmp_path, server):
    killed, settings = threading.Event(), MAIL | {"SmtpUrl": server.url}
    options = [part for name, value in settings.items() for part in ("--set", f"{name}={value}")]
    with server.running():
        with serving("--data", tmp_path, *options) as client:
            answered = threading.Event()
            server.after_taking = lambda: (
                answered.wait(60) and (client.process.kill(), client.process.wait(), killed.set())[2]
            )
            token = client.post(f"{V3}/register-v3", json={"display_name": "A"} | new_credential()).json()[
                "token"
            ]
            for email in (A, B):
                body, headers = {"email": email, "send": True}, {"Authorization": f"Bearer {token}"}
                assert client.post(f"{V3}/admin/invitations", json=body, headers=headers).status_code == 201
            answered.set()
            assert killed.wait(60)
        server.after_taking = lambda: None
        with time_machine.travel(time.time() + 61), Stack(settings, tmp_path) as stack:
            Api(stack).work()
            listed = Api(stack).get(f"{V3}/admin/invitations", token=token)["invitations"]
    first, repeat = (mail for mail in server.taken if mail["To"] == A)
    assert (first["Message-ID"], code_in(first)) == (repeat["Message-ID"], code_in(repeat))
    assert (len(server.taken), [each["mail"] for each in listed]) == (3, ["sent", "sent"])


def test_a_message_that_cannot_be_made_or_is_a_later_releases_stops_no_other(clock, api, admin, monkeypatch):
    made = invite_all(admin, A, B, C)
    (item,) = [each for each in aws.items(api.stack) if each["sk"]["S"].endswith(f"#{made[1]['id']}")]
    aws.put_item(
        api.stack, item | {"data": {"S": json.dumps(json.loads(item["data"]["S"]) | {"topic": "fax"})}}
    )
    render = rendering.rendered
    monkeypatch.setattr(rendering, "rendered", lambda *given: 1 / 0 if given[2] == A else render(*given))
    assert ([mail["To"] for mail in api.mail()], outbox(admin)) == ([C], [[B], [A]])


def test_a_secret_that_cannot_be_read_is_a_cause_like_any_other(clock, api, admin):
    (made,) = invite_all(admin, A)
    with mock.patch.object(Keyring, "current", side_effect=UnavailableError("OUTBOX_KEY: AccessDenied")):
        api.work()
        clock.shift(3 * 86400)
        api.work()
    state, cause = mail_state(admin, made)
    assert (state, cause.endswith("OUTBOX_KEY: AccessDenied")) == ("failed", True)


def test_a_revoked_invitation_leaves_the_queue_though_the_server_is_down(clock, by_smtp):
    made = [clock.shift(1) or invite_all(by_smtp, email)[0] for email in (A, B)]
    by_smtp.delete(f"admin/invitations/{made[1]['id']}").expect()
    by_smtp.api.work()
    assert outbox(by_smtp) == [[A], []]


def test_mail_that_is_turned_off_waits_for_it_to_come_back(clock, api, admin):
    (made,) = invite_all(admin, A)
    with mock.patch.dict(os.environ, MAIL_FROM=""):
        assert (api.mail(), "MailFrom is empty" in mail_state(admin, made)[1]) == ([], True)
    clock.shift(60)
    assert len(api.mail()) == 1


def test_a_worker_that_is_short_of_time_starts_nothing(api, admin, monkeypatch):
    invite_all(admin, A)
    worker = api.stack.template.functions["WorkerFunction"]
    monkeypatch.setitem(api.stack.template.functions, worker.name, replace(worker, timeout=59))
    assert (api.mail(), admin.get("admin/outbox")["waiting"][0]["attempts"]) == ([], 0)


@pytest.mark.full
def test_one_run_empties_a_long_queue_and_the_console_shows_a_bounded_part(api, admin):
    invite_all(admin, *(f"{number}@example.com" for number in range(101)))
    listed = admin.get("admin/outbox")
    assert (len(listed["waiting"]), listed["more_waiting"], len(api.mail())) == (100, True, 101)


def test_only_a_new_message_passes_the_streams_filter_and_the_worker_can_write_no_account(api, admin):
    mapping = iam.deployed("WorkerWaking")
    (pattern,) = (json.loads(each["Pattern"]) for each in mapping["FilterCriteria"]["Filters"])
    (prefix,) = pattern["dynamodb"]["Keys"]["pk"]["S"]

    def passing():
        return sum(item["pk"]["S"].startswith(prefix["prefix"]) for item in aws.items(api.stack))

    api.work()
    invite_all(admin, A)
    assert (pattern["eventName"], mapping["EventSourceArn"], passing()) == (["INSERT"], "Table's stream", 1)
    with mock.patch.dict(os.environ, MAIL_FROM=""):
        api.work()
    assert (outbox(admin), passing()) == ([[A], []], 0)
    assert iam.deployed("Table")["StreamSpecification"] == {"StreamViewType": "KEYS_ONLY"}
    granted = iam.statements("WorkerFunction", SmtpUrl="smtp://localhost")
    assert {each.resource for each in granted if "secretsmanager" in each.actions[0]} == {
        "OutboxKey",
        "OidcKey",
        "SmtpSecret",
    }
    made = {key for each in granted if "dynamodb:PutItem" in each.actions for key in each.keys}
    assert made == {"OUTBOX#*", "STAY#*", "EVICTED#*", "SIGNINGKEY"}
