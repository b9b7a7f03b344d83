"""Numbers in comments are requirements of OWASP ASVS 5.0."""

import jwt
import pytest

from support import aws
from support.api import ORIGIN, V3
from support.oidc import ONE_FACTOR, App, basic
from zeq_auth.store.aws import forget

INVALID_GRANT, INVALID_CLIENT = (400, "invalid_grant"), (401, "invalid_client")


def test_tokens_check_out_against_the_published_keys(clock, person, app):
    clock.shift(30)
    tokens = app.tokens(person.token)
    about = {"name": "Test", "preferred_username": person.zid.lower(), **ONE_FACTOR}
    assert (tokens["token_type"], tokens["expires_in"], tokens["scope"]) == ("Bearer", 600, "openid profile")
    assert app.claims(tokens["id_token"]) == {
        "iss": ORIGIN,
        "sub": person.zid,
        "aud": app.id,
        "iat": 1_800_000_030,
        "exp": 1_800_000_630,
        "auth_time": 1_800_000_000,
        "nonce": "n1",
        "token_use": "id",
        "sid": person.get("account")["sessions"][0]["session_id"],
        **about,
    }
    assert app.claims(tokens["access_token"])["scope"] == "openid profile"
    clock.shift(599)
    assert app.userinfo(tokens["access_token"]).json == {"sub": person.zid, **about}
    clock.shift(1)
    expired = app.userinfo(tokens["access_token"])
    assert expired.outcome == (401, "invalid_token")
    assert expired.headers["www-authenticate"].startswith("Bearer ")


@pytest.mark.parametrize(
    ("parameters", "issuer"),
    [
        ({}, ORIGIN),
        ({"DomainName": "id.example", "CertificateArn": "arn"}, "https://id.example"),
        ({"PublicUrl": "https://login.example"}, "https://login.example"),
    ],
)
def test_the_issuer(deploy, parameters, issuer):
    document = deploy(**parameters).get("/.well-known/openid-configuration").json
    assert (document["issuer"], document["jwks_uri"]) == (issuer, f"{issuer}/oidc/jwks")


# 10.4.10
def test_a_confidential_client_must_authenticate(person, app):
    code, tokens = app.code(person.token), app.tokens(person.token)
    for attempt in (
        {"client_secret": None},
        {"client_secret": "wrong"},
        {"client_id": "0" * 32},
        {"client_secret": None, "headers": basic(app.id, "wrong")},
        {"client_secret": None, "headers": {"Authorization": "Basic /w=="}},
        {"client_secret": None, "headers": {"Authorization": "Basic é"}},
    ):
        assert app.exchange(code, **attempt).outcome == INVALID_CLIENT
        assert app.refresh(tokens["refresh_token"], **attempt).outcome == INVALID_CLIENT
        assert app.revoke(tokens["refresh_token"], **attempt).outcome == INVALID_CLIENT
    assert app.exchange(code, headers=basic(app.id, app.secret)).outcome == (400, "invalid_request")
    assert (
        app.exchange(code, client_id=None, client_secret=None, headers=basic(app.id, app.secret)).status
        == 200
    )


# 10.4.6
@pytest.mark.parametrize("public", [True, False])
def test_a_wrong_verifier_client_or_redirect_uri_fails(admin, public):
    app, other = App(admin, public), App(admin, public)
    code = app.code(admin.token)
    assert app.exchange(code, code_verifier="w" * 43).outcome == INVALID_GRANT
    assert (
        app.exchange(code, code_verifier=None).status
        == app.exchange(code, code_verifier="é" * 43).status
        == 400
    )
    assert app.exchange(code, redirect_uri="https://app.example/other").outcome == INVALID_GRANT
    assert app.exchange(code, redirect_uri=None).outcome == other.exchange(code).outcome == INVALID_GRANT
    tokens = app.exchange(code).expect().json
    assert other.refresh(tokens["refresh_token"]).outcome == INVALID_GRANT
    assert other.revoke(tokens["refresh_token"]).status == 400
    assert not app.is_dead(tokens)


def test_pkce_is_optional_for_a_confidential_client_but_cannot_be_stripped(person, app):
    code = app.code(person.token, code_challenge=None, code_challenge_method=None)
    assert app.exchange(code).status == 400
    assert app.exchange(code, code_verifier=None).status == 200


# 10.4.2
def test_a_reused_code_revokes_all_that_it_produced(clock, person, app):
    code, unrelated = app.code(person.token), app.tokens(person.token)
    descendant = app.refresh(app.exchange(code)["refresh_token"]).json
    clock.shift(120)
    assert app.exchange(code).outcome == INVALID_GRANT
    assert app.is_dead(descendant)
    assert not app.is_dead(unrelated)


# 10.4.3
@pytest.mark.parametrize(("wait", "status"), [(59, 200), (60, 400)])
def test_a_code_lasts_a_minute_though_its_row_remains(clock, person, app, wait, status):
    code = app.code(person.token)
    clock.shift(wait)
    assert app.exchange(code).status == status


# 10.4.4
@pytest.mark.parametrize("grant_type", ["password", "implicit", 'é"'])
def test_no_other_grant_is_offered(app, grant_type):
    assert app.post("/oidc/token", grant_type=grant_type).outcome == (400, "unsupported_grant_type")


