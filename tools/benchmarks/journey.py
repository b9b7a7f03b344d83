"""One OIDC sign-in, as a browser and an application make it between them."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from benchmarks import workload
from benchmarks.workload import V3, Call, Event, Person
from zeq_local import gateway
from zeq_local.stack import Stack

# Gives an event to a function, and returns its answer.
Invoke = Callable[[str, Event], Any]
Client = dict[str, Any]

_REDIRECT_URI = "https://app.example/callback"
_BROWSER = {"user-agent": workload.USER_AGENT, "accept-encoding": "gzip"}


def application(stack: Stack, **settings: object) -> Client:
    wanted = {"name": "An application", "redirect_uris": [_REDIRECT_URI], **settings}
    made: Client = workload.post(stack, "admin/clients", wanted, workload.fresh_admin_token(stack))
    return made


class Journey:
    """A person's first visit to an application, so that there is a consent to give."""

    def __init__(self, stack: Stack, client: Client | None = None) -> None:
        self._stack, self.person, self._client = stack, Person(stack), client or application(stack)
        self._named = {"client_id": self._client["client_id"], "redirect_uri": _REDIRECT_URI}
        asked = {"response_type": "code", "scope": "openid profile", "state": "s" * 32, "nonce": "n" * 32}
        self._authorize = f"/oidc/authorize?{urlencode(self._named | asked)}"
        self._cookie = ""

    def run(self, invoke: Invoke) -> None:
        send = partial(self._send, invoke)
        send("/.well-known/openid-configuration")
        page = dict(send(self._authorize).headers)["location"]
        send(page)
        pending = {"request": _parameter(page, "oidc")}
        send(f"{V3}/consent", pending)
        session = json.loads(send(f"{V3}/login-v3", self.person.credential).body)["token"]
        self._cookie = f"zeq_auth_token={session}"
        allowed = send(f"{V3}/consent", pending | {"decision": "allow"}, cookie=self._cookie)
        grant = {
            "grant_type": "authorization_code",
            "code": _parameter(json.loads(allowed.body)["redirect_to"], "code"),
            "client_secret": self._client["client_secret"],
        }
        access_token = json.loads(send("/oidc/token", self._named | grant).body)["access_token"]
        send("/oidc/jwks")
        send("/oidc/userinfo", authorization=f"Bearer {access_token}")

    def come_back(self, invoke: Invoke) -> None:
        """After `run`, authorize gives a code at once."""
        _parameter(dict(self._send(invoke, self._authorize, cookie=self._cookie).headers)["location"], "code")

    def ask_signed_in(self, invoke: Invoke) -> None:
        """Only authorize, with the session that the person already has."""
        self._send(invoke, self._authorize, cookie=f"zeq_auth_token={self.person.token}")

    def _send(
        self, invoke: Invoke, target: str, body: dict[str, str] | None = None, **headers: str
    ) -> gateway.Reply:
        is_form = target.startswith("/oidc/")
        content = b"" if body is None else (urlencode if is_form else json.dumps)(body).encode()
        headers["content-type"] = "application/x-www-form-urlencoded" if is_form else "application/json"
        # Only a service that is on loopback calls a back channel there.
        headers["host"] = "localhost" if self._client.get("backchannel_logout_uri") else "auth.example"
        request = gateway.Request(
            "POST" if body else "GET", target, [*(_BROWSER | headers).items()], content, workload.ADDRESS
        )
        route, parameters = gateway.find_route(self._stack.routes, request)
        reply = gateway.to_reply(
            invoke(self._stack.routes[route], gateway.to_event(request, route, parameters))
        )
        if reply.status >= 400:
            raise RuntimeError(f"{route} answered {reply.status}: {reply.body!r}")
        return reply


def requests_of(stack: Stack, visit: Callable[[Invoke], None]) -> list[tuple[str, list[Call]]]:
    """The function and the AWS calls of each request. A function's first is cold."""
    found: list[tuple[str, list[Call]]] = []

    def tapped(function: str, event: Event) -> Any:
        with workload.tapped_calls(cold=function not in dict(found)) as calls:
            answer = stack.invoke(function, event)
        found.append((function, calls))
        return answer

    visit(tapped)
    return found


def _parameter(url: str, name: str) -> str:
    return dict(parse_qsl(urlsplit(url).query))[name]
