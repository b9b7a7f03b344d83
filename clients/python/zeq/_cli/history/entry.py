"""One sign-in, in lines that fit 80 columns."""

import re

from zeq._cli.terminal.output import folded
from zeq._service import Json

HEADER = "TIME (UTC)           SIGN-IN"
_MARGIN = HEADER.index("SIGN-IN")
# In order, since browsers also claim the names that follow their own.
_BROWSERS = {
    "Edge": r"Edg\w*/",
    "Opera": "OPR/",
    "Firefox": "Firefox|FxiOS",
    "Chrome": "Chrom|CriOS",
    "Safari": "Safari",
}
_SYSTEMS = {
    "Android": "Android",
    "iOS": "iPhone|iPad",
    "Windows": "Windows",
    "macOS": "Mac OS",
    "ChromeOS": "CrOS",
    "Linux": "Linux",
}
_REASONS = {
    "INVALID_CREDENTIALS": "wrong credential",
    "INVALID_OTP": "wrong or used code",
    "ACCOUNT_LOCKED": "locked after too many wrong tries",
    "SECOND_FACTOR_REQUIRED": "a second step was asked for",
    "NOT_IN_GROUPS": "in none of the application's groups",
    "V1_ACCOUNT": "a v1 account has no second factor",
}


def entry_lines(entry: Json, own: bool) -> list[str]:
    reason = entry["reason"] and _REASONS.get(entry["reason"], entry["reason"].lower().replace("_", " "))
    outcome = entry["outcome"].replace("_", " ").capitalize() + (f": {reason}" if reason else "")
    who = f"{entry['display_name']} ({entry['zid']})" if entry["zid"] else "No known account"
    application = entry["client_id"] and f"to {entry['client_name'] or 'a deleted application'}"
    ways = [
        f"provider {entry['provider']}" if way == "provider" and entry["provider"] else way
        for way in entry["how"]
    ]
    source = [
        f"by {' and '.join(ways)}" if ways else "",
        entry["address"] and f"from {entry['address']}",
        _device(entry["user_agent"] or ""),
    ]
    told = [" ".join(filter(None, ["" if own else who, application])), ", ".join(filter(None, source))]
    first, *rest = (line for text in [outcome, *told] for line in folded(text, _MARGIN))
    return [entry["at"][:19].replace("T", " ").ljust(_MARGIN) + first.lstrip(), *rest]


def _device(user_agent: str) -> str:
    """Whoever tries a ZID writes this text, so no more than a program's name is repeated."""
    browser, system = (
        next((name for name, sign in names.items() if re.search(sign, user_agent)), None)
        for names in (_BROWSERS, _SYSTEMS)
    )
    if browser:
        return f"{browser} on {system}" if system else browser
    program = re.match(r"\w[\w./-]{0,29}", user_agent, re.ASCII)
    return program[0] if program else "unknown device"
