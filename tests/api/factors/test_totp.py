import base64
import json
from urllib.parse import parse_qs, unquote, urlsplit

import pytest

from support import aws
from support.api import WRONG, new_credential, zid_of
from support.factors import Authenticator, Totp

pytestmark = pytest.mark.usefixtures("clock")
REQUIRED, BAD, LOCKED = (401, "SECOND_FACTOR_REQUIRED"), (401, "INVALID_OTP"), (429, "ACCOUNT_LOCKED")


@pytest.fixture
def totp(clock, person):
    app = Totp(person)
    clock.shift(90)
    return app


def test_the_tests_own_app_gives_rfc_6238s_value(clock):
    clock.move_to(59)
    assert Totp.code_of(base64.b32encode(b"12345678901234567890")) == "287082"


def test_nothing_changes_until_a_right_code_confirms_it(api, admin, person):
    admin.manage(person.zid, email="ann@example.com").expect()
    begun = person.confirmed("totp").expect()
    uri = urlsplit(begun["uri"])
    assert (uri.scheme, uri.netloc, unquote(uri.path)) == ("otpauth", "totp", "/Zeq Auth:ann@example.com")
    assert parse_qs(uri.query) == {"secret": [begun["secret"]], "issuer": ["Zeq Auth"]}
    assert len(base64.b32decode(begun["secret"])) == 20
    other, code = person.login().expect()["token"], {"otp": Totp.code_of(begun["secret"])}
    assert person.post("totp/confirm", {"otp": Totp.code_of(begun["secret"], 2)}).outcome == BAD
    assert api.post("/api/zeq-auth/totp/confirm", code, token=other).status == 400
    assert len(set(person.post("totp/confirm", code).expect()["backup_codes"])) == 10
    assert (api.verify(person.token).status, api.verify(other).status) == (200, 401)
    assert person.post("totp/confirm", code).status == 400
    assert person.login_with(**code).outcome == BAD
    assert person.events()[-1] == "totp_on"


def test_a_seed_waits_15_minutes(clock, person):
    secret = person.confirmed("totp")["secret"]
    clock.shift(15 * 60)
    assert person.post("totp/confirm", {"otp": Totp.code_of(secret)}).outcome == (400, "INVALID_REQUEST")


@pytest.mark.parametrize(("steps", "status"), [(-2, 401), (-1, 200), (0, 200), (1, 200), (2, 401)])
def test_one_step_either_way(person, totp, steps, status):
    assert person.login_with(otp=totp.code(steps)).status == status


def test_a_code_works_once_and_ends_the_earlier_ones(person, totp):
    code = totp.code()
    assert person.login_with(otp=f" {code[:3]} {code[3:]}").expect()["second_factor"]
    assert person.login_with(otp=code).outcome == person.login_with(otp=totp.code(-1)).outcome == BAD
    assert person.confirmed("rotate-key", otp=code).outcome == BAD


def test_backup_codes_work_once_however_they_are_typed_and_can_be_replaced(person, totp):
    first, second, third, *_ = totp.backup_codes
    person.login_with(otp=first.upper().replace("-", " – ").replace("0", "O")).expect()
    assert person.login_with(otp=first).outcome == BAD
    assert person.get("account")["factors"]["backup_codes_left"] == 9
    new = person.confirmed("backup-codes", otp=second).expect()["backup_codes"]
    assert (person.login_with(otp=third).outcome, person.login_with(otp=new[0]).status) == (BAD, 200)
    assert {len(code.replace("-", "")) for code in new} == {24}


def test_nothing_about_factors_shows_before_a_right_secret(api, admin, person, totp):
    def observed(zid, otp):
        with aws.recorded_calls() as calls:
            replies = [
                api.post(
                    "/api/zeq-auth/login-v3", {"zid": zid, "candidate_hash": WRONG, "otp": otp, "passkey": {}}
                ),
                api.reissue(zid, new_credential() | {"otp": otp}),
            ]
        return [reply.body for reply in replies], [
            call.operation for call in calls if "secret" not in call.operation
        ]

    assert observed(person.zid, totp.code()) == observed(admin.zid, "x") == observed("ZEQ07000000000", "x")
    assert (person.login().outcome, person.login()["methods"]) == (REQUIRED, ["otp"])
    assert not person.login().cookies
    person.login_with(otp=totp.code()).expect()


