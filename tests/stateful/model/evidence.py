"""What a session or a token family has shown, and the most and the least that it may claim for that."""

from functools import cache
from typing import NamedTuple

# A source is this, a passkey ("key3") or an authenticator app ("app4"). No name is used twice.
CREDENTIAL = "credential"
_METHODS = {CREDENTIAL: "pwd", "key": "pop", "app": "otp"}


def methods(sources):
    return {_METHODS[source.rstrip("0123456789")] for source in sources}


def factors(sources):
    return _factors(*sources)


@cache  # the planner asks very often
def _factors(*sources):
    shown = methods(sources)
    return 2 if "pop" in shown else len(shown)


class Evidence(NamedTuple):
    """`sure` and `shown` differ where the service is free to forget a confirmation."""

    # The sources that the service must count.
    sure: frozenset
    # Those that it may count, and when each was last shown.
    shown: dict
    # When the sign-in began. A confirmation need not make it any newer.
    since: int

    @classmethod
    def of(cls, sources, now):
        return cls(frozenset(sources), dict.fromkeys(sources, now), now)

    def counting(self, sources, now):
        return self.showing(sources, now)._replace(sure=self.sure.union(sources))

    def showing(self, sources, now):
        return self._replace(shown=self.shown | dict.fromkeys(sources, now))

    def only(self, sources):
        shown = {name: at for name, at in self.shown.items() if name in sources}
        return Evidence(self.sure.intersection(sources), shown, self.since)

    def latest(self, claimed_factors):
        """A claim of two factors is no newer than the second one."""
        return max(at for name, at in self.shown.items() if claimed_factors < 2 or name != CREDENTIAL)
