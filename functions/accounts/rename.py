"""Changes the caller's display name."""

from zeq_auth.http import views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.accounts.renaming import rename
from zeq_auth.service.guards import limits
from zeq_auth.service.sessions.checking import authenticate


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    account = authenticate(request.context, request.session_tokens).account
    name = request.body.display_name("display_name")
    limits.admit_account(request.context, limits.RENAME, account.zid)
    return ok(**views.person(rename(request.context, request.session_tokens, name)))
