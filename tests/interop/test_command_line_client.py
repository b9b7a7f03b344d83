"""examples/oidc_client.py, and the commands of docs/developers/applications.md."""

import subprocess
import sys

import pytest

from interop.terminal import commands, pasted
from support.oidc import query_of

pytestmark = pytest.mark.full

REGISTER, RUN = commands("applications.md", "A command-line or desktop program")


@pytest.fixture
def program(terminal):
    """Started, with the address that it printed as `url`."""
    _, *arguments = terminal.moved(pasted(RUN, terminal.run(REGISTER))).splitlines()[-1].split()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, *arguments], cwd=terminal.folder, **pipes) as program:
        try:
            program.url = program.stderr.readline().removeprefix("Open ").strip()
            yield program
        finally:
            program.kill()


def test_it_signs_a_person_in_on_a_port_of_its_own_choice(program, browser, issuer):
    assert query_of(program.url)["redirect_uri"] != "http://127.0.0.1/callback"
    browser.open(browser.sign_in(program.url))
    token, messages = program.communicate(timeout=60)
    assert (program.returncode, messages) == (0, f"Signed in as Ann ({browser.zid})\n")
    about = browser.http.get(f"{issuer}/oidc/userinfo", headers={"Authorization": f"Bearer {token.strip()}"})
    assert (about.json()["sub"], about.json()["name"]) == (browser.zid, "Ann")


def test_it_reports_a_refusal(program, browser):
    browser.open(browser.sign_in(program.url, "deny"))
    assert program.communicate(timeout=60) == ("", "Not signed in: 'access_denied'\n")
    assert program.returncode == 1


def test_the_pages_other_command_registers_a_client_for_one_group(terminal, operator):
    [register] = commands("applications.md", "Settings for any client")
    client_id = pasted("YOUR_CLIENT_ID", terminal.run(register))
    assert [one["allowed_groups"] for one in operator.clients() if one["client_id"] == client_id] == [
        ["staff"]
    ]
