"""What was written for a release keeps working: its own clients, and programs that use today's."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pyotp
import pytest

from standins.processes import free_port, require
from support.releases import RELEASED, ROOT
from support.serving import serving

pytestmark = pytest.mark.full
PROGRAMS = Path(__file__).with_name("programs")
NODE_MODULES = ROOT / "clients/web/node_modules"
RECOVERY = "seven herons cross the weir"
PIN = "amber-tide-42"
# Each program, with the clients of the release that it was written for and with today's.
each_program = pytest.mark.parametrize(
    ("program", "release"), [("sdk", "first"), ("sdk", "today"), ("team", "second"), ("team", "today")]
)


def tree_of(release):
    return RELEASED[release].tree() if release in RELEASED else ROOT


def environment_of(release):
    return RELEASED[release].environment() if release in RELEASED else dict(os.environ)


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
        yield f"http://localhost:{server.base_url.port}"  # passkeys need a name


@each_program
def test_a_program_for_the_python_sdk(program, release, url):
    imported = run(sys.executable, PROGRAMS / f"{program}.py", url, env=environment_of(release))
    assert Path(imported.strip()).is_relative_to(tree_of(release))


@each_program
def test_a_program_for_the_javascript_sdk(program, release, url):
    web = tree_of(release) / "clients/web"
    if not (web / "node_modules").exists():
        (web / "node_modules").symlink_to(NODE_MODULES)
    node, sdk = require("node", "This test"), web / "src/sdk/index.ts"
    assert run(node, "--import=tsx", PROGRAMS / f"{program}.mjs", sdk.as_uri(), url, cwd=web) == "done\n"


@pytest.mark.parametrize("release", ["first", "today"])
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


@pytest.mark.parametrize("release", ["second", "today"])
def test_a_script_for_the_second_command(release, url, tmp_path):
    (tmp_path / "bob").mkdir()
    ann, bob = command_of(release, tmp_path, url), command_of(release, tmp_path / "bob", url)
    ann("signup", "four words are enough", "--name", "Ann")
    link = ann("admin", "invite", "--name", "Bob", "--username", "bob", "--group", "staff")["url"]
    equation = bob("signup", "four more words here", "--invitation", secrets=[link])["equation"]
    assert bob("rename", "Robert")["display_name"] == "Robert"

    seed = bob("totp", "on", secrets=[equation])["secret"]
    codes = bob("totp", "confirm", secrets=[pyotp.TOTP(seed).now()])["backup_codes"]
    assert bob("signin", "--otp", secrets=[codes[0], equation])["second_factor"]
    codes = bob("backup-codes", secrets=[codes[1], equation])["backup_codes"]
    assert bob("passkeys", "list")["passkeys"] == []
    assert bob("totp", "off", secrets=[codes[0], equation])["ok"]

    (tmp_path / "people.csv").write_text("name,email,groups\nCy,cy@example.com,staff\n")
    assert len(ann("admin", "invite", "--csv", "people.csv", "--yes")["invited"]) == 1
    assert "cy@example.com" in (tmp_path / "people-links.csv").read_text("utf-8")
    ann("admin", "invitations", "revoke", "cy@example.com")
    assert ann("admin", "invitations", "list")["invitations"] == []
    ann("admin", "people", "set", "bob", "--email", "bob@example.com", "--add-group", "finance")
    (found,) = ann("admin", "people", "list", "--group", "finance")["accounts"]
    assert (found["email"], sorted(found["groups"])) == ("bob@example.com", ["finance", "staff"])
    ann("admin", "export", "everyone.csv")
    assert "bob@example.com" in (tmp_path / "everyone.csv").read_text("utf-8")
    settings = (
        "--redirect-uri",
        "https://app.example/cb",
        "--allowed-group",
        "staff",
        "--require-second-factor",
    )
    assert ann("admin", "clients", "add", "Ledger", *settings)["allowed_groups"] == ["staff"]
    ann("admin", "people", "clear-factors", "bob", "--yes")
    ann("admin", "people", "delete", "bob", "--yes")
    assert len(ann("admin", "log", "--save", "log.json")["rows"]) > 5
    assert ann("chain", "check", "log.json")["ok"]


@pytest.mark.parametrize("release", RELEASED)
def test_a_releases_state_files_and_data_folder_open_today(release, tmp_path):
    place = "--data", tmp_path / "data", "--port", str(free_port())
    with serving(*place, env=environment_of(release)) as server:
        assert "have not been built" in server.get("/auth/").text  # so it is the release's own tree
        zeq = command_of(release, tmp_path, str(server.base_url))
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
        assert command_of(release, tmp_path, str(server.base_url))("whoami")["zid"] == made["zid"]
