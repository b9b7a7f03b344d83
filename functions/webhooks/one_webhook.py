"""Shows, changes or deletes a webhook."""

from zeq_auth.http import webhooks
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.sessions.checking import authenticate_admin
from zeq_auth.service.webhooks import administration


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    context, presented = request.context, request.session_tokens
    authenticate_admin(context, presented)
    webhook_id = request.path.hex("id", 32)
    if request.method == "DELETE":
        administration.delete(context, presented, webhook_id)
        return ok()
    if request.method == "GET":
        return ok(**webhooks.shown(context, administration.existing(context, webhook_id)))
    changed, secret = administration.update(context, presented, webhook_id, webhooks.changes(request.body))
    return ok(**webhooks.shown(context, changed), secret=secret)
