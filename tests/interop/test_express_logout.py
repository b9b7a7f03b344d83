"""express-openid-connect, unmodified, in the application that the docs print."""

import httpx
import pytest

from interop.browser import Browser
from interop.terminal import ROOT, commands, pasted, wait
from standins.processes import require

pytestmark = pytest.mark.full

[SOURCE] = commands("leaving.md", "With Express", "js")
REGISTER, START = commands("leaving.md", "With Express")


@pytest.fixture(scope="module")
def registered(terminal):
    return terminal.run(REGISTER)


@pytest.fixture(scope="module")
def notes(terminal, registered):
    require("node", "The Express application")
    terminal.save("app.mjs", SOURCE)
    (terminal.folder / "node_modules").symlink_to(ROOT / "clients/web/node_modules")
    with terminal.serve(pasted(START, registered), 8001) as url:
        yield url


@pytest.fixture
def allow(operator, registered, browser):
    """Sets the application's groups. It starts with the browser's owner's, and one other."""

    def allow(*groups):
        operator.update_client(pasted("YOUR_CLIENT_ID", registered), allowed_groups=list(groups))

    allow("staff", "guests")
    operator.update_account(browser.zid, groups=["staff"])
    return allow


@pytest.fixture
def told(admin_api):
    """Waits until the service reports that it has told of this many sessions, and gives its reasons."""

    def logouts(zid):
        return admin_api.get(f"accounts/{zid}/logouts").json()["logouts"]

    def told(zid, sessions):
        wait(lambda: sum(each["told"] for each in logouts(zid)) >= sessions)
        return [(each["why"], each["state"], each["told"]) for each in logouts(zid)]

    return told


def enter(browser, notes):
    """Gives the application's cookie. It holds the whole session, so only being told can end it."""
    page = browser.open(browser.sign_in(notes))
    assert page.json()["sub"] == browser.zid
    return page.request.headers["Cookie"]


def works(notes, cookie):
    answer = httpx.get(notes, headers={"Cookie": cookie, "Accept": "text/html"}, timeout=60)
    assert answer.status_code in (200, 302), answer.text
    return answer.status_code == 200


def test_a_sign_out_at_the_service(notes, browser, allow, told):
    here, there = enter(browser, notes), enter(browser.another(), notes)
    assert works(notes, here)
    browser.sign_out()
    wait(lambda: not works(notes, here))
    assert told(browser.zid, 1) == [("signed_out", "sent", 1)]
    # As the docs warn, the library ends the other browser's session too, until the next sign-in.
    assert not works(notes, there)
    assert works(notes, enter(browser, notes))
    assert (works(notes, here), works(notes, there)) == (False, True)


def test_a_sign_out_at_the_application_ends_a_copy_of_its_cookie(notes, browser, allow):
    copied = enter(browser, notes)
    assert browser.is_asked_to_sign_in(browser.open(f"{notes}/logout"))
    wait(lambda: not works(notes, copied))


@pytest.mark.parametrize("ending", ["suspension", "deletion", "leaves the group", "group is dropped"])
def test_every_session_of_the_person_ends_and_nobody_elses(
    ending, notes, issuer, browser, operator, allow, told
):
    def change(**changes):
        return lambda: operator.update_account(browser.zid, **changes)

    why, end, undo = {
        "suspension": ("suspended", change(suspended=True), change(suspended=False)),
        "deletion": ("deleted", lambda: operator.delete_account(browser.zid), None),
        "leaves the group": ("groups", change(groups=[]), change(groups=["staff"])),
        "group is dropped": ("groups", lambda: allow("guests"), lambda: allow("staff", "guests")),
    }[ending]
    guest = Browser(issuer)
    operator.update_account(guest.zid, groups=["guests"])
    cookies = [enter(each, notes) for each in (browser, browser.another(), guest)]
    assert [works(notes, cookie) for cookie in cookies] == [True, True, True]

    end()
    wait(lambda: not works(notes, cookies[0]))
    assert told(browser.zid, 2) == [(why, "sent", 2)]
    assert [works(notes, cookie) for cookie in cookies] == [False, False, True]

    if undo:
        undo()
        assert works(notes, enter(browser.another(), notes))
        # That sign-in cleared the library's mark on `sub`, so these are ended by their `sid`.
        assert [works(notes, cookie) for cookie in cookies] == [False, False, True]
        # The first browser gets in again too, whether or not it kept its session at the service.
        page = browser.open(notes)
        assert works(
            notes, enter(browser, notes) if page.url.host == "localhost" else page.request.headers["Cookie"]
        )
        # A copy of its old cookie stays dead. Only a session that was never ended here keeps its `sid`.
        assert why == "groups" or not works(notes, cookies[0])
