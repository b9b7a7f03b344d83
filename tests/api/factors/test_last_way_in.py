"""Nobody is locked out by their own step, or by an admin who was not told."""

import os

import pytest

from support.api import RECOVERY_PASSWORD
from support.factors import Authenticator, Totp
from zeq_auth.service.factors import last_way

LAST, FORBIDDEN = (409, "LAST_WAY_IN"), (403, "FORBIDDEN")


@pytest.fixture
def passkey(api):
    return Authenticator(api)


def removals(passkey):
    return [{"remove_passkey": passkey.id}, {"clear_second_factors": True}]


def test_a_last_passkey_cannot_confirm_its_own_removal(api, passkey):
    person = passkey.sign_up()
    assert passkey.remove_from(person, by=passkey).outcome == LAST
    passkey.login().expect()
    passkey.remove_from(person).expect()
    person.login().expect()


def test_an_app_is_no_way_in(api, person, passkey):
    passkey.add_to(person, otp=Totp(person).backup_codes[0])
    assert passkey.remove_from(person, by=passkey).outcome == LAST


@pytest.mark.parametrize("which", [0, 1])
def test_an_admin_is_told_before_locking_someone_out(admin, passkey, which):
    person = passkey.sign_up()
    removal = removals(passkey)[which]
    assert admin.get(f"admin/accounts/{person.zid}")["passkeys_only"] is True
    assert admin.manage(person.zid, groups=["a"], **removal).outcome == LAST
    assert (passkey.login().expect()["groups"], admin.log()) == ([], [])
    admin.manage(person.zid, allow_lockout=True, **removal).expect()
    assert passkey.login().outcome == (401, "UNKNOWN_PASSKEY")
    assert admin.log()[-1][1] == {"by": admin.zid, "target": person.zid, "allow_lockout": True, **removal}


@pytest.mark.parametrize(
    "prove",
    [
        lambda person, passkey: person.login(),
        lambda person, passkey: person.confirmed("rotate-key"),
        lambda person, passkey: person.confirmed("totp"),
        lambda person, passkey: person.post(
            "recovery-password",
            {"passkey": passkey.sign("confirm", person.token), "new_recovery_password": RECOVERY_PASSWORD},
        ),
    ],
    ids=["a sign-in", "a confirmation", "beginning an app", "a recovery password"],
)
def test_another_proven_way_needs_no_warning(admin, passkey, prove):
    person = passkey.sign_up()
    prove(person, passkey).expect()
    assert admin.get(f"admin/accounts/{person.zid}")["passkeys_only"] is False
    admin.manage(person.zid, remove_passkey=passkey.id).expect()


@pytest.mark.parametrize("rows_read", [1000, 2])
def test_replacing_the_first_passkey_proves_nothing_else(api, admin, passkey, monkeypatch, rows_read):
    monkeypatch.setattr(last_way, "_MOST_ROWS", rows_read)
    person, second = passkey.sign_up(), Authenticator(api)
    body = {
        "credential": second.create("add", person.token),
        "passkey": passkey.sign("confirm", person.token),
    }
    second.id = person.post("passkeys", body).expect(201)["passkey"]["id"]
    admin.manage(person.zid, remove_passkey=passkey.id).expect()
    assert admin.manage(person.zid, remove_passkey=second.id).outcome == LAST


def test_an_admin_cannot_lock_themselves_out(passkey):
    admin = passkey.sign_up()
    for removal in removals(passkey):
        assert admin.manage(admin.zid, allow_lockout=True, **removal).outcome == LAST


def test_an_admin_removes_one_passkey_or_the_app_and_leaves_the_rest(clock, api, admin, person, passkey):
    kept = Authenticator(api).add_to(person)
    passkey.add_to(person)
    Totp(person)
    admin.manage(person.zid, remove_passkey=passkey.id.upper()).expect()
    assert admin.manage(person.zid, remove_passkey=passkey.id).outcome == (404, "NOT_FOUND")
    assert person.login()["methods"] == ["otp", "passkey"]
    admin.manage(person.zid, remove_totp=True).expect()
    assert admin.manage(person.zid, remove_totp=True).outcome == (400, "INVALID_REQUEST")
    factors = person.get("account").expect()["factors"]
    assert (factors["totp"], factors["backup_codes_left"], len(factors["passkeys"])) == (False, 0, 1)
    assert person.events()[-2:] == ["passkey_removed admin", "totp_off admin"]
    assert admin.manage(person.zid, allow_lockout=True).outcome == (400, "INVALID_REQUEST")
    clock.shift(901)
    assert admin.manage(person.zid, remove_passkey=kept.id).outcome == (401, "SIGN_IN_AGAIN")
    kept.login().expect()


def test_the_genesis_admins_factors_are_theirs_or_a_rescuers_to_remove(api, admin, person, passkey):
    admin.manage(person.zid, role="admin").expect()
    passkey.add_to(admin)
    Totp(admin)
    for removal in (*removals(passkey), {"remove_totp": True}):
        assert person.manage(admin.zid, allow_lockout=True, **removal).outcome == FORBIDDEN
    admin.manage(admin.zid, remove_totp=True).expect()
    os.environ["RESCUE_CODE"] = "a rescue code of some length"  # the stack restores its variables
    api.register(genesis_code=os.environ["RESCUE_CODE"]).manage(admin.zid, clear_second_factors=True).expect()
    assert admin.login()["second_factor"] is False
