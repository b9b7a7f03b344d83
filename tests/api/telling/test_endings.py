"""Whatever ends a person's access to an application tells it, and nothing else does."""

from dataclasses import replace

import jwt
import pytest

from support import aws
from support.api import V3
from support.factors import Totp, demand
from support.oidc import App
from support.providers.browser import Browser
from support.providers.plain import Provider
from support.providers.steps import change, link, local_key, switch
from support.receivers import ISSUER
from zeq_auth.service.telling import stays


def outcomes(admin, zid, *fields):
    listed = admin.get(f"admin/accounts/{zid}/logouts").expect()["logouts"]
    return [tuple(each[name] for name in fields) for each in listed]


def succeed(admin, person, app):
    admin.api.register(invitation=admin.invite(succeeds=person.zid)["invitation"])


EVERYWHERE = {
    "all": ("signed_out", lambda admin, person, app: person.post("logout", {"all": True}).expect()),
    "admin": ("signed_out", lambda admin, person, app: admin.manage(person.zid, sign_out=True).expect()),
    "suspension": ("suspended", lambda admin, person, app: admin.manage(person.zid, suspended=True).expect()),
    "erasure": ("deleted", lambda admin, person, app: admin.delete(f"admin/accounts/{person.zid}").expect()),
    "deletion": ("deleted", lambda admin, person, app: person.confirmed("delete-account").expect()),
    "succession": ("succeeded", succeed),
    "change": ("signed_out", lambda admin, person, app: person.changed()),
    "reissue": ("signed_out", lambda admin, person, app: person.with_recovery().reissued()),
    "an app": ("signed_out", lambda admin, person, app: Totp(person)),
    "consent": ("consent_withdrawn", lambda admin, person, app: person.delete(f"grants/{app.id}").expect()),
    "group": ("groups", lambda admin, person, app: admin.manage(person.zid, groups=["other"]).expect()),
}
FOR_EVERYONE = {
    "its group": ("groups", lambda admin, person, app: app.change(allowed_groups=["bosses"])),
    "factor": ("sign_in_again", lambda admin, person, app: app.change(require_second_factor=True)),
    "grants": (
        "application_changed",
        lambda admin, person, app: app.change(grant_types=["client_credentials"]),
    ),
    "gone": (
        "application_changed",
        lambda admin, person, app: admin.delete(f"admin/clients/{app.id}").expect(),
    ),
}
ENDINGS = EVERYWHERE | FOR_EVERYONE


@pytest.mark.usefixtures("quick_scrypt")
@pytest.mark.parametrize(
    "name", [each if each == "suspension" else pytest.param(each, marks=pytest.mark.full) for each in ENDINGS]
)
def test_each_ending_sends_one_token_for_each_sid_and_only_once(admin, person, app, enter, told, name):
    why, end = ENDINGS[name]
    admin.manage(person.zid, groups=["staff"]).expect()
    app.change(allowed_groups=["staff"])
    sids = sorted({enter(person), enter(person), enter(person.using(person.login()))})
    assert (len(sids), told()) == (2, [])
    end(admin, person, app)
    assert told() == sids
    assert outcomes(admin, person.zid, "name", "why", "sessions", "told", "state") == [
        ("Ledger", why, 2, 2, "sent")
    ]
    admin.manage(person.zid, sign_out=True)
    assert told() == []


@pytest.mark.full
@pytest.mark.usefixtures("quick_scrypt")
@pytest.mark.parametrize("name", EVERYWHERE)
def test_a_session_from_before_the_address_gets_sub_alone_once(admin, person, receiver, enter, name):
    why, end = EVERYWHERE[name]
    admin.manage(person.zid, groups=["staff"]).expect()
    app = App(admin, allowed_groups=["staff"])
    enter(person, app)
    app.change(backchannel_logout_uri=receiver.logout_uri)
    admin.manage(person.zid, username="ann").expect()
    admin.api.work()
    assert receiver.logouts() == []
    end(admin, person, app)
    admin.api.work()
    assert [(each["sub"], "sid" in each) for each in receiver.logouts()] == [(person.zid, False)]
    admin.manage(person.zid, sign_out=True)
    admin.api.work()
    assert (receiver.logouts(), outcomes(admin, person.zid, "why")) == ([], [(why,)])


