"""Lists a webhook's deliveries, and sends a test or one of them again."""

from zeq_auth.http import webhooks
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, accepted, ok
from zeq_auth.service.guards import limits
from zeq_auth.service.sessions.checking import authenticate_admin
from zeq_auth.service.webhooks import deliveries


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    context, presented, query = request.context, request.session_tokens, request.query_fields()
    admin, webhook_id = authenticate_admin(context, presented), request.path.hex("id", 32)
    if request.method == "GET":
        found, after = deliveries.recent(context, webhook_id, query.optional(query.hex, "after", 32))
        return ok(deliveries=[*map(webhooks.delivery, found)], next=after)
    limits.admit_account(context, limits.WEBHOOK_TEST, admin.account.zid)
    if again := request.optional_body.optional(request.optional_body.hex, "again", 32):
        return accepted(id=deliveries.send_again(context, presented, webhook_id, again))
    return accepted(id=deliveries.send_test(context, presented, webhook_id))
