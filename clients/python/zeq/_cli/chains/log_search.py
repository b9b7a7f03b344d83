"""Reading and searching the rows of an admin log that has been checked."""

import json
from collections.abc import Sequence

from zeq import ServiceError
from zeq._cli.chains.checking import time_of
from zeq._cli.invocation import Invocation
from zeq._cli.terminal.output import folded, table
from zeq._service import Json

_WHO = ("by", "target", "succeeds")


def actions_of(row: Json) -> set[str]:
    """Its event, such as `client_updated`, what that is about (`client`), and each field that it set."""
    return {row["event"], row["event"].partition("_")[0], *_detail(row)} - {"by", "target", "was"}


def rows_about(cli: Invocation, rows: Sequence[Json], person: str) -> list[Json]:
    """What they did, and what was done to them, to their invitation or to an account that they succeeded."""
    details = [_detail(row) for row in rows]
    typed = person.strip().casefold()
    # Only the log still knows someone who is deleted, or an email that they once had.
    ids = {one[key] for one in details for key in _WHO if key in one and one[key].casefold() == typed}
    ids |= {one["target"] for one in details if typed in _names(one)}
    try:
        ids.add(cli.client.admin.account(person)["zid"])
    except ServiceError as error:
        if not ids or error.code not in ("NOT_FOUND", "SUCCEEDED"):
            raise
    for row, one in zip(reversed(rows), reversed(details), strict=True):
        if row["event"].endswith("_joined") and one["by"] in ids:
            ids |= {one[key] for key in _WHO if key in one}
    for invitation in cli.client.admin.invitations():
        if invitation["used_by"] and ids & (both := {invitation["id"], invitation["used_by"]}):
            ids |= both
    return [row for row, one in zip(rows, details, strict=True) if any(one.get(key) in ids for key in _WHO)]


def log_lines(rows: Sequence[Json]) -> list[str]:
    if not rows:
        return []
    cells = [(row["seq"], time_of(row["zeqond"]), row["event"], _detail(row)["by"]) for row in rows]
    header, *heads = table([("ROW", "TIME (UTC)", "EVENT", "BY"), *cells])
    lines = [header]
    for head, row in zip(heads, rows, strict=True):
        lines += [head, *(line for change in _changes(row) for line in folded(change, header.index("TIME")))]
    return lines


def _detail(row: Json) -> Json:
    detail: Json = json.loads(row["detail"])
    return detail


def _names(detail: Json) -> list[str]:
    versions = (detail, detail.get("was", {}))
    return [one[name].casefold() for one in versions for name in ("email", "username") if one.get(name)]


def _changes(row: Json) -> list[str]:
    detail = _detail(row)
    was = detail.get("was", {})
    return [
        f"{name}: {_words(value)}" + (f" (was {_words(was[name])})" if name in was else "")
        for name, value in detail.items()
        # What was left blank at the start is no news.
        if name not in ("by", "was") and (value or not row["event"].endswith("_created"))
    ]


def _words(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        value = [f"{key} -> {_words(one)}" for key, one in value.items()]
    if isinstance(value, list):
        value = ", ".join(map(str, value))
    return "none" if value in (None, "") else str(value)
