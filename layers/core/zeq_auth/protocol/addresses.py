"""Where the service may send a request. Whoever chooses a URL must not reach what only we can."""

from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import quote, urlencode, urlsplit

from zeq_auth.protocol.origins import is_loopback

_MOST_CHARACTERS = 2048
_GLOBAL_UNICAST = ip_network("2000::/3")
# Tunnels, which can lead to any IPv4 address, and blocks that older Pythons take for global.
_SPECIAL = [
    ip_network(each) for each in ("2001::/23", "2002::/16", "3fff::/20", "192.0.0.0/24", "192.88.99.0/24")
]


def may_connect(address: str, loopback: bool) -> bool:
    """`loopback` is whether the service itself is on it."""
    found: IPv4Address | IPv6Address = ip_address(address)
    if found.is_loopback and not getattr(found, "ipv4_mapped", None):
        return loopback
    if found.version == 6 and found not in _GLOBAL_UNICAST:
        return False
    return found.is_global and not (found.is_multicast or any(found in block for block in _SPECIAL))


def check_url(url: str, loopback: bool) -> None:
    """Raises ValueError with the rest of a sentence. What a name leads to is judged when it is called."""
    try:
        parts = urlsplit(url)
        is_whole = parts.hostname and parts.port != 0 and "@" not in parts.netloc and "#" not in url
    except ValueError:
        is_whole = False
    if not (is_whole and len(url) <= _MOST_CHARACTERS and all("!" <= each <= "~" for each in url)):
        raise ValueError("must be a whole https:// address, in ASCII with no user name or fragment.")
    if is_loopback(parts.netloc) and not loopback:
        raise ValueError("may be on this machine only when the service is.")
    if parts.scheme != "https" and not (parts.scheme == "http" and is_loopback(parts.netloc)):
        raise ValueError("must start with https://.")


def check_receiver(url: str, loopback: bool) -> None:
    """As check_url, for one that is first called days later: a number can be judged at once."""
    check_url(url, loopback)
    try:
        is_public = may_connect(urlsplit(url).hostname or "", loopback)
    except ValueError:
        return
    if not is_public:
        raise ValueError("is a private or special address, which this service never calls.")


def with_query(uri: str, parameters: dict[str, str]) -> str:
    """Leaves the URI's own query exactly as it was registered."""
    query = urlencode(parameters, quote_via=quote)
    return f"{uri}{'&' if '?' in uri else '?'}{query}" if query else uri
