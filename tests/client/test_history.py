"""`zeq admin sign-ins`, `zeq sign-ins` and searching `zeq admin log`."""

import json
from pathlib import Path

import httpx
import pytest

from support.api import NO_LIMITS
from support.oidc import App
from zeq._cli.history import listing

pytestmark = pytest.mark.full

FIREFOX = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0"
HOSTILE = "=cmd|'/c calc'!A1 \x1b[2J\u202e" + " " * 60 + "2026-01-01 00:00:00  Signed in"


@pytest.fixture
def api(deploy):
    return deploy(**NO_LIMITS, Succession="true")


def said(text):
    return " ".join(text.split())


def test_history_is_listed_filtered_and_bounded(zeq, api, admin, me):
    admin.manage(me["zid"], username="ann").expect()
    wiki = App(admin, name="Wiki")
    wiki.code(zeq("token").out.strip())
    api.login(me["zid"], "0" * 64, headers={"User-Agent": FIREFOX}, ip="198.51.100.7")
    api.login(me["zid"], "0" * 64, headers={"User-Agent": HOSTILE})
    api.login("ZEQ07000000001", "0" * 64, headers={"User-Agent": "curl/8.5.0 call us on 555-0100"})

    own = zeq("sign-ins").ok().out
    assert "Refused: wrong credential by credential, from 198.51.100.7, Firefox on Windows" in said(own)
    assert (own.count("Refused"), own.count("Signed in"), own.count("to Wiki")) == (2, 2, 1)
    assert "kept for 30 days. A wrong Simple password" in said(own)
    zeq("admin", "sign-ins").fails(1, "admin")

    admin.manage(me["zid"], role="admin").expect()
    zeq("signin", stdin=me["equation"]).ok()
    shown = zeq("admin", "sign-ins").ok().out
    assert "No known account by credential, from 192.0.2.1, curl/8.5.0 2" in said(shown)
    assert f"Ann ({me['zid']}) to Wiki" in shown
    assert all(len(line) <= 80 and line.isprintable() for line in shown.split("\n"))
    assert "calc" not in shown

    def found(*options):
        answer = zeq("admin", "sign-ins", "--json", *options).ok().json
        return [(one["zid"], one["outcome"]) for one in answer["sign_ins"]], answer["more"]

    hers = (me["zid"], "refused")
    assert found("--outcome", "refused") == ([(None, "refused"), hers, hers], False)
    assert found("--outcome", "refused", "--limit", "2") == ([(None, "refused"), hers], True)
    assert found("--outcome", "refused", "--person", "ann") == ([hers, hers], False)
    assert found("--client", wiki.id) == ([(me["zid"], "signed_in")], False)
    assert FIREFOX in zeq("sign-ins", "--json").out
    zeq("admin", "sign-ins", "--person", "an").fails(1, "people list an")
    zeq("admin", "sign-ins", "--person", " ").fails(2, "empty")
    zeq("sign-in").fails(2, "`zeq signin`")
    zeq("admin", "sign-ins", "--limit", "0").fails(2, "--limit")


def test_empty_pages_are_followed_up_to_a_bound_and_off_is_said(zeq, wire, deploy, boss, monkeypatch):
    monkeypatch.setattr(listing, "_MOST_PAGES", 3)

    def empty(*cursors):
        for cursor in cursors:
            wire.answer("/sign-ins", 200, {"sign_ins": [], "next": cursor, "days": 30})

    def first_page(_):
        return httpx.Response(200, json=real | {"next": None})

    real = zeq("api", "GET", "sign-ins").json
    empty("a", "b")
    wire.once("/sign-ins", first_page)
    assert zeq("sign-ins", "--json").json["sign_ins"] == real["sign_ins"] != []
    empty("a", "b", "c")
    assert "No sign-ins were found. The search stopped after 3 pages" in said(zeq("sign-ins").ok().out)

    wire.stack = deploy(**NO_LIMITS, SignInHistoryDays="0").stack
    zeq("signup", "kepler orbits traced in winter starlight").ok()
    assert "keeps no sign-in history" in zeq("admin", "sign-ins").ok().out


def test_the_log_is_searched_by_person_and_action_and_still_checked_whole(zeq, api, wire, boss):
    def run(*arguments):
        return zeq("admin", *arguments, "--json").ok().json

    def rows(*options):
        return [row["seq"] for row in run("log", *options)["rows"]]

    ann = api.register(invitation=run("invite", "--email", "ann@example.com", "--group", "a")["invitation"])
    bob = api.register(invitation=run("invite", "--username", "bob")["invitation"])
    run("people", "set", ann.zid, "--email", "lee@example.com", "--group", "b", "--group", "c")
    run("suspend", "bob")
    run("people", "delete", "bob", "--yes")
    heir = api.register(invitation=run("invite", "--succeeds", ann.zid)["invitation"])
    wiki = run("clients", "add", "Wiki", "--redirect-uri", "https://wiki.example/cb")["client_id"]
    run("clients", "update", wiki, "--token-minutes", "2")

    for name in (heir.zid, "LEE@example.com", "ann@example.com", ann.zid):
        assert rows("--person", name) == [0, 2, 5, 6]
    assert rows("--person", "bob") == rows("--person", bob.zid.lower()) == [1, 3, 4]
    assert rows("--person", boss["zid"]) == [0, 1, 2, 3, 4, 5, 7, 8]
    assert [rows("--action", one) for one in ("account-updated", "suspended", "Client")] == [
        [2, 3],
        [3],
        [7, 8],
    ]
    zeq("admin", "log", "--person", "nobody").fails(1, "people list nobody")
    assert "account_deleted, account_updated" in said(zeq("admin", "log", "--action", "suspnd").ok().err)

    shown = zeq("admin", "log", "--person", heir.zid, "--action", "groups", "--save", "log.json").ok().out
    for line in ("email: lee@example.com (was ann@example.com)", "groups: b, c (was a)", "Rows 0 to 8"):
        assert line in shown
    assert len(json.loads(Path("log.json").read_text())["rows"]) == 9
    assert "token_minutes: 2 (was 10)" in zeq("admin", "log").out

    def edit_the_last_row(deliver):
        page = deliver().json()
        page["rows"][-1]["detail"] += " "
        return httpx.Response(200, json=page)

    wire.once("/admin/log", edit_the_last_row)
    zeq("admin", "log", "--person", "bob").fails(1, "edited")
