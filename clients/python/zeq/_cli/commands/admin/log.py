"""`zeq admin log`."""

from dataclasses import asdict
from pathlib import Path

import click

from zeq._cli.chains.checking import PUBLIC_KEY_OPTION, SAVE_OPTION, checked_download
from zeq._cli.chains.log_search import actions_of, log_lines, rows_about
from zeq._cli.commands.admin.person import explained
from zeq._cli.disk import files
from zeq._cli.invocation import Invocation
from zeq._cli.parsing.option_types import FILLED
from zeq._cli.terminal.output import counted, folded


@click.command()
@click.option("--person", type=FILLED, metavar="PERSON", help="Only what they did, or was done to them.")
@click.option(
    "--action",
    type=FILLED,
    metavar="ACTION",
    help="Only one event (client_updated), one kind (client), or what set one field (suspended).",
)
@SAVE_OPTION
@files.FORCE_OPTION
@PUBLIC_KEY_OPTION
@click.pass_obj
def log(
    cli: Invocation,
    person: str | None,
    action: str | None,
    save: Path | None,
    force: bool,
    public_key: str | None,
) -> None:
    """Download what admins have done, check it and list it.

    PERSON is a ZID, an email or a username. Whatever is listed, the whole log is checked and saved.
    """
    copy, head, verdict = checked_download(cli, cli.client.admin.log, save, force, public_key)
    rows = list(copy.rows)
    if person:
        with explained(person):
            rows = rows_about(cli, rows, person)
    if action:
        wanted = action.strip().lower().replace("-", "_")
        rows = [row for row in rows if wanted in actions_of(row)]
        if copy.rows and not any(wanted in actions_of(row) for row in copy.rows):
            events = ", ".join(sorted({row["event"] for row in copy.rows}))
            cli.out.note(*folded(f"No row has the action {action!r}. This log's events are: {events}."))
    found = [f"Found {len(rows)} of {counted(len(copy.rows), 'row')}."] if person or action else []
    cli.out.result(
        {**vars(copy), "rows": rows, "head": asdict(head)}, *log_lines(rows), *found, *folded(verdict)
    )
