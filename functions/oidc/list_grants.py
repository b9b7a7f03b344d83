"""The applications that the caller has let in."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.grants import grants_page
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.sessions.checking import authenticate


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    account = authenticate(request.context, request.session_tokens).account
    return ok(**grants_page(request, account.zid))
