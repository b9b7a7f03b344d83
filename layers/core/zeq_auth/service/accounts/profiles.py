"""The rows that lead to an account: its place in the directory, and its email and username."""

from collections.abc import Callable, Container, Sequence
from contextlib import suppress

from zeq_auth.protocol import look_alikes, profile
from zeq_auth.protocol.zid import canonical_v1_zid, canonical_zid
from zeq_auth.service.context import Context
from zeq_auth.service.errors import Code, RefusedError
from zeq_auth.store.errors import ConflictError
from zeq_auth.store.records.accounts import Account, Alias
from zeq_auth.store.records.people import Handle, Invitation, Listing
from zeq_auth.store.writes import Overwrite, Put, Remove, Write


def listing_of(account: Account) -> Listing:
    return Listing(
        zid=account.zid,
        name=profile.folded(account.display_name)[:128],
        email=account.email,
        username=account.username,
        groups=account.groups,
    )


def index(context: Context, old: Account | None, new: Account | None) -> list[Write]:
    """The writes that go with making, changing or erasing an account. Refuses a taken email or username."""
    writes: list[Write] = [Remove(Handle.at(handle)) for handle in handles_of(old) - handles_of(new)]
    if old and (new is None or listing_of(old).key != listing_of(new).key):
        writes.append(Remove(listing_of(old).key))
    if new:
        writes.append(Overwrite(listing_of(new)))
        for handle in sorted(handles_of(new) - handles_of(old)):
            # A new account is made by its owner, who must not learn which ZID has an email.
            stale = require_free(context, handle, for_admin=old is not None, claimant=new.zid)
            writes.append(Put(Handle(handle=handle, zid=new.zid, rev=stale.rev if stale else None)))
    return writes


def refuse_look_alikes(email: str | None, groups: Sequence[str], held: Container[str | None] = ()) -> None:
    """What is already `held` passes, so that a form which sends it back can still change the rest."""
    checks: list[tuple[str, str | None, Callable[[str], None]]] = [("email", email, look_alikes.check_email)]
    checks += [(f"The group {group!r}", group, look_alikes.check_group) for group in groups]
    for label, text, check in checks:
        try:
            if text and text not in held:
                check(text)
        except ValueError as error:
            raise RefusedError("INVALID_REQUEST", f"{label} {error}") from None


def handles_of(holder: Account | Invitation | None) -> set[str]:
    if holder is None:
        return set()
    return set(filter(None, [holder.email and profile.email_handle(holder.email), holder.username]))


def require_free(context: Context, handle: str, for_admin: bool, claimant: str = "") -> Handle | None:
    """Gives the row, if there is one that no account answers to. A backup can hold such a one."""
    row, holder = _look_up(context, handle)
    if holder and holder.zid == claimant:
        raise ConflictError  # another request has just given it to this very account
    if holder:
        what = "email" if "@" in handle else "username"
        code: Code = "EMAIL_TAKEN" if "@" in handle else "USERNAME_TAKEN"
        fields = {"holder": holder.zid} if for_admin else {}
        raise RefusedError(code, f"Another account has this {what}.", None, **fields)
    return row


def find_account(context: Context, name: str) -> Account | None:
    """By its ZID, an alias, its email or its username."""
    if zid := canonical_zid(name) or canonical_v1_zid(name):
        found = context.table.get(Account.at(zid))
        found = context.table.get(Account.at(found.owner)) if isinstance(found, Alias) else found
        return found if isinstance(found, Account) else None
    handle = None
    with suppress(ValueError):
        handle = (
            profile.email_handle(profile.stored_email(name)) if "@" in name else profile.stored_username(name)
        )
    return _look_up(context, handle)[1] if handle else None


def existing_account(context: Context, name: str) -> Account:
    if account := find_account(context, name):
        return account
    raise RefusedError("NOT_FOUND", "No account has this ZID, email or username.")


def _look_up(context: Context, handle: str) -> tuple[Handle | None, Account | None]:
    row = context.table.get(Handle.at(handle))
    holder = context.table.get(Account.at(row.zid)) if row else None
    return row, holder if isinstance(holder, Account) and handle in handles_of(holder) else None
