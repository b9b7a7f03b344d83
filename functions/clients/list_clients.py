"""A page of the registered OIDC clients."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.oauth_clients import client_view
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.oidc.clients import list_clients
from zeq_auth.service.sessions.checking import authenticate_admin


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    authenticate_admin(request.context, request.session_tokens)
    query = request.query_fields()
    clients, after = list_clients(request.context, query.optional(query.hex, "after", 32))
    return ok(clients=[client_view(client) for client in clients], next=after)
