"""A *sitting* is one account's sessions that replaced one another in one browser. A `sid` starts with it.

Its token families cannot be found from it, so ending it leaves a mark that each of them looks for.
"""

from typing import NamedTuple

from zeq_auth.service.context import Context
from zeq_auth.service.sessions.checking import newest_sessions
from zeq_auth.store.records.oidc import Ended, Family
from zeq_auth.store.records.sessions import Session
from zeq_auth.store.rows import Key

# A browser has one. A transaction must have room for a mark and a removal for each.
_MOST_SESSIONS = 40


class Sitting(NamedTuple):
    """As a cookie or an ID token names it."""

    zid: str
    # None for an older release's ID token, which tells only when its session started.
    id: str | None
    # Unix seconds.
    started_at: int
    issued_at: int
    session_id: str | None = None

    def is_of(self, zid: str, sitting_id: str | None, started_at: int) -> bool:
        return self.zid == zid and (self.id == sitting_id if self.id else self.started_at == started_at)

    @property
    def name(self) -> str:
        return self.id or _hinted(self.zid, self.started_at)


def marks_for(family: Family) -> list[Key[Ended]]:
    own = family.sitting_id or Ended.unnamed(family.zid, family.auth_time)
    return [Ended.at(own), Ended.at(_hinted(family.zid, family.auth_time))]


def _hinted(zid: str, started_at: int) -> str:
    """Not `Ended.unnamed`, which every sign-out marks: another browser may have the same second."""
    return f"{zid}@{started_at}@hint"


def sessions_of(context: Context, sitting: Sitting) -> list[Session]:
    newest = newest_sessions(context, sitting.zid)
    found = [each for each in newest if sitting.is_of(each.zid, each.sitting_id, each.started_ms // 1000)]
    return found[:_MOST_SESSIONS]


def was_ended(context: Context, sitting: Sitting) -> bool:
    """Since the token that names it was issued. That token may not end it again."""
    mark = context.table.get(Ended.at(sitting.name))
    return mark is not None and mark.ended_ms // 1000 > sitting.issued_at
