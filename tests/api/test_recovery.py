import json
import os
import random

import pytest

from support import aws
from support.api import RECOVERY_PASSWORD, V3, WRONG, Person, new_credential, zid_of

REFUSED = (401, "INVALID_CREDENTIALS")
CONFIRMED_ROUTES = ["recovery-password", "equation-change", "rotate-key", "delete-account"]
replacements = pytest.mark.parametrize("replace", [Person.reissued, Person.changed])


@replacements
@pytest.mark.parametrize("version", [2, 3])
def test_a_new_credential_keeps_the_account_and_ends_all_that_came_before(api, person, replace, version):
    old, second_session = person.with_recovery(), person.login()["token"]
    api.prove(old.api_key).expect()
    new = replace(old, new_credential(version))
    assert (new.zid, new.publish_key, new.api_key[:19]) == (old.zid, old.publish_key, old.api_key[:19])
    assert api.verify(old.token).status == api.verify(second_session).status == 401
    assert api.prove(old.api_key).outcome == (401, "INVALID_API_KEY")
    assert api.prove(new.api_key)["credits"] == 1285
    salt = api.get(f"{V3}/salt/{new.zid}")
    assert (salt["salt"], salt["hash_version"]) == (new.salt, version)
    assert new.login().status == 200
    assert new.get("account")["recovery_set"]
    assert [old.login().status for _ in range(5)] == [401] * 5
    assert (new.login(device=old.device).status, new.login(device=new.device).status) == (429, 200)


@replacements
def test_only_the_newest_derived_zid_finds_the_account(api, person, replace):
    second = replace(person.with_recovery())
    assert api.login(zid_of(second.hash), second.hash)["zid"] == person.zid
    third = replace(second)
    assert third.get("account")["alias"] == zid_of(third.hash)
    assert api.login(zid_of(second.hash), second.hash).outcome == REFUSED
    assert api.login(zid_of(second.hash), third.hash).outcome == REFUSED
    assert api.try_register(equation_hash=second.hash).status == 409
    replace(third, new_credential(3))
    assert api.login(zid_of(third.hash), third.hash).outcome == REFUSED


def test_an_account_may_return_to_an_earlier_credential(api, person):
    second = person.changed()
    current = second.changed()
    for earlier in (second, second, person):
        current = current.changed(new_credential() | {"equation_hash": earlier.hash})
        assert api.login(zid_of(earlier.hash), earlier.hash)["zid"] == person.zid


def test_reissue_takes_the_alias(api, person):
    alias = zid_of(person.with_recovery().changed().hash)
    assert api.reissue(alias, new_credential())["zid"] == person.zid


def test_a_version_3_reissue_keeps_the_alias_that_it_named(api, person):
    old, credential = person.with_recovery().changed(), new_credential(3)
    alias = zid_of(old.hash)
    api.reissue(alias, credential).expect()
    assert api.login(alias, credential["equation_hash"])["zid"] == person.zid
    assert api.login(alias, old.hash).outcome == REFUSED


def test_a_zid_that_is_or_was_anothers_is_refused_and_nothing_changes(api, admin, person):
    retired, deleted = admin.changed(), api.register()
    current = retired.changed()
    deleted.confirmed("delete-account").expect()
    person.with_recovery()
    os.environ["SIGN_IN_HISTORY_DAYS"] = "0"  # the stack restores its variables
    before = aws.lasting_items(api.stack)
    for other in (admin, retired, current, deleted):
        credential = new_credential() | {"equation_hash": other.hash}
        assert api.reissue(person.zid, credential).outcome == (409, "ZID_TAKEN")
        assert person.confirmed("equation-change", **credential).outcome == (409, "ZID_TAKEN")
    assert aws.lasting_items(api.stack) == before


@pytest.mark.parametrize("password", ["", RECOVERY_PASSWORD])
def test_with_no_recovery_password_reissue_fails(api, person, password):
    assert api.reissue(person.zid, new_credential(), password).outcome == REFUSED


@pytest.mark.usefixtures("real_scrypt")
def test_the_recovery_password_is_stored_as_scrypt_and_read_as_nfc(api, person):
    person.with_recovery("cafe\u0301 on the corner")
    stored = json.loads(aws.lasting_items(api.stack)[f"ID#{person.zid}", "-"]["data"]["S"])["recovery"]
    assert stored.startswith("scrypt$17$8$1$")
    assert api.reissue(person.zid, new_credential(), "caf\u00e9 on the corner").status == 200


@pytest.mark.parametrize(("length", "status"), [(14, 400), (15, 200), (256, 200), (257, 400)])
def test_recovery_password_length(person, length, status):
    password = "e\u0301" + random.Random(length).randbytes(length).hex()[: length - 1]
    assert person.confirmed("recovery-password", new_recovery_password=password).status == status


def test_replacing_the_recovery_password_ends_the_old_one(api, person):
    person.with_recovery().with_recovery("another long password")
    assert api.reissue(person.zid, new_credential()).outcome == REFUSED
    assert api.reissue(person.zid, new_credential(), "another long password").status == 200


@pytest.mark.parametrize("route", CONFIRMED_ROUTES)
def test_a_stolen_session_can_take_over_nothing(api, person, route):
    def attempt(**secrets):
        return person.post(
            route, new_credential() | {"new_recovery_password": "the thief's password"} | secrets
        )

    assert attempt().outcome == (400, "MISSING_FIELDS")
    assert attempt(candidate_hash=WRONG).outcome == REFUSED
    person.with_recovery()
    assert attempt(candidate_hash=person.hash).outcome == (401, "RECOVERY_PASSWORD_REQUIRED")
    assert attempt(candidate_hash=person.hash, recovery_password="a guess").outcome == REFUSED
    assert attempt(candidate_hash=WRONG, recovery_password=RECOVERY_PASSWORD).outcome == REFUSED
    assert person.login().status == api.prove(person.api_key).status == 200
    assert person.events() == ["register", "recovery_set failed=1", "login failed=2"]


@pytest.mark.full
@pytest.mark.parametrize(
    ("password", "cause"),
    [
        ("passwordpassword", "pattern"),
        ("x7!" * 30 + "x", "pattern"),
        ("Password123456789", "common"),
        ("Hd764nW5d7E1vb1", "leaked"),
        ("1qaz2wsx3edc4rfv", "common"),
        ("ｑｗｅｒｔｙｕｉｏｐａｓｄｆｇｈ", "common"),
        ("ZeqAuth-recovery-2026!", "name"),
        ("Z3qAuth!!2026!!!!", "name"),
        ("My Harbour Works password 1", "name"),
    ],
)
def test_a_weak_recovery_password_is_refused_with_the_reason(deploy, password, cause):
    person = deploy(BrandName="Harbour Works").register()
    refused = person.confirmed("recovery-password", new_recovery_password=password)
    assert (refused.outcome, cause in refused["error"]) == ((400, "WEAK_PASSWORD"), True)
    assert not person.get("account")["recovery_set"]


@pytest.mark.parametrize(
    "password",
    [
        "zeq herons cross the weir",
        "seven herons cross 12345\n",
        "семь цапель над плотиной",
        "七羽の鷺が朝の堰をゆっくりと渡っていく",
    ],
)
def test_a_phrase_in_any_script_will_do(person, password):
    assert person.with_recovery(password).get("account")["recovery_set"]
