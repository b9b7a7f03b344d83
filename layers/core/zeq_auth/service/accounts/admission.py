"""Who may register, and as what. Judged before the ZID is looked at, so that a stranger learns nothing."""

from dataclasses import replace
from typing import NamedTuple

from zeq_auth.protocol.secret import same
from zeq_auth.service.accounts import invited
from zeq_auth.service.chains import admin_log
from zeq_auth.service.context import Context
from zeq_auth.store.records.accounts import Rescue, Seat
from zeq_auth.store.writes import Put, Write


class Admission(NamedTuple):
    offer: invited.Offer
    rescuer: bool
    # These spend the seat, the code or the invitation.
    writes: list[Write]


def require_open(context: Context) -> None:
    if not context.settings.open_registration:
        raise invited.closed("missing")


def admit(context: Context, zid: str, genesis_code: str | None, invitation_code: str | None) -> Admission:
    offer = invited.Offer(None, None, None, [], "user")
    writes: list[Write] = []
    found = invited.live_invitation(context, invitation_code) if invitation_code else None
    if found:
        offer = invited.Offer(found.display_name, found.email, found.username, found.groups, found.role)
        writes.append(Put(replace(found, used_by=zid)))
    expected = context.settings.genesis_code
    # With an empty GenesisCode, the seat goes to one that sends neither a code nor an invitation.
    claims_seat = (
        expected is not None and same(genesis_code or "", expected) and (genesis_code or not invitation_code)
    )
    if claims_seat and context.table.get(Seat.at()) is None:
        return Admission(offer._replace(role="admin"), False, [*writes, Put(Seat(zid=zid))])
    if rescue := _rescue(context, zid, genesis_code):
        return Admission(offer._replace(role="admin"), True, writes + rescue)
    if not found:
        require_open(context)
    elif found.role == "admin":
        # The invitation's row expires, and then only the log says where this admin came from.
        writes.append(_logged(context, "admin_joined", zid, found.id))
    return Admission(offer, False, writes)


def _rescue(context: Context, zid: str, code: str | None) -> list[Write]:
    if not code or not same(code, context.settings.rescue_code or ""):
        return []
    spent = Rescue(code_mac=context.keys.account_key.mac("rescue", code), zid=zid)
    if context.table.get(spent.key):
        return []
    return [Put(spent), _logged(context, "rescue", zid, zid)]


def _logged(context: Context, event: str, by: str, target: str) -> Write:
    return admin_log.append(context, admin_log.read_head(context), event, {"by": by, "target": target})
