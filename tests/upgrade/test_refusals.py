"""A release refuses what it would fail to enforce, and harms none of it."""

import pytest

from support import aws
from support.api import new_credential, zid_of
from support.factors import Authenticator, Totp
from support.oidc import App

pytestmark = pytest.mark.full


def assert_refused(reply):
    assert (reply.status, reply.cookies) == (503, {}), reply
    assert "token" not in reply.json


@pytest.mark.parametrize("made_by", ["first", "second", "today"])
def test_an_account_with_totp_cannot_be_entered(releases, clock, made_by):
    api = getattr(releases, made_by)()
    person = api.register().with_recovery().changed()
    alias = zid_of(person.hash)
    assert alias != person.zid
    releases.today()
    totp = Totp(person)

    releases.first()
    for zid in (person.zid, alias):
        assert_refused(api.login(zid, person.hash))
        assert_refused(api.login(zid, person.hash, device=person.device))
        assert_refused(api.reissue(zid, new_credential()))
    assert_refused(api.verify(person.token))
    assert_refused(person.confirmed("delete-account"))

    releases.today()
    assert person.login().outcome == (401, "SECOND_FACTOR_REQUIRED")
    person.login_with(otp=totp.code(1)).expect()


def test_an_account_whose_passkey_is_required_cannot_be_entered(releases):
    api = releases.today(SecondFactor="everyone")
    person = api.register()
    passkey = Authenticator(api).add_to(person)
    releases.first()
    assert_refused(person.login())
    releases.today(SecondFactor="everyone")
    passkey.login().expect()


def test_an_account_opens_again_once_its_factor_is_removed(releases, clock):
    person = releases.today().register()
    totp = Totp(person)
    person.confirmed("totp/remove", otp=totp.code(1)).expect()
    releases.first()
    person.login().expect()


def test_a_session_that_may_only_enrol_is_no_session(releases):
    api = releases.today(SecondFactor="everyone")
    admin = api.register()
    assert api.verify(admin.token).outcome == (401, "ENROLMENT_REQUIRED")
    releases.first()
    for reply in (api.verify(admin.token), admin.get("account"), admin.get("admin/clients")):
        assert_refused(reply)


def test_a_profile_is_not_dropped(releases):
    api = releases.today()
    admin, person = api.register(), api.register()
    admin.manage(person.zid, email="ann@example.com", groups=["staff"]).expect()
    releases.first()
    assert_refused(person.login())
    assert_refused(api.prove(person.api_key))
    assert_refused(admin.manage(person.zid, add_credits=1))
    releases.today()
    assert person.login().expect()["email"] == "ann@example.com"


def test_a_client_with_allowed_groups_admits_nobody(releases):
    admin = releases.today().register()
    app = App(admin)
    tokens = app.tokens(admin.token)
    admin.post(f"admin/clients/{app.id}", {"allowed_groups": ["staff"]}).expect()
    releases.first()
    assert app.authorize(admin.token).status == 503
    assert app.refresh(tokens["refresh_token"]).status == 503


@pytest.mark.parametrize(("old", "newer_format"), [("first", "2"), ("second", "3")])
def test_an_account_of_a_newer_format_is_refused_and_left_as_it_is(releases, old, newer_format):
    api = releases.today()
    admin, person = api.register(), api.register()
    key = f"ID#{person.zid}", "-"
    item = aws.lasting_items(api.stack)[key] | {"format": {"N": newer_format}}
    aws.put_item(api.stack, item)
    getattr(releases, old)()
    for reply in (person.login(), api.verify(person.token), admin.manage(person.zid, suspended=True)):
        assert_refused(reply)
    assert aws.lasting_items(releases.today().stack)[key] == item
