import json
import shutil
import stat
from pathlib import Path

import click
import pytest

from zeq import _cli

WORDS = "kepler orbits traced in winter starlight"
TWO_LINES = "□φ − μ²φ = café\n\n  + ∇·E over winter"
FIXTURES = Path(__file__).parent / "fixtures"


def test_sign_up_out_and_in(zeq, me, api):
    assert me["machine"]["credits"] == 1287
    assert zeq("whoami", "--json").ok().json["zid"] == me["zid"]
    token = zeq("token").ok().out.strip()
    assert me["zid"] in zeq("verify-token", stdin=token).ok().out
    zeq("signout").ok()
    zeq("verify-token", stdin=token).fails(1, "Error")
    assert zeq("token").fails(1, "zeq signin").out == ""
    zeq("signin", stdin="wrong").fails(1, "match no account")
    zeq("signin", stdin=me["equation"]).ok()
    assert f"Ann ({me['zid']})" in zeq("whoami").ok().out


def test_the_simple_way_is_remembered(zeq):
    made = zeq("signup", "--email", "ann@example.com", "--length", "48", "--json").ok().json
    assert len(made["password"]) == 48
    zeq("signin", stdin=made["password"]).ok()
    zeq("signin", "--email", " Ann@Example.com ", stdin=made["password"] + "\r\n").ok()
    zeq("signin", "ann@example.com", stdin=made["password"]).ok()
    zeq("signin", made["zid"], stdin=made["password"]).fails(1, "--email")


def test_a_file_signs_in_to_a_simple_account_on_a_new_device(zeq, home):
    password = zeq("signup", "--email", "ann@example.com", "--json").ok().json["password"]
    zeq("export", "me.zeq", stdin=["amber-tide-42", password]).ok()
    shutil.rmtree(home)
    zeq("signin", "--file", "me.zeq", stdin="amber-tide-42").ok()
    zeq("rotate-key", stdin=password).fails(1, "--email")
    zeq("rotate-key", "--email", "ann@example.com", stdin=password).ok()


