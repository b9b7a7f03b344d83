"""`zeq signup`."""

import click

from zeq._cli.invocation import Invocation
from zeq._cli.setting_up import joining
from zeq._cli.setting_up.new_credential import Choice, way_options
from zeq._cli.terminal.secret_input import asking
from zeq._invitation import PREFIX


@click.command()
@way_options("--email")
@joining.NAME_OPTION
@joining.INVITATION_OPTION
@click.option(
    "--genesis", is_flag=True, help="Ask for the genesis code or the rescue code, to become an admin."
)
@click.pass_obj
def signup(
    cli: Invocation,
    words: tuple[str, ...],
    own: bool,
    new_email: str | None,
    length: int | None,
    name: str | None,
    invited: bool,
    genesis: bool,
) -> None:
    """Make an account and sign in to it.

    Four or more WORDS mint an equation. Secrets: the genesis code (with --genesis); the invitation (with
    --invitation); the equation (with --own).
    """
    if any(PREFIX in word for word in words):
        raise click.UsageError("An invitation is a secret, so it is no argument. --invitation asks for it.")
    choice = Choice.of(words, own, new_email, length)
    if not invited:
        cli.client  # noqa: B018 - a bad address shows before anything is typed
    with asking() as secrets:
        code = secrets.line("genesis code") if genesis else None
        invitation = joining.ask_invitation(cli, secrets) if invited else None
        way = choice.way(secrets)
    issued = joining.register(cli, way, name, invitation, code)
    if genesis and issued.session.role != "admin":
        cli.out.note(
            "Warning: this account is not the admin. The genesis code is wrong, or the seat is taken."
        )
