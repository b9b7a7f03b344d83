"""Making, listing and revoking invitations."""

from dataclasses import replace

from zeq_auth.protocol import keys
from zeq_auth.service.accounts import profiles
from zeq_auth.service.accounts.invited import Offer, id_of
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.people.admins import acting_admin
from zeq_auth.service.sessions.checking import Tokens
from zeq_auth.store.records.people import Invitation
from zeq_auth.store.table import Page
from zeq_auth.store.writes import Put

_DAY = 24 * 3600
_REMEMBERED_SECONDS = 30 * _DAY


@retry_conflicts
def invite(context: Context, presented: Tokens, offer: Offer, days: int) -> tuple[Invitation, str]:
    admin = acting_admin(context, presented)
    profiles.refuse_look_alikes(offer.email, offer.groups)
    admin.require_fresh(context)
    code, valid_until = keys.new_invitation_code(), context.now + days * _DAY
    invitation = Invitation(
        id=id_of(code),
        created_at=context.now,
        created_by=admin.account.zid,
        admin_term=admin.account.admin_term,
        valid_until=valid_until,
        expires=valid_until + _REMEMBERED_SECONDS,
        **offer._asdict(),
    )
    for handle in sorted(profiles.handles_of(invitation)):
        profiles.require_free(context, handle, for_admin=True)
    given = {name: value for name, value in offer._asdict().items() if value and name != "display_name"}
    context.table.commit(Put(invitation), admin.log(context, "invitation_created", invitation.id, **given))
    return invitation, code


@retry_conflicts
def revoke(context: Context, presented: Tokens, invitation_id: str) -> None:
    admin = acting_admin(context, presented)
    invitation = context.table.get(Invitation.at(invitation_id))
    if invitation is None:
        raise RefusedError("NOT_FOUND", "No invitation has this id.")
    if invitation.used_by:
        message = f"This invitation has been used. Suspend or delete its account, {invitation.used_by}."
        raise RefusedError("INVALID_REQUEST", message)
    if not invitation.revoked:
        logged = admin.log(context, "invitation_revoked", invitation.id)
        context.table.commit(Put(replace(invitation, revoked=True)), logged)


def list_invitations(context: Context, after: str | None, limit: int) -> Page[Invitation]:
    return context.table.page(Invitation.at(after or ""), limit)
