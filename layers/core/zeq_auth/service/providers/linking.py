"""What an account's owner does with a provider while signed in: link it, confirm with it, unlink it."""

from dataclasses import replace

from zeq_auth.service.accounts.seat import is_genesis
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.factors.links import owner_of, without_link
from zeq_auth.service.factors.stored import evidence_left, showing
from zeq_auth.service.providers import groups, stored
from zeq_auth.service.providers.arrival import Arrival, Outcome
from zeq_auth.service.sessions.checking import Caller, authenticate_v3
from zeq_auth.service.sessions.judgement import still_counting
from zeq_auth.service.signin.confirmation import Confirmation
from zeq_auth.service.signin.confirmation import confirm as confirm_change
from zeq_auth.service.ways import tickets
from zeq_auth.service.ways.held import factors_of
from zeq_auth.service.ways.links import Links, Tie
from zeq_auth.service.ways.proof import Proof
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.providers import Provider, Trip
from zeq_auth.store.records.sessions import Evidence
from zeq_auth.store.writes import Write

_MOST_LINKS = 10


def confirmed(context: Context, provider: Provider, confirmation: Confirmation) -> tuple[Caller, Proof]:
    """Before the trip that links."""
    caller, proof = confirm_change(context, confirmation)
    if refusal := _refusal(caller, provider):
        raise proof.refuse(context, refusal)
    return caller, proof


@retry_conflicts
def link(context: Context, arrival: Arrival) -> Outcome:
    caller, provider = starter(context, arrival.trip), arrival.provider
    old, confirmation = caller.account, arrival.trip.evidence
    if still_counting(confirmation, factors_of(context, old), caller.standing.links) != confirmation:
        raise RefusedError("PROVIDER_REFUSED", "What you confirmed this with has been removed.")
    if refusal := _refusal(caller, provider):
        raise refusal
    row, holder = owner_of(context, provider.issuer_id, arrival.identity.digest)
    # What an admin deleted comes back only to an account that an admin has since given its email.
    is_barred = (
        row is not None and row.zid is None and not (old.email and old.email == arrival.identity.email)
    )
    if holder or is_barred:
        message = f"{arrival.identity.label} is, or was, linked to another account here."
        raise RefusedError("LINK_TAKEN", message)
    made = arrival.new_link(context, spared=is_genesis(context, old))
    arrival.require_member(made)
    account = replace(groups.mapped(old, provider, arrival.identity.groups), links=[*old.links, made])
    writes: list[Write] = [arrival.owner_row(old.zid, row)]
    if provider.exclusive and not made["spared"]:
        # Every other session came another way.
        account = account.signed_out_everywhere(context.now_ms)
        writes.append(_kept(caller, account, [*caller.standing.evidence, arrival.evidence(context, made)]))
    _save(context, old, account, "provider_linked", writes)
    return Outcome({"step": "linked"})


@retry_conflicts
def confirm(context: Context, arrival: Arrival) -> Outcome:
    caller = starter(context, arrival.trip)
    held = tie_to(caller, arrival.provider).link
    if held["digest"] != arrival.identity.digest:
        message = f"You signed in as {arrival.identity.label}, but this account is linked to {held['label']}."
        raise RefusedError("PROVIDER_REFUSED", message)
    arrival.require_member(held)
    # This ticket can renew a session, by a change of credential.
    groups.take(context, caller.account, arrival.provider, arrival.identity.groups)
    evidence = arrival.evidence(context, held)
    ticket = tickets.new_ticket(context, "confirm", caller.session.id, evidence=evidence)
    return Outcome({"step": "confirmed", "ticket": ticket})


@retry_conflicts
def unlink(context: Context, confirmation: Confirmation, link_id: str) -> tuple[Account, Links]:
    caller, proof = confirm_change(context, confirmation)
    links, factors = caller.standing.links, factors_of(context, caller.account)
    left = links.without(link_id)
    try:
        account, freed = without_link(context, caller.account, links, link_id)
        if link_id in links.binding:
            raise RefusedError("FORBIDDEN", "Only an admin can remove this link.")
        if not (account.has_passkey or left.ties or any(it["way"] == "credential" for it in proof.evidence)):
            message = "This is your last link. Send candidate_hash, to show that you can sign in without it."
            raise RefusedError("LAST_WAY_IN", message)
    except RefusedError as error:
        raise proof.refuse(context, error) from None
    evidence = evidence_left(caller, proof, factors, left)
    issuer_id = next(each["issuer_id"] for each in caller.account.links if each["id"] == link_id)
    for provider in stored.every_provider(context):
        # Or one member could link to account after account, and leave its groups in each.
        if provider.issuer_id == issuer_id and not provider.moving:
            account = groups.mapped(account, provider, [])
    writes = [freed, *proof.writes, _kept(caller, account, evidence)]
    _save(context, caller.account, account, "provider_unlinked", writes)
    return account, left


def starter(context: Context, trip: Trip) -> Caller:
    """The session that began a trip, which must still be this browser's."""
    caller = authenticate_v3(context, context.visitor.session_cookies, enrolling=trip.purpose == "confirm")
    if caller.session.id != trip.session_id:
        raise RefusedError("PROVIDER_REFUSED", "This browser has signed in again since this was started.")
    return caller


def tie_to(caller: Caller, provider: Provider) -> Tie:
    for tie in caller.standing.links.ties:
        if tie.rule["mark"] == provider.mark:
            return tie
    raise RefusedError("NOT_FOUND", f"This account has no link to {provider.name}.")


def _refusal(caller: Caller, provider: Provider) -> RefusedError | None:
    held = caller.account.links
    if any(each["issuer_id"] == provider.issuer_id for each in held):
        return RefusedError("LINK_TAKEN", f"This account is already linked to {provider.name}.")
    if exclusive := caller.standing.links.exclusive:
        return RefusedError(
            "FORBIDDEN", f"This account can be used only through {exclusive[0].rule['name']}."
        )
    if len(held) >= _MOST_LINKS:
        return RefusedError("INVALID_REQUEST", f"An account can have {_MOST_LINKS} links. Remove one first.")
    return None


def _kept(caller: Caller, account: Account, evidence: list[Evidence]) -> Write:
    return showing(replace(caller.session, epoch=account.session_epoch), evidence)


def _save(context: Context, old: Account, new: Account, event: str, writes: list[Write]) -> None:
    context.table.commit(*groups.saving(context, old, new, (event, "")), *writes, insist_on=[new.key])
