"""The applications that a person has let in."""

from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.oidc.clients import list_clients
from zeq_auth.service.outbox import news
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.oidc import Client, Grant
from zeq_auth.store.writes import Delete

_PAGE_GRANTS = 500


def list_grants(
    context: Context, zid: str, after: str | None
) -> tuple[list[tuple[Grant, Client]], str | None]:
    """A page, newest first, and where the next begins. Grants and clients are both kept by client id."""
    grants, more_grants = context.table.page(Grant.at(zid, after or ""), _PAGE_GRANTS)
    listed, more_clients = list_clients(context, after) if grants else ([], None)
    following = min(filter(None, [more_grants, more_clients]), default=None)
    clients = {client.id: client for client in listed}
    grants.sort(key=lambda grant: -grant.granted_at)
    return [(one, clients[one.client_id]) for one in grants if one.client_id in clients], following


@retry_conflicts
def revoke_grant(context: Context, account: Account, client_id: str) -> None:
    grant = context.table.get(Grant.at(account.zid, client_id))
    if grant is None:
        raise RefusedError("NOT_FOUND", "This account has granted nothing to that client_id.")
    context.table.commit(Delete(grant), *news.of_withdrawal(context, account, grant))
