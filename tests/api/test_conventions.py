"""What holds for every route."""

import base64
import json
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from support.api import NO_LIMITS, ORIGIN, V3, WRONG, new_credential
from zeq_local.template import Template

ROUTES = [
    key.split() for function in Template({}).functions.values() for key in function.route_keys if " " in key
]
JSON_POSTS = [path for method, path in ROUTES if method == "POST" and not path.startswith("/oidc/")]
NO_BODY_READ = ["/auth/recovery/export", f"{V3}/admin/invitations/{{id}}/send", f"{V3}/admin/outbox/{{id}}"]
NO_BODY_READ.append(f"{V3}/admin/providers/{{id}}/test")
NO_BODY_NEEDED = [f"{V3}/{each}" for each in ("verify-v3", "logout", "admin/invitations", "admin/mail/test")]
NO_BODY_NEEDED += [f"{V3}/providers/{{id}}/start", f"{V3}/admin/webhooks/{{id}}/deliveries"]


def filled(path, admin):
    return path.format(zid=admin.zid, client_id="0" * 32, id="0" * 32, publish_key=admin.publish_key)


def token_for(path, admin):
    return admin.api_key if path.startswith("/api/zeq/") else admin.token


@pytest.mark.full
@pytest.mark.parametrize("path", [path for path in JSON_POSTS if path not in NO_BODY_READ])
def test_a_bad_body_is_a_400_that_names_the_cause(api, admin, path):
    bodies = {
        b"null": "JSON object",
        b"[]": "JSON object",
        b"{": "not JSON",
        b'{"a": "\xff"}': "UTF-8",
        b"[" * 16000: "nested|not JSON",
        b'{"a": ' + b"9" * 5000 + b"}": "digits",
    } | ({} if path in NO_BODY_NEEDED else {b"": "no body"})
    for body, cause in bodies.items():
        reply = api.post(filled(path, admin), body, token=token_for(path, admin)).expect(400)
        assert (reply["ok"], reply["code"]) == (False, "INVALID_REQUEST")
        assert re.search(cause, reply["error"])


def test_a_field_of_the_wrong_type_is_named(api):
    assert api.post(f"{V3}/login-v3", {"zid": 1})["error"] == "zid must be a string."


@pytest.mark.parametrize(
    "zid", ["ZEQ0700000000", "ZEQ070000000000", "ZEQ0700000000%D9%A3", "zeq-a1b2c3d4e5f6", "%ff"]
)
def test_a_malformed_zid_is_a_400(api, zid):
    assert api.get(f"{V3}/salt/{zid}").outcome == (400, "INVALID_REQUEST")


