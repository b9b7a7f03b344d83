"""A new account that takes an old one's place."""

import os

import pytest

from support import aws
from support.api import NO_LIMITS, V3, Person, new_credential, zid_of
from support.factors import Authenticator, Totp
from support.oidc import SIGNED_OUT_URI, App

pytestmark = pytest.mark.usefixtures("quick_scrypt", "clock")
PROFILE = {"email": "ann@example.com", "username": "ann", "groups": ["staff"]}
SCOPE = "openid profile email groups"
CLOSED = (403, "REGISTRATION_CLOSED")


@pytest.fixture
def api(deploy):
    return deploy(**NO_LIMITS, Succession="true")


@pytest.fixture
def old(api, admin):
    return api.register(invitation=admin.invite(**PROFILE)["invitation"], display_name="Ann")


def link(admin, name, **fields):
    return {"invitation": admin.invite(succeeds=name, **fields)["invitation"], "display_name": None}


def test_it_is_off_by_default(deploy):
    api = deploy()
    admin, person = api.register(), api.register()
    for body in ({"succeeds": person.zid}, {"subject": "abc"}):
        assert admin.post("admin/invitations", body).outcome == (403, "SUCCESSION_OFF")


def test_the_subject_profile_and_groups_move_and_nothing_else(api, admin, old):
    app = App(admin, allowed_groups=["staff"])
    admin.manage(old.zid, add_credits=5).expect()
    before = app.claims(app.tokens(old.with_recovery().token, scope=SCOPE)["id_token"])
    Totp(old)
    new = api.register(**link(admin, "ann@example.com"))

    account = new.get("account").json
    assert {name: account[name] for name in PROFILE} == PROFILE
    assert (account["display_name"], account["machine"]["credits"]) == ("Ann", 1287)
    assert (account["recovery_set"], account["factors"]["totp"], new.get("grants")["grants"]) == (
        False,
        False,
        [],
    )
    tokens = app.tokens(new.token, scope=SCOPE)
    after = app.claims(tokens["id_token"])
    assert all(
        before[name] == after[name] for name in ("sub", "name", "email", "preferred_username", "groups")
    )
    assert {
        account["subject"],
        new.login()["subject"],
        api.verify(new.token)["subject"],
        admin.get("admin/accounts?q=ann")["accounts"][0]["subject"],
        *(api.authorizer(each)["context"]["subject"] for each in (new.token, new.api_key)),
        app.userinfo(tokens["access_token"])["sub"],
        *(app.introspect(tokens[each])["sub"] for each in ("access_token", "refresh_token")),
    } == {old.zid}
    listed = admin.get("admin/accounts")
    assert ([each["zid"] for each in listed["accounts"]], listed["total"]) == ([new.zid, admin.zid], 2)
    assert admin.get("admin/accounts/ann")["predecessor"] == old.zid


def test_the_old_account_is_closed_for_good_and_its_chain_and_the_log_say_so(api, admin, old):
    old, app = old.with_recovery().changed(), App(admin)
    key, tokens = Authenticator(api).add_to(old), app.tokens(old.token)
    invitation = admin.invite(succeeds=old.zid)
    new = api.register(invitation=invitation["invitation"])

    refused = (
        old.login(),
        api.login(zid_of(old.hash), old.hash),
        key.login(),
        api.verify(old.token),
        api.prove(old.api_key),
    )
    assert {each.status for each in (*refused, api.reissue(old.zid, new_credential()))} == {401}
    assert app.is_dead(tokens)
    assert api.try_register({"equation_hash": old.hash, "equation_salt": old.salt}).outcome == (
        409,
        "ZID_TAKEN",
    )
    assert old.events()[-2:] == ["successor_invited", "succeeded"]
    assert admin.log()[-1] == (
        "successor_joined",
        {"by": new.zid, "target": invitation["id"], "succeeds": old.zid},
    )
    api.work()
    assert {pk for pk, _ in aws.lasting_items(api.stack) if old.zid in pk.upper()} == {
        f"ID#{old.zid}",
        f"SUBJECT#{old.zid.lower()}",
        f"OUTBOX#receipt#{old.zid}",
    } | {pk for pk, _ in aws.lasting_items(api.stack) if pk.startswith("LOCK#") and old.zid in pk}


def test_stand_ins_stay_as_they_were_down_a_line_of_successors(api, admin, person):
    app, now = App(admin), person
    before = app.userinfo(app.tokens(person.token, scope=SCOPE)["access_token"]).json
    for _ in range(2):
        now = api.register(**link(admin, now.zid))
        assert app.userinfo(app.tokens(now.token, scope=SCOPE)["access_token"]).json == before
    assert admin.manage(person.zid, suspended=True)["successor"] == now.zid


