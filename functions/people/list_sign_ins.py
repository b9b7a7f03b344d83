"""The sign-in history of everyone, a person or an application."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.history import history_page
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.accounts.finding import existing_account
from zeq_auth.service.sessions.checking import authenticate_admin


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    authenticate_admin(request.context, request.session_tokens)
    name = request.query.get("zid")
    return ok(**history_page(request, None if name is None else existing_account(request.context, name).zid))