def test_an_alias_needs_it_too(api, person, totp):
    credential = new_credential()
    person.confirmed("equation-change", otp=totp.code(), **credential).expect()
    assert api.login(zid_of(credential["equation_hash"]), credential["equation_hash"]).outcome == REQUIRED


def test_wrong_codes_lock_one_counter_whatever_the_device_or_route(clock, api, person, totp):
    passkey = Authenticator(api).add_to(person, otp=totp.backup_codes[0])
    body = {"zid": person.zid, "candidate_hash": person.hash, "otp": "000000x"}
    replies = [
        api.post("/api/zeq-auth/login-v3", body, headers={"X-Zeq-Device": d}) for d in (person.device, "") * 2
    ]
    assert {reply.outcome for reply in [*replies, person.confirmed("rotate-key", otp="x")]} == {BAD}
    assert person.login_with(otp=totp.code()).outcome == LOCKED
    assert api.login(person.zid, WRONG).outcome == (401, "INVALID_CREDENTIALS")
    passkey.login().expect()
    assert person.events()[-1] == "login failed=6"
    clock.shift(60)
    assert person.login().outcome == REQUIRED  # a right secret alone does not reset it
    assert [person.login_with(otp="x").outcome for _ in range(2)] == [BAD, LOCKED]
    clock.shift(120)
    person.login_with(otp=totp.code()).expect()


def test_reissue_needs_it_and_keeps_it(clock, api, person):
    totp, credential = Totp(person.with_recovery()), new_credential()
    assert api.reissue(person.zid, credential).outcome == REQUIRED
    assert api.reissue(person.zid, credential | {"otp": "x"}).outcome == BAD
    taken = new_credential() | {"equation_hash": api.register().hash, "otp": totp.code(1)}
    assert api.reissue(person.zid, taken).outcome == (409, "ZID_TAKEN")
    reissued = api.reissue(person.zid, credential | {"otp": totp.code(1)}).expect()
    assert (reissued["second_factor"], api.verify(reissued["token"]).status) == (True, 200)
    assert api.login(person.zid, credential["equation_hash"]).outcome == REQUIRED


def test_a_code_stands_in_for_a_forgotten_recovery_password_only_once_totp_is_on(person):
    password, person.recovery = person.with_recovery().recovery, None
    assert person.confirmed("totp", otp="123456").outcome == (401, "RECOVERY_PASSWORD_REQUIRED")
    totp = Totp(person, recovery_password=password)
    assert (
        person.confirmed("rotate-key").outcome == person.confirmed("rotate-key", otp="").outcome == REQUIRED
    )
    assert person.confirmed("rotate-key", recovery_password=password).outcome == REQUIRED
    assert person.confirmed("rotate-key", otp=totp.code(1), candidate_hash=WRONG).status == 401
    person.confirmed(
        "recovery-password", otp=totp.code(1), new_recovery_password="nine otters under the mill"
    ).expect()


def test_it_can_be_replaced_and_removed(clock, person, totp):
    new = Totp(person, otp=totp.code())
    clock.shift(30)
    assert (
        person.login_with(otp=totp.code()).outcome
        == person.login_with(otp=totp.backup_codes[0]).outcome
        == BAD
    )
    factors = person.confirmed("totp/remove", otp=new.code()).expect()["factors"]
    assert (factors["totp"], factors["backup_codes_left"], person.login().status) == (False, 0, 200)
    assert person.confirmed("totp/remove").status == person.confirmed("backup-codes").status == 400
    assert person.events()[-2].startswith("totp_off")


def test_one_accounts_backup_codes_are_useless_on_anothers_row(api, admin, person, totp):
    Totp(admin)
    stolen = json.loads(aws.lasting_items(api.stack)[f"FACTORS#{person.zid}", "-"]["data"]["S"])
    aws.edit_record(api.stack, f"FACTORS#{admin.zid}", backup_hashes=stolen["backup_hashes"])
    assert admin.login_with(otp=totp.backup_codes[0]).outcome == BAD