# 10.4.5
def test_refresh_tokens_rotate_and_reuse_ends_the_family(person, app):
    first = app.tokens(person.token)
    third = app.refresh(app.refresh(first["refresh_token"])["refresh_token"]).expect().json
    assert "nonce" not in app.claims(third["id_token"])
    assert app.refresh(first["refresh_token"]).outcome == INVALID_GRANT
    assert app.is_dead(third)


# 10.4.8
def test_refreshing_does_not_extend_the_30_days(clock, person, app):
    tokens = app.tokens(person.token)
    clock.shift(30 * 86400 - 1)
    tokens = app.refresh(tokens["refresh_token"]).expect().json
    clock.shift(1)
    assert app.is_dead(tokens)


# 10.4.11
def test_scopes_can_narrow_but_not_widen(person, app):
    narrow = app.tokens(person.token, scope="openid phone admin")
    assert narrow["scope"] == "openid"
    assert app.userinfo(narrow["access_token"]).json == {"sub": person.zid, **ONE_FACTOR}
    assert app.refresh(narrow["refresh_token"], scope="openid profile").outcome == (400, "invalid_scope")
    assert app.refresh(narrow["refresh_token"], scope=" ")["scope"] == "openid"
    assert app.refresh(narrow["refresh_token"], scope="openid openid")["scope"] == "openid"
    narrowed = app.refresh(app.tokens(person.token)["refresh_token"], scope="openid")
    assert app.userinfo(narrowed["access_token"]).json == {"sub": person.zid, **ONE_FACTOR}


@pytest.mark.parametrize("name", ["refresh_token", "access_token"])
def test_revocation(person, app, name):
    tokens = app.tokens(person.token)
    assert [app.revoke(tokens[name], token_type_hint="odd").status for _ in range(2)] == [200, 200]
    assert app.is_dead(tokens)
    assert app.revoke("a.b.c").status == app.revoke("junk").status == 200


@pytest.mark.full
# 10.4.9
@pytest.mark.parametrize(
    "end",
    [
        lambda admin, person, app: person.with_recovery().reissued(),
        lambda admin, person, app: person.changed(),
        lambda admin, person, app: [
            admin.manage(person.zid, suspended=flag).expect() for flag in (True, False)
        ],
        lambda admin, person, app: person.confirmed("delete-account").expect(),
        lambda admin, person, app: person.post("logout", {"all": True}).expect(),
        lambda admin, person, app: app.api.delete(f"{V3}/admin/clients/{app.id}", token=admin.token).expect(),
        lambda admin, person, app: (
            app.api.delete(f"{V3}/grants/{app.id}", token=person.token).expect(),
            app.code(person.token),
        ),
    ],
    ids=["reissue", "change", "suspension", "deletion", "logout all", "client removed", "consent given anew"],
)
def test_what_ends_access(admin, person, app, end):
    tokens, code = app.tokens(person.token), app.code(person.token)
    end(admin, person, app)
    assert app.is_dead(tokens)
    assert app.exchange(code).outcome in (INVALID_GRANT, INVALID_CLIENT)


def test_no_token_passes_for_another_kind(api, person, app):
    tokens, code = app.tokens(person.token), app.code(person.token)
    assert {api.verify(tokens[name]).status for name in ("access_token", "id_token", "refresh_token")} == {
        401
    }
    others = (person.token, person.api_key, tokens["id_token"], tokens["refresh_token"], None, "é.é.é")
    assert {app.userinfo(token).outcome for token in others} == {(401, "invalid_token")}
    assert {app.refresh(token).outcome for token in (code, tokens["access_token"], person.token)} == {
        INVALID_GRANT
    }
    assert "oidc" in app.sent_to(tokens["access_token"])


def test_rotation_keeps_issued_tokens_valid_and_then_drops_the_old_key(clock, api, person, app):
    def key_ids():
        keys = api.get("/oidc/jwks")["keys"]
        assert all(set(key) == {"kty", "use", "alg", "kid", "n", "e"} for key in keys)
        return [key["kid"] for key in keys]

    old_secret, old, (old_id,) = aws.secret_value(api.stack, "OIDC_KEY"), app.tokens(person.token), key_ids()
    clock.shift(1)
    aws.rotate(api.stack, "OIDC_KEY")
    forget()
    new_id = jwt.get_unverified_header(app.refresh(old["refresh_token"])["id_token"])["kid"]
    assert key_ids() == [new_id, old_id]
    assert app.claims(old["id_token"])["sub"] == app.userinfo(old["access_token"])["sub"]
    clock.shift(1200)
    assert key_ids() == [new_id]
    aws.rotate(api.stack, "OIDC_KEY", old_secret)
    forget()
    assert key_ids() == [old_id, new_id]


def test_pages_on_any_origin_can_call_the_provider(api, admin):
    app, origin = App(admin, public=True), {"Origin": "https://app.example"}
    exchanged = app.exchange(app.code(admin.token), headers=origin)
    replies = [
        exchanged,
        api.get("/.well-known/openid-configuration", headers=origin),
        api.get("/oidc/jwks", headers=origin),
        api.post("/oidc/userinfo", token=exchanged["access_token"], headers=origin),
        app.revoke(exchanged["access_token"], headers=origin),
        *(api.send("OPTIONS", f"/oidc/{route}", headers=origin) for route in ("token", "userinfo", "revoke")),
    ]
    assert all(
        reply.status < 300 and reply.headers["access-control-allow-origin"] == "*" for reply in replies
    )
