"""`zeq reissue`."""

import click

from zeq import Issued
from zeq._cli.invocation import Invocation
from zeq._cli.setting_up.new_credential import Choice, put_in_place, way_options
from zeq._cli.signing_in.second_step import CODE, OTP_OPTION, with_code
from zeq._cli.terminal.secret_input import asking
from zeq._credential import checked_zid


@click.command()
@click.argument("zid")
@way_options("--new-email")
@OTP_OPTION
@click.pass_obj
def reissue(
    cli: Invocation,
    zid: str,
    words: tuple[str, ...],
    own: bool,
    new_email: str | None,
    length: int | None,
    with_otp: bool,
) -> None:
    """Replace a lost credential, by the recovery password.

    Four or more WORDS mint the new equation.
    Secrets: a code (with --otp); the recovery password; the new equation (with --own).
    """
    zid, choice, client = checked_zid(zid), Choice.of(words, own, new_email, length), cli.client
    with asking() as secrets:
        otp = secrets.line(CODE) if with_otp else None
        password = secrets.line("recovery password")
        way = choice.way(secrets)

    def attempt(code: str | None) -> Issued:
        return client.reissue(zid, way, recovery_password=password, otp=code)

    put_in_place(cli, way, lambda: with_code(cli, attempt, otp), replacing=True)
