"""Back-channel logout, webhooks and sign-in history, across an upgrade and a rollback."""

import pytest

from support import aws
from support.api import WRONG
from support.oidc import App
from support.receivers import LOOPBACK, Receiver, sid_of
from support.releases import formats

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("clock")]


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver


def told(api, receiver):
    api.work()
    return sorted((each["sub"], each.get("sid", "")) for each in receiver.logouts())


@pytest.mark.parametrize("made_by", ["first", "second"])
def test_a_releases_sessions_are_ended_by_sub_alone_and_once(clock, releases, receiver, made_by):
    api = getattr(releases, made_by)(**LOOPBACK)
    admin, *people = (api.register() for _ in range(6))
    app = App(admin)
    tokens = [app.tokens(each.token) for each in people]
    clock.shift(1)
    releases.today(**LOOPBACK)
    app.change(backchannel_logout_uri=receiver.logout_uri)
    clock.shift(1)
    assert told(api, receiver) == []

    *leavers, stayer = people
    suspended, deleted, signed_out, withdrawn = leavers
    admin.manage(suspended.zid, suspended=True).expect()
    admin.delete(f"admin/accounts/{deleted.zid}").expect()
    signed_out.post("logout").expect()
    withdrawn.delete(f"grants/{app.id}").expect()
    # A browser that has signed in since holds none of them.
    newer = stayer.using(stayer.login())
    sid = sid_of(app.tokens(newer.token))
    newer.post("logout").expect()
    assert told(api, receiver) == sorted([(stayer.zid, sid), *((each.zid, "") for each in leavers)])
    app.refresh(tokens[-1]["refresh_token"]).expect()

    for each in (suspended, signed_out):
        admin.delete(f"admin/accounts/{each.zid}").expect()
    assert told(api, receiver) == []


def test_the_release_keeps_a_logout_uri_and_refuses_a_token_life_that_it_would_ignore(releases, receiver):
    api = releases.today(**LOOPBACK)
    admin = api.register()
    app = App(admin, backchannel_logout_uri=receiver.logout_uri, token_minutes=1)
    tokens = app.tokens(admin.token)
    assert ("Client", "3") in formats(api)
    releases.second(**LOOPBACK)
    replies = app.authorize(admin.token), app.refresh(tokens["refresh_token"]), admin.get("admin/clients")
    assert [each.status for each in replies] == [503] * 3

    releases.today(**LOOPBACK)
    app.change(token_minutes=10)
    code = app.code(admin.token)
    releases.second(**LOOPBACK)
    app.change(name="Wiki")
    app.exchange(code).expect()
    app.refresh(tokens["refresh_token"]).expect()

    releases.today(**LOOPBACK)
    (client,) = admin.get("admin/clients")["clients"]
    assert (client["name"], client["backchannel_logout_uri"]) == ("Wiki", receiver.logout_uri)
    admin.post("logout").expect()
    assert told(api, receiver) == [(admin.zid, sid_of(tokens))]


def test_the_new_rows_are_format_3_and_wait_out_a_rollback(releases, receiver):
    api = releases.today(**LOOPBACK)
    admin, gone, person = (api.register() for _ in range(3))
    app = App(admin)
    app.tokens(gone.token)
    before = formats(api)
    app.change(backchannel_logout_uri=receiver.logout_uri)
    admin.manage(gone.zid, suspended=True).expect()
    assert told(api, receiver) == [(gone.zid, "")]
    receiver.subscribe(admin, ["person.suspended"])
    sid = sid_of(app.tokens(person.token))
    admin.manage(person.zid, suspended=True).expect()
    assert formats(api) - before == {(kind, "3") for kind in ("Stay", "Evicted", "Webhook", "Receipt")}
    history = admin.get("admin/sign-ins").expect()["sign_ins"]
    assert len(history) == 5

    releases.second(**LOOPBACK)
    admin.manage(person.zid, suspended=False).expect()
    app.tokens(person.login().expect()["token"])
    api.login(person.zid, WRONG).expect(401)
    assert admin.log()[-1][0] == "account_updated"

    releases.today(**LOOPBACK)
    assert told(api, receiver) == [(person.zid, sid)]
    assert [each["type"] for each in receiver.events()] == ["person.suspended"]
    assert admin.get("admin/sign-ins")["sign_ins"] == history


def test_what_began_or_ended_in_a_rollback_is_told_once_the_uri_is_set_again(clock, releases, receiver):
    """The upgrade page gives this step."""
    api = releases.today(**LOOPBACK)
    admin, leaver, person = (api.register() for _ in range(3))
    app = App(admin, backchannel_logout_uri=receiver.logout_uri)
    left, earlier = (sid_of(app.tokens(each.token)) for each in (leaver, person))
    api.work()
    releases.second(**LOOPBACK)
    admin.delete(f"admin/accounts/{leaver.zid}").expect()
    app.tokens(person.login()["token"])

    clock.shift(1)
    releases.today(**LOOPBACK)
    assert told(api, receiver) == []
    assert leaver.zid not in {each["zid"] for each in admin.get("admin/sign-ins")["sign_ins"]}
    app.change(backchannel_logout_uri="")
    app.change(backchannel_logout_uri=receiver.logout_uri)
    assert told(api, receiver) == [(leaver.zid, left)]
    admin.manage(person.zid, suspended=True).expect()
    assert told(api, receiver) == [(person.zid, ""), (person.zid, earlier)]


def test_a_webhook_waits_for_a_new_secret_under_a_new_outbox_key(clock, releases, receiver):
    """CloudFormation makes that secret anew in an upgrade that follows a rollback."""
    api = releases.today(**LOOPBACK)
    admin = api.register()
    webhook = receiver.subscribe(admin, ["person.updated"])
    aws.rotate(api.stack, "OUTBOX_KEY")
    releases.today(**LOOPBACK)
    admin.manage(admin.zid, groups=["staff"]).expect()
    api.work()
    (waiting,) = admin.get("admin/outbox")["waiting"]
    assert ("Replace the secret" in waiting["cause"], receiver.events()) == (True, [])
    admin.post(f"admin/webhooks/{webhook['id']}", {"rotate_secret": True}).expect()
    clock.shift(60)
    api.work()
    assert [each["type"] for each in receiver.events()] == ["person.updated"]
