"""Invitations by mail, and what a message is made of."""

import re
from html.parser import HTMLParser

from support import aws
from support.api import MAIL, ORIGIN, V3
from support.mail import code_in, mail_state, outbox, text_of
from zeq_auth.store import aws as clients


def test_a_mailed_link_makes_the_account_and_opening_it_spends_nothing(api, admin):
    made = admin.invite(email="ann@example.com", display_name="Ann", send=True)
    assert (made["mail"], mail_state(admin, made)) == ("queued", ("queued", None))
    (mail,) = api.mail()
    assert (mail["From"], mail["To"]) == ("Acme <auth@example.com>", "ann@example.com")
    assert (mail["Subject"], mail_state(admin, made)) == ("You are invited to Acme", ("sent", None))
    assert all(part in text_of(mail) for part in ("Hello Ann,", made["url"], "it@example.com"))
    for _ in range(2):
        api.post(f"{V3}/invitation", {"invitation": code_in(mail)}).expect()
    assert api.register(invitation=code_in(mail)).get("account")["email"] == "ann@example.com"
    assert (api.mail(), outbox(admin)) == ([], [[], []])


def test_nothing_is_sent_unless_it_is_asked_for_and_the_invitation_is_made(api, admin, person):
    assert admin.invite(email="ann@example.com")["mail"] is None
    admin.manage(person.zid, username="cy").expect()
    taken = admin.post("admin/invitations", {"email": "bo@example.com", "username": "cy", "send": True})
    no_address = admin.post("admin/invitations", {"username": "di", "send": True})
    assert (taken.status, no_address.status, api.mail()) == (409, 400, [])


def test_with_no_mail_set_up_nothing_is_queued_and_asking_for_it_is_an_error(deploy):
    api = deploy()
    admin = api.register()
    person = api.register(invitation=admin.invite(email="ann@example.com")["invitation"]).with_recovery()
    admin.manage(person.zid, email="bo@example.com", role="admin").expect()
    for route, body in (("invitations", {"email": "cy@example.com", "send": True}), ("mail/test", {})):
        assert admin.post(f"admin/{route}", body).outcome == (400, "MAIL_OFF")
    api.work()
    assert not [item for item in aws.items(api.stack) if item["pk"]["S"].startswith("OUTBOX")]


def test_the_link_is_sealed_while_it_waits_and_gone_once_it_is_sent(api, admin):
    made = admin.invite(email="ann@example.com", send=True)
    stored = str(aws.items(api.stack)) + admin.get("admin/outbox").body.decode()
    assert (made["invitation"][8:] in stored, "gAAAA" in stored) == (False, True)
    api.work()
    assert "gAAAA" not in str(aws.items(api.stack))


def test_a_link_sealed_under_another_key_fails_and_can_be_sent_again(api, admin):
    made = admin.invite(email="ann@example.com", send=True)
    aws.rotate(api.stack, "OUTBOX_KEY")
    clients.forget()
    assert (api.mail(), "another OutboxKey" in mail_state(admin, made)[1]) == ([], True)
    admin.post(f"admin/invitations/{made['id']}/send").expect(201)
    assert (len(api.mail()), outbox(admin)) == (1, [[], []])


def test_sending_again_replaces_the_link_and_renews_an_expired_one(clock, api, admin):
    offer = {"email": "ann@example.com", "groups": ["staff"], "subject": "abc"}
    first = admin.invite(**offer, days=2)
    clock.shift(3 * 86400)
    route = f"admin/invitations/{first['id']}/send"
    assert admin.post(route).outcome == (401, "SIGN_IN_AGAIN")
    admin = admin.using(admin.login())
    second = admin.post(route).expect(201).json
    assert ({name: second[name] for name in offer}, second["expires_at"]) == (offer, "2027-01-20T08:00:00Z")
    third = admin.post(f"admin/invitations/{second['id']}/send").expect(201).json
    assert admin.post(route).outcome == (400, "INVALID_REQUEST")
    # The second was replaced before the worker ran, so only the third goes out.
    assert [code_in(mail) for mail in api.mail()] == [third["invitation"]]
    assert "newest message" in api.try_register(invitation=second["invitation"]).expect(403)["error"]
    assert api.register(invitation=third["invitation"]).get("account")["subject"] == "abc"
    assert admin.post(f"admin/invitations/{third['id']}/send").status == 400


def test_one_that_is_revoked_while_it_waits_is_dropped_and_one_that_expires_has_failed(clock, api, admin):
    revoked, late = (admin.invite(email=f"{name}@example.com", send=True, days=1) for name in "ab")
    admin.delete(f"admin/invitations/{revoked['id']}").expect()
    clock.shift(86400)
    assert (api.mail(), outbox(admin)) == ([], [[], ["b@example.com"]])
    assert mail_state(admin, revoked) == (None, None)
    assert "expired" in mail_state(admin, late)[1]


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.names, self.attributes, self.text = set(), [], ""
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        self.names.add(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += data


def test_both_parts_are_in_the_brand_load_nothing_and_keep_text_as_text(deploy):
    odd = '<img src=x> & {brand} "Zoë"'
    api = deploy(**MAIL, BrandName=f"{odd}\r\nBcc: x@y.z", BrandColor="#ffd400", SupportContact=odd)
    made = api.register(display_name=odd).invite(email="ann@bücher.example", display_name=odd, send=True)
    (mail,) = api.mail()
    assert [part.get_content_type() for part in mail.walk()] == [
        "multipart/alternative",
        "text/plain",
        "text/html",
    ]
    assert (mail["To"], mail["Bcc"], mail.as_bytes().isascii()) == ("ann@xn--bcher-kva.example", None, True)
    assert mail["From"].addresses[0].display_name == f"{odd} Bcc: x@y.z"
    page = Tags(text_of(mail, "html"))
    assert page.names == {"html", "head", "meta", "title", "body", "table", "tr", "td", "p", "a"}
    assert [value for _, value in page.attributes if re.search(r"//|url\(", value)] == [made["url"]]
    assert f"Hello {odd}," in page.text and f"Hello {odd}," in text_of(mail)  # noqa: PT018
    # The label is black, which can be read on that yellow.
    assert re.search(r"background:#ffd400.*\s*<a [^>]*color:#000000", text_of(mail, "html"))


def test_the_sender_may_have_a_name_of_its_own(deploy):
    api = deploy(MailFrom="Acme, IT <it+auth@example.com>")
    api.register().invite(email="ann@example.com", send=True)
    (mail,) = api.mail()
    assert mail["From"] == '"Acme, IT" <it+auth@example.com>'
    assert f"{ORIGIN}/auth/#invitation=".encode() in mail.as_bytes()


def test_an_address_that_a_server_could_read_as_another_gets_nothing(api, admin):
    odd = [
        "=?x?q?me=40evil.example=3e=00?=a@example.com",
        "me%evil.example@example.com",
        "evil.example!me@example.com",
    ]
    for email in odd:
        admin.invite(email=email, send=True)
    assert (api.mail(), outbox(admin)) == ([], [[], sorted(odd)])


def test_a_successors_link_dies_when_the_email_that_it_went_to_is_replaced(api, admin, person):
    admin.manage(person.zid, email="wrong@example.com").expect()
    made = admin.invite(succeeds=person.zid, send=True)
    admin.manage(person.zid, email="ann@example.com").expect()
    assert "no longer has" in api.try_register(invitation=made["invitation"]).expect(403)["error"]
    admin.manage(person.zid, email="wrong@example.com").expect()
    assert api.try_register(invitation=made["invitation"]).status == 403
