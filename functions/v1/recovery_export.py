"""The profile, for someone who is moving to another device."""

from zeq_auth.http import views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, json_response
from zeq_auth.service.sessions.checking import authenticate


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    account = authenticate(request.context, request.session_tokens).account
    hint = (
        "Save your equation somewhere safe. It is the only way to sign in, and the server cannot recover it."
    )
    return json_response({**views.v1_profile(account), "hint": hint})
