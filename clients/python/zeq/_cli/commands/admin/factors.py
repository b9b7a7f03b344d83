"""The commands of `zeq admin people` that take second factors away."""

import click

from zeq import ZeqError
from zeq._cli.commands.admin.person import PERSON, agreed, find, named, update
from zeq._cli.invocation import Invocation
from zeq._cli.terminal.secret_input import YES_OPTION
from zeq._cli.terminal.views import passkey_named

_LOCKOUT_OPTION = click.option(
    "--allow-lockout", is_flag=True, help="Go on even if this may leave them no way to sign in."
)


@click.command("clear-factors")
@PERSON
@_LOCKOUT_OPTION
@YES_OPTION
@click.pass_obj
def clear_factors(cli: Invocation, person: str, allow_lockout: bool, yes: bool) -> None:
    """Remove a person's second factors, and sign them out."""
    found = agreed(cli, person, yes, "Remove the authenticator app and every passkey of")
    changed = update(cli, found["zid"], clear_second_factors=True, allow_lockout=allow_lockout)
    cli.out.result(changed, f"{named(changed)} has no second factor now, and is signed out.")


@click.command("remove-passkey")
@PERSON
@click.argument("passkey")
@_LOCKOUT_OPTION
@YES_OPTION
@click.pass_obj
def remove_passkey(cli: Invocation, person: str, passkey: str, allow_lockout: bool, yes: bool) -> None:
    """Remove one of a person's passkeys. PASSKEY is its name or id."""
    found = find(cli, person)
    one = passkey_named(found, passkey, f"{named(found)} has", f"zeq admin people show {found['zid']}")
    agreed(cli, found["zid"], yes, f"Remove the passkey {one['name']!r} of")
    changed = update(cli, found["zid"], remove_passkey=one["id"], allow_lockout=allow_lockout)
    cli.out.result(changed, f"{named(changed)} no longer has the passkey {one['name']!r}.")


@click.command("remove-totp")
@PERSON
@YES_OPTION
@click.pass_obj
def remove_totp(cli: Invocation, person: str, yes: bool) -> None:
    """Remove a person's authenticator app and backup codes, and leave their passkeys."""
    found = find(cli, person)
    if not found["factors"]["totp"]:
        raise ZeqError("NOT_FOUND", f"{named(found)} has no authenticator app.")
    agreed(cli, found["zid"], yes, "Remove the authenticator app and backup codes of")
    changed = update(cli, found["zid"], remove_totp=True)
    cli.out.result(changed, f"{named(changed)} no longer has an authenticator app.")
