"""Making a v3 account."""

from dataclasses import replace
from typing import Any, NamedTuple

from zeq_auth.protocol import keys
from zeq_auth.protocol.verifiers import credential_verifier
from zeq_auth.service import account_key
from zeq_auth.service.accounts import profiles, succession
from zeq_auth.service.accounts.admission import Admission, admit
from zeq_auth.service.accounts.count import count_users
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError, zid_taken
from zeq_auth.service.machines.api_keys import keyless_machine, with_new_key
from zeq_auth.service.sessions.starting import SignedIn, start_session
from zeq_auth.service.ways.held import source_of
from zeq_auth.service.ways.proof import shown
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors
from zeq_auth.store.rows import Key
from zeq_auth.store.writes import Put, Write

WELCOME_CREDITS = 1287


class NewCredential(NamedTuple):
    equation_hash: str
    salt: str
    hash_version: int


class Provisioned(NamedTuple):
    """A sign-in with a new credential, and the API key that comes with it."""

    signed_in: SignedIn
    api_key: str
    credits: int


class Applicant(NamedTuple):
    zid: str
    credential: NewCredential
    display_name: str | None
    genesis_code: str | None
    invitation: str | None
    # What the browser made for a "signup" challenge, and a name for it.
    passkey: dict[str, Any] | None
    passkey_name: str | None


@retry_conflicts
def register(context: Context, applicant: Applicant) -> Provisioned:
    account_key.require(context)
    admission = admit(context, applicant.zid, applicant.genesis_code, applicant.invitation)
    try:
        return _register(context, applicant, admission)
    except RefusedError:
        # What is in the way may be the work of a request that has just won this invitation or this ZID.
        taken = context.table.get(Account.at(applicant.zid))
        admit(context, applicant.zid, applicant.genesis_code, applicant.invitation)
        if taken:
            raise zid_taken() from None
        raise


def _register(context: Context, applicant: Applicant, admission: Admission) -> Provisioned:
    display_name = applicant.display_name or admission.offer.display_name
    if display_name is None:
        raise RefusedError("MISSING_FIELDS", "The request lacks display_name.")
    account = new_account(context, applicant.zid, display_name, applicant.credential, admission)
    account = replace(account, has_passkey=applicant.passkey is not None)
    if context.table.get(account.key):
        raise zid_taken()
    machine, api_key = with_new_key(keyless_machine(account, WELCOME_CREDITS))
    writes, held = founding(context, account, admission)
    evidence = [shown(context, "credential")]
    if applicant.passkey is not None:
        from zeq_auth.service.ways import webauthn  # slow to load, and few registrations need it

        passkey, claims = webauthn.new_passkey(
            context, applicant.passkey, account.zid, None, applicant.passkey_name
        )
        writes += [*claims, Put(Factors(zid=account.zid, passkeys=[passkey]))]
        # Not the credential, which nobody has seen yet: when a lost device's passkey goes, this must end.
        evidence = [shown(context, "passkey", source_of(passkey))]
    signed_in = start_session(context, account, "register", [Put(machine), *writes], evidence, held)
    context.metrics.append("Registrations")
    return Provisioned(signed_in, api_key, machine.credits)


def new_account(
    context: Context, zid: str, display_name: str, credential: NewCredential, admission: Admission
) -> Account:
    offer, old = admission.offer, admission.predecessor
    account = Account(
        zid=zid,
        owner=zid,
        display_name=display_name,
        role=offer.role,
        email=offer.email,
        username=offer.username,
        groups=offer.groups,
        rescuer=admission.rescuer,
        subject=admission.subject,
        created_at=context.now,
        last_seen_at=context.now,
        hash_version=credential.hash_version,
        salt=credential.salt,
        verifier=credential_verifier(context.keys.account_key, zid, credential.equation_hash),
        key_prefix=keys.new_key_prefix(),
        publish_key=keys.new_publish_key(),
    )
    return succession.inheriting(account, old) if old else account


def founding(context: Context, account: Account, admission: Admission) -> tuple[list[Write], list[Key[Any]]]:
    """The writes that give a new account its place, and the rows to insist on."""
    old = admission.predecessor
    place, held = succession.handing_over(context, old, account) if old else (count_users(+1), [])
    return [*place, *admission.writes, *profiles.index(context, old, account)], held
