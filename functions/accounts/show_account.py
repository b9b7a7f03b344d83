"""All that the service holds about an account, except its secrets."""

from zeq_auth.http import views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.service.accounts.overview import own_overview


@endpoint("TABLE", "SESSION_SECRET")
def handler(request: Request) -> Response:
    overview, session = own_overview(request.context, request.session_tokens)
    account, machine = overview.account, overview.machine
    return ok(
        **views.person(account) | views.times(account) | views.standing(request.settings, overview, session),
        hash_version=account.hash_version,
        alias=account.alias,
        machine={"publish_key": account.publish_key, "credits": machine.credits} if machine else None,
    )
