"""A page of the invitations, live and dead."""

from zeq_auth.http import people
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.accounts.invited import states_of
from zeq_auth.service.people.invitations import list_invitations
from zeq_auth.service.sessions.checking import authenticate_admin


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    authenticate_admin(request.context, request.session_tokens)
    query = request.query_fields("limit")
    limit = query.optional(query.integer, "limit", 1, 500) or 500
    records, after = list_invitations(request.context, query.optional(query.hex, "after", 32), limit)
    shown = list(map(people.invitation, records, states_of(request.context, records)))
    return ok(invitations=shown, next=after)
