"""`zeq whoami`."""

import click

from zeq._cli.invocation import Invocation
from zeq._cli.terminal.views import session_line


@click.command()
@click.pass_obj
def whoami(cli: Invocation) -> None:
    """Show who is signed in."""
    me = cli.client.verify()
    cli.out.result({**me, "url": cli.url}, session_line(me, f" on {cli.url}"))
