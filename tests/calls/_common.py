"""The cases that every route of one kind has."""

from dataclasses import replace

from contract.cases import CASES, case, vary, working
from contract.world import Call
from support.api import WRONG
from support.factors import Authenticator, Totp


def confirmed(world, **fields):
    person = world.newcomer()
    return Call({"candidate_hash": person.hash} | fields, person.token)


def assertion(world, purpose, **spoilt):
    return {"passkey": world.passkey().sign(purpose, world.person.token, **spoilt)}


def strange_passkey(world, purpose):
    return {"passkey": Authenticator(world.api).sign(purpose, world.person.token)}


def locks(name, code, **wrong):
    def prepare(world):
        call = working(name, world)
        for _ in range(5):
            assert CASES[name].send(world, call.having(**wrong)).outcome == (401, code)
        # A valid backup code would pass the lock.
        return call.having(otp="wrong") if "otp" in wrong else call

    case(f"{name}: locked", prepare, (429, "ACCOUNT_LOCKED"), swept=name == "login")


def asks_for_a_second_factor(name, purpose="confirm"):
    for how, fields, code in (
        ("no code", lambda w: Totp(w.person) and {}, "SECOND_FACTOR_REQUIRED"),
        ("wrong code", lambda w: Totp(w.person) and {"otp": "wrong"}, "INVALID_OTP"),
        ("backup code", lambda w: {"otp": Totp(w.person).backup_codes[0]}, None),
        ("passkey", lambda w: assertion(w, purpose), None),
        ("strange passkey", lambda w: strange_passkey(w, purpose), "UNKNOWN_PASSKEY"),
        ("another site's", lambda w: assertion(w, purpose, host="elsewhere.example"), "INVALID_PASSKEY"),
    ):
        swept = name == "login" or (name, how) == ("reissueEquation", "passkey")
        vary(f"{name}: {how}", fields, code and (401, code), swept=swept)


def by_passkey_only(world):
    """Someone who signed up with a passkey. Gives the passkey."""
    key = Authenticator(world.api)
    world.person = world.api.register(passkey=key.create("signup"))
    key.id = world.person.get("account")["factors"]["passkeys"][0]["id"]
    return key


def is_paged(name):
    for how, after, outcome in (
        ("a later page", "0" * 32, None),
        ("no such page", "!", (400, "INVALID_REQUEST")),
    ):
        query = {"after": after}
        case(
            f"{name}: {how}",
            lambda w, query=query: replace(working(name, w), query=query),
            outcome,
            swept=False,
        )


def right_and_wrong(name, prepare):
    case(name, prepare)
    wrong = {"candidate_hash": WRONG}
    case(f"{name}, wrong credential", lambda w: prepare(w).having(**wrong), (401, "INVALID_CREDENTIALS"))
