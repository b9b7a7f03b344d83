"""Lists webhooks, and adds one."""

from zeq_auth.http import webhooks
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, created, ok
from zeq_auth.service.sessions.checking import authenticate_admin
from zeq_auth.service.webhooks import administration


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    context, presented = request.context, request.session_tokens
    authenticate_admin(context, presented)
    if request.method == "GET":
        return ok(webhooks=[webhooks.shown(context, each) for each in administration.every_webhook(context)])
    made, secret = administration.create(context, presented, *webhooks.url_and_events(request.body))
    return created(**webhooks.shown(context, made), secret=secret)
