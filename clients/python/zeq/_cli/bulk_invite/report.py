"""Showing a plan: a few rows of each kind on the screen and, if there are more, every row in a file."""

from pathlib import Path

from zeq import ZeqError
from zeq._cli.bulk_invite.people_list import Invitee, PeopleList
from zeq._cli.bulk_invite.plan import Plan
from zeq._cli.disk import files
from zeq._cli.spreadsheets.writing import BOM, csv_text
from zeq._cli.terminal.output import counted, listing

SHOWN = 20
_SHOWN_IN_A_DRY_RUN = 200
_COLUMNS = ("row", "outcome", "reason", "name", "email", "username", "groups", "role")
_HEADER = (BOM + csv_text([_COLUMNS])).encode()


def plan_lines(plan: Plan, listed: PeopleList, dry_run: bool, report: Path) -> list[str]:
    """Writes `report` if the lines leave rows out."""
    most = _SHOWN_IN_A_DRY_RUN if dry_run else SHOWN
    used = [listed.header.titles[index] for index in sorted(listed.header.columns.values())]
    # An admin further down must not slip through unseen.
    shown = plan.invite[:most] + [one for one in plan.invite[most:] if one.role == "admin"][:most]
    skipped = [
        f"Row {row} is skipped: {plan.skipped[row]}" for row in (plan.skipped if dry_run else plan.held_back)
    ]
    bad = [f"Row {row} is bad: {why}" for row, why in sorted(plan.bad.items())]
    header = ("ROW", "NAME", "EMAIL", "USERNAME", "GROUPS", "ROLE")
    lines = [f"Columns used: {', '.join(used)}", ""]
    lines += listing(header, [(one.row, *_cells(one)) for one in shown], "Nobody needs an invitation.")
    lines += [*_more(len(plan.invite) - len(shown)), "", *skipped[:most], *_more(len(skipped) - most)]
    if plan.held_back:
        lines.append("--reinvite gives new links to those with no account and no link in the file.")
    lines += [*bad[:SHOWN], *_more(len(bad) - SHOWN)]
    if len(shown) < len(plan.invite) or len(skipped) > most or len(bad) > SHOWN:
        lines.append(write_report(plan, report))
    return [*lines, _summary(plan)]


def write_report(plan: Plan, path: Path) -> str:
    """Gives a line that says where it is. It replaces only an earlier report."""
    rows: dict[int, tuple[object, ...]] = {one.row: ("invite", "", *_cells(one)) for one in plan.invite}
    rows |= {row: ("skipped", why) for row, why in plan.skipped.items()}
    rows |= {row: ("bad", why) for row, why in plan.bad.items()}
    data = _HEADER + csv_text((row, *rows[row]) for row in sorted(rows)).encode(errors="backslashreplace")
    try:
        files.write(path, data, force=path.is_file() and files.read(path, len(_HEADER)) == _HEADER)
    except ZeqError as error:
        return f"{error} To see every row, add --json."
    return f"Every row is in {path}."


def _cells(person: Invitee) -> tuple[object, ...]:
    return person.name, person.email, person.username, ",".join(person.groups), person.role


def _more(hidden: int) -> list[str]:
    return [f"... and {hidden} more."] if hidden > 0 else []


def _summary(plan: Plan) -> str:
    admins = sum(one.role == "admin" for one in plan.invite)
    summary = f"{len(plan.invite)} to invite" + (f" ({counted(admins, 'admin')})" if admins else "")
    if revoked := sum(map(len, plan.replaced.values())):
        summary += f", {counted(revoked, 'earlier link')} to revoke"
    return f"{summary}, {len(plan.skipped)} skipped, {len(plan.bad)} bad."
