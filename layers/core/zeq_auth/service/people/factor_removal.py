"""An admin removes someone's second factors (one passkey, the app, or all), or a link."""

from typing import NamedTuple

from zeq_auth.service.accounts.seat import is_genesis
from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.factors import last_way, stored
from zeq_auth.service.factors.links import depends_on, without_link
from zeq_auth.service.people.admins import Admin
from zeq_auth.service.ways.held import factors_of
from zeq_auth.service.ways.links import Links
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors
from zeq_auth.store.writes import Write


class Removal(NamedTuple):
    everything: bool
    passkey_id: str | None
    app: bool
    allow_lockout: bool


def remove(
    context: Context, admin: Admin, account: Account, links: Links, asked: Removal
) -> tuple[Factors, list[Write]]:
    """The factors that are left, and the writes that store them."""
    is_own = _require_allowed(context, admin, account)
    old = factors_of(context, account)
    held = [passkey["id"] for passkey in old.passkeys]
    if asked.passkey_id not in (None, *held):
        raise RefusedError("NOT_FOUND", "This account has no passkey with that id.")
    if asked.app and old.sealed_seed is None:
        raise RefusedError("INVALID_REQUEST", "This account has no authenticator app.")
    new = stored.without_passkeys(old, held if asked.everything else [asked.passkey_id or ""])
    if asked.everything or asked.app:
        new = stored.without_app(new)
    may_lock_out = asked.allow_lockout and not is_own
    if not (new.passkeys or may_lock_out) and last_way.passkeys_only(context, account, old, links):
        raise _lockout(is_own)
    return new, stored.writes_for(old, new)


def remove_link(
    context: Context, admin: Admin, account: Account, links: Links, link_id: str, allow_lockout: bool
) -> tuple[Account, Write]:
    is_own = _require_allowed(context, admin, account)
    left, freed = without_link(context, account, links, link_id)
    if depends_on(account, links, link_id) and (is_own or not allow_lockout):
        whom = "you out." if is_own else "the person out. Send allow_lockout to go on."
        message = f"This link is the account's only way in, so removing it would lock {whom}"
        raise RefusedError("LAST_WAY_IN", message)
    return left, freed


def _require_allowed(context: Context, admin: Admin, account: Account) -> bool:
    """Gives whether it is the admin's own."""
    is_own = account.zid == admin.account.zid
    if not (is_own or admin.account.rescuer) and is_genesis(context, account):
        message = (
            "Only the genesis admin, or an admin made by the RescueCode, can remove that admin's factors."
        )
        raise RefusedError("FORBIDDEN", message)
    admin.require_fresh(context)
    return is_own


def _lockout(is_own: bool) -> RefusedError:
    if is_own:
        return RefusedError(
            "LAST_WAY_IN", "This would lock you out: you have only ever signed in with a passkey."
        )
    return RefusedError(
        "LAST_WAY_IN",
        "This would lock the person out, unless they saved their .ZEQ file: they have only ever signed in "
        "with a passkey, and have no recovery password. Send allow_lockout to go on.",
    )
