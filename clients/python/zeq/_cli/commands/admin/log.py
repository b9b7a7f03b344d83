"""`zeq admin log`."""

from pathlib import Path

import click

from zeq._cli.chains.checking import PUBLIC_KEY_OPTION, SAVE_OPTION, show_chain
from zeq._cli.disk import files
from zeq._cli.invocation import Invocation


@click.command()
@SAVE_OPTION
@files.FORCE_OPTION
@PUBLIC_KEY_OPTION
@click.pass_obj
def log(cli: Invocation, save: Path | None, force: bool, public_key: str | None) -> None:
    """Download what admins have done, check it and list it."""
    show_chain(cli, cli.client.admin.log, save, force, public_key)
