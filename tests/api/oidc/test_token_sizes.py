"""Every token that is issued is one that every route takes."""

from support.api import ORIGIN
from support.oidc import SIGNED_OUT_URI, App

GROUPS = [f"{number:02}".ljust(64, "я") for number in range(32)]
SCOPES = [f"{number:02}".ljust(128, "s") for number in range(32)]
AUDIENCES = [f"https://api.example/{number}".ljust(1024, "a") for number in range(10)]
EVERYTHING = "openid profile email groups"
POINTER = {
    "_claim_names": {"groups": "userinfo"},
    "_claim_sources": {"userinfo": {"endpoint": f"{ORIGIN}/oidc/userinfo"}},
}


def test_groups_that_do_not_fit_are_pointed_to(admin, person):
    app = App(admin, post_logout_redirect_uris=[SIGNED_OUT_URI])
    admin.manage(person.zid, groups=GROUPS).expect()
    first = app.tokens(person.token, scope=EVERYTHING)
    for tokens in (first, app.refresh(first["refresh_token"]).expect().json):
        for name in ("access_token", "id_token"):
            claims = app.claims(tokens[name])
            assert ("groups" in claims, claims.items() >= POINTER.items()) == (False, True)
        assert app.userinfo(tokens["access_token"])["groups"] == GROUPS
        told = app.introspect(tokens["access_token"]).expect().json
        assert (told["groups"], told.keys() & POINTER.keys()) == (GROUPS, set())
    app.change(scopes=["openid"])
    assert not app.introspect(first["access_token"]).json.keys() & {"groups", *POINTER}
    app.revoke(first["access_token"]).expect()
    assert app.sign_out(person.token, first["id_token"]).headers["location"].startswith(SIGNED_OUT_URI)


def test_tokens_fill_their_limits_and_never_pass_them(admin, app):
    longest = {"id_token": 0, "access_token": 0}
    refresh_token = app.tokens(admin.token, scope=EVERYTHING)["refresh_token"]
    for count in range(8, 17):
        admin.manage(admin.zid, groups=GROUPS[:count]).expect()
        tokens = app.refresh(refresh_token).expect().json
        refresh_token = tokens["refresh_token"]
        for name in longest:
            longest[name] = max(longest[name], len(tokens[name]))
            claims = app.claims(tokens[name])
            assert claims.get("groups") == (None if "_claim_names" in claims else GROUPS[:count])
    assert 5400 < longest["id_token"] <= 6000
    assert 7400 < longest["access_token"] <= 8000


def test_the_most_groups_in_plain_letters_stay_in_both_tokens(admin, app):
    groups = [group.replace("я", "g") for group in GROUPS]
    admin.manage(admin.zid, groups=groups, email="ann@example.com").expect()
    tokens = app.tokens(admin.token, scope=EVERYTHING, nonce="n" * 512)
    assert [app.claims(tokens[name])["groups"] for name in ("id_token", "access_token")] == [groups] * 2


def test_the_longest_name_email_and_nonce_fit(api, admin, app):
    person, wide = api.register(display_name="😀" * 64), "\U00020000"
    admin.manage(person.zid, groups=GROUPS, email=f"{wide * 64}@{'.'.join([wide * 46] * 4)}").expect()
    assert len(app.tokens(person.token, scope=EVERYTHING, nonce="n" * 512)["id_token"]) < 8000


def test_a_machine_gets_every_scope_or_is_told_to_name_fewer_apis(admin):
    app = App(admin, grant_types=["client_credentials"], scopes=SCOPES, audiences=AUDIENCES)
    token = app.machine_token(resource=AUDIENCES[0]).expect()["access_token"]
    assert (len(token) <= 8000, app.introspect(token)["scope"]) == (True, " ".join(SCOPES))
    refused = app.machine_token(resource=AUDIENCES)
    assert (refused.outcome, "8 KB" in refused["error_description"]) == ((400, "invalid_target"), True)


def test_a_sign_in_that_asks_for_too_much_is_refused_before_any_page(admin):
    app = App(admin, scopes=SCOPES, audiences=AUDIENCES)
    scope = " ".join(["openid", *SCOPES])
    for asked in ({"resource": AUDIENCES[:6]}, {"scope": scope, "state": "s" * 2048}):
        assert "too long together" in app.sent_to(admin.token, **asked)["error_description"]
    for asked in ({"resource": AUDIENCES[:4]}, {"scope": scope}, {"state": "s" * 2048, "nonce": "n" * 512}):
        assert len(app.sent_to(None, **asked)["oidc"]) < 8000
        assert len(app.tokens(admin.token, **asked)["access_token"]) <= 8000


def test_a_refusal_for_size_spends_neither_the_code_nor_the_refresh_token(admin):
    app = App(admin, audiences=AUDIENCES)
    code = app.code(admin.token)
    assert app.exchange(code, resource=AUDIENCES).outcome == (400, "invalid_target")
    token = app.exchange(code).expect()["refresh_token"]
    assert app.refresh(token, resource=AUDIENCES).outcome == (400, "invalid_target")
    assert app.introspect(token)["active"]
