"""Gives a passkey another name."""

from zeq_auth.http import views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.factors import passkeys
from zeq_auth.service.guards import limits
from zeq_auth.service.sessions.checking import authenticate


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    account = authenticate(request.context, request.session_tokens).account
    passkey_id, name = request.path.hex("id", 32), request.body.display_name("name")
    limits.admit_account(request.context, limits.RENAME, account.zid)
    account, factors = passkeys.rename(request.context, request.session_tokens, passkey_id, name)
    return ok(factors=views.factors(request.settings, account, factors))
