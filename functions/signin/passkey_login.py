"""Trades a passkey's assertion for a session."""

from zeq_auth.http import views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response
from zeq_auth.service.guards import devices, limits
from zeq_auth.service.signin.login import log_in_with_passkey
from zeq_auth.service.ways import webauthn


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    context, assertion = request.context, request.body.mapping("passkey")
    request.admit(
        limits.LOGIN, lambda: devices.known_owner(context, webauthn.owner_of(context, assertion).zid)
    )
    return views.signed_in(log_in_with_passkey(context, assertion))
