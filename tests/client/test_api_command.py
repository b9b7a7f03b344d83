"""`zeq api`."""

from pathlib import Path

import httpx
import pytest

BODY = '{"display_name": "Zoë", "groups": ["staff"]}'


def test_it_calls_a_route_in_the_stored_session(zeq, boss):
    for path in ("account", "/api/zeq-auth/account"):
        assert zeq("api", "get", path).ok().json["zid"] == boss["zid"]
    found = zeq("api", "GET", "admin/accounts?q=no body", "--json").ok()
    assert (found.json["accounts"], found.out.count("\n")) == ([], 1)


def test_a_public_route_needs_no_session(zeq):
    assert zeq("api", "GET", "/auth/health").ok().json["users"] == 0
    zeq("api", "GET", "account").fails(1, "zeq signin")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_body_comes_from_standard_input_or_a_file(zeq, boss, encoding):
    Path("body.json").write_text(BODY + "\r\n", encoding=encoding)
    piped = {"stdin": BODY.encode(encoding)}
    for options, how in (([], piped), (["--body", "-"], piped), (["--body", "body.json"], {"typed": []})):
        made = zeq("api", "POST", "admin/invitations", *options, **how).ok().json
        assert (made["display_name"], made["groups"]) == ("Zoë", ["staff"])


def test_a_body_is_optional(zeq, boss):
    for how in ({}, {"typed": []}):
        made = zeq("api", "POST", "admin/invitations", **how).ok().json
        zeq("api", "DELETE", f"admin/invitations/{made['id']}", stdin="the next line of a script").ok()


def test_a_bad_body_is_not_sent_or_shown(zeq, boss, wire):
    wire.requests.clear()
    for body, cause in [
        ('{"password": "hunter2"', "not JSON: Expecting ',' delimiter: line 1"),
        ('["hunter2"]', "one JSON object"),
        ('{"days": NaN}', "holds NaN"),
        ("[" * 100_000, "not JSON"),
        (BODY.encode("cp1252"), "UTF-8"),
        (" " * 2**21, "over 1 MiB"),
    ]:
        assert "hunter2" not in zeq("api", "POST", "admin/invitations", stdin=body).fails(2, cause).err
    Path("empty.json").touch()
    zeq("api", "POST", "admin/invitations", "--body", "empty.json").fails(2, "empty.json is not JSON")
    zeq("api", "POST", "admin/invitations", "--body", "absent.json").fails(1, "Cannot read absent.json")
    zeq("api", "GET", "account", "--body", "empty.json").fails(2, "no body")
    assert wire.requests == []


def test_the_exit_codes_are_the_usual_ones(zeq, boss, wire):
    assert (
        zeq("api", "GET", "admin/accounts/nobody", "--json").fails(1, "No account").json["code"]
        == "NOT_FOUND"
    )
    zeq("api", "PUT", "admin/nothing").fails(1, "No route")
    zeq("api", "GET", "/oidc/userinfo").fails(1, "invalid_token")
    zeq("api", "FETCH", "account").fails(2, "METHOD")
    wire.answer("account", 503, {"message": "Service Unavailable"})
    zeq("api", "GET", "account").fails(3, "503")
    wire.answer("account", 204, b"")
    assert zeq("api", "DELETE", "account").ok().json == {}


def test_it_signs_in_again_where_the_service_asks(clock, zeq, boss):
    Path("body.json").write_text(BODY, encoding="utf-8")
    clock.shift(16 * 60)
    zeq("api", "POST", "admin/invitations", stdin=BODY).fails(1, "Run `zeq signin`")
    made = zeq("api", "POST", "admin/invitations", "--body", "body.json", typed=[boss["equation"]])
    assert made.ok().json["display_name"] == "Zoë"


def test_the_token_goes_to_no_other_host(zeq, boss, wire):
    """`wire` carries every request to the handlers in this process, whatever host it names."""
    for path in ("https://other.example/a", "HTTP://other.example", "//other.example/a"):
        zeq("api", "GET", path).fails(2, "Only --url")
    for path in ("", "/\\other.example", " //other.example\n", "admin/accounts?q=#1"):
        zeq("api", "GET", path).fails(2, "The path")
    for path in ("@other.example/a", "/@other.example/a", "/..//other.example/a", " https://other.example"):
        zeq("api", "GET", path).fails(1, "No route")
    wire.once("account", lambda _: httpx.Response(307, headers={"Location": "https://other.example/"}))
    zeq("api", "GET", "account").fails(1, "307")
    assert {request.url.host for request in wire.requests} == {"127.0.0.1"}
    zeq("api", "GET", "account", "--url", "https://other.example").fails(1, "No session was sent")


def test_a_redirect_is_shown(zeq):
    zeq("api", "GET", "/oidc/logout").fails(1, "302, to /auth/?signed_out=1")
