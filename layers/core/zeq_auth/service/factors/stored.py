"""Reading and writing an account's factors, and keeping the account's flags true to them."""

from dataclasses import replace

from zeq_auth.service.chains import audit
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.sessions import policy
from zeq_auth.service.signin.second_step import Proof
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors, PasskeyOwner
from zeq_auth.store.writes import Delete, Remove, Write


def factors_to_change(context: Context, account: Account, proof: Proof) -> Factors:
    return proof.factors or context.table.get(Factors.at(account.zid)) or Factors(zid=account.zid)


def save(
    context: Context, account: Account, proof: Proof, factors: Factors, event: str, *writes: Write
) -> Account:
    """Commits the factors with the proof that allowed the change, and a chain row."""
    account = replace(account, has_totp=factors.sealed_seed is not None, has_passkey=bool(factors.passkeys))
    if policy.must_enrol(context.settings, account):
        message = "This account must have a second factor. Add another before you remove this one."
        raise proof.refuse(context, RefusedError("FORBIDDEN", message))
    changed = (
        proof._replace(factors=factors).writes
        if account.has_factor
        else [*proof._replace(factors=None).writes, Delete(factors)]
    )
    context.table.commit(*audit.save(context, account, event), *changed, *writes, insist_on=[account.key])
    return account


def erasure(factors: Factors) -> list[Write]:
    owners = [Remove(PasskeyOwner.at(passkey["id"])) for passkey in factors.passkeys]
    return [Delete(factors), *owners] if factors.rev else []
