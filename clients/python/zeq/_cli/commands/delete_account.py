"""`zeq delete-account`."""

from pathlib import Path

import click

from zeq import ZeqError
from zeq._cli.disk import state_file
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.confirmation import Owner
from zeq._cli.signing_in.existing_credential import held_options
from zeq._cli.terminal.secret_input import YES_OPTION, agrees, need_terminal_or


@click.command("delete-account")
@held_options
@YES_OPTION
@click.pass_obj
def delete_account(cli: Invocation, email: str | None, file: Path | None, yes: bool) -> None:
    """Erase the account for good. Its chain stays.

    Secrets: a code or the recovery password, if you have either; the equation, password or PIN.
    """
    need_terminal_or(yes, "Deletion cannot be undone.")
    owner = Owner.of(cli, email, file)
    if not yes and not agrees(f"Erase {owner.zid} on {cli.url}, for good?"):
        raise ZeqError("CANCELLED", "Nothing was deleted.")
    owner.ask_and_confirm(cli.client.delete_account)
    cli.out.result({"zid": owner.zid}, f"{owner.zid} is deleted.")
    with state_file.editing() as state:
        place = state.place(cli.url)
        device = place.devices.get(owner.zid)
        place.token = place.zid = place.email = ""
        place.devices = {zid: token for zid, token in place.devices.items() if token != device}
