"""`zeq backup-codes`."""

from pathlib import Path

import click

from zeq import UnavailableError
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.confirmation import Owner
from zeq._cli.signing_in.existing_credential import held_options
from zeq._cli.terminal.views import backup_code_lines


@click.command("backup-codes")
@held_options
@click.pass_obj
def backup_codes(cli: Invocation, email: str | None, file: Path | None) -> None:
    """Get ten new backup codes. The old ones stop at once.

    Secrets: a code; the equation, password or PIN.
    """
    owner = Owner.of(cli, email, file)
    owner.require_totp()
    try:
        codes = owner.ask_and_confirm(cli.client.factors.replace_backup_codes)
    except UnavailableError as error:
        if error.sent:
            error.add_note(
                "The old codes may have stopped even so. Run this again, with the app's next code."
            )
        raise
    cli.out.precious({"backup_codes": codes}, "The old backup codes have stopped.", *backup_code_lines(codes))
