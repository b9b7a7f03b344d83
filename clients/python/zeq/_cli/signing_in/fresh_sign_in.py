"""Signing in again, in place, when an admin's task needs a recent sign-in."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from zeq import ServiceError, ZeqError
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.existing_credential import Held
from zeq._cli.signing_in.second_step import with_code
from zeq._cli.terminal.secret_input import asking, interactive

_T = TypeVar("_T")


def freshly(cli: Invocation, call: Callable[[], _T]) -> _T:
    try:
        return call()
    except ServiceError as error:
        if error.code != "SIGN_IN_AGAIN" or not interactive():
            raise
    cli.out.note("This needs a sign-in from the last 15 minutes. Sign in again to go on.")
    try:
        _sign_in_again(cli)
    except ZeqError as error:
        error.add_note("Run `zeq signin`, and then this command again.")
        raise
    return call()


def _sign_in_again(cli: Invocation) -> None:
    zid, held = cli.client.verify()["zid"], Held.named(cli, None, None, None)
    with asking() as secrets:
        secret = held.ask(secrets)
    credential = held.credential(cli, secret)
    session = with_code(cli, lambda otp: held.sign_in(cli, credential, otp))
    # Several accounts can share one email, each with its own password.
    if session.zid != zid:
        with suppress(ZeqError):
            cli.client.sign_out()
        raise ZeqError("INVALID_CREDENTIALS", f"That credential is for {session.zid}, but you are {zid}.")
    cli.keep_session(session, held.email)