def test_only_a_browser_from_before_the_address_signs_out_by_sub_alone(
    clock, admin, person, receiver, enter, told
):
    app = App(admin)
    enter(person, app)
    app.change(backchannel_logout_uri=receiver.logout_uri)
    clock.shift(5)
    later = person.using(person.login())
    sid = enter(later, app)
    later.post("logout").expect()
    assert told() == [sid]
    person.post("logout").expect()
    assert told() == ["sub alone"]


def session_id(person):
    return next(each["session_id"] for each in person.get("account")["sessions"] if each["current"])


def as_someone_else(admin, one, other, app):
    assert admin.login(headers={"Cookie": f"zeq_auth_token={one.token}"}).status == 200


ONE_BROWSER = {
    "plain": lambda admin, one, other, app: one.post("logout").expect(),
    "from another": lambda admin, one, other, app: other.post(
        "logout", {"session_id": session_id(one)}
    ).expect(),
    "admin": lambda admin, one, other, app: admin.manage(one.zid, end_session=session_id(one)).expect(),
    "application": lambda admin, one, other, app: app.sign_out(one.token, app.tokens(one.token)["id_token"]),
    "someone else": as_someone_else,
}


@pytest.mark.full
@pytest.mark.parametrize("name", ONE_BROWSER)
def test_one_browsers_sign_out_tells_each_of_its_applications_and_of_no_other_session(
    admin, person, app, receiver, enter, name
):
    second, other = App(admin, backchannel_logout_uri=receiver.logout_uri), person.using(person.login())
    sid, _, _, _ = enter(person), enter(person, second), enter(other), enter(admin)
    ONE_BROWSER[name](admin, person, other, app)
    admin.api.work()
    assert sorted((each["aud"], each["sid"]) for each in receiver.logouts()) == sorted(
        [(app.id, sid), (second.id, sid)]
    )


def test_a_plain_logout_leaves_refresh_tokens_but_not_a_code_that_nothing_would_end(person, app, told):
    tokens, code = app.tokens(person.token), app.code(person.token)
    person.post("logout").expect()
    assert len(told()) == 1
    assert (app.refresh(tokens["refresh_token"]).status, app.exchange(code).outcome) == (
        200,
        (400, "invalid_grant"),
    )


def test_the_token_is_as_the_specification_says_and_passes_for_no_other(api, admin, app, receiver, enter):
    person = api.register(invitation=admin.invite(subject="from-elsewhere")["invitation"])
    sid = enter(person)
    person.post("logout").expect()
    api.work()
    (request,) = receiver.take("logout")
    token = request.form["logout_token"]
    claims = app.claims(token, ISSUER)
    assert (len(claims.pop("jti")), claims.pop("exp") - claims.pop("iat")) == (32, 120)
    event = {"http://schemas.openid.net/event/backchannel-logout": {}}
    assert claims == {"iss": ISSUER, "aud": app.id, "sub": "from-elsewhere", "sid": sid, "events": event}
    assert jwt.get_unverified_header(token)["typ"] == "logout+jwt"
    assert request.headers["Content-Type"] == "application/x-www-form-urlencoded"
    assert (app.userinfo(token).status, app.introspect(token)["active"]) == (401, False)
    assert "logout=" in app.sign_out(person.login()["token"], token).headers["location"]
    metadata = api.get("/.well-known/openid-configuration")
    assert (
        metadata["backchannel_logout_supported"] is metadata["backchannel_logout_session_supported"] is True
    )


def test_what_ends_no_access_tells_nobody(admin, person, app, enter, told):
    enter(person)
    admin.manage(person.zid, groups=["staff"], email="ann@example.com", role="admin").expect()
    app.change(allowed_groups=["staff"], name="Journal")
    local_key(admin.api).add_to(person)
    person.login(headers={"Cookie": f"zeq_auth_token={person.token}"}).expect()
    assert (told(), outcomes(admin, person.zid, "why")) == ([], [])


@pytest.mark.full
def test_a_removed_passkey_ends_only_what_rested_on_it(admin, person, enter, told):
    key = local_key(admin.api).add_to(person)
    by_passkey, _ = enter(person.using(key.login())), enter(person.using(person.login()))
    admin.manage(person.zid, remove_passkey=key.id).expect()
    assert told() == [by_passkey]


