"""Mail, launch URLs and the outbox, across a rollback to release 0.2.0."""

import pytest

from support import aws, journeys
from support.api import MAIL, V3
from support.mail import code_in
from support.oidc import App
from support.releases import formats

pytestmark = pytest.mark.full
EVERYTHING = MAIL | {"Succession": "true", "JoinDomains": "example.com"}
NEW_KINDS = {"Message", "Receipt", "Barred", "Invited", "SignIn"}


def use_what_the_release_has(api):
    admin = api.register()
    journeys.since_the_first_release(admin)
    journeys.since_the_second_release(admin)
    person = api.register(invitation=admin.invite(email="bo@example.com")["invitation"])
    App(admin).tokens(person.with_recovery().changed().token)
    return admin, person


def test_rows_that_use_nothing_new_keep_their_format(releases, clock):
    api = releases.second()
    use_what_the_release_has(api)
    releases.today(**EVERYTHING)
    released = formats(api)
    aws.empty_table(api.stack)

    admin, person = use_what_the_release_has(api)
    admin.invite(email="cy@example.com", send=True)
    App(admin, launch_url="https://app.example/")
    assert formats(api) - released == {(kind, "3") for kind in NEW_KINDS}

    # Only the invitation is beyond the release, and not the account that it would close.
    admin.invite(succeeds=person.zid)
    assert formats(api) - released == {(kind, "3") for kind in (*NEW_KINDS, "Invitation")}


def test_the_outbox_waits_out_a_rollback(releases, clock):
    api = releases.today(**MAIL)
    admin = api.register()
    failed = admin.invite(email="a%b@example.com", send=True)
    used = admin.invite(email="ann@example.com", send=True)
    code = code_in(*api.mail())
    admin.invite(email="bo@example.com", send=True)
    revoked = admin.invite(email="cy@example.com", send=True)

    releases.second()
    assert api.register(invitation=code).login()["email"] == "ann@example.com"
    admin.delete(f"admin/invitations/{revoked['id']}").expect()
    assert len(admin.get("admin/invitations").expect()["invitations"]) == 4
    assert len(admin.get("admin/accounts").expect()["accounts"]) == 2

    releases.today(**MAIL)
    assert [each["id"] for each in admin.get("admin/outbox")["failed"]] == [failed["id"]]
    assert api.register(invitation=code_in(*api.mail())).login()["email"] == "bo@example.com"
    listed = {each["id"]: each for each in admin.get("admin/invitations")["invitations"]}
    assert (listed[used["id"]]["state"], listed[used["id"]]["mail"]) == ("spent", "sent")


def test_a_link_that_waited_fails_visibly_under_a_new_outbox_key_and_can_be_sent_again(releases):
    """CloudFormation makes that secret anew in an upgrade that follows a rollback."""
    api = releases.today(**MAIL)
    admin = api.register()
    waiting = admin.invite(email="ann@example.com", send=True)
    aws.rotate(api.stack, "OUTBOX_KEY")
    releases.today(**MAIL)
    assert api.mail() == []
    assert [each["mail"] for each in admin.get("admin/invitations")["invitations"]] == ["failed"]
    admin.post(f"admin/invitations/{waiting['id']}/send").expect(201)
    api.register(invitation=code_in(*api.mail()))


@pytest.mark.parametrize(("deleted_by", "mails"), [("today", 0), ("second", 1)])
def test_only_todays_deletion_bars_an_email_from_joining(releases, deleted_by, mails):
    """The upgrade page warns of this."""
    api = getattr(releases, deleted_by)()
    admin = api.register()
    api.register(invitation=admin.invite(email="ann@example.com")["invitation"])
    admin.delete("admin/accounts/ann@example.com").expect()
    releases.second()
    releases.today(**EVERYTHING)
    api.post(f"{V3}/join", {"email": "ann@example.com"}).expect(202)
    assert len([code_in(mail) for mail in api.mail()]) == mails


def test_a_launch_url_outlasts_an_edit_by_the_release(releases):
    admin = releases.today().register()
    app = App(admin, launch_url="https://app.example/")
    releases.second()
    app.change(name="Wiki")
    app.tokens(admin.token)
    releases.today()
    (listed,) = admin.get("applications").expect()["applications"]
    assert (listed["name"], listed["launch_url"]) == ("Wiki", "https://app.example/")
