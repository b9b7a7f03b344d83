"""Emails, usernames and groups that could pass for others."""

import pytest

from support.oidc import REDIRECT_URI
from zeq_auth.protocol import look_alikes
from zeq_auth.protocol.profile import stored_email, stored_group


@pytest.mark.parametrize(
    ("email", "character"),
    [
        ("ann\ufe0f@example.com", "U+FE0F variation selector-16"),
        ("ann\u3164@example.com", "U+3164 hangul filler"),
        ("ann\u200b@example.com", "U+200B"),
        ("ann\u034f@example.com", "U+034F"),
        ("ann\u2800@example.com", "U+2800"),
        ("ann\U000e0100@example.com", "U+E0100"),
        ("ann\u00a0lee@example.com", "U+00A0"),
        ("ann@exam\ufe0fple.com", "U+FE0F"),
        ("pat.o\u2019hara@example.com", "U+2019 right single quotation mark"),
        ("pat.o\u02bchara@example.com", "U+02BC"),
        ("pat.o\u00b4hara@example.com", "U+00B4"),
        ("mary\u2013ann@example.com", "U+2013"),
        ("mary\u2212ann@example.com", "U+2212"),
        ("\ufb01ona@example.com", "U+FB01"),
        ("\U0001d41ann@example.com", "U+1D41A"),
        ("\u0251nn@example.com", "U+0251"),
        ("\u0130nci@example.com", "U+0307"),
        ("\u0430nn@example.com", "U+0430 cyrillic small letter a"),
        ("b\u03bfb@example.com", "U+03BF greek"),
        ("ann@ex\u0430mple.com", "U+0430"),
        ("ив" + "a" + "н@example.com", "U+0061 latin"),
        ("j\ufffdrg@example.com", "U+FFFD"),
    ],
)
def test_a_look_alike_email_is_refused_by_its_character(email, character):
    with pytest.raises(ValueError, match=character.replace("+", r"\+")):
        look_alikes.check_email(stored_email(email))


@pytest.mark.parametrize(
    "email",
    [
        "pat.o'hara+x@example.com",
        "søren.weiß@müller.de",
        "ışık@örnek.com.tr",
        "nguyễn@example.vn",
        "marcel·la@example.cat",
        "иван.петров@example.com",
        "info@пример.рф",
        "δοκιμή@παράδειγμα.δοκιμή",
        "用户@例子.广告",
        "やまだ・タロー1@example.jp",
        "abc김철수@example.kr",
        "संपर्क@डाटामेल.भारत",
        "น้ำ@example.co.th",
        "مستخدم@example.com",
        "ג׳ון@example.co.il",
    ],
)
def test_a_real_international_email_passes_unchanged(email):
    look_alikes.check_email(email)
    assert stored_email(email) == email


@pytest.mark.parametrize(
    "group",
    [
        "Directors’ office",
        "IT-отдел",
        "ＩＴ部　東京",
        "μService",
        "برنامه\u200cنویس",
        "ops ❤\ufe0f",
        "👩\u200d💻",
    ],
)
def test_a_real_group_name_passes_unchanged(group):
    look_alikes.check_group(group)
    assert stored_group(group) == group


@pytest.mark.full
def test_every_route_that_takes_one_refuses_it_and_stores_nothing(admin, person, app):
    groups = {"staff\u200b": "U+200B", "staff\ufe0f": "U+FE0F", "équipé\u200d": "U+200D"}
    groups |= {"st\u0430ff": "U+0430", "red\u00a0team": "U+00A0"}
    cases = [({"groups": ["ops", group]}, character) for group, character in groups.items()]
    cases += [({"email": "ann\u3164@example.com"}, "U+3164"), ({"username": "\u0430nn"}, "U+0430")]
    before = admin.log()
    for fields, character in cases:
        for route in ("admin/invitations", f"admin/accounts/{person.zid}"):
            assert character in admin.post(route, fields).expect(400)["error"]
    for route in ("admin/clients", f"admin/clients/{app.id}"):
        body = {"name": "a", "redirect_uris": [REDIRECT_URI], "allowed_groups": ["staff\u200b"]}
        assert "U+200B" in admin.post(route, body).expect(400)["error"]
    assert admin.log() == before
