from dataclasses import replace

from calls._common import asks_for_a_second_factor, assertion, confirmed, right_and_wrong
from contract.cases import case, vary, working
from contract.world import Call
from support import aws
from support.api import RECOVERY_PASSWORD, new_credential
from support.factors import Authenticator


def _new_passkey(world):
    return {"passkey": Authenticator(world.api).create("signup"), "passkey_name": "Phone"}


def _invited_admin(world):
    offer = world.invitation(display_name="Cy", email="cy@example.com", role="admin")
    return offer | _new_passkey(world) | {"display_name": None}


def _overtaken(world, **offer):
    """An invitation whose email or username someone else has since been given."""
    fields = world.invitation(**offer)
    world.admin.manage(world.newcomer().zid, **offer).expect()
    return fields


def _invited_at_a_busy_address(world):
    for _ in range(3):
        world.newcomer()
    return world.invitation()


def _rescuer(world):
    call = working("register", world).having(genesis_code="r" * 16)
    return replace(call, token=world.admin.token).by_cookie()


case("register", lambda w: Call({"display_name": "Test"} | new_credential()), 201)
vary("register: the first account", lambda w: aws.empty_table(w.api.stack) or {})
vary("register: version 3", new_credential(3) | {"zid": "ZEQ07000000001"})
vary("register: with a passkey", _new_passkey)
vary("register: an invited admin", _invited_admin)
case("register: a rescuer", _rescuer, RescueCode="r" * 16)
vary("register: bad passkey", {"passkey": {}}, (401, "INVALID_PASSKEY"))
vary(
    "register: spent invitation",
    lambda w: {"invitation": w.spent_invitation()["invitation"]},
    (403, "REGISTRATION_CLOSED"),
)
vary("register: email taken", lambda w: _overtaken(w, email="cy@example.com"), (409, "EMAIL_TAKEN"))
vary("register: username taken", lambda w: _overtaken(w, username="cy"), (409, "USERNAME_TAKEN"))
vary("register: invited, at a busy address", _invited_at_a_busy_address, RegisterPerMinute="4")

case("getInvitation", lambda w: Call(w.invitation(display_name="Test")))
vary(
    "getInvitation: for an admin",
    lambda w: w.invitation(email="cy@example.com", username="cy", groups=["a"], role="admin"),
)

case("getAccount", lambda w: Call(token=w.regular.token))
case("getAccount: with an alias", lambda w: Call(token=w.api.register(version=3).changed().token))
case("getAccount: the genesis admin", lambda w: w.passkey() and w.as_admin())
case("getAccount: with everything", lambda w: Call(token=w.colleague.token))

case("renameAccount", lambda w: Call({"display_name": "Another"}, w.regular.token))


def _confirmed_route(name, fields=dict, apart=()):
    def with_an_alias_and_a_grant(world):
        person = world.newcomer().changed()
        world.app.code(person.token)
        return Call({"candidate_hash": person.hash} | fields(), person.token)

    def by_passkey(world):
        world.admin.manage(world.person.zid, role="admin", username="cy").expect()
        return assertion(world, "confirm") | {"candidate_hash": None}

    case(name, lambda w: confirmed(w, **fields()), apart=apart)
    right_and_wrong(f"{name}: with an alias and a grant", with_an_alias_and_a_grant)
    vary(f"{name}: an admin, by passkey alone", by_passkey)
    asks_for_a_second_factor(name)


_confirmed_route("setRecoveryPassword", lambda: {"new_recovery_password": "nine otters under the mill"})
vary("setRecoveryPassword: weak", {"new_recovery_password": "a" * 15}, (400, "WEAK_PASSWORD"))
_confirmed_route("changeEquation", new_credential)
_confirmed_route("rotateKey")
vary("rotateKey: no password", lambda w: w.person.with_recovery() and {}, (401, "RECOVERY_PASSWORD_REQUIRED"))
_confirmed_route("deleteAccount", apart=("SESSION", "GRANT"))


def _reissue(zid):
    return Call({"zid": zid, "recovery_password": RECOVERY_PASSWORD} | new_credential())


case("reissueEquation", lambda w: _reissue(w.newcomer().with_recovery().zid))
case("reissueEquation: with an alias", lambda w: _reissue(w.newcomer().with_recovery().changed().zid))
case("reissueEquation: unknown ZID", lambda w: _reissue("ZEQ07000000000"), (401, "INVALID_CREDENTIALS"))
asks_for_a_second_factor("reissueEquation", "reissue")
