"""`zeq admin`."""

import click

from zeq._cli.commands.admin import clients, export, invitations, invite, log, people, sign_ins
from zeq._cli.parsing.group import Group

_COMMANDS = [
    clients.clients,
    export.export,
    invitations.invitations,
    invite.invite,
    log.log,
    people.people,
    sign_ins.sign_ins,
]
_SHORTCUTS = [people.add_credits, people.suspend, people.unsuspend]


@click.group(cls=Group, commands=_COMMANDS + _SHORTCUTS)
def admin() -> None:
    """Manage people, invitations and applications."""
