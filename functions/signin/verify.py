"""Says whose session a token is."""

from zeq_auth.http import views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.protocol.clock import iso_time
from zeq_auth.service.sessions import policy
from zeq_auth.service.sessions.checking import authenticate


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    body = request.optional_body
    presented = [body.text("token").strip()] if "token" in body else request.session_tokens
    account, session, _ = authenticate(request.context, presented, valid=False)
    return ok(
        valid=True, **views.person(account), expires_at=iso_time(policy.expiry(request.settings, session))
    )
