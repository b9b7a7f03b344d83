"""`zeq admin sign-ins`."""

import click

from zeq._cli.commands.admin.person import find
from zeq._cli.history.listing import history_options, show_history
from zeq._cli.invocation import Invocation
from zeq._cli.parsing.option_types import FILLED


@click.command("sign-ins")
@click.option("--person", type=FILLED, metavar="PERSON", help="Only theirs: a ZID, an email or a username.")
@history_options
@click.pass_obj
def sign_ins(
    cli: Invocation, person: str | None, client_id: str | None, outcome: str | None, limit: int
) -> None:
    """List who signed in to what, and who was refused."""
    zid = person and find(cli, person)["zid"]
    show_history(cli, "admin/sign-ins", limit, zid=zid, client_id=client_id, outcome=outcome)
