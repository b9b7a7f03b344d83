"""The caller's own sign-in history."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.history import history_page
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.sessions.checking import authenticate


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    return ok(**history_page(request, authenticate(request.context, request.session_tokens).account.zid))
