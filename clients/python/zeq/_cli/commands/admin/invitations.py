"""`zeq admin invitations`."""

import click

from zeq import ZeqError
from zeq._cli.invocation import Invocation
from zeq._cli.parsing.group import Group
from zeq._cli.terminal.output import listing
from zeq._cli.terminal.views import day
from zeq._service import Json
from zeq_auth.protocol.spelling import email_spellings


@click.group(cls=Group)
def invitations() -> None:
    """List and revoke invitations. `zeq admin invite` makes them."""


@invitations.command("list")
@click.option("--all", "dead_too", is_flag=True, help="The spent, expired and revoked ones too.")
@click.pass_obj
def list_invitations(cli: Invocation, dead_too: bool) -> None:
    """List the invitations that can still be used."""
    found = [one for one in cli.client.admin.invitations() if dead_too or one["state"] == "live"]
    header = ("ID", "STATE", "EXPIRES", "NAME", "EMAIL", "USERNAME", "GROUPS", "ROLE")
    none = "There are no invitations." if dead_too else "No invitation is waiting. --all shows the dead ones."
    cli.out.result({"invitations": found}, *listing(header, [_row(one) for one in found], none))


def _row(one: Json) -> tuple[object, ...]:
    names = one["display_name"], one["email"], one["username"], ",".join(one["groups"])
    return one["id"], one["state"], day(one["expires_at"]), *names, one["role"]


@invitations.command()
@click.argument("which")
@click.pass_obj
def revoke(cli: Invocation, which: str) -> None:
    """Stop an invitation's link from working.

    WHICH is its id, or the email or username that it names.
    """
    names = set(email_spellings(which))
    found = [
        one for one in cli.client.admin.invitations() if names & {one["id"], one["email"], one["username"]}
    ]
    if not found:
        raise ZeqError("NOT_FOUND", f"No invitation has the id, email or username {which!r}.")
    if not (live := [one["id"] for one in found if one["state"] == "live"]) and found[-1]["state"] == "spent":
        raise ZeqError("FORBIDDEN", f"That invitation has been used, by {found[-1]['used_by']}.")
    for invitation_id in live:
        cli.client.admin.revoke_invitation(invitation_id)
    lines = [f"{one} is revoked." for one in live] or [f"That invitation is already {found[-1]['state']}."]
    cli.out.result({"revoked": live}, *lines)
