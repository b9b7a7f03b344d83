"""Debian's mod_auth_openidc, set up by the reverse proxy recipe."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from interop.browser import enter
from interop.echo import Echo, application
from interop.terminal import commands, pasted, wait

pytestmark = pytest.mark.full

# Under /soon a token is renewed once it is this old, and under /now on every request, not after nine minutes.
SOON = 4
IMPATIENT = f"""
<Location /soon>
    OIDCRefreshAccessTokenBeforeExpiry {600 - SOON} logout_on_error
</Location>
<Location /now>
    OIDCRefreshAccessTokenBeforeExpiry 700 logout_on_error
</Location>
"""


REGISTER, START = commands("recipes.md", "Apache")


@pytest.fixture(scope="module")
def registered(terminal):
    return terminal.run(REGISTER)


@pytest.fixture(scope="module")
def proxy(terminal, registered):
    module = Path("/usr/lib/apache2/modules/mod_auth_openidc.so")
    assert module.exists(), "These tests need Debian's apache2-bin and libapache2-mod-auth-openidc."
    with (terminal.folder / "examples/reverse-proxy.conf").open("a") as configuration:
        configuration.write(IMPATIENT)
    with application(terminal.ports[8000]), terminal.serve(pasted(START, registered), 8080) as url:
        yield url


def test_the_application_learns_who_signed_in(proxy, browser, operator):
    operator.update_account(browser.zid, email="ann@example.com", groups=["ops", "staff"])
    page = enter(browser, f"{proxy}/notes?page=2")
    assert page.url == f"{proxy}/notes?page=2"
    told = [page.json()[f"x-zeq-{name}"] for name in ("sub", "email", "groups")]
    assert told == [browser.zid, "ann@example.com", "ops,staff"]
    assert "zeq_auth_token" not in page.text


def test_a_visitors_own_headers_do_not_reach_the_application(proxy, browser):
    enter(browser, proxy)
    sent = dict.fromkeys(["X-Zeq-sub", "x-zeq-groups", "X_Zeq_groups", "X-Zeq-other"], "made-up")
    page = browser.http.get(proxy, headers=sent)
    assert page.json()["x-zeq-sub"] == browser.zid
    assert "made-up" not in page.text


@pytest.mark.parametrize(
    ("groups", "status"), [([], 403), (["Staff", "staffing"], 403), (["a", "staff"], 200)]
)
def test_a_group_rule(proxy, browser, operator, groups, status):
    operator.update_account(browser.zid, groups=groups)
    assert enter(browser, f"{proxy}/staff/rota").status_code == status
    for spelling in ("/staff", "/Staff", "/staff.json", "//staff", "/%73taff"):
        assert browser.http.get(proxy + spelling).status_code == status, spelling
    assert browser.http.get(proxy).status_code == 200


def test_parallel_requests_across_a_refresh_keep_the_person_signed_in(proxy, browser):
    first = enter(browser, proxy).json()["oidc_access_token"]
    together = threading.Barrier(6)

    def fetch(number):
        together.wait()
        return browser.http.get(f"{proxy}/soon/{number}")

    time.sleep(SOON + 1)
    with ThreadPoolExecutor(6) as pool:
        pages = list(pool.map(fetch, range(6)))
    assert [page.status_code for page in pages] == [200] * 6
    renewed = {page.json()["oidc_access_token"] for page in pages}
    assert first not in renewed
    # Whichever answer Apache kept, it can be renewed in its turn.
    assert browser.http.get(f"{proxy}/now").json()["oidc_access_token"] not in {first, *renewed}


def test_a_suspension_is_told_with_no_refresh(proxy, browser, operator):
    assert enter(browser, proxy).status_code == 200
    operator.update_account(browser.zid, suspended=True)
    wait(lambda: browser.http.get(proxy).status_code != 200)
    assert browser.is_asked_to_sign_in(browser.open(proxy))


@pytest.fixture
def untold(operator, registered, proxy):
    client_id = pasted("YOUR_CLIENT_ID", registered)
    operator.update_client(client_id, backchannel_logout_uri="")
    yield
    operator.update_client(client_id, backchannel_logout_uri=f"{proxy}/callback?logout=backchannel")


@pytest.mark.usefixtures("untold")
def test_a_suspension_counts_at_the_next_refresh(proxy, browser, operator):
    assert enter(browser, f"{proxy}/now").status_code == 200
    operator.update_account(browser.zid, suspended=True)
    page = browser.open(f"{proxy}/now/suspended")
    assert browser.is_asked_to_sign_in(page)
    assert "/now/suspended" not in Echo.paths


def test_after_sign_out_the_next_visit_asks_for_the_credential(proxy, browser):
    assert enter(browser, proxy).status_code == 200
    left = browser.open(f"{proxy}/callback?logout={proxy}/", until=proxy)
    assert left.next_request.url == f"{proxy}/"
    assert browser.is_asked_to_sign_in(browser.open(proxy))
