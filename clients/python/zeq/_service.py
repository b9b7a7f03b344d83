"""HTTP to one service: which addresses are safe, and what each kind of failure means."""

import ipaddress
import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar
from urllib.parse import quote

import httpx

from zeq._errors import InputError, ServiceError, UnavailableError
from zeq._network import Connections, tls_fault

Json = dict[str, Any]
# Takes the method, the path and the body.
Call = Callable[[str, str, Json | None], Json]
_T = TypeVar("_T")

AUTH = "/api/zeq-auth"


def origin_of(url: str) -> str:
    """The one spelling of a service's address."""
    try:
        parts = httpx.URL(url.strip())
        host = parts.host
    except (httpx.InvalidURL, ValueError):
        parts, host = httpx.URL(), ""
    if parts.scheme not in ("http", "https") or not host or not 0 < (parts.port or 1) < 2**16:
        raise InputError(f"{url!r} is not a service's address. It should look like https://auth.example.com.")
    if parts.scheme == "http" and not _is_loopback(host):
        raise InputError(f"Plain HTTP to {host} would expose hashes and tokens. Use https://.")
    origin = f"{parts.scheme}://{parts.netloc.decode()}"
    if parts.userinfo or parts.raw_path.strip(b"/") or parts.fragment:
        raise InputError(f"Give the service's address alone: {origin}")
    return origin


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def segment(name: str, value: str) -> str:
    """Keeps a value inside its own part of a path."""
    if not isinstance(value, str) or not value.strip().strip("."):
        raise InputError(f"The {name} cannot be {value!r}.")
    return quote(value.strip(), safe="", errors="replace")


def listed(name: str, values: Sequence[str] | None) -> list[str] | None:
    if isinstance(values, str):
        raise InputError(f"The {name} are a list of strings, not one string.")
    return None if values is None else list(values)


def field(reply: Mapping[str, Any], name: str, kind: type[_T]) -> _T:
    if not isinstance(value := reply.get(name), kind):
        raise UnavailableError(f"The service's answer has no usable {name}. Is it a Zeq Auth service?")
    return value


def accepted(reply: Json) -> Json:
    """A verify route's answer. Callers take any answer for a yes, so only a yes is let through."""
    if not field(reply, "valid", bool):
        raise UnavailableError("The service neither accepted nor refused the token.")
    return reply


def headers_for(bearer: str, device: str = "", *, has_body: bool) -> dict[str, str]:
    headers = {"X-Zeq-Device": device} if device else {}
    if bearer:
        headers["Authorization"] = f"Bearer {bearer.strip()}"
    if not all(value.isascii() and value.isprintable() for value in headers.values()):
        raise InputError("The token or key has characters that no token or key holds. Copy it again.")
    return headers | ({"Content-Type": "application/json"} if has_body else {})


class Service:
    def __init__(self, url: str, transport: httpx.BaseTransport | None = None) -> None:
        self.url = origin_of(url)
        self._connections = Connections(self.url, transport)

    def close(self) -> None:
        self._connections.close()

    def call(
        self, method: str, path: str, body: Json | None = None, *, bearer: str = "", device: str = ""
    ) -> Json:
        """Fields of `body` that are None are left out."""
        content = None
        if body is not None:
            content = json.dumps({name: value for name, value in body.items() if value is not None})
        return self.read(
            self.send(method, path, headers_for(bearer, device, has_body=bool(content)), content)
        )

    def send(
        self, method: str, path: str, headers: Mapping[str, str] | None = None, content: str | None = None
    ) -> httpx.Response:
        try:
            return self._connections.http.request(method, path, headers=headers, content=content)
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            where = "through the proxy: " if isinstance(error, httpx.ProxyError) else ""
            cause = f". {fault}" if (fault := tls_fault(error)) else f" ({where}{_cause(error)})."
            raise UnavailableError(f"Cannot reach {self.url}{cause}", sent=False) from error
        except httpx.RequestError as error:
            raise UnavailableError(f"No answer came from {self.url} ({_cause(error)}).") from error

    def read(self, response: httpx.Response) -> Json:
        status = response.status_code
        try:
            reply = response.json()
        except (ValueError, RecursionError):
            reply = None
        if isinstance(reply, dict) and response.is_success:
            return reply
        reply = reply if isinstance(reply, dict) else {}
        wait = response.headers.get("Retry-After", "")
        retry_after = int(wait) if wait.isdecimal() and len(wait) < 10 else None
        # The gateway's own errors have a `message` and no `code`.
        message = (
            reply.get("error") or f"{self.url} answered {status} {reply.get('message', '')}".strip() + "."
        )
        if status >= 500:
            raise UnavailableError(str(message), retry_after=retry_after)
        if status >= 400 and (reply.get("code") or status == 429):
            details = {name: value for name, value in reply.items() if name not in ("ok", "code", "error")}
            raise ServiceError(
                str(reply.get("code", "RATE_LIMITED")), str(message), status, retry_after, details
            )
        message = f"{self.url} answered {status}, and not as a Zeq Auth service does."
        raise UnavailableError(message, sent=response.is_success)


def _cause(error: Exception) -> str:
    return str(error).rstrip(".") or type(error).__name__
