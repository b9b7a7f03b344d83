"""No half-right attempt resets a lock, and no lock holds off a backup code."""

import pytest

from support import aws
from support.api import RECOVERY_PASSWORD, V3, WRONG, new_credential
from support.factors import Authenticator, Totp

pytestmark = pytest.mark.usefixtures("clock")
LOCKED, REFUSED = (429, "ACCOUNT_LOCKED"), (401, "INVALID_CREDENTIALS")


@pytest.mark.parametrize("between", [{"passkey": {}}, {}, {"otp": "000000x"}], ids=str)
def test_the_hash_alone_does_not_reset_the_count_of_wrong_recovery_passwords(person, between):
    Totp(person.with_recovery())
    for _ in range(4):
        assert person.confirmed("rotate-key", recovery_password="wrong").outcome == REFUSED
    assert person.post("rotate-key", {"candidate_hash": person.hash} | between).status == 401
    assert [person.confirmed("rotate-key", recovery_password="wrong").outcome for _ in range(2)] == [
        REFUSED,
        LOCKED,
    ]


def test_a_code_that_is_left_unspent_does_not_reset_the_count_of_wrong_ones(person):
    totp = Totp(person)
    for _ in range(4):
        person.login_with(otp="x").expect(401)
    person.confirmed(f"passkeys/{'0' * 32}/remove", otp=totp.backup_codes[0]).expect(404)
    assert [person.login_with(otp="x").status for _ in range(2)] == [401, 429]


@pytest.mark.parametrize(
    "send",
    [
        lambda person, otp: person.login_with(otp=otp),
        lambda person, otp: person.confirmed("equation-change", otp=otp, **new_credential()),
        lambda person, otp: person.api.reissue(person.zid, new_credential() | {"otp": otp}),
        lambda person, otp: person.confirmed(
            "passkeys", otp=otp, credential=Authenticator(person.api).create("add", person.token)
        ),
    ],
    ids=["login", "change", "reissue", "add a passkey"],
)
def test_wrong_codes_do_not_hold_off_a_backup_code(person, send):
    totp = Totp(person.with_recovery())
    for _ in range(5):
        person.login_with(otp="000000x").expect(401)
    assert {send(person, otp).outcome for otp in (totp.code(1), "a" * 24)} == {LOCKED}
    assert send(person, totp.backup_codes[0]).status in (200, 201)


@pytest.mark.parametrize(
    "send",
    [
        lambda person, right, otp: person.login_with(candidate_hash=person.hash if right else WRONG, otp=otp),
        lambda person, right, otp: person.confirmed(
            "rotate-key", candidate_hash=person.hash if right else WRONG, otp=otp
        ),
        lambda person, right, otp: person.api.reissue(
            person.zid, new_credential() | {"otp": otp}, RECOVERY_PASSWORD if right else "x"
        ),
    ],
    ids=["login", "confirmation", "reissue"],
)
@pytest.mark.parametrize("guesses", [4, pytest.param(5, marks=pytest.mark.full)])
def test_nor_do_others_wrong_secrets_but_a_backup_code_buys_only_five_guesses(person, send, guesses):
    code = Totp(person.with_recovery()).backup_codes[0]
    for _ in range(5):
        send(person, False, None).expect(401)
    assert send(person, True, "a" * 24).outcome == LOCKED
    assert {send(person, False, code).outcome for _ in range(guesses)} == {REFUSED}
    assert send(person, True, code).outcome == (200 if guesses == 4 else LOCKED)


def test_a_made_up_backup_code_does_not_show_whose_lock_it_is(api, person):
    Totp(person)

    def seen(zid):
        for _ in range(5):
            api.login(zid, WRONG)
        with aws.recorded_calls() as calls:
            reply = api.post(f"{V3}/login-v3", {"zid": zid, "candidate_hash": WRONG, "otp": "a" * 24})
        return reply.status, reply.body, [call.operation for call in calls]

    assert seen(person.zid) == seen("ZEQ07000000000")
