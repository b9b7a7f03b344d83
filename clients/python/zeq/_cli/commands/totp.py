"""`zeq totp`."""

from dataclasses import asdict
from pathlib import Path

import click

from zeq import ServiceError
from zeq._cli.invocation import Invocation
from zeq._cli.parsing.group import Group
from zeq._cli.setting_up.enrolment import enrol, finish_enrolment
from zeq._cli.signing_in.confirmation import Owner
from zeq._cli.signing_in.existing_credential import Held, held_options
from zeq._cli.terminal.output import details
from zeq._cli.terminal.secret_input import interactive


@click.group(cls=Group)
def totp() -> None:
    """Use an authenticator app's codes as a second factor."""


@totp.command()
@held_options
@click.option(
    "--recovery", is_flag=True, help="Read a recovery password first, in a session that can only enrol."
)
@click.pass_obj
def on(cli: Invocation, email: str | None, file: Path | None, recovery: bool) -> None:
    """Add an authenticator app.

    A terminal shows a QR code and asks for the app's first code. A script gets the key, and then runs
    `zeq totp confirm`. Secrets: the recovery password, if one is set; the equation, password or PIN.
    """
    try:
        owner = Owner.of(cli, email, file)
    except ServiceError as error:
        if error.code != "ENROLMENT_REQUIRED":
            raise
        owner = Owner(cli, cli.place.zid, Held.named(cli, None, email, file), recovery_set=recovery)
    try:
        seed = owner.ask_and_confirm(cli.client.factors.start_totp)
    except ServiceError as error:
        if error.code == "RECOVERY_PASSWORD_REQUIRED":
            error.add_note("Add --recovery, and put it on the first line of standard input.")
        raise
    if interactive():
        enrol(cli, seed)
    else:
        advice = "Give the key to your app. Within 15 minutes, pipe its code to: zeq totp confirm"
        cli.out.result(asdict(seed), *details({"Key": seed.secret, "URI": seed.uri}), "", advice)


@totp.command()
@click.pass_obj
def confirm(cli: Invocation) -> None:
    """Finish adding the app, and get the backup codes.

    Secret: the code that the app shows.
    """
    finish_enrolment(cli)


@totp.command()
@held_options
@click.pass_obj
def off(cli: Invocation, email: str | None, file: Path | None) -> None:
    """Remove the authenticator app and the backup codes.

    Secrets: a code; the equation, password or PIN.
    """
    owner = Owner.of(cli, email, file)
    owner.require_totp()
    owner.ask_and_confirm(cli.client.factors.remove_totp)
    cli.out.result({}, "The authenticator app is off, and the backup codes have stopped.")
