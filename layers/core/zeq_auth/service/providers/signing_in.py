"""A provider's word becomes a session, at once or after our own second factor."""

from dataclasses import replace

from zeq_auth.protocol.keys import fingerprint
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError, suspended
from zeq_auth.service.factors.links import link_for, owner_of
from zeq_auth.service.history import recording
from zeq_auth.service.providers import groups, joining, stored
from zeq_auth.service.providers.arrival import Arrival, Outcome
from zeq_auth.service.sessions import policy
from zeq_auth.service.sessions.starting import SignedIn
from zeq_auth.service.signin.login import let_in
from zeq_auth.service.signin.second_step import Offered, second_factors, second_step
from zeq_auth.service.ways import tickets
from zeq_auth.service.ways.links import links_of
from zeq_auth.service.ways.proof import Proof
from zeq_auth.store.errors import ConflictError
from zeq_auth.store.records.accounts import Account, Link
from zeq_auth.store.records.sessions import Evidence
from zeq_auth.store.writes import Put


@retry_conflicts
def arrive(context: Context, arrival: Arrival) -> Outcome:
    row, account = owner_of(context, arrival.provider.issuer_id, arrival.identity.digest)
    context.attempt.zid = account.zid if account else None
    if account and not arrival.trip.invitation_id:
        return _return(context, arrival, account)
    try:
        signed_in = joining.join(context, arrival, row, account)
    except RefusedError:
        # What is in the way may be the work of this same person's other tab.
        now = owner_of(context, arrival.provider.issuer_id, arrival.identity.digest)[0]
        if (now and now.rev) != (row and row.rev):
            raise ConflictError from None
        raise
    if signed_in.account.suspended:
        context.attempt.zid = signed_in.account.zid
        message = "Your new account is ready, but suspended, as your old one was. Ask an admin."
        raise RefusedError("ACCOUNT_SUSPENDED", message)
    return _signed_in(context, arrival, signed_in, signed_in.session.evidence[0], is_new=True)


@retry_conflicts
def with_second_factor(
    context: Context, ticket: str, browsers: list[str], offered: Offered
) -> tuple[SignedIn, bool]:
    """And whether the person is to add a way in of their own."""
    stored.require_on(context)
    with recording.trying(context, "provider") as attempt:
        claims = tickets.opened(context, ticket, "login", [fingerprint(each) for each in browsers])
        account = context.table.get(Account.at(claims["sub"]))
        attempt.zid = account.zid if isinstance(account, Account) else None
        if not isinstance(account, Account) or account.session_epoch != claims["epoch"]:
            raise tickets.bad_ticket("the account's sessions have been ended")
        links = links_of(context, account)
        attempt.provider = links.provider_in([claims["evidence"]])
        proof = second_step(context, account, offered, "login", tickets.prove(context, links, claims), links)
        tie = links.tie_of(claims["evidence"])
        is_moving = tie is not None and tie.rule["moving"] and not account.has_own_way
        return let_in(context, account, links, proof, "provider"), is_moving


def _return(context: Context, arrival: Arrival, account: Account) -> Outcome:
    link = link_for(account, arrival.provider.issuer_id, arrival.identity.digest)
    assert link  # noqa: S101 - or it would not have been found
    arrival.require_member(link)
    if account.suspended:
        raise suspended()
    links, evidence = links_of(context, account), arrival.evidence(context, link)
    if links.tie_of(evidence) is None:
        raise RefusedError("PROVIDER_REFUSED", f"{arrival.provider.name} has just been removed.")
    if refusal := links.refusal_of([evidence]):
        raise refusal
    if groups.take(context, account, arrival.provider, arrival.identity.groups):
        raise ConflictError  # so that the sign-in reads the account as it now is
    used: Link = {**link, "label": arrival.identity.label, "last_used_at": context.now}
    used["groups_unknown"] = arrival.has_withheld_groups
    account = replace(account, links=[used if each is link else each for each in account.links])
    is_asked = policy.asks_second_factor(context.settings, account, links.vouch_for([evidence]))
    if is_asked or (arrival.trip.second_factor and account.has_factor):
        entry = recording.entry(
            context, account.zid, ["provider"], arrival.provider.id, recording.INTERRUPTED
        )
        context.table.commit(Put(account), *entry)
        carried = {"sub": account.zid, "epoch": account.session_epoch, "evidence": evidence}
        ticket = tickets.new_ticket(context, "login", arrival.trip.browser, **carried)
        return Outcome(
            {"step": "second_factor", "ticket": ticket, "methods": ",".join(second_factors(account))}
        )
    signed_in = let_in(context, account, links, Proof([evidence], []), "provider")
    return _signed_in(context, arrival, signed_in, evidence, is_new=False)


def _signed_in(
    context: Context, arrival: Arrival, signed_in: SignedIn, evidence: Evidence, is_new: bool
) -> Outcome:
    flags = {"new": is_new, "moving": arrival.provider.moving and not signed_in.account.has_own_way}
    fields = {"step": "signed_in"} | {name: "1" for name, is_set in flags.items() if is_set}
    if is_new or arrival.is_new_sign_in:
        # Another trip would show nothing more.
        fields["ticket"] = tickets.new_ticket(context, "confirm", signed_in.session.id, evidence=evidence)
    return Outcome(fields, signed_in)
