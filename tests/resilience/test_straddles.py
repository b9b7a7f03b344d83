"""Another request commits between any two of this one's calls, and the answer is still true."""

import itertools
import time
from functools import partial

import pytest

from support.api import NO_LIMITS, new_credential
from support.oidc import App, query_of
from support.providers.browser import PROVIDERS, Browser
from support.providers.plain import Provider
from support.providers.steps import switch
from support.receivers import LOOPBACK, Receiver, sid_of
from zeq_auth.store import aws

pytestmark = pytest.mark.full


@pytest.fixture
def straddled(monkeypatch, aws_calls):
    """`prepare` gives a request and its rival. Gives the replies, with the rival before each call."""
    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    call = aws.call

    def once(place, send, rival):
        calls, rivals = itertools.count(), []

        def calling(service, operation, deadline, **parameters):
            if service == "dynamodb" and next(calls) == place:
                rivals.append(rival())
            return call(service, operation, deadline, **parameters)

        with monkeypatch.context() as patch:
            patch.setattr(aws, "call", calling)
            reply = send()
        return reply if rivals and rivals[0].status < 400 else None

    def replies(prepare):
        found = []
        while reply := once(len(found), *prepare(len(found))):
            found.append(reply)
        assert len(found) > 2
        return found

    yield replies
    aws_calls.clear()  # one thread ran two functions at once, so the calls cannot be told apart


@pytest.mark.parametrize("same_credential", [False, True])
def test_whoever_loses_an_invitation_is_told_that_it_is_used(api, admin, straddled, same_credential):
    def prepare(place):
        code = admin.invite(email=f"{place}@example.com", username=f"u{place}")["invitation"]
        credential = new_credential() if same_credential else None
        return [lambda: api.try_register(credential, invitation=code)] * 2

    assert {reply.json.get("reason", reply["code"]) for reply in straddled(prepare)} == {"spent"}


def test_so_is_whoever_loses_one_with_a_subject(api, admin, straddled):
    switch(SUCCESSION="true")

    def prepare(place):
        code = admin.invite(subject=f"old-{place}")["invitation"]
        return [lambda: api.try_register(invitation=code)] * 2

    assert {reply.json.get("reason", reply["code"]) for reply in straddled(prepare)} == {"spent"}


def test_two_tabs_of_a_newcomer_both_sign_in_through_a_provider(deploy, straddled):
    api = deploy(**PROVIDERS, Succession="true")
    admin = api.register()

    def prepare(place):
        corp.sign_in(f"p{place}")
        tabs = [(tab, tab.authorize(corp, tab.start(corp))) for tab in (Browser(api), Browser(api))]
        return [partial(tab.callback, url) for tab, url in tabs]

    with Provider() as corp:
        corp.add_to(admin, join="anyone", keep_subject=True)
        replies = straddled(prepare)
    assert {reply.step for reply in replies} == {"signed_in"}
    assert admin.get("admin/accounts")["total"] == len(replies) + 2


def test_an_email_is_not_called_taken_by_the_account_that_is_to_have_it(admin, person, straddled):
    replies = straddled(lambda place: [lambda: admin.manage(person.zid, email=f"{place}@example.com")] * 2)
    assert {reply.outcome for reply in replies} == {200}


def test_someone_who_is_renamed_stays_in_the_list(api, admin, straddled):
    def prepare(place):
        person = api.register(display_name=f"name{place} b")
        return (
            lambda: admin.get(f"admin/accounts?q=name{place}"),
            lambda: person.post("account", {"display_name": f"name{place} a"}),
        )

    assert {len(reply["accounts"]) for reply in straddled(prepare)} == {1}


def test_a_groups_list_shows_nobody_who_is_outside_it(admin, person, straddled):
    def prepare(_):
        admin.manage(person.zid, groups=["staff"]).expect()
        return lambda: admin.get("admin/accounts?group=staff"), lambda: admin.manage(person.zid, groups=[])

    assert [one for reply in straddled(prepare) for one in reply["accounts"] if not one["groups"]] == []


def test_a_deletion_is_not_taken_for_an_older_releases(api, admin, straddled, aws_calls):
    def prepare(_):
        person = api.register()
        return lambda: admin.get("admin/accounts"), lambda: admin.delete(f"admin/accounts/{person.zid}")

    straddled(prepare)
    assert "scan" not in {call.operation for call in aws_calls}


@pytest.mark.parametrize("is_suspended", [False, True])
def test_a_code_that_straddles_an_ending_leaves_no_session_out_of_reach(
    deploy, clock, straddled, is_suspended
):
    api, people = deploy(**NO_LIMITS, **LOOPBACK), []
    admin = api.register()

    def prepare(_):
        people.append(person := api.register())
        app.tokens(person.token)

        def end():
            reply = admin.manage(person.zid, suspended=True) if is_suspended else person.post("logout")
            api.work()
            return reply

        return lambda: app.authorize(person.token), end

    with Receiver() as receiver:
        app = App(admin, trusted=True, backchannel_logout_uri=receiver.logout_uri)
        answers = [query_of(reply.headers["location"]) for reply in straddled(prepare)]
        assert len(receiver.logouts()) == len(answers)
        exchanged = [app.exchange(each["code"]) for each in answers if "code" in each]
        assert {each.status for each in exchanged} == {400 if is_suspended else 200}
        for person in people:
            admin.manage(person.zid, suspended=True).expect()
        api.work()
        held = {sid_of(each) for each in exchanged if each.status == 200}
        assert held <= {each["sid"] for each in receiver.logouts()}
