from dataclasses import replace

from calls._common import (
    asks_for_a_second_factor,
    by_passkey_only,
    confirmed,
    locks,
    right_and_wrong,
    strange_passkey,
)
from contract.cases import case, vary, working
from contract.world import Call
from support.factors import Authenticator, Totp

case("getPasskeyChallenge", lambda w: Call({"purpose": "signup", "display_name": "Test"}, w.regular.token))
for _each in ("login", "reissue", "add", "confirm"):
    case(f"getPasskeyChallenge: {_each}", lambda w, each=_each: Call({"purpose": each}, w.colleague.token))
case("getPasskeyChallenge: no session", lambda w: Call({"purpose": "add"}), (401, "INVALID_SESSION"))
case("getPasskeyChallenge: v1", lambda w: Call({"purpose": "add"}, w.v1["token"]), (403, "FORBIDDEN"))

case("loginWithPasskey", lambda w: w.newcomer() and Call({"passkey": w.passkey().sign("login")}))
case(
    "loginWithPasskey: over a session",
    lambda w: replace(working("loginWithPasskey", w), token=w.person.token).by_cookie(),
)
vary("loginWithPasskey: after a neighbour", lambda w: w.admin.login() and {})
vary("loginWithPasskey: strange", lambda w: strange_passkey(w, "login"), (401, "UNKNOWN_PASSKEY"))


def _add_passkey(world):
    call = confirmed(world, name="Laptop")
    return call.having(credential=Authenticator(world.api).create("add", call.token))


def _confirm_totp(world):
    person = world.newcomer()
    return Call({"otp": Totp.code_of(person.confirmed("totp").expect()["secret"])}, person.token)


def _with_both_factors(world):
    call, key = confirmed(world), world.passkey()
    Totp(world.person)
    return replace(call, path={"id": key.id}).having(passkey=key.sign("confirm", call.token))


case("addPasskey", _add_passkey, 201)
case("renamePasskey", lambda w: Call({"name": "Laptop"}, w.newcomer().token, {"id": w.passkey().id}))
case("removePasskey", lambda w: replace(confirmed(w), path={"id": w.passkey().id}))
case("beginTotp", confirmed)
case("confirmTotp", _confirm_totp)
for _name in ("removeTotp", "replaceBackupCodes"):
    case(_name, lambda w: confirmed(w).having(otp=Totp(w.person).backup_codes[0]))
    case(f"{_name}: no app", confirmed, (400, "INVALID_REQUEST"))


def _last_passkey(world):
    key = by_passkey_only(world)
    return Call({"passkey": key.sign("confirm", world.person.token)}, world.person.token, {"id": key.id})


def _the_sessions_own_passkey(world):
    call = working("removePasskey", world)
    key = world.passkey()
    return replace(call, token=key.login().expect()["token"], path={"id": key.id})


case("removePasskey: the last way in", _last_passkey, (409, "LAST_WAY_IN"))
case("removePasskey: the one that the session showed", _the_sessions_own_passkey)

for _name in ("addPasskey", "removePasskey", "beginTotp"):
    asks_for_a_second_factor(_name)
for _name in ("removePasskey", "beginTotp", "removeTotp", "replaceBackupCodes"):
    right_and_wrong(f"{_name}: with both factors", _with_both_factors)
for _name in ("confirmTotp", "removeTotp", "replaceBackupCodes"):
    locks(_name, "INVALID_OTP", otp="wrong")