@pytest.mark.full
def test_a_sign_in_before_the_worker_has_run_does_not_hide_the_ending(clock, person, app, enter, told):
    sid, cookie = enter(person), {"Cookie": f"zeq_auth_token={person.token}"}
    person.post("logout", {"all": True}).expect()
    again = person.using(person.login(headers=cookie))
    assert (enter(again), told()) == (sid, [sid])
    again.post("logout").expect()
    clock.shift(2)
    # Its later sign-ins are good, and are told of in their turn.
    later = person.using(person.login(headers=cookie))
    tokens = app.tokens(later.token)
    assert (told(), app.userinfo(tokens["access_token"]).status) == ([sid], 200)
    later.post("logout").expect()
    assert told() == [sid]


@pytest.mark.full
def test_a_stricter_parameter_tells_of_those_who_no_longer_meet_it(admin, person, enter, told):
    sid, _ = enter(admin), enter(person)
    assert told() == []
    demand("admins")
    assert (told(), told()) == ([sid], [])


@pytest.mark.full
@pytest.mark.parametrize("how", ["deleted", "off", "exclusive", "distrusted", "its group"])
def test_a_providers_rules_end_access_too(api, admin, person, app, enter, told, how):
    with Provider() as provider:
        corp = provider.add_to(admin, groups={"eng": "staff"}, trust_second_factor="always")
        link(person, corp.sign_in("ada", groups=["eng"]))
        app.change(allowed_groups=["staff"])
        by_password = enter(person.using(person.login()))
        strict = App(admin, backchannel_logout_uri=app.change(name="A")["backchannel_logout_uri"])
        strict.change(require_second_factor=True)
        through = enter(Browser(api).sign_in(corp), strict)
        assert told() == []
        {
            "deleted": lambda: admin.delete("admin/providers/corp").expect(),
            "off": lambda: switch(PROVIDERS="false"),
            "exclusive": lambda: change(admin, corp, exclusive=True),
            "distrusted": lambda: change(admin, corp, trust_second_factor="never"),
            "its group": lambda: Browser(api).sign_in(corp.sign_in("ada", groups=[])),
        }[how]()
    assert told() == [by_password if how in ("exclusive", "its group") else through]


@pytest.mark.full
def test_an_application_that_never_came_back_is_told_months_later(clock, admin, person, enter, told):
    sid = enter(person)
    clock.shift(300 * 86400)
    aws.rotate(admin.api.stack, "OIDC_KEY")
    admin.using(admin.login()).manage(person.zid, suspended=True).expect()
    assert told() == [sid]


@pytest.mark.full
def test_a_walk_that_is_too_long_for_one_attempt_is_continued(api, admin, app, enter, told, monkeypatch):
    monkeypatch.setattr(stays, "_PAGE_STAYS", 1)
    monkeypatch.setattr(stays, "_MOST_PAGES", 2)
    people = [api.register() for _ in range(3)]
    sids = [[enter(each.using(each.login())) for _ in range(3)] for each in people]
    admin.manage(people[0].zid, suspended=True).expect()
    assert (told(), outcomes(admin, people[0].zid, "sessions")) == (sorted(sids[0]), [(3,)])
    app.change(allowed_groups=["bosses"])
    assert told() == sorted(sids[1] + sids[2])


@pytest.mark.full
def test_a_person_with_500_live_sessions_is_suspended_in_one_small_write(api, admin, person, app, told):
    def suspension(someone):
        with aws.recorded_calls() as calls:
            admin.manage(someone.zid, suspended=True).expect()
        return [
            len(call.parameters.get("TransactItems", [])) for call in calls if "secret" not in call.operation
        ]

    app.change(trusted=True)
    sessions = [replace(person, token=person.login()["token"]) for _ in range(500)]
    for each in sessions:
        app.code(each.token)
    assert suspension(person) == suspension(api.register())
    assert api.get(f"{V3}/account", token=sessions[-1].token).status == 401
    assert (len(set(told())), outcomes(admin, person.zid, "sessions", "told")) == (500, [(500, 500)])
