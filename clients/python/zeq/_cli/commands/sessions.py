"""`zeq sessions`."""

import click

from zeq._cli.invocation import Invocation
from zeq._cli.terminal.output import table


@click.command()
@click.pass_obj
def sessions(cli: Invocation) -> None:
    """List the live sessions."""
    live = cli.client.account()["sessions"]
    rows = [
        (one["session_id"], one["created_at"], "(this one)" if one["current"] else one["user_agent"])
        for one in live
    ]
    cli.out.result({"sessions": live}, *table([("SESSION", "STARTED", "CLIENT"), *rows]))
