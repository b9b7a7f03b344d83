from collections import Counter

import pytest

from support import aws
from support.api import WRONG, new_credential, zid_of
from support.races import checked_events, statuses

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("quick_scrypt")]


def test_32_first_registrations_give_one_admin(api, race):
    replies = race([api.try_register] * 32)
    assert Counter(reply.expect(201)["role"] for reply in replies) == {"admin": 1, "user": 31}
    assert api.get("/auth/health")["users"] == 32


def test_32_registrations_of_one_zid_give_one_account(api, race):
    credential = new_credential()
    assert statuses(race([lambda: api.try_register(credential)] * 32)) == {201: 1, 409: 31}
    kinds = Counter(pk.partition("#")[0] for pk, _ in aws.lasting_items(api.stack))
    once = dict.fromkeys(["ID", "MACHINE", "SESSION", "CHAIN", "SEAT", "PEOPLE", "OUTBOX"], 1)
    assert kinds == once | {"COUNT": 2, "HISTORY": 2}


@pytest.mark.parametrize("known", [True, False])
def test_200_wrong_guesses_get_five_401s(api, person, race, known):
    zid = person.zid if known else "ZEQ07000000000"
    assert statuses(race([lambda: api.login(zid, WRONG)] * 200)) == {401: 5, 429: 195}
    person.login(device=person.device).expect()
    assert checked_events(person)[-1] == ("login failed=5" if known else "login")


def test_20_right_logins_all_succeed_and_leave_an_unbroken_chain(api, person, race):
    replies = race([person.login] * 20)
    assert statuses(replies) == {200: 20}
    assert all(api.verify(reply["token"]).status == 200 for reply in replies)
    assert checked_events(person) == ["register"] + ["login"] * 20


@pytest.mark.parametrize("through_alias", [False, True] * 3)
def test_logins_racing_a_reissue_leave_no_session_on_the_old_equation(api, person, race, through_alias):
    person = person.with_recovery().changed()
    logins = [lambda: api.login(zid_of(person.hash) if through_alias else person.zid, person.hash)] * 6
    replies = race([*logins, lambda: api.reissue(person.zid, new_credential()), *logins])
    assert api.verify(replies.pop(6).expect()["token"]).status == 200
    assert set(statuses(replies)) <= {200, 401, 429}
    assert all(api.verify(reply["token"]).status == 401 for reply in replies if reply.status == 200)
    assert checked_events(person)[-1] == "reissue"


def test_two_accounts_cannot_take_one_alias(api, race):
    people, credential = [api.register() for _ in range(8)], new_credential()
    replies = race(
        [lambda person=person: person.confirmed("equation-change", **credential) for person in people]
    )
    assert statuses(replies) == {200: 1, 409: 7}


@pytest.mark.parametrize("credits", [1, 7])
def test_each_credit_is_spent_once(api, person, race, credits):
    aws.edit_record(api.stack, f"MACHINE#{person.api_key[:19]}", credits=credits)
    replies = race([lambda: api.prove(person.api_key)] * 32)
    assert statuses(replies) == {200: credits, 402: 32 - credits}
    assert sorted(reply["credits"] for reply in replies if reply.status == 200) == list(range(credits))
    assert person.get("account")["machine"]["credits"] == 0
