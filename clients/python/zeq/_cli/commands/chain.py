"""`zeq chain`."""

from dataclasses import asdict
from pathlib import Path

import click

from zeq import Chain, ZeqError
from zeq._cli.chains.checking import PUBLIC_KEY_OPTION, SAVE_OPTION, check_chain, checked_download, time_of
from zeq._cli.disk import files
from zeq._cli.invocation import Invocation
from zeq._cli.parsing.group import Group
from zeq._cli.terminal.output import table


@click.group(cls=Group)
def chain() -> None:
    """Show, save and check an account's audit chain."""


@chain.command()
@click.argument("publish_key", required=False)
@SAVE_OPTION
@files.FORCE_OPTION
@PUBLIC_KEY_OPTION
@click.pass_obj
def show(
    cli: Invocation, publish_key: str | None, save: Path | None, force: bool, public_key: str | None
) -> None:
    """Download a chain, check it and list it.

    With no PUBLISH_KEY, it is your own.
    """

    def download() -> Chain:
        if publish_key is not None:
            return cli.client.chain(publish_key)
        if not (machine := cli.client.account()["machine"]):
            raise ZeqError("FORBIDDEN", "This is a v1 account, which has no chain.")
        return cli.client.chain(machine["publish_key"])

    copy, head, verdict = checked_download(cli, download, save, force, public_key)
    rows = [(row["seq"], time_of(row["zeqond"]), row["event"], row["detail"]) for row in copy.rows]
    lines = table([("ROW", "TIME (UTC)", "EVENT", "DETAIL"), *rows]) if rows else []
    cli.out.result({**vars(copy), "head": asdict(head)}, *lines, verdict)


@chain.command()
@click.argument("file", type=files.PATH)
@PUBLIC_KEY_OPTION
@click.option("--older", is_flag=True, help="Allow a copy that ends before the last row seen.")
@click.pass_obj
def check(cli: Invocation, file: Path, public_key: str | None, older: bool) -> None:
    """Check a saved chain or admin log, with no service."""
    copy = Chain.from_json(files.read(file))
    head, verdict = check_chain(cli, copy, public_key, older)
    cli.out.result({"publish_key": copy.publish_key, "head": asdict(head)}, verdict)
