"""The functions that serve no described operation. Each call is the function's whole event."""

from contract.cases import case
from support.api import HOST
from zeq_local import gateway


def _event(path, route_key, **headers):
    request = gateway.Request("GET", path, [("host", HOST), *headers.items()], b"", "192.0.2.1")
    return gateway.to_event(request, route_key, {})


def _to_authorize(token):
    return _event("/orders", "GET /orders", authorization=f"Bearer {token}") | {
        "type": "REQUEST",
        "routeArn": "arn:aws:execute-api:us-east-1:123456789012:local/$default/GET/orders",
        "identitySource": [f"Bearer {token}"],
    }


case("AuthorizerFunction", lambda w: _to_authorize(w.regular.token), (200, '"isAuthorized": true'))
case(
    "AuthorizerFunction: a replaced key",
    lambda w: w.regular.confirmed("rotate-key") and _to_authorize(w.regular.api_key),
    (200, '"isAuthorized": false'),
)
case("WebFunction", lambda w: _event("/auth/", "$default"), (200, '"statusCode": 200'))
