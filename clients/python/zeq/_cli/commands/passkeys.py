"""`zeq passkeys`."""

from functools import partial
from pathlib import Path

import click

from zeq._cli.invocation import Invocation
from zeq._cli.parsing.group import Group
from zeq._cli.signing_in.confirmation import Owner, v3_account
from zeq._cli.signing_in.existing_credential import held_options
from zeq._cli.terminal.views import passkey_lines, passkey_named

_LIST = "zeq passkeys list"


@click.group(cls=Group)
def passkeys() -> None:
    """List, rename and remove passkeys.

    To add one, use the account page in a browser. PASSKEY is a passkey's name or id.
    """


@passkeys.command("list")
@click.pass_obj
def list_passkeys(cli: Invocation) -> None:
    """List your passkeys."""
    mine = v3_account(cli)["factors"]["passkeys"]
    cli.out.result({"passkeys": mine}, *passkey_lines(mine))


@passkeys.command()
@click.argument("passkey")
@click.argument("name")
@click.pass_obj
def rename(cli: Invocation, passkey: str, name: str) -> None:
    """Give a passkey another name."""
    found = passkey_named(v3_account(cli), passkey, "You have", _LIST)
    cli.client.factors.rename_passkey(found["id"], name)
    cli.out.result({"id": found["id"]}, f"{found['name']} is now called {name}.")


@passkeys.command()
@click.argument("passkey")
@held_options
@click.pass_obj
def remove(cli: Invocation, passkey: str, email: str | None, file: Path | None) -> None:
    """Stop a passkey from signing in.

    Secrets: a code or the recovery password, if you have either; the equation, password or PIN.
    """
    account = v3_account(cli)
    found = passkey_named(account, passkey, "You have", _LIST)
    owner = Owner.of(cli, email, file, account)
    owner.ask_and_confirm(partial(cli.client.factors.remove_passkey, passkey_id=found["id"]))
    cli.out.result({"id": found["id"]}, f"{found['name']} is removed. Delete it from its device too.")
