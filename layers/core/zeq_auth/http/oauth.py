"""OAuth's parameters, and what the pages that ask for consent or for a sign-out send and get."""

from urllib.parse import parse_qsl

from zeq_auth.http.fields import Fields, invalid
from zeq_auth.http.request import Request
from zeq_auth.service.errors import OAuthError
from zeq_auth.store.records.accounts import Account


def parameters(request: Request) -> dict[str, str]:
    """The form of a POST, else the query. As RFC 6749 asks, an empty parameter counts as absent."""
    is_post = request.method == "POST"
    content_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if is_post and request.content and content_type not in ("application/x-www-form-urlencoded", ""):
        raise OAuthError("invalid_request", "The body must be application/x-www-form-urlencoded.")
    try:
        encoded = request.content if is_post else request.raw_query.encode()
        pairs = parse_qsl(encoded.decode(), errors="strict")
    except ValueError:
        raise OAuthError("invalid_request", "The parameters are not UTF-8.") from None
    # Only `resource` may be repeated (RFC 8707). A URI holds no space, so its values are joined like scopes.
    resources = [value for name, value in pairs if name == "resource"]
    pairs = [pair for pair in pairs if pair[0] != "resource"]
    if len(dict(pairs)) < len(pairs):
        raise OAuthError("invalid_request", "A parameter appears more than once.")
    return dict(pairs) | ({"resource": " ".join(resources)} if resources else {})


def decision(body: Fields) -> bool | None:
    """What the person answered on one of our pages, if they have."""
    answer = body.optional(body.text, "decision")
    if answer not in (None, "allow", "deny"):
        invalid('decision must be "allow" or "deny".')
    return None if answer is None else answer == "allow"


def shown_account(account: Account | None) -> dict[str, str] | None:
    return {"zid": account.zid, "display_name": account.display_name} if account else None
