"""Who in a list still needs an invitation. The service's records decide, so a second run repeats nothing."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, field

from zeq._cli.bulk_invite.people_list import Invitee, PeopleList, names_of
from zeq._cli.invocation import Invocation
from zeq._service import Json


@dataclass
class Plan:
    """`skipped` and `bad` give a reason for each row's number. `replaced` gives the invitations to revoke."""

    bad: dict[int, str]
    invite: list[Invitee] = field(default_factory=list)
    skipped: dict[int, str] = field(default_factory=dict)
    replaced: dict[int, list[str]] = field(default_factory=dict)
    # Of the skipped rows, those that --reinvite would take.
    held_back: list[int] = field(default_factory=list)


def make_plan(cli: Invocation, listed: PeopleList, written: Container[str], reinvite: bool) -> Plan:
    """`written` holds the ids of the invitations whose links are in the file."""
    plan, invitations = Plan(dict(listed.bad)), defaultdict(list)
    # Invitations first. Then someone who joins meanwhile is seen to have an account, not a spent link.
    for invitation in cli.client.admin.invitations():
        for name in names_of(invitation["email"], invitation["username"]):
            invitations[name].append(invitation)
    accounts: dict[str, Json] = {}
    for count, account in enumerate(cli.client.admin.accounts(), 1):
        accounts |= dict.fromkeys(names_of(account["email"], account["username"]), account)
        if count % 1000 == 0:
            cli.out.progress("Accounts read", count)
    for person in listed.people:
        holder = accounts.get(person.key)
        rivals = [accounts.get(person.username or ""), *_live(invitations[person.username or ""])]
        if holder:
            plan.skipped[person.row] = f"{person.label} has an account, {holder['zid']}."
        elif any(rival and person.key not in names_of(rival["email"], rival["username"]) for rival in rivals):
            plan.bad[person.row] = (
                f"Somebody else's account or invitation has the username {person.username}."
            )
        else:
            _place(plan, person, invitations[person.key], written, reinvite)
    return plan


def _live(invitations: list[Json]) -> list[Json]:
    return [one for one in invitations if one["state"] == "live"]


def _place(plan: Plan, person: Invitee, earlier: list[Json], written: Container[str], reinvite: bool) -> None:
    live = [one["id"] for one in _live(earlier)]
    if any(one in written for one in live):
        plan.skipped[person.row] = f"{person.label} is invited, and the link is in the file."
    elif reinvite or not (live or (earlier and earlier[-1]["state"] != "expired")):
        plan.invite.append(person)
        plan.replaced[person.row] = live
    else:
        # Its link may have been sent from elsewhere, or an admin may have meant to keep this person out.
        why = (
            "is invited, but the link is not in the file"
            if live
            else f"had an invitation, now {earlier[-1]['state']}"
        )
        plan.skipped[person.row] = f"{person.label} {why}."
        plan.held_back.append(person.row)
