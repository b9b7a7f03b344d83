"""The rows that came with release 0.2.0, across an upgrade and a rollback."""

import pytest

from support.factors import Authenticator, Totp
from support.oidc import SIGNED_OUT_URI, App
from zeq_auth.protocol.chain import Row, check_chain

pytestmark = pytest.mark.full


@pytest.fixture(params=["second-today", "today-second"])
def turns(request, clock, releases):
    """The release that writes, and the one that then reads."""
    return [getattr(releases, name) for name in request.param.split("-")]


def test_second_factors_are_still_asked_for_and_what_was_spent_stays_spent(turns, clock):
    writer, reader = turns
    api = writer()
    person = api.register()
    totp = Totp(person)
    passkey = Authenticator(api, counts=True).add_to(person, otp=totp.backup_codes[0])
    passkey.login().expect()
    reader()
    assert person.login().outcome == (401, "SECOND_FACTOR_REQUIRED")
    for spent in (totp.code(), totp.backup_codes[0]):
        assert person.login_with(otp=spent).status == 401
    for fresh in (totp.code(1), totp.backup_codes[1]):
        person.login_with(otp=fresh).expect()
    assert passkey.login().expect()["zid"] == person.zid
    passkey.counter = 0
    assert passkey.login().status == 401


def test_a_session_that_may_only_enrol_enrols(turns):
    writer, reader = turns
    api = writer(SecondFactor="everyone")
    person = api.register()
    reader(SecondFactor="everyone")
    assert api.verify(person.token).outcome == (401, "ENROLMENT_REQUIRED")
    Totp(person)
    api.verify(person.token).expect()


def test_profiles_invitations_and_the_admin_log_go_on(turns):
    writer, reader = turns
    api = writer()
    admin = api.register()
    spent, waiting, revoked = (
        admin.invite(username=name, groups=["staff"]) for name in ("ann", "bob", "cyd")
    )
    ann = api.register(invitation=spent["invitation"])
    admin.delete(f"admin/invitations/{revoked['id']}").expect()
    before = admin.get("admin/log").expect()["rows"]
    reader()
    assert {api.try_register(invitation=each["invitation"]).status for each in (spent, revoked)} == {403}
    bob = api.register(invitation=waiting["invitation"])
    assert admin.manage(bob.zid, username="ann").status == 409
    staff = admin.get("admin/accounts?group=staff").expect()["accounts"]
    assert {each["username"]: each["zid"] for each in staff} == {"ann": ann.zid, "bob": bob.zid}
    admin.manage("bob", suspended=True).expect()
    log = admin.get("admin/log").expect()
    assert log["rows"][: len(before)] == before
    head = check_chain([Row.parse(row) for row in log["rows"]], "admin-log", log["public_key"])
    assert head.seq >= len(before)


def test_a_clients_rules_and_its_sign_outs_hold(turns):
    writer, reader = turns
    api = writer()
    admin, outsider = api.register(), api.register()
    admin.manage(admin.zid, groups=["staff"]).expect()
    app = App(admin, allowed_groups=["staff"], post_logout_redirect_uris=[SIGNED_OUT_URI])
    token = admin.login().expect()["token"]
    live, ended = app.tokens(admin.token), app.tokens(token)
    app.sign_out(token, ended["id_token"]).expect(302)
    reader()
    assert (app.is_dead(live), app.is_dead(ended)) == (False, True)
    assert app.sent_to(outsider.token)["error"] == "access_denied"
