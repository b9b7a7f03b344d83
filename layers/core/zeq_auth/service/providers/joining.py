"""Who gets a new account through a provider. An email never leads into an account that exists."""

import secrets
from dataclasses import replace

from zeq_auth.protocol import profile
from zeq_auth.protocol.zid import random_zid
from zeq_auth.service import account_key
from zeq_auth.service.accounts import invited, profiles, registration, subjects
from zeq_auth.service.accounts.admission import Admission, by_invitation, uninvited
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.machines.api_keys import keyless_machine
from zeq_auth.service.providers import groups
from zeq_auth.service.providers.arrival import Arrival
from zeq_auth.service.providers.kinds.identity import domain_of, plain
from zeq_auth.service.sessions.starting import SignedIn, start_session
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.people import Barred, Invitation
from zeq_auth.store.records.providers import LinkOwner
from zeq_auth.store.writes import Put, key_of


def join(context: Context, arrival: Arrival, row: LinkOwner | None, holder: Account | None) -> SignedIn:
    """`row` and `holder` are what the identity leads to now."""
    account_key.require(context)
    zid, identity, link = random_zid(), arrival.identity, arrival.new_link(context, spared=False)
    arrival.require_member(link)
    admission = _admit(context, arrival, zid, is_barred=row is not None and row.zid is None)
    # Someone who has lost their second factor comes back through the same link.
    if holder and holder.zid != (admission.predecessor and admission.predecessor.zid):
        message = f"{identity.label} already has an account here, so the invitation was not used."
        raise RefusedError("LINK_TAKEN", f"{message} Sign in without it, or use it in another way.")
    admission = _keeping_subject(context, arrival, zid, admission)
    name = admission.offer.display_name or identity.name or plain(identity.label.partition("@")[0], zid)
    # A hash that nobody has, so that the account is refused and keyed like any other.
    nothing = registration.NewCredential(secrets.token_hex(32), "", 2)
    account = registration.new_account(context, zid, name, nothing, admission)
    account = replace(groups.mapped(account, arrival.provider, identity.groups), links=[link])
    writes, held = registration.founding(context, account, admission)
    owner = arrival.owner_row(zid, row)
    writes = [each for each in writes if key_of(each) != key_of(owner)]
    writes += [owner, Put(keyless_machine(account, registration.WELCOME_CREDITS))]
    evidence = [arrival.evidence(context, link)]
    signed_in = start_session(context, account, "register", writes, evidence, held, "provider")
    context.metrics.append("Registrations")
    return signed_in


def _admit(context: Context, arrival: Arrival, zid: str, is_barred: bool) -> Admission:
    email = arrival.identity.email
    if arrival.trip.invitation_id:
        admission = by_invitation(context, zid, arrival.trip.invitation_id)[0]
        if is_barred and not admission.by_an_admin:
            raise _barred()
        if admission.offer.email or admission.predecessor or not (email and _is_spare(context, email)):
            return admission
        return admission._replace(offer=admission.offer._replace(email=email))
    if email and profiles.holder_of(context, profile.email_handle(email)):
        raise RefusedError(
            "EMAIL_TAKEN",
            f"An account here already has the email {email}, and an email alone opens nothing. If it is "
            f"yours, sign in as you did before, then link {arrival.provider.name} on your account page.",
        )
    if email and (waiting := invited.waiting_for(context, email)):
        if waiting.is_weighty or not _may_claim(arrival, waiting):
            raise invited.needs_its_link()
        return by_invitation(context, zid, waiting.id)[0]
    _require_welcome(arrival)
    if is_barred or (email and context.table.get(Barred.of(email).key)):
        raise _barred()
    admission = uninvited()
    return admission._replace(offer=admission.offer._replace(email=email))


def _may_claim(arrival: Arrival, waiting: Invitation) -> bool:
    """GitHub's addresses are anyone's own, and its `domains` are not theirs."""
    is_ours = not set(domain_of(arrival.identity.email)).isdisjoint(arrival.provider.domains)
    # Letter for letter: a handle is the same for ß and ss, which can be two people's.
    is_same = profile.mailable(waiting.email or "") == profile.mailable(arrival.identity.email or "")
    return arrival.provider.kind != "github" and is_ours and is_same and arrival.is_within_domains


def _is_spare(context: Context, email: str) -> bool:
    """An invitation with no email takes the provider's, unless that is, was or is to be someone else's."""
    return not (
        profiles.holder_of(context, profile.email_handle(email))
        or invited.waiting_for(context, email)
        or context.table.get(Barred.of(email).key)
    )


def _require_welcome(arrival: Arrival) -> None:
    if arrival.provider.join == "invited":
        message = (
            f"No account here is linked to {arrival.identity.label}. If you were invited, open that link."
        )
    elif arrival.provider.join == "domains" and not arrival.is_within_domains:
        message = f"{arrival.not_one_of_ours} Choose your work account, or ask for an invitation."
    else:
        return
    raise RefusedError("REGISTRATION_CLOSED", message, reason="missing")


def _keeping_subject(context: Context, arrival: Arrival, zid: str, admission: Admission) -> Admission:
    if not arrival.provider.keep_subject or admission.subject or admission.predecessor:
        return admission
    # Not a ZID in its place: an account can never be given a subject later.
    if not context.settings.succession:
        raise RefusedError("SUCCESSION_OFF", "New accounts are paused, as Succession is off. Tell an admin.")
    try:
        subject = profile.stored_subject(arrival.identity.sub)
        if subject != arrival.identity.sub:
            raise ValueError("must have no space.")
    except ValueError as error:
        raise RefusedError("PROVIDER_REFUSED", f"To be kept, the provider's id for you {error}") from None
    return admission._replace(
        subject=subject, writes=[*admission.writes, subjects.take_free(context, subject, zid)]
    )


def _barred() -> RefusedError:
    return RefusedError(
        "REGISTRATION_CLOSED", "You can now join only by an admin's invitation.", reason="revoked"
    )
