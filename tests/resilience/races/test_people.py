from collections import Counter

import pytest

from support.races import statuses
from zeq_auth.protocol.chain import Row, check_chain

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("quick_scrypt")]


def checked_log(admin):
    page = admin.get("admin/log").expect()
    check_chain([Row.parse(row) for row in page["rows"]], "admin-log", page["public_key"])
    return admin.log()


def test_an_invitation_makes_one_account(api, admin, race):
    code = admin.invite(groups=["staff"])["invitation"]
    assert statuses(race([lambda: api.try_register(invitation=code)] * 16)) == {201: 1, 403: 15}
    assert len(admin.get("admin/accounts")["accounts"]) == api.get("/auth/health")["users"] == 2


def test_those_who_lose_an_invitation_are_told_that_it_is_used(api, admin, race):
    code = admin.invite(email="ann@example.com", username="ann")["invitation"]
    replies = race([lambda: api.try_register(invitation=code)] * 8)
    assert Counter(reply.json.get("reason", reply.status) for reply in replies) == {201: 1, "spent": 7}


def test_an_invitation_is_used_or_revoked_but_not_both(api, admin, race):
    made = [admin.invite() for _ in range(6)]
    uses = [lambda each=each: api.try_register(invitation=each["invitation"]) for each in made]
    replies = race(
        uses + [lambda each=each: admin.delete(f"admin/invitations/{each['id']}") for each in made]
    )
    assert {(use.status, end.status) for use, end in zip(replies[:6], replies[6:], strict=True)} <= {
        (201, 400),
        (403, 200),
    }


def test_an_email_has_one_owner(api, admin, race):
    spellings = ["max@müller.de", "MAX@xn--mller-kva.de"] * 3
    codes = [admin.invite(email=email)["invitation"] for email in spellings]
    people = [api.register() for _ in spellings]
    replies = race(
        [lambda code=code: api.try_register(invitation=code) for code in codes]
        + [
            lambda zid=one.zid, email=email: admin.manage(zid, email=email)
            for one, email in zip(people, spellings, strict=True)
        ]
    )
    assert statuses(replies)[409] == 11
    assert sum(each["email"] is not None for each in admin.get("admin/accounts")["accounts"]) == 1


def test_every_admin_write_has_its_one_log_row(api, admin, person, race):
    admin.manage(person.zid, role="admin").expect()
    client = {"name": "a", "redirect_uris": ["https://a.example"]}
    writes = [
        lambda: admin.manage(person.zid, add_credits=1),
        lambda: person.post("admin/invitations"),
        lambda: person.post("admin/clients", client),
    ]
    assert statuses(race(writes * 6)) == {200: 6, 201: 12}
    events = Counter(event for event, _ in checked_log(admin)[1:])
    assert events == {"account_updated": 6, "invitation_created": 6, "client_created": 6}
    assert person.get("account")["machine"]["credits"] == 1287 + 6
    assert (
        len(admin.get("admin/invitations")["invitations"]) == len(admin.get("admin/clients")["clients"]) == 6
    )


def test_two_admins_cannot_both_demote_the_other(api, admin, race):
    one, two = (api.register(invitation=admin.invite(role="admin")["invitation"]) for _ in range(2))
    replies = race([lambda: one.manage(two.zid, role="user"), lambda: two.manage(one.zid, role="user")])
    assert statuses(replies) == {200: 1, 403: 1}
