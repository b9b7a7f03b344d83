"""Guiding a person through adding an authenticator app, and through a look at their second factors."""

import io
import sys

import click

from zeq import Credential, ServiceError, Session, TotpSeed, UnavailableError, ZeqError
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.confirmation import Owner
from zeq._cli.signing_in.existing_credential import Held
from zeq._cli.terminal.secret_input import agrees, ask_one, interactive
from zeq._cli.terminal.views import backup_code_lines, factor_lines

_TRIES = 3


def offer_enrolment(cli: Invocation, session: Session, credential: Credential) -> None:
    if not session.enrolment_required:
        return
    cli.out.note(
        "", "This service requires a second factor. Until you add one, this session can do nothing else."
    )
    # With --json the one object has been printed, and the backup codes would be a second.
    if interactive() and not cli.out.as_json and agrees("Add an authenticator app now?", default=True):
        enrol(cli, Owner(cli, session.zid, Held()).confirm(credential, cli.client.factors.start_totp))
    else:
        cli.out.note("To add one, run: zeq totp on")


def enrol(cli: Invocation, seed: TotpSeed) -> None:
    """On a terminal: shows the seed, and turns it on once the app has given a right code."""
    cli.out.note("", "Scan this with your authenticator app:", "")
    _show_qr_code(seed.uri)
    in_fours = " ".join(seed.secret[start : start + 4] for start in range(0, len(seed.secret), 4))
    cli.out.note("", f"Or type this key into it: {in_fours}", "")
    for _ in range(_TRIES - 1):
        try:
            return finish_enrolment(cli)
        except ZeqError as error:
            if error.code not in ("INVALID_OTP", "INVALID_INPUT", "INVALID_REQUEST"):
                raise
            cli.out.note(str(error))
    return finish_enrolment(cli)


def finish_enrolment(cli: Invocation) -> None:
    try:
        codes = cli.client.factors.confirm_totp(ask_one("code that the app shows"))
    except UnavailableError as error:
        error.add_note("Keep the app's entry. If `zeq factors` says that it is on, run: zeq backup-codes")
        raise
    except ServiceError as error:
        if error.code == "INVALID_OTP":
            error.add_note("Check the phone's clock, then run: zeq totp confirm")
        raise
    done = "The authenticator app is on, and your other sessions have ended."
    cli.out.precious({"backup_codes": codes}, done, *backup_code_lines(codes))


def review_factors(cli: Invocation) -> None:
    """Whoever had the old credential may have added one, and it has outlived the change."""
    try:
        lines = factor_lines(cli.client.account()["factors"])
    except ZeqError:
        lines = ["To see them, run: zeq factors"]
    advice = "Remove any that is not yours, with `zeq totp off` or `zeq passkeys remove`."
    cli.out.note("", "Your second factors are kept:", *lines, advice)


def _show_qr_code(uri: str) -> None:
    import segno  # slow to load, and only this needs it

    drawing = io.StringIO()
    segno.make_qr(uri, error="L").terminal(drawing, compact=True, border=2)
    try:
        drawing.getvalue().encode(sys.stderr.encoding or "utf-8")
    except UnicodeEncodeError:
        click.echo("(This terminal cannot draw a QR code.)", err=True)
        return
    for line in drawing.getvalue().splitlines():
        # The blocks are the light squares. Without the colours, a light screen would show a negative.
        click.secho(line, fg="bright_white", bg="black", err=True)
