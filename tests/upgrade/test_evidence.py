"""Sessions and token families that recorded no evidence, and today's under the release before."""

import pytest

from support import aws
from support.factors import Authenticator, Totp
from support.oidc import SIGNED_OUT_URI, App

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("clock")]
PASSWORD, PASSKEY, CODE = ["pwd"], ["pop", "mfa"], ["pwd", "otp", "mfa"]


def methods(app, person):
    return app.claims(app.tokens(person.token)["id_token"])["amr"]


def test_each_kind_of_session_and_family_is_worth_what_it_was(clock, releases):
    api = releases.second()
    plain, raised, coded = api.register(), api.register(), api.register()
    app = App(plain)
    clock.shift(5)
    passkey = Authenticator(api).add_to(raised)
    Totp(coded)
    people = [plain, raised, raised.using(passkey.login()), coded, Authenticator(api).sign_up()]
    families = [app.tokens(each.token) for each in people]
    releases.today()
    expected = [PASSWORD, PASSKEY, PASSKEY, CODE, PASSKEY]
    assert [methods(app, each) for each in people] == expected
    assert [
        app.claims(app.refresh(each["refresh_token"])["id_token"])["amr"] for each in families
    ] == expected


def test_a_session_counts_while_a_passkey_that_it_could_have_shown_remains(clock, releases):
    api = releases.second()
    person = api.register()
    app, first, second = App(person), Authenticator(api).add_to(person), Authenticator(api).add_to(person)
    clock.shift(5)
    old = person.using(first.login())
    tokens = app.tokens(old.token)
    clock.shift(5)
    Authenticator(api).add_to(person)
    releases.today()
    owner = person.using(person.login())
    Authenticator(api).add_to(owner)
    first.remove_from(owner).expect()
    assert (methods(app, old), app.userinfo(tokens["access_token"])["amr"]) == (PASSKEY, PASSKEY)
    second.remove_from(owner).expect()
    assert (api.verify(old.token).status, app.is_dead(tokens)) == (401, True)


@pytest.mark.parametrize("then", ["second", "today"])
@pytest.mark.parametrize("shown", ["by adding it", "at sign-in"])
def test_a_session_whose_passkey_is_gone_does_not_pass_for_a_later_one(clock, releases, then, shown):
    api = releases.second()
    person = api.register()
    app, passkey = App(person), Authenticator(api).add_to(person)
    old = person if shown == "by adding it" else person.using(passkey.login())
    tokens, owner = app.tokens(old.token), person.using(person.login())
    passkey.remove_from(owner).expect()
    clock.shift(5)
    getattr(releases, then)()
    Authenticator(api).add_to(owner)
    releases.today()
    assert (api.verify(old.token).status, app.is_dead(tokens), methods(app, owner)) == (401, True, PASSKEY)


def test_a_session_that_was_raised_rests_on_that_passkey_and_on_the_credential(clock, releases):
    api = releases.second()
    person = api.register()
    app = App(person)
    clock.shift(5)
    passkey = Authenticator(api).add_to(person)
    releases.today()
    with aws.recorded_calls() as calls:
        api.verify(person.token).expect()
    assert [call.operation for call in calls].count("batch_get_item") == 1
    passkey.login().expect()
    assert (methods(app, person), len(person.get("account")["sessions"])) == (PASSKEY, 2)
    passkey.remove_from(person).expect()
    assert methods(app, person) == PASSWORD


def test_an_id_token_with_no_sid_ends_its_sessions_later_families_too(clock, releases):
    person = releases.second().register()
    app = App(person, post_logout_redirect_uris=[SIGNED_OUT_URI])
    old = app.tokens(person.token)
    releases.today()
    later = app.tokens(person.token)
    clock.shift(8 * 86400)
    app.sign_out(None, old["id_token"]).expect(302)
    assert app.is_dead(later)


def test_the_releases_can_take_turns_within_one_session(clock, releases):
    api = releases.today(SecondFactor="everyone")
    person = api.register()
    clock.shift(5)
    releases.second(SecondFactor="everyone")
    Authenticator(api).add_to(person)
    app = App(person)
    releases.today(SecondFactor="everyone")
    code = app.code(person.token)
    releases.second(SecondFactor="everyone")
    tokens = app.exchange(code).expect().json
    assert app.claims(tokens["id_token"])["amr"] == PASSKEY
    releases.today(SecondFactor="everyone")
    assert app.userinfo(tokens["access_token"])["amr"] == PASSKEY
    asked = app.sign_out(person.token)
    releases.second(SecondFactor="everyone")
    app.confirm_sign_out(person.token, asked, "allow").expect()
    releases.today(SecondFactor="everyone")
    assert app.is_dead(tokens)


@pytest.mark.parametrize("release", ["first", "second"])
@pytest.mark.parametrize("days", [0, 8])
def test_an_id_token_with_no_sid_ends_its_own_sitting(clock, releases, release, days):
    api = getattr(releases, release)()
    person = api.register()
    app = App(person)
    clock.shift(1)
    tokens, elsewhere = app.tokens(person.token), app.tokens(person.login()["token"])
    releases.today()
    app.change(post_logout_redirect_uris=[SIGNED_OUT_URI])
    clock.shift(days * 86400)
    app.sign_out(None, tokens["id_token"]).expect(302)
    assert (api.verify(person.token).status, app.is_dead(tokens), app.is_dead(elsewhere)) == (
        401,
        True,
        False,
    )


def test_an_admin_is_told_of_those_who_signed_up_with_a_passkey_and_no_others(releases):
    api = releases.second()
    admin, added, signed_up = api.register(), api.register(), Authenticator(api).sign_up()
    Authenticator(api).add_to(added)
    changed = Authenticator(api).sign_up().changed()
    releases.today()
    replies = [admin.manage(each.zid, clear_second_factors=True) for each in (added, changed, signed_up)]
    assert [reply.status for reply in replies] == [200, 200, 409]
