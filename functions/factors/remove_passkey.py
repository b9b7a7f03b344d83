"""Removes a passkey."""

from zeq_auth.http import inputs, views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.factors import passkeys


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    confirmation, passkey_id = inputs.confirmation(request), request.path.hex("id", 32)
    account, factors = passkeys.remove(request.context, confirmation, passkey_id)
    return ok(factors=views.factors(request.settings, account, factors))
