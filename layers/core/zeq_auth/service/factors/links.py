"""Adding and removing an account's links, with the rows that lead from them to it."""

from dataclasses import replace

from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.ways.links import Links
from zeq_auth.store.records.accounts import Account, Link
from zeq_auth.store.records.providers import LinkOwner
from zeq_auth.store.writes import Overwrite, Remove, Write


def owner_of(context: Context, issuer_id: str, digest: str) -> tuple[LinkOwner | None, Account | None]:
    """The row, and the account that answers to it. A backup can hold the one without the other."""
    row = context.table.get(LinkOwner.at(issuer_id, digest))
    account = context.table.get(Account.at(row.zid)) if row and row.zid else None
    return row, account if isinstance(account, Account) and link_for(account, issuer_id, digest) else None


def link_for(account: Account, issuer_id: str, digest: str) -> Link | None:
    return next((it for it in account.links if (it["issuer_id"], it["digest"]) == (issuer_id, digest)), None)


def depends_on(account: Account, links: Links, link_id: str) -> bool:
    """Whether that link is its last proven way in."""
    return not (account.has_own_way or links.without(link_id).ties)


def without_link(context: Context, account: Account, links: Links, link_id: str) -> tuple[Account, Write]:
    link = next((each for each in account.links if each["id"] == link_id), None)
    if link is None:
        raise RefusedError("NOT_FOUND", "This account has no link with that id.")
    if link_id in links.cut_offs or link_id in links.binding:
        # The link is what holds off the sessions that `exclusive` ended, so the epoch takes over.
        account = account.signed_out_everywhere(context.now_ms)
    left = [each for each in account.links if each is not link]
    return replace(account, links=left), _freed(link)


def letting_go(account: Account, barred: bool) -> list[Write]:
    """For an account that closes. A barred link comes back only by an admin's invitation."""
    return [
        Overwrite(LinkOwner(issuer_id=it["issuer_id"], digest=it["digest"], zid=None))
        if barred
        else _freed(it)
        for it in account.links
    ]


def _freed(link: Link) -> Write:
    return Remove(LinkOwner.at(link["issuer_id"], link["digest"]))
