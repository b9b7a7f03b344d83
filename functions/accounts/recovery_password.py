"""Sets or replaces the recovery password."""

from zeq_auth.http import inputs
from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.protocol.verifiers import RecoveryPassword
from zeq_auth.protocol.weak_passwords import weakness
from zeq_auth.service.accounts.recovery import set_recovery_password
from zeq_auth.service.errors import RefusedError


@endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    confirmation = inputs.confirmation(request)
    text = request.body.password("new_recovery_password", 15, 256)
    if cause := weakness(text, [request.settings.brand_name]):
        raise RefusedError(
            "WEAK_PASSWORD", f"This recovery password {cause}. Try four or five unrelated words."
        )
    set_recovery_password(request.context, confirmation, RecoveryPassword(text))
    return ok()
