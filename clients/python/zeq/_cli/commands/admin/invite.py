"""`zeq admin invite`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from zeq import ZeqError
from zeq._cli.bulk_invite.links_file import LinksFile
from zeq._cli.bulk_invite.people_list import new_group, read_people
from zeq._cli.bulk_invite.plan import Plan, make_plan
from zeq._cli.bulk_invite.report import SHOWN, plan_lines, write_report
from zeq._cli.bulk_invite.sending import send_all
from zeq._cli.disk import files
from zeq._cli.invocation import Invocation
from zeq._cli.parsing.option_types import FILLED, ROLE
from zeq._cli.signing_in.fresh_sign_in import freshly
from zeq._cli.spreadsheets.reading import decoded
from zeq._cli.terminal.output import ReportedError, counted, details
from zeq._cli.terminal.secret_input import YES_OPTION, agrees, need_terminal_or
from zeq._service import Json

_FOR_ONE = ("name", "email", "username")
_FOR_A_LIST = ("out", "encoding", "dry_run", "reinvite")


@click.command()
@click.option("--name", type=FILLED, metavar="NAME", help="The display name to start with.")
@click.option("--email", type=FILLED, metavar="EMAIL", help="The email that applications are told.")
@click.option("--username", type=FILLED, metavar="NAME", help="The username that applications are told.")
@click.option(
    "--group", "groups", type=FILLED, metavar="GROUP", multiple=True, help="A group. Repeat it for more."
)
@click.option("--role", type=ROLE, help="[default: user]")
@click.option("--days", type=click.IntRange(1, 90), metavar="N", help="How long a link works. [default: 7]")
@click.option("--csv", "source", type=files.PATH, metavar="FILE", help="Invite everyone in this list.")
@click.option("--out", type=files.PATH, metavar="FILE", help="Add the links here. [default: FILE-links.csv]")
@click.option("--encoding", metavar="NAME", help="The list's encoding, if zeq cannot tell.")
@click.option("--dry-run", is_flag=True, help="Show the plan, and invite nobody.")
@click.option("--reinvite", is_flag=True, help="Also invite those whose link is lost, revoked or spent.")
@YES_OPTION
@click.pass_obj
def invite(
    cli: Invocation,
    /,
    source: Path | None,
    groups: tuple[str, ...],
    role: str | None,
    days: int | None,
    yes: bool,
    **given: Any,
) -> None:
    """Make a link that lets one person sign up, or one for everyone in a list.

    No mail is sent: pass each link on yourself. With --csv, a second run invites only those who are left.
    """
    if misplaced := [name for name in (_FOR_ONE if source else _FOR_A_LIST) if given[name]]:
        relation = "is for one person, not for" if source else "goes with"
        raise click.UsageError(f"--{misplaced[0].replace('_', '-')} {relation} --csv.")
    if source:
        _invite_all(cli, source, groups, role, days, yes, *(given[name] for name in _FOR_A_LIST))
        return
    profile = {name: given[name] for name in _FOR_ONE}
    made = freshly(cli, lambda: cli.client.admin.invite(**profile, groups=groups, role=role, days=days))
    rows = {"Name": made["display_name"], "Email": made["email"], "Username": made["username"]}
    rows |= {
        "Groups": ", ".join(made["groups"]),
        "Role": made["role"],
        "Expires": made["expires_at"],
        "Id": made["id"],
    }
    cli.out.precious(
        made, *details(rows), "", "Send this link. It works once, and is not shown again:", made["url"]
    )


def _invite_all(
    cli: Invocation,
    source: Path,
    groups: tuple[str, ...],
    role: str | None,
    days: int | None,
    yes: bool,
    out: Path | None,
    encoding: str | None,
    dry_run: bool,
    reinvite: bool,
) -> None:
    for group in groups:
        try:
            new_group(group)
        except ValueError as error:
            raise click.UsageError(f"--group {group!r} {error}") from None
    try:
        listed = read_people(decoded(files.read(source), encoding, cli.out.note), groups, role)
    except LookupError:
        raise click.UsageError(
            f"{encoding!r} is not an encoding. Some are utf-8, cp1252 and mac-roman."
        ) from None
    links = LinksFile(out or source.with_name(f"{source.stem}-links.csv"))
    plan = make_plan(cli, listed, links.ids, reinvite)
    report = links.path.with_name(f"{source.stem}-report.csv")
    lines = plan_lines(plan, listed, dry_run, report)
    if dry_run or not plan.invite:
        _report(cli, plan, {"planned": [asdict(one) for one in plan.invite], "invited": []}, lines)
        return
    cli.out.note(*lines)
    need_terminal_or(yes, "Nobody has been invited yet.")
    if not yes and not agrees(f"Invite {len(plan.invite)} to {cli.url}, and add the links to {links.path}?"):
        raise ZeqError("CANCELLED", "Nobody was invited.")
    invited = send_all(cli, plan, links, days)
    fields = {"planned": [asdict(one) for one in plan.invite], "invited": invited, "file": str(links.path)}
    done = f"Invited {counted(len(invited), 'person', 'people')}. The links are in {links.path}."
    _report(cli, plan, fields, [done, *([write_report(plan, report)] if len(plan.bad) > SHOWN else [])])


def _report(cli: Invocation, plan: Plan, fields: Json, lines: list[str]) -> None:
    for name, reasons in (("skipped", plan.skipped), ("bad", plan.bad)):
        fields[name] = [{"row": row, "reason": reason} for row, reason in sorted(reasons.items())]
    if not plan.bad:
        cli.out.result(fields, *lines)
        return
    error = f"{counted(len(plan.bad), 'row is', 'rows are')} bad. Mend the list, and run this again."
    cli.out.result({"ok": False, "code": "BAD_ROWS", "error": error, **fields}, *lines, error)
    raise ReportedError("BAD_ROWS", error)
