"""What was written for release 0.1.0 keeps working: its own clients, and programs that use today's."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from standins.processes import free_port, require
from support import first_release
from support.releases import ROOT
from support.serving import serving

pytestmark = pytest.mark.full
PROGRAMS = Path(__file__).with_name("programs")
NODE_MODULES = ROOT / "clients/web/node_modules"
RECOVERY = "seven herons cross the weir"
PIN = "amber-tide-42"
each_release = pytest.mark.parametrize("release", ["first", "today"])


def tree_of(release):
    return first_release.tree() if release == "first" else ROOT


def environment_of(release):
    return first_release.environment() if release == "first" else dict(os.environ)


def run(*command, **options):
    ran = subprocess.run(command, capture_output=True, text=True, **options)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


def command_of(release, home, url):
    def zeq(*arguments, secrets=()):
        environment = environment_of(release) | {"ZEQ_HOME": str(home), "ZEQ_URL": url}
        options = {"input": "\n".join(secrets), "env": environment, "cwd": home}
        return json.loads(run(sys.executable, "-m", "zeq", *arguments, "--json", **options))

    return zeq


@pytest.fixture
def url():
    with serving() as server:
        yield str(server.base_url)


@each_release
def test_a_program_for_the_first_python_sdk(release, url):
    imported = run(sys.executable, PROGRAMS / "sdk.py", url, env=environment_of(release))
    assert Path(imported.strip()).is_relative_to(tree_of(release))


@each_release
def test_a_program_for_the_first_javascript_sdk(release, url):
    web = tree_of(release) / "clients/web"
    if not (web / "node_modules").exists():
        (web / "node_modules").symlink_to(NODE_MODULES)
    node, sdk = require("node", "This test"), web / "src/sdk/index.ts"
    assert run(node, "--import=tsx", PROGRAMS / "sdk.mjs", sdk.as_uri(), url, cwd=web) == "done\n"


@each_release
def test_a_script_for_the_first_command(release, url, tmp_path):
    zeq = command_of(release, tmp_path, url)
    assert zeq("smoke")["ok"]
    made = zeq("signup", "four words are enough", "--name", "Ann")
    zid, equation = made["zid"], made["equation"]
    assert zeq("signin", zid, secrets=[equation])["role"] == "admin"
    assert zeq("verify-token", secrets=[zeq("token")["token"]])["zid"] == zeq("whoami")["zid"] == zid
    assert len(zeq("sessions")["sessions"]) == 2
    assert zeq("admin", "add-credits", zid, "13")["credits"] == 1300
    app = zeq("admin", "clients", "add", "Ledger", "--redirect-uri", "https://app.example/cb")
    assert [each["client_id"] for each in zeq("admin", "clients", "list")["clients"]] == [app["client_id"]]
    zeq("recovery-password", secrets=[RECOVERY, equation])
    assert zeq("reissue", zid, "four other words now", secrets=[RECOVERY])["zid"] == zid
    assert zeq("chain", "show")["rows"][-1]["event"] == "reissue"
    assert zeq("signout", "--all")["ok"]


def test_the_first_commands_state_files_and_data_folder_open_today(tmp_path):
    place = "--data", tmp_path / "data", "--port", str(free_port())
    with serving(*place, env=first_release.environment()) as server:
        assert server.get("/api/zeq-auth/admin/accounts").status_code == 404  # so it is the first release
        zeq = command_of("first", tmp_path, str(server.base_url))
        made = zeq("signup", "--email", "ann@example.com", "--name", "Ann")
        zeq("export", "ann.zeq", secrets=[PIN, made["password"]])
        zeq("chain", "show", "--save", "chain.json")
        proof = zeq("prove", "KO42", "--sum", "3", secrets=[made["machine"]["api_key"]])
        (tmp_path / "proof.json").write_text(json.dumps(proof))
        for _ in range(5):  # from now on, only the device token in the state signs in
            server.post("/api/zeq-auth/login-v3", json={"zid": made["zid"], "candidate_hash": "0" * 64})
    with serving(*place) as server:
        zeq = command_of("today", tmp_path, str(server.base_url))
        assert zeq("signin", secrets=[made["password"]])["zid"] == made["zid"]  # by the remembered email
        assert zeq("signin", "--file", "ann.zeq", secrets=[PIN])["zid"] == made["zid"]
        assert zeq("chain", "check", "chain.json")["ok"]
        assert zeq("verify-proof", "proof.json", secrets=[made["machine"]["api_key"]])["verified"]
        # And back again, with the state that today's command has written.
        assert command_of("first", tmp_path, str(server.base_url))("whoami")["zid"] == made["zid"]
