"""Lists that the service gives a page at a time."""

from collections.abc import Iterable, Iterator
from urllib.parse import urlencode

from zeq._errors import UnavailableError
from zeq._service import Call, Json, field


def pages(call: Call, path: str, **query: object) -> Iterator[Json]:
    """A page may be empty and yet have a next one."""
    followed = set()
    while True:
        given = urlencode({name: value for name, value in query.items() if value}, errors="replace")
        yield (page := call("GET", f"{path}?{given}" if given else path, None))
        if page.get("next") is None:
            return
        query["after"] = field(page, "next", str)
        # The directory stays where it is while it takes in older accounts.
        if query["after"] in followed and not page.get("indexing"):
            raise UnavailableError("The service's pages go round in a circle.")
        followed.add(query["after"])


def items(found: Iterable[Json], name: str, key: str) -> Iterator[Json]:
    """Each once: someone renamed meanwhile may be on two pages."""
    seen = set()
    for page in found:
        for one in field(page, name, list):
            if one[key] not in seen:
                seen.add(one[key])
                yield one


def grants_in(found: Iterable[Json]) -> list[Json]:
    """Newest first."""
    return sorted(items(found, "grants", "client_id"), key=lambda grant: grant["granted_at"], reverse=True)
