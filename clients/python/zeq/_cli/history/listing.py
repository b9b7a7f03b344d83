"""Fetching the newest sign-ins, and printing them."""

from collections.abc import Callable
from itertools import islice
from typing import Any, TypeVar

import click

from zeq._cli.history.entry import HEADER, entry_lines
from zeq._cli.invocation import Invocation
from zeq._cli.parsing.option_types import FILLED
from zeq._cli.terminal.output import counted, folded
from zeq._pages import pages
from zeq._service import AUTH, Json, field

_F = TypeVar("_F", bound=Callable[..., Any])

_MOST_ENTRIES, _MOST_PAGES = 10_000, 500
_NOBODY = (
    "A wrong Simple password or a mistyped email gives another ZID, so that attempt belongs to nobody and is "
    "in no person's history."
)


def history_options(command: _F) -> _F:
    options = (
        click.option(
            "--client",
            "client_id",
            type=FILLED,
            metavar="ID",
            help="Only those to the application with this client id.",
        ),
        click.option(
            "--outcome",
            type=click.Choice(["signed_in", "refused", "interrupted"], case_sensitive=False),
            help="Only those that ended so. Interrupted: a second step was asked for.",
        ),
        click.option(
            "--limit",
            type=click.IntRange(1, _MOST_ENTRIES),
            default=20,
            metavar="N",
            show_default=True,
            help="How many, newest first.",
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


def show_history(cli: Invocation, route: str, limit: int, *, own: bool = False, **query: str | None) -> None:
    found: list[Json] = []
    for page in islice(pages(cli.client._in_session, f"{AUTH}/{route}", **query), _MOST_PAGES):
        found += field(page, "sign_ins", list)
        if len(found) >= limit:
            break
    days, more = field(page, "days", int), len(found) > limit or page.get("next") is not None
    fields = {"sign_ins": found[:limit], "more": more, "days": days}
    if not days:
        cli.out.result(fields, "This service keeps no sign-in history: SignInHistoryDays is 0.")
        return
    lines = [line for entry in found[:limit] for line in entry_lines(entry, own)]
    notes = [f"Sign-ins are kept for {counted(days, 'day')}.", _NOBODY]
    if more and len(found) < limit:
        notes.insert(0, f"The search stopped after {_MOST_PAGES} pages, and there may be older ones.")
    elif more:
        notes.insert(0, "There may be older ones" + (": raise --limit." if limit < _MOST_ENTRIES else "."))
    cli.out.result(
        fields, *([HEADER, *lines] if lines else ["No sign-ins were found."]), "", *folded(" ".join(notes))
    )