@pytest.mark.full
def test_16_kib_is_the_most_and_unknown_fields_are_ignored(api, admin):
    body = json.dumps({"zid": admin.zid, "candidate_hash": admin.hash, "other": 1}).encode()
    assert api.post(f"{V3}/login-v3", body.ljust(16384)).status == 200
    for method, path in ROUTES:
        most = 4160 * 1024 if path.endswith("/people-lists") else 16384
        assert api.send(method, filled(path, admin), ("é" * (most // 2 + 1)).encode()).status == 413, path


def test_no_answer_may_be_cached(api, admin):
    for method, path in ROUTES:
        assert api.send(method, filled(path, admin)).headers["cache-control"] == "no-store", path


def test_other_origins_cannot_change_anything(api, admin):
    writes = [
        (method, path)
        for method, path in ROUTES
        if method not in ("GET", "HEAD") and not path.startswith("/oidc/")
    ]
    for origin in (
        "https://other.example",
        "null",
        f"{ORIGIN}.other.example",
        ORIGIN.replace("https", "http"),
        "",
    ):
        for method, path in writes:
            reply = api.send(method, filled(path, admin), {}, token=admin.token, headers={"Origin": origin})
            assert reply.outcome == (403, "ORIGIN_NOT_ALLOWED"), path
    assert admin.login(headers={"Origin": ORIGIN}).status == 200
    assert admin.login(headers={"Origin": "http://localhost:3015", "Host": "localhost:3015"}).status == 200


def test_only_allowed_origins_get_cors_headers(deploy):
    api = deploy(AllowedOrigins="https://a.example, https://b.example", **NO_LIMITS)
    person = api.register()
    for origin, shared in (("https://b.example", "https://b.example"), ("https://c.example", None)):
        headers = {"Origin": origin}
        replies = [
            api.send("OPTIONS", f"{V3}/login-v3", headers=headers),
            person.login(headers=headers),
            api.login(person.zid, WRONG, headers=headers),
        ]
        assert [reply.status for reply in replies] == ([204, 200, 401] if shared else [204, 403, 403])
        assert {reply.headers.get("access-control-allow-origin") for reply in replies} == {shared}


@pytest.mark.parametrize("typed", ["https://auth.example:443", "http://auth.example:80"])
def test_a_default_port_in_a_setting_is_the_origin_that_browsers_send(deploy, typed):
    api = deploy(PublicUrl=typed, AllowedOrigins=typed.replace("auth", "app"))
    person, own = api.register(), typed.rpartition(":")[0]
    for origin in (own, own.replace("auth", "app")):
        assert person.login(headers={"Origin": origin}).status == 200
    assert person.login(headers={"Origin": f"{own}:8443"}).status == 403


@pytest.mark.parametrize(
    "path", ["/auth/health", "/api/zeq/pulse", "/oidc/jwks", "/.well-known/openid-configuration"]
)
def test_a_monitor_may_use_head(api, path):
    reply = api.send("HEAD", path).expect()
    assert reply.headers["content-type"] == "application/json"


def test_events_as_sam_local_sends_them(api, admin):
    """Header names keep their case, and domainName has no port."""
    event = {
        "headers": {
            "Host": "127.0.0.1:3000",
            "Origin": "http://127.0.0.1:3000",
            "Authorization": f"bearer {admin.token}",
        },
        "requestContext": {"domainName": "localhost", "http": {"method": "POST", "sourceIp": "127.0.0.1"}},
        "body": base64.b64encode(b"\xef\xbb\xbf{}").decode(),
        "isBase64Encoded": True,
        "pathParameters": None,
        "cookies": None,
    }
    assert json.loads(api.stack.invoke("VerifyFunction", event)["body"])["zid"] == admin.zid


@pytest.mark.parametrize(
    ("method", "path"), [("GET", "/api/nothing"), ("GET", f"{V3}/login-v3"), ("POST", "/auth/")]
)
def test_an_unknown_route_is_a_json_404(api, method, path):
    assert api.send(method, path).outcome == (404, "NOT_FOUND")


values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters(exclude_categories=())),
    lambda value: (
        st.lists(value, max_size=3) | st.dictionaries(st.sampled_from(["value", "tolerance"]), value)
    ),
    max_leaves=4,
)


@pytest.mark.full
@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_no_value_in_any_field_gives_a_500(api, admin, data):
    valid = new_credential() | {
        **dict.fromkeys(["display_name", "displayName", "name", "genesis_code", "equation", "request"], "x"),
        **dict.fromkeys(["recovery_password", "new_recovery_password"], "a" * 15),
        **dict.fromkeys(["masterSum", "zeqond", "add_credits"], 1),
        **dict.fromkeys(["operators", "redirect_uris"], ("https://a.example",)),
        **{"zid": admin.zid, "candidate_hash": WRONG, "zeqProof": WRONG, "token": admin.token},
        **{"session_id": "0" * 32, "expected": {}, "suspended": False, "decision": "allow"},
        **{"email": "a@example.com", "username": "a", "groups": ["a"], "role": "admin", "days": 1},
        **{"otp": "123456", "credential": {}, "purpose": "add", "invitation": "x"},
    }
    body = valid | data.draw(
        st.dictionaries(st.sampled_from([*sorted(valid), "passkey"]), values, min_size=1, max_size=6)
    )
    for path in JSON_POSTS:
        assert api.post(filled(path, admin), body, token=token_for(path, admin)).status < 500, path
