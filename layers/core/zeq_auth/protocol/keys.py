"""API keys, publish keys and other random strings that the server hands out."""

import hashlib
import re
import secrets
import string

from zeq_auth.protocol.tokens import base64url

API_KEY_START = "zeq_ak_"
_ALPHABET = string.ascii_lowercase + string.digits
_API_KEY = re.compile(rf"({API_KEY_START}[a-z0-9]{{12}})[a-z0-9]{{32}}")
_PUBLISH_KEY = re.compile(r"zsm_pub_[A-Za-z0-9]{32}")


def _random(length: int) -> str:
    return "".join(secrets.choice(_ALPHABET) for _ in range(length))


def new_key_prefix() -> str:
    return API_KEY_START + _random(12)


def new_api_key(prefix: str) -> str:
    return prefix + _random(32)


def new_publish_key() -> str:
    return "zsm_pub_" + _random(32)


def new_invitation_code() -> str:
    return "zeq_inv_" + _random(32)


def new_session_id(zid: str, now_ms: int) -> str:
    """Sorts by age. Its end tells which account it was made for, as several in turn can have one `sub`."""
    start = f"{now_ms:012x}{secrets.token_hex(7)}"
    return start + fingerprint(zid + start)[:6]


def timed_id(at_ms: int, seed: str | None = None) -> str:
    """Sorts by age. With a seed it is always the same."""
    return f"{at_ms:012x}{fingerprint(seed)[:20] if seed else secrets.token_hex(10)}"


def time_of(any_id: str) -> int:
    """The milliseconds in a timed id, or in a session's."""
    return int(any_id[:12], 16)


def is_session_of(zid: str, session_id: str) -> bool:
    return session_id[26:] == fingerprint(zid + session_id[:26])[:6]


def key_prefix(api_key: str) -> str | None:
    match = _API_KEY.fullmatch(api_key)
    return match[1] if match else None


def is_publish_key(text: str) -> bool:
    return bool(_PUBLISH_KEY.fullmatch(text))


def fingerprint(random_secret: str) -> str:
    """It has no key and no stretching, so it hides only a secret of 128 random bits or more."""
    return hashlib.sha256(random_secret.encode(errors="surrogatepass")).hexdigest()


def pkce_challenge(verifier: str) -> str:
    """RFC 7636's S256."""
    return base64url(bytes.fromhex(fingerprint(verifier)))
