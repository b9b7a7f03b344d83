"""What every way gives: evidence, and the writes without which it does not count."""

from typing import NamedTuple

from zeq_auth.service.context import Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.guards import lockout
from zeq_auth.service.history import recording
from zeq_auth.store.records.factors import Factors, SpentChallenge
from zeq_auth.store.records.sessions import Evidence, Lock, Way
from zeq_auth.store.writes import Delete, Put, Write


class Proof(NamedTuple):
    evidence: list[Evidence]
    # Those that it passed.
    locks: list[Lock]
    # As they stand with this code or signature spent.
    factors: Factors | None = None
    challenges: tuple[SpentChallenge, ...] = ()

    @property
    def writes(self) -> list[Write]:
        spent = [Put(record) for record in (self.factors, *self.challenges) if record]
        return [*map(Delete, self.locks), *spent]

    def after(self, first: "Proof") -> "Proof":
        return Proof(
            first.evidence + self.evidence,
            first.locks + self.locks,
            self.factors,
            first.challenges + self.challenges,
        )

    def refuse(self, context: Context, error: RefusedError, *writes: Write) -> RefusedError:
        """Leaves the factor unspent, so that the person can try again with it."""
        return (
            recording.refuse(context, error, *map(lockout.kept, self.locks), *writes) if self.locks else error
        )


def shown(context: Context, way: Way, source: str | None = None) -> Evidence:
    return Evidence(way=way, source=source, at_ms=context.now_ms)
