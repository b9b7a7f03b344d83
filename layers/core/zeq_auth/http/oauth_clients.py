"""An OIDC client as an admin sends and sees it."""

import re
from collections.abc import Callable
from typing import Any

from zeq_auth.http import people
from zeq_auth.http.fields import Fields, invalid
from zeq_auth.protocol.clock import iso_time
from zeq_auth.service.oidc import uris
from zeq_auth.service.oidc.vocabulary import GRANT_TYPES
from zeq_auth.store.records.oidc import MOST_TOKEN_MINUTES, Client

_Reader = Callable[[Fields, str], Any]


def _list_of(most: int, is_good: Callable[[str], object], rule: str) -> _Reader:
    def read(body: Fields, name: str) -> list[str]:
        values = body.texts(name, most, 0)
        for number, value in enumerate(values, 1):
            if not is_good(value):
                invalid(f"Item {number} of {name} must be {rule}.")
        return list(dict.fromkeys(values))

    return read


_addresses = _list_of(
    10,
    # One with no scheme is refused later, with its likely fix, unless the client already has it.
    lambda uri: uris.may_redirect_to(uri) or uris.with_likely_scheme(uri),
    "https, http on localhost, or an app's own scheme such as com.example.app:/callback, in ASCII with no "
    "fragment, wildcard or user name",
)


def _launch_url(body: Fields, name: str) -> str | None:
    url = body.text(name).strip()
    if url and not uris.may_launch(url):
        invalid(f"{name} must start with https://, or http:// on localhost, and be ASCII with no user name.")
    return url or None


_SETTINGS: dict[str, _Reader] = {
    "name": Fields.display_name,
    "redirect_uris": _addresses,
    "post_logout_redirect_uris": _addresses,
    "launch_url": _launch_url,
    "backchannel_logout_uri": lambda body, name: body.text(name).strip() or None,
    "token_minutes": lambda body, name: body.integer(name, 1, MOST_TOKEN_MINUTES),
    "allowed_groups": people.groups,
    "trusted": Fields.flag,
    # RFC 6749's characters, less the comma: a list typed as one item is a slip.
    "scopes": _list_of(
        32,
        re.compile(r"[!#-+\--\[\]-~]{1,128}").fullmatch,
        "1 to 128 ASCII characters with no space, comma, double quote or backslash",
    ),
    "audiences": _list_of(
        10,
        uris.may_be_audience,
        "a URI such as https://api.example.com, in ASCII with no fragment or wildcard",
    ),
    "require_pkce": Fields.flag,
    "require_second_factor": Fields.flag,
    "grant_types": _list_of(len(GRANT_TYPES), GRANT_TYPES.__contains__, f"one of {', '.join(GRANT_TYPES)}"),
}


def client_settings(body: Fields) -> dict[str, Any]:
    """Those that were sent."""
    return {name: read(body, name) for name, read in _SETTINGS.items() if name in body}


def new_client_settings(body: Fields) -> dict[str, Any]:
    settings = client_settings(body)
    signs_people_in = "grant_types" not in settings or "authorization_code" in settings["grant_types"]
    body.require("name", *(["redirect_uris"] if signs_people_in else []))
    return settings


def client_view(client: Client) -> dict[str, object]:
    settings = {name: getattr(client, name) for name in _SETTINGS}
    return {
        "client_id": client.id,
        **settings,
        "public": client.is_public,
        "created_at": iso_time(client.created_at),
    }
