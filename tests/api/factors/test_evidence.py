"""What a session has shown counts only while its source does, and is never made newer."""

import pytest

from support import aws
from support.api import new_credential
from support.factors import Authenticator, Totp, demand
from support.oidc import ONE_FACTOR, TWO_FACTORS, App

pytestmark = pytest.mark.usefixtures("clock")
START = 1_800_000_000
ENDED = (401, "INVALID_SESSION")
PASSKEY, CODE = (
    {"amr": ["pop", "mfa"], "acr": TWO_FACTORS},
    {"amr": ["pwd", "otp", "mfa"], "acr": TWO_FACTORS},
)


def strength(claims):
    return {name: claims[name] for name in ("amr", "acr")}


def told(app, person):
    return app.claims(app.tokens(person.token)["id_token"])


def everywhere(app, tokens):
    """What userinfo, introspection and a refresh now say of a family."""
    answers = [app.userinfo(tokens["access_token"]).json, app.introspect(tokens["access_token"]).json]
    return [*map(strength, answers), strength(app.claims(app.refresh(tokens["refresh_token"])["id_token"]))]


def test_a_session_that_adds_a_passkey_and_removes_it_is_one_factor_again(clock, api, admin, person, app):
    strict = App(admin, require_second_factor=True)
    passkey = Authenticator(api).add_to(person)
    tokens, strict_tokens = app.tokens(person.token), strict.tokens(person.token)
    assert strength(app.claims(tokens["id_token"])) == PASSKEY
    passkey.remove_from(person).expect()
    assert everywhere(app, tokens) == [ONE_FACTOR] * 3
    assert (strict.is_dead(strict_tokens), strict.next_step(person.token)) == (True, "enrol")
    clock.shift(60)
    changed = told(app, person.changed())
    assert (strength(changed), changed["auth_time"]) == (ONE_FACTOR, START + 60)


def test_it_does_not_pass_for_a_passkey_that_the_owner_adds_later(api, admin, person, app):
    demand("admins")
    Authenticator(api).add_to(admin)
    Authenticator(api).add_to(person).remove_from(person).expect()
    tokens = app.tokens(person.token)
    admin.manage(person.zid, role="admin").expect()
    assert app.is_dead(tokens)
    owner = person.using(person.login())
    Authenticator(api).add_to(owner)
    assert (person.post("admin/invitations", {"role": "admin"}).outcome, app.is_dead(tokens)) == (ENDED, True)
    owner.invite(role="admin")


@pytest.mark.parametrize("by", ["owner", "admin"])
def test_removing_a_passkey_ends_what_rested_on_it_alone(api, admin, person, app, by):
    lost, kept = Authenticator(api).add_to(person), Authenticator(api).add_to(person)
    thief, other = person.using(lost.login()), person.using(kept.login())
    both = person.using(person.login_with(passkey=lost.sign("login")))
    tokens, code = app.tokens(thief.token), app.code(thief.token)
    (lost.remove_from(other) if by == "owner" else admin.manage(person.zid, remove_passkey=lost.id)).expect()
    assert (api.verify(thief.token).outcome, api.authorizer(thief.token)["isAuthorized"]) == (ENDED, False)
    assert (app.is_dead(tokens), app.exchange(code).status) == (True, 400)
    assert app.introspect(tokens["refresh_token"]).json == {"active": False}
    assert [strength(told(app, each)) for each in (both, other)] == [ONE_FACTOR, PASSKEY]
    assert len(other.get("account")["sessions"]) == 3


def test_enrolling_the_same_passkey_again_revives_nothing(api, person):
    passkey = Authenticator(api).add_to(person)
    thief = person.using(passkey.login())
    passkey.remove_from(person).expect()
    passkey.add_to(person)
    assert api.verify(thief.token).outcome == ENDED


def test_the_session_that_removes_its_own_passkey_keeps_what_it_showed_instead(clock, api, person, app):
    first, second = Authenticator(api).add_to(person), Authenticator(api).add_to(person)
    own = person.using(first.login())
    clock.shift(60)
    first.remove_from(own, by=second).expect()
    assert (strength(claims := told(app, own)), claims["auth_time"]) == (PASSKEY, START)
    second.remove_from(own).expect()
    assert (strength(claims := told(app, own)), claims["auth_time"]) == (ONE_FACTOR, START)