def test_an_equation_is_the_same_however_it_is_piped(zeq):
    assert "café" not in zeq("signup", "--own", stdin=TWO_LINES).ok().out
    windows = TWO_LINES.replace("\n", "\r\n") + "\r\n"
    for piped in [
        TWO_LINES + "\n",
        TWO_LINES.replace("é", "e\u0301"),
        *(
            windows.encode(name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
    ]:
        zeq("signin", stdin=piped).ok()
    for other in (TWO_LINES.replace("²", "2"), TWO_LINES.splitlines()[0]):
        zeq("signin", stdin=other).fails(1, "match no account")


@pytest.mark.full
@pytest.mark.parametrize(
    ("arguments", "stdin", "code", "cause"),
    [
        (["signup", "three short words"], b"", 2, "four or more words"),
        (["signup"], b"", 2, "--own"),
        (["signup", "--own", "my equation"], b"", 2, "asks for the equation"),
        (["signup", "--own"], b"", 2, "must hold the new equation"),
        (["signup", "--own"], b"passwordpassword", 1, "too easy to guess"),
        (["signup", "--own"], "café au lait, très chaud".encode("cp1252"), 2, "UTF-8"),
        (["signup", "--email", "ann"], b"", 2, "not an email"),
        (["signup", WORDS, "--length", "24"], b"", 2, "--length"),
        (["signup", WORDS, "--url", "http://auth.example"], b"", 2, "Plain HTTP"),
        (["signin"], b"x", 2, "Give a ZID"),
        (["signin", "ZEQ123"], b"x", 2, "11 digits"),
        (["signin", "ZEQ07000000001", "--email", "a@b"], b"x", 2, "only one"),
        (["signin", "--email", "a@b"], b"one\ntwo\n", 2, "more lines"),
        (["signin", "--file", "missing.zeq"], b"x", 1, "No such file"),
        (["signout", "--all"], b"", 1, "not signed in"),
        (["delete-account"], b"", 2, "--yes"),
        (["prove", "A", "--sum", "nan"], b"key", 2, "finite"),
        (["prove", "A", "--sum", "1"], "“key”".encode(), 2, "Copy it again"),
        (["serve", "--set", "EnableV1"], b"", 2, "Parameter=Value"),
        (["nonsense"], b"", 2, "No such command"),
    ],
)
def test_bad_input_is_named_and_nothing_is_sent(zeq, wire, arguments, stdin, code, cause):
    assert zeq(*arguments, stdin=stdin).fails(code, cause).out == ""
    assert cause in zeq(*arguments, "--json", stdin=stdin).fails(code, '"ok": false').json["error"]
    assert not wire.requests


def test_the_genesis_code_seats_the_admin(zeq, wire, deploy):
    wire.stack = deploy(GenesisCode="open sesame").stack
    wrong = zeq("signup", WORDS, "--genesis", "--json", stdin="open barley").ok()
    assert (wrong.json["role"], "not the admin" in wrong.err) == ("user", True)
    right = zeq("signup", "--own", "--genesis", "--json", stdin=["open sesame", TWO_LINES]).ok()
    assert (right.json["role"], right.err) == ("admin", "")
    zeq("signin", stdin=TWO_LINES).ok()


def test_one_session_or_all_can_be_ended(zeq, me):
    tokens = []
    for _ in range(3):
        zeq("signin", stdin=me["equation"]).ok()
        tokens.append(zeq("token").out)
    other = next(one for one in zeq("sessions", "--json").json["sessions"] if not one["current"])
    zeq("signout", "--session", other["session_id"]).ok()
    assert other["session_id"] not in zeq("sessions").ok().out
    zeq("signout", "--all").ok()
    assert [zeq("verify-token", stdin=token).code for token in tokens] == [1, 1, 1]


def test_signing_out_keeps_the_token_until_the_service_has_ended_it(zeq, wire, me, api):
    wire.refuse_connection("logout")
    zeq("signout").fails(3, "Cannot reach")
    api.post("/api/zeq-auth/logout", token=zeq("token").ok().out.strip()).expect()
    zeq("signout").ok()
    zeq("whoami").fails(1, "not signed in")


def test_the_device_is_still_known_after_signing_out(zeq, me, api, home):
    zeq("signout", "--all").ok()
    for _ in range(5):
        api.post("/api/zeq-auth/login-v3", {"zid": me["zid"], "candidate_hash": "0" * 64})
    zeq("signin", stdin=me["equation"]).ok()
    shutil.rmtree(home)
    locked = zeq("signin", me["zid"], "--json", stdin=me["equation"]).fails(1, "ACCOUNT_LOCKED")
    assert locked.json["retry_after"] > 0


def test_the_service_is_found_by_flag_then_variable_then_last_use(zeq, wire, monkeypatch):
    def asked(*arguments):
        zeq(*arguments).ok()
        return wire.requests[-1].url.netloc.decode()

    assert asked("pulse") == "127.0.0.1:3015"
    assert asked("--url", "https://a.example/", "pulse") == asked("pulse") == "a.example"
    wire.refuse_connection("pulse")
    zeq("pulse", "--url", "https://typo.example").fails(3, "Cannot reach https://typo.example")
    assert asked("pulse") == "a.example"
    monkeypatch.setenv("ZEQ_URL", "https://b.example")
    assert asked("pulse") == "b.example"
    assert asked("pulse", "--url", "https://c.example") == "c.example"


def test_a_token_goes_only_to_its_own_service(zeq, me):
    zeq("whoami", "--url", "http://localhost:3015").ok()
    zeq("whoami", "--url", "http://localhost:3016").fails(1, "not signed in")
    zeq("whoami", "--url", "https://other.example").fails(1, "not signed in")


def test_the_store_is_the_owners_alone_and_holds_no_credential(me, home):
    assert stat.S_IMODE(home.stat().st_mode) == 0o700
    assert {stat.S_IMODE(file.stat().st_mode) for file in home.iterdir()} == {0o600}
    for secret in (me["equation"], me["machine"]["api_key"]):
        assert secret not in (home / "state.json").read_text()


def test_a_version_1_store_opens(zeq, wire, home):
    home.mkdir()
    shutil.copy(FIXTURES / "state-v1.json", home / "state.json")
    zeq("account").fails(1, "zeq signin")
    assert wire.requests[-1].url.host == "auth.example"
    assert wire.requests[-1].headers["Authorization"] == "Bearer an-old-token"
    zeq("signin", stdin="Zeq7k^Qm2+Xv9-Lp4*Rt8=Wn").fails(1, "email and password")
    assert wire.requests[-1].headers["X-Zeq-Device"] == "a-device-token"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"v": 2}', "newer zeq"),
        ('{"v": 1, "last_', "damaged"),
        ("[]", "damaged"),
        (json.dumps({"v": 1, "last_url": 7, "services": {}, "chains": {}}), "damaged"),
    ],
)
def test_an_unreadable_store_stops_a_sign_up_before_it_starts(zeq, wire, home, text, cause):
    home.mkdir()
    (home / "state.json").write_text(text)
    zeq("signup", WORDS, "--url", "https://auth.example").fails(1, cause)
    assert not wire.requests
    assert (home / "state.json").read_text() == text


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_service_cannot_write_control_characters(zeq, wire, me, flags):
    hostile = "a\x1b[2J\r\n\x9b\x7f\u202e\ud800z"
    fields = dict.fromkeys(["zid", "display_name", "role", "expires_at"], hostile)
    wire.answer("verify-v3", 200, {"valid": True, **fields})
    wire.answer("pulse", 400, {"code": hostile, "error": hostile})
    for result in (zeq("whoami", *flags), zeq("pulse", *flags)):
        shown = result.out + result.err
        assert "[2J" in shown
        assert shown.removesuffix("\n").isprintable()


@pytest.mark.parametrize(
    ("status", "body", "code"),
    [(200, b"<html>", 3), (404, b"", 3), (302, b"", 3), (429, {"message": "Too Many"}, 1), (200, {}, 1)],
)
def test_another_kind_of_server_gives_a_message(zeq, wire, monkeypatch, status, body, code):
    monkeypatch.delenv("ZEQ_DEBUG")
    wire.answer("pulse", status, body)
    zeq("pulse").fails(code, "Error: ")


def paths(command, path=()):
    yield path
    if isinstance(command, click.Group):
        for name, inner in command.commands.items():
            yield from paths(inner, (*path, name))


def test_every_command_takes_json_and_url_and_is_in_the_manual(zeq):
    manual = (Path(__file__).parents[2] / "docs/people/cli.md").read_text(encoding="utf-8")
    for path in paths(_cli._zeq):
        shown = zeq(*path, "--help").ok().out
        assert "--json" in shown
        assert "--url" in shown
        assert " ".join(["zeq", *path]) in manual
