"""`zeq factors`."""

import click

from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.confirmation import v3_account
from zeq._cli.terminal.views import factor_lines


@click.command()
@click.pass_obj
def factors(cli: Invocation) -> None:
    """Show your second factors."""
    mine = v3_account(cli)["factors"]
    cli.out.result(mine, *factor_lines(mine))
