"""`zeq grants`."""

import click

from zeq._cli.invocation import Invocation
from zeq._cli.parsing.group import Group
from zeq._cli.terminal.output import table


@click.group(cls=Group)
def grants() -> None:
    """Applications that may sign you in."""


@grants.command("list")
@click.pass_obj
def list_grants(cli: Invocation) -> None:
    """List the applications that you have allowed."""
    given = cli.client.grants()
    rows = [(one["client_id"], one["granted_at"], " ".join(one["scopes"]), one["name"]) for one in given]
    lines = (
        table([("CLIENT", "ALLOWED", "SCOPES", "NAME"), *rows]) if rows else ["No application is allowed."]
    )
    cli.out.result({"grants": given}, *lines)


@grants.command()
@click.argument("client_id")
@click.pass_obj
def revoke(cli: Invocation, client_id: str) -> None:
    """End an application's access."""
    cli.client.revoke_grant(client_id)
    cli.out.result({}, f"{client_id} no longer has access.")
