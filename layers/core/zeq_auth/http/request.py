"""An HTTP API event, payload 2.0.

Read as a dictionary: importing one of Powertools' event classes loads them all, which a cold start feels.
"""

import base64
import re
from collections.abc import Callable
from functools import cached_property
from typing import Any
from urllib.parse import unquote

from aws_lambda_powertools.utilities.typing import LambdaContext

from zeq_auth.http.address import source_address
from zeq_auth.http.fields import Fields, invalid
from zeq_auth.http.invocation import new_context
from zeq_auth.protocol.origins import as_browsers_send, is_loopback
from zeq_auth.service.context import Visitor
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.guards import devices, limits
from zeq_auth.settings import Settings

SESSION_COOKIE = "zeq_auth_token"
DEVICE_COOKIE = "zeq_device"
# The cookie holds one token for each account that the browser has signed in to.
DEVICE_SEPARATOR = "~"
MOST_BODY_BYTES = 16 * 1024
# Each token that verifies is looked up, so a request may bring only a few.
_MOST_SESSIONS = 4


class Request:
    def __init__(
        self, event: dict[str, Any], lambda_context: LambdaContext, most_body_bytes: int = MOST_BODY_BYTES
    ) -> None:
        self._event, self._most_body_bytes = event, most_body_bytes
        self.settings = settings = Settings.read()
        self.method: str = event["requestContext"]["http"]["method"]
        self.raw_path: str = event.get("rawPath", "")
        self.raw_query: str = event.get("rawQueryString") or ""
        # AWS lower-cases header names; `sam local` does not.
        self.headers: dict[str, str] = {
            name.lower(): value for name, value in (event.get("headers") or {}).items()
        }
        user_agent = re.sub(r"[^ -~]", "?", self.headers.get("user-agent", "")[:200])
        visitor = Visitor(
            self.own_origin, self.address, user_agent, self.session_cookies, self._device_tokens
        )
        self.context = new_context(settings, lambda_context, visitor)

    @cached_property
    def content(self) -> bytes:
        text: str = self._event.get("body") or ""
        try:
            content = base64.b64decode(text) if self._event.get("isBase64Encoded") else text.encode()
        except ValueError:
            invalid("The body could not be decoded.")
        if len(content) > self._most_body_bytes:
            raise RefusedError(
                "BODY_TOO_LARGE", f"The body is larger than {self._most_body_bytes // 1024} KiB."
            )
        return content

    @cached_property
    def body(self) -> Fields:
        return Fields.parse(self.content)

    @property
    def optional_body(self) -> Fields:
        return self.body if self.content.strip() else Fields({})

    @property
    def path(self) -> Fields:
        # `sam local` and AWS differ on whether these arrive decoded. Only an email can hold a percent sign.
        given = self._event["pathParameters"].items()
        return Fields({name: value if "@" in value else unquote(value) for name, value in given})

    @property
    def query(self) -> dict[str, str]:
        return self._event.get("queryStringParameters") or {}

    def query_fields(self, *numbers: str) -> Fields:
        """The query, with these fields read as whole numbers."""
        digits = {name for name in numbers if re.fullmatch(r"-?[0-9]{1,16}", self.query.get(name, ""))}
        return Fields({name: int(text) if name in digits else text for name, text in self.query.items()})

    @property
    def wants_page(self) -> bool:
        return "text/html" in self.headers.get("accept", "")

    def cookies(self, name: str) -> list[str]:
        """A name can come more than once, when a stale cookie was set for another path or domain."""
        pairs = (pair.strip().partition("=") for pair in self._event.get("cookies") or [])
        return [value for key, _, value in pairs if key == name and value]

    @property
    def bearer(self) -> str | None:
        scheme, _, token = self.headers.get("authorization", "").strip().partition(" ")
        return token.strip() if scheme.lower() == "bearer" else None

    @property
    def session_cookies(self) -> list[str]:
        return self.cookies(SESSION_COOKIE)[:_MOST_SESSIONS]

    @property
    def session_tokens(self) -> list[str]:
        return [self.bearer] if self.bearer else self.session_cookies

    @property
    def _device_tokens(self) -> list[str]:
        held = DEVICE_SEPARATOR.join([self.headers.get("x-zeq-device", ""), *self.cookies(DEVICE_COOKIE)])
        return list(dict.fromkeys(filter(None, held.split(DEVICE_SEPARATOR))))[: devices.MOST_ACCOUNTS + 1]

    @property
    def own_origin(self) -> str:
        return self.settings.public_url or self.host_origin

    @property
    def host_origin(self) -> str:
        """The origin that the gateway received this request at."""
        domain = self._event["requestContext"].get("domainName", "")
        if not is_loopback(domain):
            return f"https://{domain}"
        # `sam local` leaves the port out of domainName.
        host = self.headers.get("host", "")
        return f"http://{host if is_loopback(host) else domain}"

    @property
    def allowed_origin(self) -> str | None:
        """The request's Origin, if it is one of the operator's other sites."""
        origin = self.headers.get("origin")
        allowed = map(as_browsers_send, self.settings.allowed_origins)
        return origin if origin and as_browsers_send(origin) in allowed else None

    @cached_property
    def address(self) -> str:
        return source_address(
            self._event["requestContext"]["http"].get("sourceIp", ""),
            self.headers.get("x-forwarded-for", ""),
            self.settings.trusted_proxies,
        )

    @property
    def is_from_elsewhere(self) -> bool:
        return self.headers.get("sec-fetch-site") in ("cross-site", "same-site")

    def is_cross_site_write(self, own_origin: str) -> bool:
        return self.method not in ("GET", "HEAD", "OPTIONS") and self._has_foreign_origin(own_origin)

    def admit(self, limit: limits.Limit, owner: Callable[[], str | None] = lambda: None) -> None:
        """Charges the request to its address. `owner` names who else may be, if that is used up."""
        if self._has_foreign_origin(self.own_origin) or (self.is_from_elsewhere and not self.allowed_origin):
            # Or any site could spend its visitors' allowance, with as little as an <img>.
            raise RefusedError("ORIGIN_NOT_ALLOWED", "Another site made this request.")
        limits.admit(self.context, limit, self.address, owner)

    def admit_to(self, zid: str, limit: limits.Limit) -> None:
        """For a request that names a ZID, and may come from a known device of its owner."""
        self.admit(limit, lambda: devices.known_owner(self.context, zid))

    def admit_visit(self, limit: limits.Limit) -> None:
        """For an address that another site may link to, but not fetch."""
        if self.headers.get("sec-fetch-dest") == "document":
            limits.admit(self.context, limit, self.address, lambda: None)
        else:
            self.admit(limit)

    def _has_foreign_origin(self, own_origin: str) -> bool:
        origin = self.headers.get("origin", own_origin)
        return as_browsers_send(origin) != as_browsers_send(own_origin) and not self.allowed_origin
