"""`zeq verify-token`."""

import click

from zeq._cli.invocation import Invocation
from zeq._cli.terminal.secret_input import ask_one
from zeq._cli.terminal.views import session_line


@click.command("verify-token")
@click.pass_obj
def verify_token(cli: Invocation) -> None:
    """Show whose session a token is.

    Secret: the token.
    """
    client = cli.client
    owner = client.verify(ask_one("token"))
    cli.out.result(owner, session_line(owner))
