"""What an admin can do to an account. Nothing here touches a credential."""

from dataclasses import replace
from typing import NamedTuple

from zeq_auth.service.accounts import deletion, profiles
from zeq_auth.service.accounts.finding import existing_account
from zeq_auth.service.accounts.seat import is_genesis
from zeq_auth.service.chains import admin_log, audit
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.factors import stored
from zeq_auth.service.machines.api_keys import held_rows, machine_of, mirroring
from zeq_auth.service.people import factor_removal, successors
from zeq_auth.service.people.admins import Admin, acting_admin, fresh_admin
from zeq_auth.service.sessions import ending
from zeq_auth.service.sessions.checking import Tokens
from zeq_auth.service.ways.links import links_of
from zeq_auth.store.records.accounts import Account, Machine
from zeq_auth.store.records.people import Barred
from zeq_auth.store.writes import Overwrite, Put, Write


class Changes(NamedTuple):
    """None leaves a thing as it is. An empty email or username clears it."""

    suspended: bool | None
    add_credits: int | None
    email: str | None
    username: str | None
    groups: list[str] | None
    role: str | None
    sign_out: bool | None
    clear_second_factors: bool | None
    remove_passkey: str | None
    remove_totp: bool | None
    end_session: str | None
    remove_link: str | None
    allow_lockout: bool | None


@retry_conflicts
def update_account(
    context: Context, presented: Tokens, name: str, changes: Changes
) -> tuple[Account, Machine | None]:
    admin = acting_admin(context, presented)
    old = existing_account(context, name)
    profiles.refuse_look_alikes(changes.email, changes.groups or [], held=[old.email, *old.groups])
    _check(context, admin, old, changes)
    account, events = _changed(context, old, changes)
    account = successors.still_awaiting(context, old, account)
    given = {name: value for name, value in changes._asdict().items() if value is not None}
    was = admin_log.earlier(old, account, ("email", "username", "groups", "role", "suspended"))
    writes: list[Write] = [admin.log(context, "account_updated", old.zid, **given, **was)]
    signed_out = []
    if changes.end_session:
        sitting, ended = ending.with_its_tokens(context, old, changes.end_session)
        signed_out.append(sitting)
        writes += ended
    removal = factor_removal.Removal(
        bool(changes.clear_second_factors),
        changes.remove_passkey,
        bool(changes.remove_totp),
        bool(changes.allow_lockout),
    )
    links = links_of(context, old)
    if removal.everything or removal.passkey_id or removal.app:
        left, removed = factor_removal.remove(context, admin, old, links, removal)
        account = stored.flagged(account, left)
        writes += removed
    if changes.remove_link:
        account, freed = factor_removal.remove_link(
            context, admin, account, links, changes.remove_link, removal.allow_lockout
        )
        writes.append(freed)
    if events:
        writes += audit.save_events(context, account, events, old, signed_out)
        writes += profiles.index(context, old, account)
        writes += _barring(account) if account.suspended else []
    elif account.links:
        writes.append(Put(account))  # a provider, too, changes what the machine repeats
    machine = None
    if changes.add_credits is not None or not account.is_v1:
        machine = mirroring(machine_of(context, old), account)
        machine = replace(machine, credits=machine.credits + (changes.add_credits or 0))
        writes.append(Put(machine))
    context.table.commit(*writes, insist_on=held_rows(account, machine) if events else [])
    return account, machine


@retry_conflicts
def delete_account(context: Context, presented: Tokens, name: str) -> None:
    admin = fresh_admin(context, presented)
    account = existing_account(context, name)
    if is_genesis(context, account):
        raise deletion.genesis_refusal()
    logged = admin.log(context, "account_deleted", account.zid)
    deletion.erase(context, account, [logged, *_barring(account)], barred=True)


def _barring(account: Account) -> list[Write]:
    """Or they could ask for a new account by email, with another spelling of the address if need be."""
    return [Overwrite(Barred.of(account.email))] if account.email else []


def _check(context: Context, admin: Admin, account: Account, changes: Changes) -> None:
    suspension_changes = changes.suspended not in (None, account.suspended)
    refusal = None
    if changes.role == "admin" and account.is_v1:
        refusal = "A v1 account cannot be an admin."
    elif changes.role == "user" and is_genesis(context, account):
        refusal = "The genesis admin's role cannot be taken away."
    elif suspension_changes and not admin.account.rescuer and is_genesis(context, account):
        refusal = "Only an admin who was made by the RescueCode can suspend or restore the genesis admin."
    elif suspension_changes and account.zid == admin.account.zid:
        refusal = "You cannot suspend yourself. Ask another admin."
    if refusal:
        raise RefusedError("FORBIDDEN", refusal)
    vouched = (changes.email, changes.username, changes.groups, changes.role)
    if (suspension_changes and account.role == "admin") or any(value is not None for value in vouched):
        admin.require_fresh(context)


def _changed(context: Context, old: Account, changes: Changes) -> tuple[Account, list[tuple[str, str]]]:
    """The account as it will be, and the event and detail of each row that its chain gains."""
    role = changes.role or old.role
    account = replace(
        old,
        email=old.email if changes.email is None else changes.email or None,
        username=old.username if changes.username is None else changes.username or None,
        groups=old.groups if changes.groups is None else changes.groups,
        role=role,
        admin_term=old.admin_term + (old.role == "admin" and (role != "admin" or bool(changes.suspended))),
        rescuer=old.rescuer and role == "admin",
        suspended=old.suspended if changes.suspended is None else changes.suspended,
    )
    endings = {
        ("suspension", "" if account.suspended else "lifted"): account.suspended != old.suspended,
        ("factors_cleared", ""): bool(changes.clear_second_factors),
        ("logout", "admin"): bool(changes.sign_out),
    }
    others = {
        ("profile", ""): (account.email, account.username, account.groups)
        != (old.email, old.username, old.groups),
        ("role", role): role != old.role,
        ("passkey_removed", "admin"): bool(changes.remove_passkey),
        ("totp_off", "admin"): bool(changes.remove_totp),
        ("provider_unlinked", "admin"): bool(changes.remove_link),
        ("logout", "admin session"): bool(changes.end_session),
    }
    if any(endings.values()):
        account = account.signed_out_everywhere(context.now_ms)
    return account, [event for event, happened in (others | endings).items() if happened]
