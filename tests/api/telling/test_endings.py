"""Whatever ends a person's access to an application tells it, and nothing else does."""

import threading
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
from zeq_auth.service.telling import stays, unrecorded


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
@pytest.mark.parametrize("name", ENDINGS)
def test_a_session_from_before_the_address_gets_sub_alone_once(admin, person, receiver, enter, name):
    why, end = ENDINGS[name]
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
    ended = [(app.id, enter(person)), (second.id, enter(person, second))]
    enter(other), enter(admin)
    ONE_BROWSER[name](admin, person, other, app)
    admin.api.work()
    assert sorted((each["aud"], each["sid"]) for each in receiver.logouts()) == sorted(ended)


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
@pytest.mark.parametrize("how", ["everywhere", "plain", "consent"])
def test_coming_back_before_the_worker_has_run_hides_no_ending_and_revives_no_sid(
    clock, person, app, enter, told, how
):
    sid, cookie = enter(person), {"Cookie": f"zeq_auth_token={person.token}"}
    if how == "consent":
        person.delete(f"grants/{app.id}").expect()
    else:
        person.post("logout", {"all": how == "everywhere"}).expect()
        clock.shift(2)
        person = person.using(person.login(headers=cookie))
    tokens = app.tokens(person.token)
    later = app.claims(app.refresh(tokens["refresh_token"])["id_token"], ISSUER)["sid"]
    assert (told(), later != sid, later) == ([sid], True, enter(person))
    app.sign_out(None, tokens["id_token"]).expect(302)
    assert (told(), person.get("account").status) == ([later], 401)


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


@pytest.mark.full
@pytest.mark.parametrize("how", ["passkey", "role", "policy", "suspended before"])
def test_an_older_session_is_ended_when_it_may_have_lost_what_it_rested_on(
    clock, api, admin, person, receiver, enter, how, monkeypatch
):
    monkeypatch.setattr(unrecorded, "_MOST_PAGES", 1)
    app, key = App(admin), local_key(api).add_to(person)
    for each in (person, api.register()):
        enter(each, app)
    if how == "role":
        local_key(api).add_to(admin)
        demand("admins")
    admin.manage(person.zid, suspended=how == "suspended before", role="admin" if how == "policy" else "user")
    api.work()
    clock.shift(1)
    app.change(backchannel_logout_uri=receiver.logout_uri)
    {
        "passkey": lambda: admin.manage(person.zid, remove_passkey=key.id).expect(),
        "role": lambda: admin.manage(person.zid, role="admin").expect(),
        "policy": lambda: demand("admins"),
    }.get(how, lambda: None)()
    api.work()
    assert [(each["sub"], "sid" in each) for each in receiver.logouts()] == [(person.zid, False)]


@pytest.mark.full
def test_sub_alone_does_not_come_again_a_year_later(clock, admin, person, receiver, enter, told):
    app = App(admin, trusted=True)
    enter(person, app)
    app.change(backchannel_logout_uri=receiver.logout_uri)
    person.post("logout", {"all": True}).expect()
    assert told() == ["sub alone"]
    for _ in range(2):
        clock.shift(340 * 86400)
        enter(person.using(person.login()), app)
    admin.using(admin.login()).manage(person.zid, username="ann").expect()
    assert told() == []


def test_whoever_left_while_the_address_was_missing_is_told_of_when_it_is_back(
    admin, person, app, receiver, enter, told
):
    sid = enter(person)
    app.change(backchannel_logout_uri="")
    admin.manage(person.zid, suspended=True).expect()
    assert told() == []
    app.change(backchannel_logout_uri=receiver.logout_uri)
    assert told() == [sid, "sub alone"]


def test_a_second_sign_out_of_one_sitting_is_told_too(clock, admin, person, app, enter, told):
    cookie = {"Cookie": f"zeq_auth_token={person.token}"}
    admin.manage(person.zid, end_session=session_id(person)).expect()
    clock.shift(5)
    hint = app.tokens(person.login(headers=cookie)["token"])["id_token"]
    assert told() == []
    clock.shift(8 * 86400)
    app.sign_out(None, hint).expect(302)
    assert len(told()) == 1


def test_an_old_copy_of_a_cookie_cannot_sign_its_owner_out(admin, person, enter, told):
    old = {"Cookie": f"zeq_auth_token={person.token}"}
    enter(person.using(person.login(headers=old)))
    admin.login(headers=old).expect()
    assert told() == []


@pytest.mark.full
def test_a_live_session_does_not_wait_behind_a_years_stale_ones(clock, api, admin, person, receiver, enter):
    for _ in range(6):
        clock.shift(8 * 86400)
        live = enter(person.using(person.login()))
    heard, held = threading.Event(), []

    def answer(right):
        if live in receiver_sids():
            heard.set()
        else:
            held.append(heard.wait(14))
        return right

    def receiver_sids():
        tokens = [each.form["logout_token"] for each in receiver.got("logout")]
        return [jwt.decode(each, options={"verify_signature": False})["sid"] for each in tokens]

    receiver.faults["*"] = answer
    admin.using(admin.login()).manage(person.zid, suspended=True).expect()
    api.work()
    assert (len(receiver_sids()), live in receiver_sids()[:2], all(held)) == (6, True, True)


@pytest.mark.full
def test_a_deletion_leaves_no_record_of_any_application(api, admin, person, app, receiver, enter, told):
    older = App(admin)
    enter(person, older), enter(person)
    older.change(backchannel_logout_uri=receiver.logout_uri)
    app.change(backchannel_logout_uri="")
    admin.delete(f"admin/accounts/{person.zid}").expect()
    assert told() == ["sub alone"]
    assert sorted(outcomes(admin, person.zid, "state", "client_id", "failed_ids")) == [
        ("failed", app.id, []),
        ("sent", older.id, []),
    ]
    assert not [pk for pk, _ in aws.lasting_items(api.stack) if pk.startswith(("STAY", "EVICTED"))]
