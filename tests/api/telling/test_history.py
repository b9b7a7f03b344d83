import random
from itertools import count

import pytest

from support import aws
from support.api import V3, WRONG, new_credential, zid_of
from support.factors import Totp
from support.oidc import CHALLENGE, VERIFIER, App
from support.providers.browser import Browser
from support.providers.plain import Provider
from support.providers.steps import link, local_key, switch
from zeq_auth.service.accounts import remains
from zeq_auth.service.history import reading

NOBODY = "ZEQ07000000001"


def entries(reader, route="admin/sign-ins?"):
    found, after = [], ""
    for _ in range(100):
        page = reader.get(route + after).expect()
        found += page["sign_ins"]
        if page["next"] is None:
            return found
        after = f"&after={page['next']}"
    raise AssertionError("It has no end.")


@pytest.fixture
def after(clock, admin):
    def new_entries(step):
        clock.shift(1)
        newest = admin.get("admin/sign-ins")["sign_ins"][0]["id"]
        step()
        found = [each for each in admin.get("admin/sign-ins")["sign_ins"] if each["id"] > newest]
        return [(each["zid"], "+".join(each["how"]), each["reason"], each["provider"]) for each in found]

    return new_entries


def rows(api):
    return [item for (pk, _), item in aws.lasting_items(api.stack).items() if pk.startswith("HISTORY#")]


def test_an_entry_says_who_when_how_from_where_and_to_what(clock, api, admin, person, app):
    admin.manage(person.zid, email="ann@example.com").expect()
    clock.shift(1)
    person.login(ip="2001:db8::7", headers={"User-Agent": "<b>Fox\u00e9" + "x" * 300}).expect()
    clock.shift(1)
    app.code(person.token)
    to_app, login, _ = entries(admin, "admin/sign-ins?zid=ann@example.com")
    assert login | {"id": None} == {
        "id": None,
        "at": "2027-01-15T08:00:01Z",
        "zid": person.zid,
        "display_name": "Test",
        "email": "ann@example.com",
        "outcome": "signed_in",
        "reason": None,
        "how": ["credential"],
        "provider": None,
        "client_id": None,
        "client_name": None,
        "address": "2001:db8::/64",
        "user_agent": "<b>Fox?" + "x" * 193,
    }
    assert (to_app["client_id"], to_app["client_name"], to_app["address"]) == (app.id, "Ledger", "192.0.2.1")
    # Their own, whoever they ask for.
    assert entries(person, f"sign-ins?zid={admin.zid}")[:2] == [to_app, login]
    assert {each["zid"] for each in entries(person, f"sign-ins?client_id={app.id}")} == {person.zid}


