"""Paging through the applications that a person has let in."""

from zeq_auth.http import views
from zeq_auth.http.request import Request
from zeq_auth.service.oidc.grants import list_grants


def grants_page(request: Request, zid: str) -> dict[str, object]:
    query = request.query_fields()
    found, after = list_grants(request.context, zid, query.optional(query.hex, "after", 32))
    return {"grants": [views.grant(*pair) for pair in found], "next": after}
