"""Withdraws consent, which ends that application's tokens."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.oidc.grants import revoke_grant
from zeq_auth.service.sessions.checking import authenticate


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    account = authenticate(request.context, request.session_tokens).account
    revoke_grant(request.context, account, request.path.hex("client_id", 32))
    return ok()
