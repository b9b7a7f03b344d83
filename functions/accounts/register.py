"""Makes an account and signs it in."""

from zeq_auth.http import inputs, views
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response
from zeq_auth.service.accounts import invited
from zeq_auth.service.accounts.registration import register
from zeq_auth.service.guards import limits


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    applicant = inputs.applicant(request.body)
    request.admit(limits.REGISTER, lambda: invited.known_id(request.context, applicant.invitation))
    return views.provisioned(register(request.context, applicant), 201)
