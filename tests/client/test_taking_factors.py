"""An admin takes one second factor away, and a session that the service holds off is signed out."""

import pytest

from support.factors import Authenticator, Totp


@pytest.fixture
def people(zeq, boss):
    return lambda *arguments, **how: zeq("admin", "people", *arguments, **how)


def test_one_passkey_or_the_app_goes_and_the_rest_stay(api, people):
    person = api.register()
    phone, laptop = (Authenticator(api).add_to(person, name=name) for name in ("Phone", "Laptop"))
    Totp(person)
    assert f"{phone.id}  Phone" in people("show", person.zid).ok().out
    people("remove-passkey", person.zid, "tablet", "--yes").fails(1, f"zeq admin people show {person.zid}")
    people("remove-passkey", person.zid, "phone").fails(2, "--yes")
    people("remove-passkey", person.zid, "phone", typed=["n"]).fails(1, "Nothing was changed")
    phone.login().expect()
    people("remove-passkey", person.zid, "phone", typed=["y"]).ok()
    assert (phone.login().status, people("show", person.zid, "--json").json["factors"]["totp"]) == (401, True)
    people("remove-totp", person.zid, "--yes").ok()
    assert not people("show", person.zid, "--json").json["factors"]["totp"]
    people("remove-totp", person.zid, "--yes").fails(1, "has no authenticator app")
    laptop.login().expect()


@pytest.mark.parametrize("command", [["clear-factors"], ["remove-passkey", "Phone"]])
def test_a_last_way_in_goes_only_with_the_flag(api, people, command):
    phone = Authenticator(api)
    zid = api.register(passkey=phone.create("signup"), passkey_name="Phone").zid
    assert "Only way in" in people("show", zid).ok().out
    arguments = [command[0], zid, *command[1:], "--yes"]
    assert people(*arguments, "--json").fails(1, "add --allow-lockout").json["code"] == "LAST_WAY_IN"
    phone.login().expect()
    people(*arguments, "--allow-lockout").ok()
    phone.login().expect(401)
