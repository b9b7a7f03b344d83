"""Turns the authenticator app off, and its backup codes with it."""

from zeq_auth.http import inputs, views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.factors import totp


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    account, factors = totp.turn_off(request.context, inputs.confirmation(request))
    return ok(factors=views.factors(request.settings, account, factors))
