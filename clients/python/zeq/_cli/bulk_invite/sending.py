"""Making the invitations one by one, so that stopping at any point loses no link."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import click

from zeq import ServiceError, UnavailableError, ZeqError
from zeq._cli.bulk_invite.links_file import LinksFile
from zeq._cli.bulk_invite.people_list import Invitee, names_of
from zeq._cli.bulk_invite.plan import Plan
from zeq._cli.bulk_invite.report import SHOWN
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.fresh_sign_in import freshly
from zeq._cli.terminal.output import counted

_TRIES = 4
_LONGEST_WAIT = 60


def send_all(cli: Invocation, plan: Plan, links: LinksFile, days: int | None) -> list[int]:
    """Gives the rows that were invited, and adds those that the service refused to the plan's bad ones."""
    invited: list[int] = []
    links.start()
    try:
        for done, person in enumerate(plan.invite, 1):
            try:
                lost = freshly(cli, partial(_invite, cli, person, links, days))
            except ServiceError as error:
                if error.status not in (400, 409, 413):
                    raise
                plan.bad[person.row] = str(error)
                if done - len(invited) <= SHOWN:
                    cli.out.note(f"Row {person.row} is bad: {error}")
            else:
                invited.append(person.row)
                _revoke_others(cli, person, links, plan.replaced[person.row], lost)
            cli.out.progress("Inviting", done, len(plan.invite))
    except (ZeqError, KeyboardInterrupt, click.Abort) as error:
        added = counted(links.added, "new link")
        error.add_note(f"{links.path} has {added}. The same command goes on from there.")
        raise
    return invited


def _invite(cli: Invocation, person: Invitee, links: LinksFile, days: int | None) -> bool:
    """Tells whether an answer was lost on the way."""
    lost = False
    for tries_left in reversed(range(_TRIES)):
        try:
            with _interrupts_put_off():
                _make_and_write(cli, person, links, days)
            break
        except (ServiceError, UnavailableError) as error:
            if not tries_left or (isinstance(error, ServiceError) and error.status != 429):
                raise
            lost = lost or (isinstance(error, UnavailableError) and error.sent)
            time.sleep(min(error.retry_after or 1, _LONGEST_WAIT))
    return lost


def _make_and_write(cli: Invocation, person: Invitee, links: LinksFile, days: int | None) -> None:
    profile = {name: value for name, value in vars(person).items() if name != "row"}
    made = cli.client.admin.invite(**profile, days=days)
    try:
        links.add(made)
    except ZeqError as error:
        error.add_note(f"Keep the link for {person.label}, which is not in the file: {made['url']}")
        raise


def _revoke_others(cli: Invocation, person: Invitee, links: LinksFile, stale: list[str], lost: bool) -> None:
    if lost:
        # The missing answer may have held a link, which nobody will ever see.
        live = (one for one in cli.client.admin.invitations() if one["state"] == "live")
        stale = [one["id"] for one in live if person.key in names_of(one["email"], one["username"])]
    for invitation_id in set(stale) - links.ids:
        cli.client.admin.revoke_invitation(invitation_id)


@contextmanager
def _interrupts_put_off() -> Iterator[None]:
    """Ctrl-C, a closed terminal or a kill waits until the link that is on its way has been written."""
    caught: list[int] = []
    names = ("SIGINT", "SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    before = {number: signal.signal(number, lambda number, _: caught.append(number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])
