"""Finding and changing the one person that a command names."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from zeq import ServiceError, ZeqError
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.fresh_sign_in import freshly
from zeq._cli.terminal.secret_input import agrees, need_terminal_or
from zeq._service import Json

PERSON = click.argument("person")


def agreed(cli: Invocation, person: str, yes: bool, question: str) -> Json:
    """Act on the ZID that this gives: an email could move to someone else while the question is open."""
    need_terminal_or(yes, "This cannot be undone.")
    found = find(cli, person)
    if not yes and not agrees(f"{question} {named(found)}? This cannot be undone."):
        raise ZeqError("CANCELLED", "Nothing was changed.")
    return found


def find(cli: Invocation, person: str) -> Json:
    with explained(person):
        return cli.client.admin.account(person)


def update(cli: Invocation, person: str, **changes: Any) -> Json:
    with explained(person):
        return freshly(cli, lambda: cli.client.admin.update_account(person, **changes))


@contextmanager
def explained(person: str) -> Iterator[None]:
    try:
        yield
    except ServiceError as error:
        if error.code == "NOT_FOUND":
            error.add_note(f"To search by part of a name, run: zeq admin people list {shlex.quote(person)}")
        elif error.code == "LAST_WAY_IN":
            error.add_note(
                "To go on anyway, add --allow-lockout. That works on anyone's account but your own."
            )
        elif error.code == "SUCCEEDED":
            error.add_note(
                f"To see who they are now, run: zeq admin people show {error.details['successor']}"
            )
        elif holder := error.details.get("holder"):
            field = "email" if error.code == "EMAIL_TAKEN" else "username"
            error.add_note(f"To move it, first run: zeq admin people set {holder} --clear {field}")
        raise


def named(person: Json) -> str:
    return f"{person['display_name']} ({person['zid']})"
