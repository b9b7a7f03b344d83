"""`zeq change`."""

from functools import partial
from pathlib import Path

import click

from zeq._cli.invocation import Invocation
from zeq._cli.setting_up.new_credential import Choice, put_in_place, way_options
from zeq._cli.signing_in.confirmation import Owner
from zeq._cli.signing_in.existing_credential import held_options
from zeq._cli.terminal.secret_input import asking


@click.command()
@way_options("--new-email")
@held_options
@click.pass_obj
def change(
    cli: Invocation,
    words: tuple[str, ...],
    own: bool,
    new_email: str | None,
    length: int | None,
    email: str | None,
    file: Path | None,
) -> None:
    """Replace a credential that you still hold.

    Four or more WORDS mint the new equation. Secrets: a code or the recovery password, if you have either;
    the present equation, password or PIN; the new equation (with --own). On standard input, a line of just
    a dot goes between two equations.
    """
    choice, owner = Choice.of(words, own, new_email, length), Owner.of(cli, email, file)
    with asking() as secrets:
        owner.ask_second_proof(secrets)
        secret = owner.held.ask(secrets, last=not own)
        way = choice.way(secrets)
    present = owner.held.credential(cli, secret)
    call = partial(cli.client.change_credential, new=way)
    put_in_place(cli, way, lambda: owner.confirm(present, call), replacing=True)
