"""Says whose session a token is."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, json_response
from zeq_auth.service.sessions.checking import authenticate


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    account = authenticate(request.context, [request.body.text("token").strip()], valid=False).account
    return json_response({"valid": True, "zid": account.zid, "displayName": account.display_name})
