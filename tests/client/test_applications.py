"""A client's settings, through the SDK and `zeq admin clients`."""

import pytest

from zeq import InputError

URI = "https://app.example/cb"
LISTS = {
    "post_logout_redirect_uris": ["https://app.example/bye"],
    "allowed_groups": ["staff", "ops"],
    "scopes": ["openid", "ledger:read"],
    "audiences": ["https://api.example"],
    "grant_types": ["authorization_code", "client_credentials"],
}
FLAGS = ("trusted", "require_pkce", "require_second_factor")


def clients(zeq, *arguments, **how):
    return zeq("admin", "clients", *arguments, **how)


def test_every_setting_is_set_shown_kept_and_cleared(zeq, boss):
    options = [f"--{name[:-1].replace('_', '-')}={one}" for name, values in LISTS.items() for one in values]
    options += [f"--{name.replace('_', '-')}" for name in FLAGS]
    made = clients(zeq, "add", "Ledger", "--redirect-uri", URI, *options, "--json").ok().json
    renamed = clients(zeq, "update", made["client_id"], "--name", "Books", "--json").ok().json
    for client in (made, renamed):
        assert {name: client[name] for name in (*LISTS, *FLAGS)} == LISTS | dict.fromkeys(FLAGS, True)
    shown = clients(zeq, "list").ok().out
    assert all(one in shown for values in LISTS.values() for one in values)
    assert "Needs a second factor" in shown
    opened = (
        clients(zeq, "update", made["client_id"], "--clear=allowed-groups", "--no-trusted", "--json")
        .ok()
        .json
    )
    assert (opened["allowed_groups"], opened["trusted"], opened["require_pkce"]) == ([], False, True)


def test_a_machine_needs_no_redirect_uri(zeq, api, boss):
    clients(zeq, "add", "Cron").fails(2, "--grant-type client_credentials")
    made = clients(zeq, "add", "Cron", "--grant-type", "client_credentials", "--json").ok().json
    form = (
        f"grant_type=client_credentials&client_id={made['client_id']}&client_secret={made['client_secret']}"
    )
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    assert api.post("/oidc/token", form.encode(), headers=headers).expect()["access_token"]


def test_only_the_access_rules_need_a_fresh_sign_in(zeq, clock, boss):
    clock.shift(16 * 60)
    client_id = clients(zeq, "add", "Ledger", "--redirect-uri", URI, "--json").ok().json["client_id"]
    clients(zeq, "update", client_id, "--rotate-secret").ok()
    clients(zeq, "update", client_id, "--trusted").fails(1, "Run `zeq signin`")
    assert "Trusted" in clients(zeq, "update", client_id, "--trusted", typed=[boss["equation"]]).ok().out


def test_no_slip_opens_an_application_to_everyone(zeq, client, wire):
    clients(zeq, "update", "0" * 32, "--allowed-group", "").fails(2, "empty")
    clients(zeq, "update", "0" * 32, "--allowed-group=a", "--clear=allowed-groups").fails(2, "both set")
    with pytest.raises(TypeError, match="allowed_group"):
        client.admin.add_client("Ledger", [URI], allowed_group=["staff"])
    with pytest.raises(InputError, match="not one string"):
        client.admin.add_client("Ledger", [URI], allowed_groups="staff")
    assert not wire.requests


def test_a_launch_url_is_set_kept_and_cleared(zeq, boss):
    home = "https://wiki.example/"
    made = zeq(
        "admin", "clients", "add", "Wiki", "--redirect-uri", f"{home}cb", "--launch-url", home, "--json"
    )
    update = ("admin", "clients", "update", made.ok().json["client_id"])
    assert f"Launch URL    {home}\n" in zeq(*update, "--name", "Notes").ok().out
    zeq(*update, "--launch-url", home, "--clear", "launch-url").fails(2, "both set and cleared")
    assert zeq(*update, "--clear", "launch-url", "--json").ok().json["launch_url"] is None


def test_a_logout_uri_and_the_tokens_life_are_set_kept_and_cleared(zeq, boss):
    # Nobody signs in to it, so nothing is ever sent there.
    uri = "https://app.example/logout"
    options = ("--redirect-uri", URI, "--backchannel-logout-uri", uri, "--token-minutes", "1")
    update = ("update", clients(zeq, "add", "Wiki", *options, "--json").ok().json["client_id"])
    assert f"Logout URI    {uri}\nTokens last   1 minute\n" in clients(zeq, *update, "--name", "W").ok().out
    clients(zeq, *update, "--token-minutes", "11").fails(2, "--token-minutes")
    cleared = clients(zeq, *update, "--clear", "backchannel-logout-uri", "--json").ok().json
    assert (cleared["backchannel_logout_uri"], cleared["token_minutes"]) == (None, 1)