@pytest.mark.full
@pytest.mark.usefixtures("quick_scrypt")
def test_each_way_and_each_refusal_is_one_entry(clock, api, admin, person, after):
    zid, key = person.zid, local_key(api).add_to(person.with_recovery())
    code = person.post("command-code", {"code_challenge": CHALLENGE})["code"]
    command = f"{V3}/command-login", {"code": code, "code_verifier": VERIFIER}
    assert after(lambda: api.post(*command))[0][:3] == (zid, "command+credential+passkey", None)
    for step, *expected in (
        (lambda: api.post(*command), zid, "command", "INVALID_TICKET"),
        (key.login, zid, "passkey", None),
        (lambda: key.login(host="elsewhere.example"), zid, "passkey", "INVALID_PASSKEY"),
        (local_key(api).login, None, "passkey", "UNKNOWN_PASSKEY"),
        (lambda: api.login(zid, WRONG), zid, "credential", "INVALID_CREDENTIALS"),
        (lambda: api.login(NOBODY, WRONG), None, "credential", "INVALID_CREDENTIALS"),
        (
            lambda: api.reissue(zid, new_credential(), "not the password"),
            zid,
            "recovery",
            "INVALID_CREDENTIALS",
        ),
    ):
        assert after(step) == [(*expected, None)]
    assert after(lambda: person.confirmed("rotate-key", candidate_hash=WRONG).expect(401)) == []
    changed = []
    assert after(lambda: changed.append(person.changed())) == []
    (person,) = changed
    assert after(lambda: api.login(zid_of(person.hash), WRONG))[0][0] == zid
    totp = Totp(person)
    for step, *expected in (
        (person.login, "credential", "SECOND_FACTOR_REQUIRED"),
        (lambda: person.login_with(otp="wrong"), "credential+code", "INVALID_OTP"),
        (lambda: person.login_with(otp=totp.backup_codes[0]), "credential+code", None),
        (lambda: admin.manage(zid, suspended=True) and key.login(), "passkey", "ACCOUNT_SUSPENDED"),
        (lambda: person.login_with(otp=totp.backup_codes[1]), "credential+code", "ACCOUNT_SUSPENDED"),
    ):
        assert after(step) == [(zid, *expected, None)]
    assert [each["reason"] for each in entries(admin, "admin/sign-ins?outcome=interrupted")] == [
        "SECOND_FACTOR_REQUIRED"
    ]
    other = api.register().with_recovery()
    assert after(other.reissued) == [(other.zid, "recovery", None, None)]
    for _ in range(5):
        api.login(other.zid, WRONG)
    assert after(other.login) == [(other.zid, "credential", "ACCOUNT_LOCKED", None)]


@pytest.mark.full
def test_v1_and_providers_are_in_it_too(api, admin, person, app, after):
    old = api.register_v1("x + 1")["zid"]
    for body, *expected in (
        ({"equation": "x + 1"}, old, "credential", None),
        ({"equation": "x + 2"}, None, "credential", "INVALID_CREDENTIALS"),
        ({"equation": "x + 2", "zid": old}, old, "credential", "INVALID_CREDENTIALS"),
    ):
        assert after(lambda body=body: api.post("/auth/login", body)) == [(*expected, None)]
    with Provider() as provider:
        corp, browser, zid = provider.add_to(admin).sign_in("ada"), Browser(api), person.zid
        assert after(lambda: browser.trip(corp)) == [(None, "provider", "REGISTRATION_CLOSED", "corp")]
        assert after(lambda: link(person, corp)) == []
        assert after(lambda: Browser(api, admin).trip(corp, purpose="link", candidate_hash=admin.hash)) == []
        assert after(lambda: browser.trip(corp)) == [(zid, "provider", None, "corp")]
        assert after(lambda: app.code(browser.person().token)) == [(zid, "provider", None, "corp")]
        totp, trips = Totp(person), []
        assert after(lambda: trips.append(browser.trip(corp))) == [
            (zid, "provider", "SECOND_FACTOR_REQUIRED", "corp")
        ]
        for otp, reason in (("wrong", "INVALID_OTP"), (totp.backup_codes[0], None)):
            body = {"provider_ticket": trips[0].fragment["ticket"], "otp": otp}
            assert after(lambda body=body: browser.post("provider-login", body)) == [
                (zid, "provider+code", reason, "corp")
            ]
        admin.manage(zid, suspended=True).expect()
        assert after(lambda: browser.trip(corp)) == [(zid, "provider", "ACCOUNT_SUSPENDED", "corp")]


def test_an_applications_refusal_is_there_once_a_minute(clock, admin, person):
    app = App(admin, allowed_groups=["staff"])
    for seconds, prompt in ((0, "none"), (1, None), (60, None)):
        clock.shift(seconds)
        assert app.sent_to(person.token, prompt=prompt)["error"] == "access_denied"
    found = entries(admin, f"admin/sign-ins?client_id={app.id}&outcome=refused")
    assert [(each["zid"], each["reason"]) for each in found] == [(person.zid, "NOT_IN_GROUPS")] * 2


