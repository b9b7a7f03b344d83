"""Which address a request is charged to."""

import logging
import re
from functools import cache
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

_WITH_PORT = re.compile(r"\[(.+)\](?::[0-9]+)?|([0-9.]+):[0-9]+")


def source_address(source_ip: str, forwarded_for: str, trusted_proxies: tuple[str, ...]) -> str:
    proxies = _networks(trusted_proxies)
    address = _parse(source_ip)
    # From the right: each trusted proxy vouches for one hop, and the client wrote whatever is left.
    for hop in reversed(forwarded_for.split(",")):
        if address is None or not any(address in block for block in proxies):
            break
        earlier = _parse(hop)
        if earlier is None:
            break
        address = earlier
    if isinstance(address, IPv6Address):
        # One customer usually holds a whole /64.
        return str(IPv6Network((int(address), 64), strict=False))
    return str(address)


@cache
def _networks(blocks: tuple[str, ...]) -> list[IPv4Network | IPv6Network]:
    networks = []
    for block in blocks:
        try:
            networks.append(ip_network(block, strict=False))
        except ValueError:
            # A slip in one parameter must not stop every login.
            logging.getLogger(__name__).warning("TrustedProxies: ignoring %s, which is no CIDR block", block)
    return networks


def _parse(text: str) -> IPv4Address | IPv6Address | None:
    # Some proxies add the port: 203.0.113.7:51000, or [2001:db8::7]:51000.
    found = _WITH_PORT.fullmatch(text := text.strip().strip('"'))
    try:
        address = ip_address(found[1] or found[2] if found else text)
    except ValueError:
        return None
    return address.ipv4_mapped or address if isinstance(address, IPv6Address) else address
