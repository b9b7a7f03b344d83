"""Where an answer may go, and the pages that the provider makes itself."""

import base64
import hashlib
import re
from base64 import b64encode
from hashlib import sha256
from html.parser import HTMLParser

import pytest

from support.api import ORIGIN
from support.oidc import REDIRECT_URI, App

HTML = {"Accept": "text/html,application/xhtml+xml,*/*;q=0.8"}


class Page(HTMLParser):
    def __init__(self, reply):
        super().__init__()
        assert reply.headers["content-type"] == "text/html; charset=utf-8"
        self.tags, self.text = [], reply.body.decode()
        self.feed(self.text)
        for source in re.findall(r"<(?:script|style)>(.*?)</", self.text):
            digest = base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()
            assert f"'sha256-{digest}'" in reply.headers["content-security-policy"]

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    @property
    def posted(self):
        (form,) = (attributes for tag, attributes in self.tags if tag == "form")
        assert form["method"] == "post"
        return form["action"], {each["name"]: each["value"] for tag, each in self.tags if tag == "input"}


@pytest.mark.full
@pytest.mark.parametrize("host", ["127.0.0.1", "[::1]", "localhost"])
@pytest.mark.parametrize("port", ["", ":8080"])
def test_a_loopback_address_takes_any_port(admin, host, port):
    app, chosen = App(admin, True, f"http://{host}{port}/cb"), f"http://{host}:50123/cb"
    code = app.code(admin.token, redirect_uri=chosen)
    assert app.exchange(code).outcome == (400, "invalid_grant")
    app.exchange(code, redirect_uri=chosen).expect()


def test_but_nothing_else_about_it_may_differ(admin):
    app = App(admin, True, redirect_uris=["http://127.0.0.1/cb", "https://localhost/cb", REDIRECT_URI])
    for uri in (
        "http://127.0.0.1:50123/other",
        "http://127.0.0.1:50123/cb?a",
        "http://127.0.0.1:50123/cb#a",
        "http://127.0.0.1:50123/cb\n",
        "http://localhost:50123/cb",
        "http://127.0.0.1:1@other.example/cb",
        "http://127.0.0.1:1.other.example/cb",
        "http://127.0.0.1:65536/cb",
        "http://127.0.0.1:0/cb",
        "https://localhost:50123/cb",
        "https://app.example:8443/cb",
    ):
        assert app.authorize(admin.token, redirect_uri=uri).outcome == (400, "invalid_request"), uri


def test_an_apps_scheme_needs_no_dot_but_is_never_one_of_a_browsers(admin):
    def status(uri):
        return admin.post("admin/clients", {"name": "a", "redirect_uris": [uri]}).status

    assert {status(uri) for uri in ("myapp://callback", "immich:///oauth", "vscode://a.b/cb", "x-app:/")} == {
        201
    }
    schemes = ["javascript", "JavaScript", "vbscript", "data", "blob", "file", "filesystem", "about", "ftp"]
    schemes += ["view-source", "ws", "jar", "intent", "chrome", "chrome-extension", "moz-extension"]
    refused = [f"{scheme}://x/%0aalert(1)" for scheme in schemes]
    refused += [
        "mailto:a",
        "localhost:8080/cb",
        "myhost:8080/cb",
        "//app.example/cb",
        "://cb",
        "java\tscript:/",
    ]
    assert [uri for uri in refused if status(uri) != 400] == []


