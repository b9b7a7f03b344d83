"""Emails, groups and addresses that 0.2.0 stored, and that are now refused, work and can be mended."""

from urllib.parse import quote

import pytest

from support.oidc import App

pytestmark = pytest.mark.full

EMAIL, GROUP, URI = "ann\ufe0f@example.com", "staff\u200b", "app.example.com:8443/cb"


def test_an_account_opens_is_found_and_can_be_corrected(releases):
    api = releases.second()
    admin, person = api.register(), api.register(display_name="Søren")
    admin.manage(person.zid, email=EMAIL, groups=[GROUP]).expect()
    waiting = admin.invite(email="pat.o’hara@example.com")
    releases.today()
    assert person.login().expect()["email"] == EMAIL
    assert admin.get(f"admin/accounts/{quote(EMAIL)}").expect()["zid"] == person.zid
    for typed in (EMAIL, "ann@example.com", "soren"):
        assert [each["zid"] for each in admin.get(f"admin/accounts?q={quote(typed)}")["accounts"]] == [
            person.zid
        ]
    admin.manage(person.zid, email=EMAIL, groups=[GROUP, "ops"]).expect()
    admin.manage(quote(EMAIL), email="ann@example.com", groups=["staff"]).expect()
    admin.manage(person.zid, email=EMAIL).expect(400)
    assert api.try_register(invitation=waiting["invitation"]).expect(201)["email"] == waiting["email"]
    releases.second()
    assert [each["email"] for each in admin.get(f"admin/accounts?q={quote('søren')}")["accounts"]] == [
        "ann@example.com"
    ]


def test_a_client_works_and_can_be_edited(releases):
    admin = releases.second().register()
    admin.manage(admin.zid, groups=[GROUP]).expect()
    app = App(admin, redirect_uri=URI, post_logout_redirect_uris=[URI], allowed_groups=[GROUP])
    releases.today()
    assert app.userinfo(app.tokens(admin.token)["access_token"]).expect()["sub"] == admin.zid
    (stored,) = admin.get("admin/clients")["clients"]
    assert app.change(**stored | {"name": "Books"})["redirect_uris"] == [URI]
    assert app.change(redirect_uris=[f"https://{URI}"])["redirect_uris"] == [f"https://{URI}"]