def test_an_unknown_zid_costs_the_same_and_is_not_kept(api, admin, person):
    def work(zid):
        with aws.recorded_calls() as calls:
            api.login(zid, WRONG).expect(401)
        return [(call.operation, len(call.parameters.get("TransactItems", []))) for call in calls]

    work(NOBODY)
    assert work(person.zid) == work(NOBODY)
    assert NOBODY not in str(rows(api))


@pytest.mark.full
@pytest.mark.parametrize("by_succession", [False, True])
def test_it_goes_with_the_account(clock, api, admin, person, app, monkeypatch, by_succession):
    monkeypatch.setattr(remains, "_PAGE_ROWS", 2)
    monkeypatch.setattr(remains, "_MOST_PAGES", 2)
    for _ in range(3):
        app.code(person.login(ip="203.0.113.9")["token"])
        api.login(person.zid, WRONG, ip="203.0.113.9")
    App(admin, allowed_groups=["staff"]).sent_to(person.token)
    if by_succession:
        api.register(invitation=admin.invite(succeeds=person.zid)["invitation"])
    else:
        admin.delete(f"admin/accounts/{person.zid}").expect()
    assert len(entries(admin)) == 1 + by_succession
    api.work()
    person.login().expect(401)
    left = [key for key in aws.lasting_items(api.stack) if key[0].startswith(("SESSION", "GRANT", "STAY"))]
    assert not any(each in str([rows(api), left]) for each in (person.zid, "203.0.113.9"))
    assert len(entries(admin)) == 2 + by_succession


def test_it_is_kept_for_the_days_that_the_operator_has_set(clock, api, admin, person, app):
    assert {int(each["ttl"]["N"]) for each in rows(api)} == {1_800_000_000 + 30 * 86400}
    clock.shift(86401)
    person.login().expect()
    switch(SIGN_IN_HISTORY_DAYS="1")
    assert (len(entries(admin)), admin.get("admin/sign-ins")["days"]) == (1, 1)
    switch(SIGN_IN_HISTORY_DAYS="0")
    before = rows(api)
    app.code(person.login()["token"])
    api.login(person.zid, WRONG).expect(401)
    local_key(api).login().expect(401)
    assert (rows(api), entries(admin), entries(person, "sign-ins?")) == (before, [], [])


@pytest.mark.full
def test_pages_give_each_entry_once_in_order_under_every_filter(clock, api, admin, person, app, monkeypatch):
    monkeypatch.setattr(reading, "_PAGE_ENTRIES", 12)
    monkeypatch.setattr(reading, "_FROM_EACH_SHARD", 2)
    monkeypatch.setattr(reading, "_MOST_LOOKED_AT", 20)
    chance, strangers, made = random.Random(20), count(1000), []
    for _ in range(90):
        clock.shift(1)
        who, kind = chance.choice([admin, person]), chance.choice(["login", "app", "nobody"])
        if kind == "nobody":
            api.login(f"ZEQ0700000{next(strangers)}", WRONG)
        else:
            who.login() if kind == "login" else app.code(who.token)
        made.insert(0, (None if kind == "nobody" else who.zid, app.id if kind == "app" else None))
    for query, wanted in {
        "": made,
        "outcome=refused": [each for each in made if not each[0]],
        "outcome=signed_in": [each for each in made if each[0]],
        f"client_id={app.id}": [each for each in made if each[1]],
        f"zid={person.zid}": [each for each in made if each[0] == person.zid],
        f"zid={person.zid}&client_id={app.id}": [each for each in made if each == (person.zid, app.id)],
    }.items():
        found = [
            each for each in entries(admin, f"admin/sign-ins?{query}") if each["at"] > "2027-01-15T08:00:00Z"
        ]
        assert [(each["zid"], each["client_id"]) for each in found] == wanted, query


@pytest.mark.parametrize("query", ["outcome=good", "client_id=all", "after=0", "zid="])
def test_a_filter_that_means_nothing_is_an_error_and_never_everyone(admin, query):
    assert admin.get(f"admin/sign-ins?{query}").status == (404 if query == "zid=" else 400)
