import json

import pytest

from support import aws
from support.api import V3, new_credential, zid_of

SUSPENDED, FORBIDDEN = (403, "ACCOUNT_SUSPENDED"), (403, "FORBIDDEN")


def test_rotating_the_key_stops_the_old_one_at_once(api, person):
    key = person.confirmed("rotate-key")["api_key"]
    assert key[:19] == person.api_key[:19]
    assert (api.prove(person.api_key).status, api.prove(key).status) == (401, 200)


def test_deletion_erases_the_account_keeps_its_chain_and_retires_its_zids(api, admin, app):
    first = api.register(display_name="Distinctive").with_recovery()
    person = first.changed()
    for _ in range(30):
        person.login(headers={"User-Agent": "Distinctive"}).expect()
    app.code(person.token)
    person.confirmed("delete-account").expect()
    api.work()
    rows = aws.lasting_items(api.stack)
    assert not any(word in json.dumps(list(rows.values())) for word in ("Distinctive", "scrypt", person.salt))
    named = sorted(pk for pk, _ in rows if person.zid in pk or person.api_key[:19] in pk)
    assert named == [f"ID#{person.zid}", f"OUTBOX#receipt#{person.zid}"]
    assert api.verify(person.token).status == api.prove(person.api_key).status == 401
    assert person.login().status == api.login(zid_of(person.hash), person.hash).status == 401
    assert api.reissue(person.zid, new_credential()).status == 401
    assert [api.try_register(equation_hash=one.hash).status for one in (first, person)] == [409, 409]
    assert admin.manage(person.zid, add_credits=1).status == 404
    assert person.events()[-1] == "deletion"


def test_suspension_stops_everything_and_lifting_it_revives_no_session(api, admin, person):
    person = person.with_recovery().changed()
    answer = admin.manage(person.zid, suspended=True)
    assert (answer["ok"], answer["zid"], answer["suspended"], answer["credits"]) == (
        True,
        person.zid,
        True,
        1287,
    )
    admin.manage(person.zid, add_credits=1).expect()
    assert api.verify(person.token).status == 401
    assert person.login().outcome == api.login(zid_of(person.hash), person.hash).outcome == SUSPENDED
    assert api.reissue(person.zid, new_credential()).outcome == api.prove(person.api_key).outcome == SUSPENDED
    admin.manage(person.zid, suspended=False).expect()
    assert api.verify(person.token).status == 401
    assert person.login().status == api.prove(person.api_key).status == 200
    assert person.events()[-3:] == ["suspension", "suspension lifted", "login"]


def test_lifting_no_suspension_changes_nothing(api, admin, person):
    assert admin.manage(person.zid, suspended=False, add_credits=13)["credits"] == 1300
    assert api.verify(person.token).status == 200
    assert person.events() == ["register"]


def test_the_genesis_admin_cannot_be_suspended_or_deleted(admin):
    assert (
        admin.manage(admin.zid, suspended=True).outcome
        == admin.confirmed("delete-account").outcome
        == FORBIDDEN
    )
    assert admin.changed().role == "admin"


def test_the_admin_cannot_touch_a_credential(admin, person):
    admin.manage(person.zid, add_credits=1, recovery_password="a" * 15, **new_credential()).expect()
    assert person.login().status == 200
    assert not person.get("account")["recovery_set"]


def test_only_the_admin_is_let_in(api, person, app):
    replies = [
        person.manage(person.zid, add_credits=1),
        person.get("admin/clients"),
        person.post("admin/clients", {"name": "a", "redirect_uris": ["https://a.example"]}),
        person.post(f"admin/clients/{app.id}", {"rotate_secret": True}),
        api.delete(f"{V3}/admin/clients/{app.id}", token=person.token),
    ]
    assert {reply.outcome for reply in replies} == {FORBIDDEN}


@pytest.mark.parametrize(
    "changes", [{}, {"suspended": "yes"}, {"add_credits": -1}, {"add_credits": 1.5}, {"add_credits": True}]
)
def test_bad_changes_are_refused(admin, person, changes):
    assert admin.manage(person.zid, **changes).outcome == (400, "INVALID_REQUEST")
