"""`zeq sign-ins`."""

import click

from zeq._cli.history.listing import history_options, show_history
from zeq._cli.invocation import Invocation


@click.command("sign-ins")
@history_options
@click.pass_obj
def sign_ins(cli: Invocation, client_id: str | None, outcome: str | None, limit: int) -> None:
    """List your sign-ins and refused attempts."""
    show_history(cli, "sign-ins", limit, own=True, client_id=client_id, outcome=outcome)
