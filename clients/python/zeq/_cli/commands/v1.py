"""`zeq v1`."""

import click

from zeq._cli.invocation import Invocation
from zeq._cli.parsing.group import Group
from zeq._cli.terminal.output import table
from zeq._cli.terminal.secret_input import asking
from zeq._service import Json


@click.group(cls=Group)
def v1() -> None:
    """The older routes, which send the equation itself.

    Never give them the equation of an account made with `zeq signup`.
    """


def _equation(*, new: bool) -> str:
    with asking() as secrets:
        # The service holds the grammar, so a new equation is only typed twice here.
        return secrets.equation("v1 equation", new=str if new else None)


def _enter(cli: Invocation, reply: Json) -> None:
    cli.keep_token(reply.pop("token"))
    cli.out.result(reply, f"Signed in to {cli.url} as {reply['displayName']} ({reply['zid']}).")


def _show(cli: Invocation, reply: Json) -> None:
    rows = [(name, " ".join(value) if isinstance(value, list) else value) for name, value in reply.items()]
    cli.out.result(reply, *table(rows))


@v1.command()
@click.option("--name", required=True, metavar="NAME", help="The display name.")
@click.pass_obj
def register(cli: Invocation, name: str) -> None:
    """Make a v1 account and sign in to it.

    Secret: the equation.
    """
    _enter(cli, cli.v1.register(name, _equation(new=True)))


@v1.command()
@click.argument("zid", required=False)
@click.pass_obj
def login(cli: Invocation, zid: str | None) -> None:
    """Sign in to a v1 account.

    Secret: the equation.
    """
    if zid and zid.strip()[:4].lower() != "zeq-":
        raise click.UsageError("A v1 ZID starts with zeq-. For any other account, use `zeq signin`.")
    _enter(cli, cli.v1.login(_equation(new=False), zid))


@v1.command()
@click.pass_obj
def verify(cli: Invocation) -> None:
    """Check the session."""
    _show(cli, cli.v1.verify())


@v1.command()
@click.pass_obj
def profile(cli: Invocation) -> None:
    """Show the profile."""
    _show(cli, cli.v1.profile())


@v1.command("recovery-export")
@click.pass_obj
def recovery_export(cli: Invocation) -> None:
    """Show the profile, to keep with the equation."""
    _show(cli, cli.v1.recovery_export())


@v1.command()
@click.pass_obj
def health(cli: Invocation) -> None:
    """Show the service's status and its count of users."""
    _show(cli, cli.v1.health())
