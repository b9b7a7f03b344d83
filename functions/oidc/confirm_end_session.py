"""The sign-in page's side of a sign-out that an application asked for: who asks, and the decision."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.oauth import decision, shown_account
from zeq_auth.http.request import SESSION_COOKIE, Request
from zeq_auth.http.response import Response, cookie, ok
from zeq_auth.service.oidc import sign_out


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    allow, sealed = bool(decision(request.body)), request.body.text("request")
    client, account, location = sign_out.resume(request.context, sealed, request.session_tokens, allow)
    response = ok(
        client={"name": client.name} if client else None, account=shown_account(account), redirect_to=location
    )
    response.cookies = [cookie(SESSION_COOKIE, "", 0)] if allow and account else []
    return response
