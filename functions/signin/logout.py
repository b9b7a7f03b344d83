"""Ends this session, another one, or all."""

from zeq_auth.http import views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.sessions import ending


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    context, presented, body = request.context, request.session_tokens, request.optional_body
    session_id = body.optional(body.hex, "session_id", 32)
    if body.optional(body.flag, "all"):
        ending.log_out_everywhere(context, presented)
    elif session_id is None:
        ending.log_out(context, presented)
    elif not ending.log_out_session(context, presented, session_id):
        return ok()
    return views.signed_out()