def test_only_an_accounts_first_factor_raises_the_session_that_adds_it(api, person, app):
    first, other = Authenticator(api).add_to(person), person.using(person.login())
    second = Authenticator(api).add_to(other)
    assert strength(told(app, other)) == ONE_FACTOR
    second.remove_from(other, by=first).expect()
    assert [strength(told(app, each)) for each in (other, person)] == [ONE_FACTOR, PASSKEY]


@pytest.mark.parametrize("by", ["owner", "admin"])
def test_removing_the_app_lowers_what_showed_its_code(clock, api, admin, person, app, by):
    totp = Totp(person)
    other = person.using(person.login_with(otp=totp.backup_codes[0]))
    tokens = app.tokens(other.token)
    assert strength(app.claims(tokens["id_token"])) == CODE
    if by == "owner":
        person.confirmed("totp/remove", otp=totp.backup_codes[1]).expect()
    else:
        admin.manage(person.zid, remove_totp=True).expect()
    assert [*everywhere(app, tokens), strength(told(app, other))] == [ONE_FACTOR] * 4
    Totp(person)
    assert api.verify(other.token).outcome == ENDED


def test_a_code_alone_is_no_way_in(api, admin, person):
    passkey = Authenticator(api).add_to(person)
    own = person.using(passkey.login())
    secret = own.post("totp", {"passkey": passkey.sign("confirm", own.token)}).expect()["secret"]
    own.post("totp/confirm", {"otp": Totp.code_of(secret)}).expect()
    admin.manage(person.zid, remove_passkey=passkey.id).expect()
    assert api.verify(own.token).outcome == ENDED


def test_a_lowered_session_must_still_show_the_app_that_is_left(api, admin, person, app):
    passkey = Authenticator(api).add_to(person, otp=Totp(person).backup_codes[0])
    other = person.using(person.login_with(passkey=passkey.sign("login")))
    tokens = app.tokens(other.token)
    admin.manage(person.zid, remove_passkey=passkey.id).expect()
    assert (api.verify(other.token).outcome, app.is_dead(tokens)) == (ENDED, True)
    assert strength(told(app, person)) == CODE


def test_a_change_of_credential_makes_no_evidence_newer(clock, api, admin, app):
    passkey = Authenticator(api).add_to(admin)
    clock.shift(3600)
    changed = admin.changed().changed()
    assert (strength(claims := told(app, changed)), claims["auth_time"]) == (PASSKEY, START)
    assert app.next_step(changed.token, max_age="600") == "login"
    assert changed.post("admin/invitations", {}).outcome == (401, "SIGN_IN_AGAIN")
    confirmed = {"passkey": passkey.sign("confirm", changed.token)} | new_credential()
    again = changed.using(changed.post("equation-change", confirmed))
    assert (strength(claims := told(app, again)), claims["auth_time"]) == (PASSKEY, START + 3600)


def test_beginning_an_app_spends_what_confirmed_it(api, person):
    totp = Totp(person)
    passkey = Authenticator(api).add_to(person, otp=totp.backup_codes[0])
    for proof in ({"otp": totp.backup_codes[1]}, {"passkey": passkey.sign("confirm", person.token)}):
        assert [person.confirmed("totp", **proof).status for _ in range(2)] == [200, 401]


def test_a_session_that_removes_all_that_it_showed_ends(api, person):
    Authenticator(api).add_to(person)
    passkey = Authenticator(api).add_to(person)
    own = person.using(passkey.login())
    passkey.remove_from(own, by=passkey).expect()
    assert api.verify(own.token).outcome == ENDED


def test_the_session_of_a_passkey_sign_up_goes_with_that_passkey(api, app):
    passkey = Authenticator(api)
    lost = passkey.sign_up()
    tokens = app.tokens(lost.token)
    passkey.remove_from(lost.using(lost.login())).expect()
    assert (api.verify(lost.token).outcome, app.is_dead(tokens)) == (ENDED, True)


def test_an_app_that_is_half_set_up_goes_with_the_passkey_that_confirmed_it(api, admin, person):
    passkey = Authenticator(api).add_to(person)
    secret = person.post("totp", {"passkey": passkey.sign("confirm", person.token)}).expect()["secret"]
    admin.manage(person.zid, remove_passkey=passkey.id).expect()
    assert person.post("totp/confirm", {"otp": Totp.code_of(secret)}).outcome == (400, "INVALID_REQUEST")


def test_evidence_does_not_pile_up(api, person):
    for _ in range(3):
        Authenticator(api).add_to(person).remove_from(person).expect()
    (row,) = [item for item in aws.items(api.stack) if item["pk"]["S"] == f"SESSION#{person.zid}"]
    assert row["notes"]["S"].count("at_ms") == 1