def test_an_address_with_no_scheme_is_refused_with_the_likely_fix(admin, app):
    for typed, likely in {
        "app.example.com:8443/cb": "https://app.example.com:8443/cb",
        "app.example.com:8443": "https://app.example.com:8443",
        "app.example.com/cb?a=1": "https://app.example.com/cb?a=1",
        "//app.example.com/cb": "https://app.example.com/cb",
        "https://https://app.example.com/cb": "https://app.example.com/cb",
        "htps://app.example.com/cb": "https://app.example.com/cb",
        "app.example.com.:8443/cb": "https://app.example.com.:8443/cb",
        "wiki:8443/cb": "https://wiki:8443/cb",
        "localhost:3000/cb": "http://localhost:3000/cb",
        "127.0.0.1:3000/cb": "http://127.0.0.1:3000/cb",
        "[::1]/cb": "http://[::1]/cb",
    }.items():
        for name in ("redirect_uris", "post_logout_redirect_uris"):
            for route in ("admin/clients", f"admin/clients/{app.id}"):
                refused = admin.post(route, {"name": "a", "redirect_uris": [REDIRECT_URI], name: [typed]})
                assert (
                    refused.expect(400)["error"]
                    == f"In {name}, {typed} has no proper scheme. Did you mean {likely}?"
                )
    app.change(redirect_uris=["com.example.app:/cb", "com.example.app:callback", "com.example.app://8443/cb"])


def test_form_post_carries_the_state_exactly_before_and_after_consent(api, admin):
    app, state = App(admin, redirect_uri="https://app.example/cb?a=1&b='"), '"><script>a+b/c== é&amp;'
    asked = {"response_mode": "form_post", "state": state}
    url = app.consent(admin.token, app.sent_to(admin.token, **asked)["oidc"], "allow")["redirect_to"]
    assert url.startswith(f"{ORIGIN}/oidc/authorize?")
    for reply in (api.get(url.removeprefix(ORIGIN)), app.authorize(admin.token, **asked)):
        action, fields = Page(reply.expect()).posted
        assert (action, fields["state"], fields["iss"]) == (app.redirect_uri, state, ORIGIN)
        app.exchange(fields["code"]).expect()


def test_form_post_carries_errors_too(admin, app):
    _, fields = Page(app.authorize(None, response_mode="form_post", prompt="none")).posted
    assert (fields["error"], fields["state"]) == ("login_required", "s1")
    native = App(admin, True, "myapp://cb")
    assert native.sent_to(None, response_mode="form_post")["error"] == "invalid_request"


def test_only_a_fresh_answer_of_ours_is_posted(clock, api, person, app):
    request = app.sent_to(person.token, response_mode="form_post")["oidc"]
    path = app.consent(person.token, request, "allow")["redirect_to"].removeprefix(ORIGIN)
    for other in (path[:-2], f"/oidc/authorize?zeq_answer={request}"):
        assert api.get(other).outcome == (400, "invalid_request")
    clock.shift(60)
    assert api.get(path).outcome == (400, "invalid_request")


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("/oidc/authorize?client_id=<b>", "No application has this client_id."),
        ("/oidc/authorize?a=1&a=2", "A parameter appears more than once."),
        ("/oidc/logout?state=%ff", "The parameters are not UTF-8."),
    ],
)
def test_an_error_is_a_page_for_a_browser_and_json_for_a_program(deploy, path, cause):
    api = deploy(BrandName="Ann & Co", BrandColor="#0b7a53")
    reply = api.get(path, headers=HTML).expect(400)
    assert (cause in Page(reply).text, "Ann &amp; Co" in Page(reply).text) == (True, True)
    assert "frame-ancestors 'none'" in reply.headers["content-security-policy"]
    style = reply.body.partition(b"<style>")[2].partition(b"</style>")[0]
    assert b"--brand:#0b7a53" in style
    assert b64encode(sha256(style).digest()).decode() in reply.headers["content-security-policy"]
    assert api.get(path).json == {"error": "invalid_request", "error_description": cause}


def test_a_page_says_when_to_try_again(deploy):
    admin = deploy(AuthorizationsPerMinute="1").register()
    path = f"/oidc/authorize?{App(admin, trusted=True).query()}"
    replies = [admin.api.get(path, token=admin.token, headers=HTML) for _ in range(3)]
    assert "Wait a minute" in Page(next(reply for reply in replies if reply.status == 429)).text
