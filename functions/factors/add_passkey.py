"""Adds a passkey to the account."""

from zeq_auth.http import inputs, views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, created
from zeq_auth.service.factors import passkeys


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    confirmation, body = inputs.confirmation(request, enrolling=True), request.body
    made, name = body.mapping("credential"), body.optional(body.display_name, "name")
    account, factors = passkeys.add(request.context, confirmation, made, name)
    return created(
        passkey=views.passkey(factors.passkeys[-1]), factors=views.factors(request.settings, account, factors)
    )
