import json
import subprocess

import httpx
import pytest

from interop.browser import Browser
from interop.terminal import Terminal
from support.api import NO_LIMITS, V3
from support.serving import serving
from zeq import Client


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture(scope="module")
def issuer():
    settings = [f"--set={name}={value}" for name, value in NO_LIMITS.items()]
    with serving(*settings, stderr=subprocess.DEVNULL) as service:
        yield str(service.base_url).rstrip("/")


@pytest.fixture(scope="module")
def terminal(issuer, tmp_path_factory):
    """Where the recipes start: `zeq` is signed in as the admin."""
    terminal = Terminal(issuer, tmp_path_factory.mktemp("terminal"))
    terminal.zid = json.loads(terminal.run("zeq signup --json kepler orbits winter starlight"))["zid"]
    return terminal


@pytest.fixture(scope="module")
def operator(issuer, terminal):
    with Client(issuer, token=terminal.run("zeq token").strip()) as client:
        yield client.admin


@pytest.fixture(scope="module")
def admin_api(issuer, terminal):
    """For the routes that the SDK has no method for."""
    headers = {"Authorization": f"Bearer {terminal.run('zeq token').strip()}"}
    with httpx.Client(base_url=f"{issuer}{V3}/admin", headers=headers, timeout=60, trust_env=False) as client:
        yield client


@pytest.fixture
def browser(issuer, operator):
    """Its owner has a new account, and is not signed in."""
    browser = Browser(issuer)
    yield browser
    browser.http.close()
