"""Caddy and oauth2-proxy, installed and set up by their recipe."""

import time

import pytest

from interop.browser import Browser, enter
from interop.echo import Echo, application
from interop.terminal import commands, pasted, wait
from standins.processes import require

pytestmark = pytest.mark.full

INSTALL, REGISTER, OAUTH2_PROXY, CADDY = commands("recipes.md", "Caddy and oauth2-proxy")


@pytest.fixture(scope="module")
def proxy(terminal):
    require("micromamba", "Installing Caddy and oauth2-proxy")
    terminal.run(INSTALL)
    terminal.environment["XDG_DATA_HOME"] = str(terminal.folder)  # or Caddy writes to the home folder
    with (
        application(terminal.ports[8000]),
        terminal.serve(pasted(OAUTH2_PROXY, terminal.run(REGISTER)), 4180),
        terminal.serve(CADDY, 8080) as url,
    ):
        yield url


def test_the_application_learns_who_signed_in(proxy, browser, operator):
    operator.update_account(browser.zid, email="ann@example.com", groups=["ops", "staff"])
    page = enter(browser, f"{proxy}/notes?page=2")
    assert page.url == f"{proxy}/notes?page=2"
    told = [page.json()[f"x-forwarded-{name}"] for name in ("user", "email", "groups")]
    assert told == [browser.zid, "ann@example.com", "ops,staff"]
    assert "zeq_auth_token" not in page.text


def test_a_visitor_cannot_forge_the_headers(proxy, browser):
    spellings = ("X-Forwarded-", "x_forwarded_", "X.Forwarded.", "X-Forwarded.")
    forged = {start + name: "made-up" for start in spellings for name in ("User", "Email", "Groups")}
    assert browser.http.get(f"{proxy}/stranger", headers=forged).status_code == 302
    assert "/stranger" not in Echo.paths

    enter(browser, proxy)
    # A header that Connection names is one that proxies drop.
    page = browser.http.get(proxy, headers=forged | {"Connection": "X-Forwarded-User"})
    assert page.json()["x-forwarded-user"] == browser.zid
    assert "made-up" not in page.text


def test_sign_out_leaves_the_proxy_and_the_service(proxy, browser, issuer):
    assert enter(browser, proxy).status_code == 200
    assert browser.open(f"{proxy}/sign-out").url == f"{issuer}/auth/?signed_out=1"
    assert browser.is_asked_to_sign_in(browser.open(proxy))
    assert enter(browser, proxy).status_code == 200


def test_when_the_tokens_end_a_suspended_person_is_out_and_another_stays(proxy, browser, operator, issuer):
    """Takes the token's real minute, since oauth2-proxy overlooks a refresh that is refused."""
    colleague = Browser(issuer)
    # The colleague is first, so their first tokens are over by the end.
    for person in (colleague, browser):
        assert enter(person, proxy).status_code == 200
    operator.update_account(browser.zid, suspended=True)
    operator.update_account(colleague.zid, groups=["staff"])

    def is_out():
        time.sleep(1)
        assert colleague.http.get(proxy).status_code == 200
        return browser.http.get(proxy).status_code != 200

    wait(is_out)
    assert browser.is_asked_to_sign_in(browser.open(f"{proxy}/suspended"))
    assert "/suspended" not in Echo.paths
    assert colleague.http.get(proxy).json()["x-forwarded-groups"] == "staff"
