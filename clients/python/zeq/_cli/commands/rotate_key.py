"""`zeq rotate-key`."""

from pathlib import Path

import click

from zeq import UnavailableError
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.confirmation import Owner
from zeq._cli.signing_in.existing_credential import held_options


@click.command("rotate-key")
@held_options
@click.pass_obj
def rotate_key(cli: Invocation, email: str | None, file: Path | None) -> None:
    """Get a new API key. The old one stops at once.

    Secrets: a code or the recovery password, if you have either; the equation, password or PIN.
    """
    owner = Owner.of(cli, email, file)
    try:
        key = owner.ask_and_confirm(cli.client.rotate_key)
    except UnavailableError as error:
        if error.sent:
            error.add_note("The old key may have stopped even so. Run this again to be sure of a key.")
        raise
    cli.out.precious({"api_key": key}, key)
    cli.out.note("Save this API key now: it is not shown again. The old one has stopped.")