@pytest.mark.full
def test_any_request_about_the_closed_zid_names_the_live_one(api, admin, old):
    old = old.changed()
    new = api.register(**link(admin, old.zid))
    for name in (old.zid, old.zid.lower(), zid_of(old.hash)):
        route = f"admin/accounts/{name}"
        replies = admin.get(route), admin.post(route, {"suspended": True}), admin.delete(route)
        replies += (admin.post("admin/invitations", {"succeeds": name}),)
        assert {(each.outcome, each["successor"]) for each in replies} == {((409, "SUCCEEDED"), new.zid)}
    assert [each["zid"] for each in admin.get(f"admin/accounts?q={old.zid}")["accounts"]] == [new.zid]
    admin.delete(f"admin/accounts/{new.zid}").expect()
    assert admin.manage(old.zid, suspended=True).status == 404


def test_a_hint_finds_the_successor_at_sign_in_and_at_sign_out(api, admin, old):
    app = App(admin, post_logout_redirect_uris=[SIGNED_OUT_URI])
    stale = app.tokens(old.token)["id_token"]
    new = api.register(**link(admin, old.zid))
    tokens = app.tokens(new.token)
    app.sign_out(None, stale).expect(302)
    assert new.events() == ["register"]
    assert "code" in app.sent_to(new.token, id_token_hint=tokens["id_token"], prompt="none")
    assert app.sign_out(None, tokens["id_token"]).headers["location"].startswith(SIGNED_OUT_URI)
    assert (api.verify(new.token).status, app.is_dead(tokens)) == (401, True)


@pytest.mark.full
def test_any_way_of_signing_up_will_do_and_a_v1_account_can_be_succeeded(api, admin):
    v1 = api.register_v1()
    first = api.register(**link(admin, v1["zid"]), passkey=Authenticator(api).create("signup"))
    assert api.verify(v1["token"]).status == 401
    assert api.register(3, **link(admin, first.zid)).get("account")["subject"] == v1["zid"]


def _promoted_and_demoted(admin, old):
    admin.manage(old.zid, role="admin").expect()
    admin.manage(old.zid, role="user").expect()


def _suspended_and_restored(admin, old):
    admin.manage(old.zid, suspended=True).expect()
    admin.manage(old.zid, suspended=False).expect()


ENDINGS = {
    "signs in": lambda admin, old: old.login().expect(),
    "signs in with a passkey": lambda admin, old: Authenticator(old.api).add_to(old).login().expect(),
    "changes the credential": lambda admin, old: old.changed(),
    "recovers": lambda admin, old: old.with_recovery().reissued(),
    "is suspended": _suspended_and_restored,
    "is promoted": _promoted_and_demoted,
    "is deleted": lambda admin, old: admin.delete(f"admin/accounts/{old.zid}").expect(),
    "gets a newer invitation": lambda admin, old: link(admin, old.zid),
}


@pytest.mark.full
@pytest.mark.parametrize("ending", ENDINGS)
def test_the_invitation_dies_for_good_if_the_old_account(api, admin, old, ending):
    made = admin.invite(succeeds=old.zid)
    ENDINGS[ending](admin, old)
    assert api.try_register(invitation=made["invitation"]).outcome == CLOSED
    assert api.post(f"{V3}/invitation", {"invitation": made["invitation"]})["reason"] == "revoked"
    assert admin.post(f"admin/invitations/{made['id']}/send").outcome == (400, "INVALID_REQUEST")


def test_a_v1_sign_in_kills_it_too(api, admin):
    invitation = link(admin, api.register_v1("x + 1")["zid"])
    api.post("/auth/login", {"equation": "x + 1"}).expect()
    assert api.try_register(**invitation).outcome == CLOSED


def test_its_page_is_told_at_once_and_what_is_no_sign_in_leaves_it_alive(api, admin, old):
    Totp(old)
    made = admin.invite(succeeds="ann")
    assert old.get("account")["succession"]["invitation_id"] == made["id"]
    assert admin.get("admin/accounts/ann")["succession"]["expires_at"] == made["expires_at"]
    assert (old.login().outcome, api.login(old.zid, "0" * 64).status) == (
        (401, "SECOND_FACTOR_REQUIRED"),
        401,
    )
    App(admin).tokens(old.token)
    assert api.post(f"{V3}/invitation", {"invitation": made["invitation"]})["successor"] is True
    admin.delete(f"admin/invitations/{made['id']}").expect()
    assert old.get("account")["succession"] is None


