"""`zeq recovery-password`."""

import unicodedata
from functools import partial
from pathlib import Path

import click

from zeq import ZeqError
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.confirmation import Owner
from zeq._cli.signing_in.existing_credential import held_options
from zeq._cli.terminal.secret_input import agrees, asking, interactive
from zeq._strength import weakness

_ADVICE = "Try four or five words that have nothing to do with each other."


@click.command("recovery-password")
@held_options
@click.pass_obj
def recovery_password(cli: Invocation, email: str | None, file: Path | None) -> None:
    """Set the password that can replace a lost credential.

    Secrets: a code or the present recovery password, if you have either; the new one; the equation,
    password or PIN.
    """
    owner = Owner.of(cli, email, file)
    with asking() as secrets:
        owner.ask_second_proof(secrets)
        new = secrets.line("new recovery password", new=partial(_check, cli, owner.zid))
        secret = owner.held.ask(secrets)
    call = partial(cli.client.set_recovery_password, new_recovery_password=new)
    owner.confirm(owner.held.credential(cli, secret), call)
    cli.out.result(
        {"zid": owner.zid},
        f"The recovery password is set. Keep it with your ZID, {owner.zid}: `zeq reissue` needs both.",
    )


def _check(cli: Invocation, zid: str, password: str) -> None:
    if not 15 <= len(unicodedata.normalize("NFC", password)) <= 256:
        raise ZeqError("WEAK_SECRET", "A recovery password has 15 to 256 characters.")
    # Its word lists are slow to load, and only this command needs them.
    from zeq_auth.protocol import weak_passwords

    # The service would refuse it too, but only after the credential has been typed.
    if fault := weak_passwords.weakness(password, ()):
        raise ZeqError("WEAK_PASSWORD", f"That password {fault}. {_ADVICE}")
    if reason := weakness(password, zid, "zeq", "auth", "recovery"):
        cli.out.note(f"Warning: that password is easy to guess, and it can take your account. {reason}")
        if interactive() and not agrees("Use it even so?"):
            raise ZeqError("WEAK_SECRET", _ADVICE)
