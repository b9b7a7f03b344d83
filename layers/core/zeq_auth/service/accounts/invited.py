"""What an invitation offers, and whether it still does. The table holds only a hash of each code."""

from typing import Literal, NamedTuple

from zeq_auth.protocol import keys
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.people import Invitation
from zeq_auth.store.table import Snapshot

State = Literal["live", "spent", "expired", "revoked"]

_CLOSED = {
    "missing": "This service is open only to people who are invited. Ask its admin for an invitation.",
    "unknown": "This invitation is not known here. Check that the whole link was copied, or ask again.",
    "spent": "This invitation has already been used. If that was you, sign in.",
    "expired": "This invitation has expired. Ask for a new one.",
    "revoked": "This invitation was revoked. Ask for a new one.",
}


class Offer(NamedTuple):
    """What the invited person's account will start with."""

    display_name: str | None
    email: str | None
    username: str | None
    groups: list[str]
    role: str


def closed(reason: str) -> RefusedError:
    return RefusedError("REGISTRATION_CLOSED", _CLOSED[reason], reason=reason)


def live_invitation(context: Context, code: str) -> Invitation:
    invitation = context.table.get(Invitation.at(id_of(code)))
    if invitation is None:
        raise closed("unknown")
    if (state := states_of(context, [invitation])[0]) != "live":
        raise closed(state)
    return invitation


def states_of(context: Context, invitations: list[Invitation]) -> list[State]:
    inviters = context.table.read(*(Account.at(one.created_by) for one in invitations if one.role == "admin"))
    return [_state(context, one, inviters) for one in invitations]


def _state(context: Context, invitation: Invitation, inviters: Snapshot) -> State:
    if invitation.used_by:
        return "spent"
    if invitation.revoked:
        return "revoked"
    if context.now >= invitation.valid_until:
        return "expired"
    if invitation.role == "admin":
        # Or an admin who was about to lose the role could leave themselves a way back.
        inviter = inviters[Account.at(invitation.created_by)]
        if not isinstance(inviter, Account) or inviter.admin_term != invitation.admin_term:
            return "revoked"
    return "live"


def id_of(code: str) -> str:
    return keys.fingerprint(code.strip().lower())[:32]


def known_id(context: Context, code: str | None) -> str | None:
    """Of an invitation that we made. A code cannot be guessed, so each has a rate limit of its own."""
    found = context.table.get(Invitation.at(id_of(code))) if code else None
    return found.id if found else None
