"""Which applications were told that a person's access ended. It outlasts a deleted account."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.outbox import logout_view
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.protocol.zid import canonical_v1_zid
from zeq_auth.service.sessions.checking import authenticate_admin
from zeq_auth.service.telling import outcomes


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    authenticate_admin(request.context, request.session_tokens)
    zid = canonical_v1_zid(request.path.text("zid")) or request.path.zid("zid")
    return ok(logouts=[*map(logout_view, outcomes.recent(request.context, zid))])
