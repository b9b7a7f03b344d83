"""The options for one WebAuthn ceremony."""

from typing import get_args

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.factors.options import options_for
from zeq_auth.service.ways.challenges import Purpose


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    body = request.body
    purpose, name = (
        body.choice("purpose", get_args(Purpose)),
        body.optional(body.display_name, "display_name"),
    )
    return ok(options=options_for(request.context, purpose, request.session_tokens, name))