@pytest.mark.full
@pytest.mark.parametrize("change", [{"role": "user"}, {"suspended": True}])
def test_it_dies_when_its_maker_stops_being_an_admin_and_so_does_one_with_a_subject(
    clock, api, admin, old, change
):
    maker = api.register(invitation=admin.invite(role="admin")["invitation"])
    made = [maker.invite(**fields, days=1) for fields in ({"succeeds": "ann"}, {"subject": "abc"})]
    admin.manage(maker.zid, **change).expect()
    admin.manage(maker.zid, role="admin", suspended=False).expect()
    for _ in ("at once", "and it does not become one that has only expired"):
        assert {api.try_register(invitation=each["invitation"])["reason"] for each in made} == {"revoked"}
        clock.shift(86400)


def test_turning_succession_off_stops_the_links_and_leaves_the_subjects(api, admin, person, old):
    new = api.register(**link(admin, person.zid))
    codes = [admin.invite(**fields)["invitation"] for fields in ({"succeeds": "ann"}, {"subject": "abc"})]
    os.environ["SUCCESSION"] = "false"
    assert {api.try_register(invitation=code).outcome for code in codes} == {CLOSED}
    assert "is paused" in api.try_register(invitation=codes[0])["error"]
    assert sum(each["paused"] for each in admin.get("admin/invitations")["invitations"]) == 2
    assert new.login()["subject"] == person.zid


def test_it_is_fixed_to_a_zid_and_takes_the_profile_as_it_is_at_its_use(api, admin, person, old):
    invitation = link(admin, "ann@example.com", email="ANN@example.com")
    admin.manage(old.zid, email="lee@example.com", groups=[]).expect()
    admin.manage(person.zid, email="ann@example.com").expect()
    assert api.post(f"{V3}/invitation", invitation)["email"] == "lee@example.com"
    account = api.register(**invitation).get("account")
    assert (account["subject"], account["email"], account["groups"]) == (old.zid, "lee@example.com", [])
    assert admin.get("admin/accounts/ann@example.com")["zid"] == person.zid


def test_who_can_have_no_successor_and_what_cannot_go_with_one(api, admin, old):
    other = api.register(invitation=admin.invite(role="admin")["invitation"])
    for body, outcome, words in (
        ({"succeeds": admin.zid}, 403, "genesis admin has no successor"),
        ({"succeeds": other.zid}, 403, "Take the role away"),
        ({"succeeds": "nobody"}, 404, "No account"),
        ({"succeeds": " "}, 400, "empty"),
        ({"succeeds": "ann", "subject": "abc"}, 400, "not both"),
        ({"succeeds": "ann", "email": "bo@example.com", "groups": ["x"]}, 400, "email and groups"),
        ({"succeeds": "ann", "username": "bo"}, 400, "username"),
    ):
        reply = admin.post("admin/invitations", body)
        assert (reply.status, words in reply["error"]) == (outcome, True), body
    admin.manage(other.zid, role="user").expect()
    assert api.register(**link(admin, other.zid)).role == "user"


@pytest.mark.full
def test_an_older_releases_changes_are_seen_at_its_use(api, admin):
    """It knows nothing of the invitation, and changes only its own fields."""
    for change in (
        {"last_seen_at": 1_800_000_001},
        {"role": "admin"},
        {"admin_term": 1},
        {"suspended": True},
    ):
        account = api.register()
        invitation = link(admin, account.zid)
        aws.edit_record(api.stack, f"ID#{account.zid}", **change)
        assert api.try_register(**invitation).outcome == CLOSED


def test_a_suspension_carries_over_and_the_new_credential_works_once_it_is_lifted(api, admin, old):
    admin.manage(old.zid, suspended=True).expect()
    invitation, credential = link(admin, old.zid), new_credential()
    assert api.post(f"{V3}/invitation", invitation)["suspended"] is True
    reply = api.try_register(credential, **invitation).expect(201)
    new = Person.of(api, credential, reply)
    assert (reply["suspended"], api.verify(new.token).status) == (True, 401)
    assert {new.login().outcome, api.prove(new.api_key).outcome} == {(403, "ACCOUNT_SUSPENDED")}
    admin.manage("ann", suspended=False).expect()
    assert (new.login()["subject"], api.verify(new.token).status) == (old.zid, 401)


def test_a_registration_that_fails_closes_nothing(api, admin, person, old):
    invitation = link(admin, old.zid)
    assert (
        api.try_register({"equation_hash": person.hash, "equation_salt": person.salt}, **invitation).status
        == 409
    )
    assert api.verify(old.token).status == 200
    api.register(**invitation)
    assert api.try_register(**invitation)["reason"] == "spent"


@pytest.mark.full
def test_a_rescuer_who_is_also_a_successor_is_logged_as_both(deploy):
    api = deploy(Succession="true", RescueCode="r" * 16)
    admin, old = api.register(), api.register()
    api.register(**link(admin, old.zid), genesis_code="r" * 16)
    assert [event for event, _ in admin.log()[1:]] == ["successor_joined", "rescue"]
