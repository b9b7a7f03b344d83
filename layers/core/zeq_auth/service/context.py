"""Everything outside a use case that it may touch."""

import functools
import random
import time
from collections.abc import Callable
from typing import NamedTuple, ParamSpec, TypeVar

from zeq_auth.protocol.origins import is_loopback
from zeq_auth.settings import Settings
from zeq_auth.store.errors import ConflictError, UnavailableError
from zeq_auth.store.keyring import Keyring
from zeq_auth.store.table import Table
from zeq_auth.store.writes import Add

P = ParamSpec("P")
T = TypeVar("T")

# Each round of a race has a winner, so this many requests for one account can all succeed.
_ATTEMPTS = 40


class Visitor(NamedTuple):
    """What comes with any request, whatever its route."""

    # Where they reached the service.
    origin: str
    address: str
    user_agent: str
    session_cookies: list[str]
    device_tokens: list[str]

    @property
    def on_loopback(self) -> bool:
        return is_loopback(self.origin.removeprefix("http://"))


class Attempt:
    """What is known so far of a sign-in, for the history's entry if it is refused."""

    def __init__(self) -> None:
        # Empty unless a sign-in is being tried, and has no entry yet.
        self.how: list[str] = []
        self.zid: str | None = None
        self.provider: str | None = None


class Context(NamedTuple):
    settings: Settings
    table: Table
    keys: Keyring
    clock_ns: Callable[[], int]
    visitor: Visitor
    # Names of the metrics that this request adds one to.
    metrics: list[str]
    # What it has taken from its address's allowance, if a right secret would give that back.
    charges: list[Add]
    attempt: Attempt

    @property
    def now(self) -> int:
        return self.clock_ns() // 10**9

    @property
    def now_ms(self) -> int:
        return self.clock_ns() // 10**6


def retry_conflicts(use_case: Callable[P, T]) -> Callable[P, T]:
    """Runs a use case again from its first read when another request wrote first."""

    @functools.wraps(use_case)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        for attempt in range(_ATTEMPTS):
            try:
                return use_case(*args, **kwargs)
            except ConflictError:
                time.sleep(random.uniform(0, min(0.01 * 2**attempt, 0.25)))  # noqa: S311 - jitter
        raise UnavailableError("too many conflicts")

    return run
