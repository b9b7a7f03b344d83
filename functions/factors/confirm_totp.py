"""Turns an authenticator app on, given its first code."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.factors import totp
from zeq_auth.service.guards import limits
from zeq_auth.service.sessions.checking import authenticate_v3


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    account = authenticate_v3(request.context, request.session_tokens, enrolling=True).account
    code = request.body.text("otp")
    request.admit_to(account.zid, limits.CREDENTIAL_CHECK)
    return ok(backup_codes=totp.turn_on(request.context, request.session_tokens, code))
