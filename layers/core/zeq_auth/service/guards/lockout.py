"""Locks after repeated failures.

No verdict on a secret leaves the server until a write to its counter has committed, on condition that
the counter is as it was read. So guesses that arrive together are still judged one after another.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from zeq_auth.service.context import Context
from zeq_auth.service.errors import Code, RefusedError
from zeq_auth.service.guards import limits
from zeq_auth.service.history import recording
from zeq_auth.store.records.accounts import Identity
from zeq_auth.store.records.sessions import Lock
from zeq_auth.store.table import Snapshot
from zeq_auth.store.writes import Add, Delete, Put, Write

_FREE_FAILURES = 4
_FIRST_LOCK_SECONDS = 60
_LONGEST_LOCK_SECONDS = 15 * 60
_FORGET_SECONDS = 24 * 3600


def lock_in(rows: Snapshot, subject: str) -> Lock:
    return rows[Lock.at(subject)] or Lock(subject=subject)


def is_locked(context: Context, lock: Lock) -> bool:
    return lock.until_ms > context.now_ms


def guard(
    context: Context,
    lock: Lock,
    is_right: Callable[[], bool],
    refusal: str,
    *on_failure: Write,
    code: Code = "INVALID_CREDENTIALS",
) -> None:
    """Judges one attempt. If it is right, the caller must delete the lock, or keep it, before answering."""
    if is_locked(context, lock):
        wait = max(1, math.ceil((lock.until_ms - context.now_ms) / 1000))
        raise RefusedError("ACCOUNT_LOCKED", "Locked after too many failed attempts.", wait)
    if is_right():
        return
    seconds, charged_to = _lock_seconds(lock.failures + 1), limits.charged_to(context)
    counted = replace(
        lock,
        failures=lock.failures + 1,
        until_ms=context.now_ms + seconds * 1000 if seconds else 0,
        expires=context.now + _FORGET_SECONDS,
        charged_to=charged_to,
        charges=(lock.charges if lock.charged_to == charged_to else 0) + bool(charged_to),
    )
    error = recording.refuse(context, RefusedError(code, refusal), Put(counted), *on_failure)
    context.metrics.extend(["FailedAttempts", "Lockouts"] if seconds else ["FailedAttempts"])
    raise error


def kept(lock: Lock) -> Write:
    """For an attempt that passed this lock and is then refused.

    That reveals as much as success, so it commits too. But only success clears a count: a lock can guard
    two secrets, and whoever has one must not be able to reset it between guesses at the other.
    """
    return Put(lock) if lock.rev else Delete(lock)


def failure_tally(context: Context, zid: str, identity: Identity | None) -> Add:
    """Counts a failure for the next chain row. A ZID with no account gets a write of the same kind."""
    if identity and identity.verifier:
        return Add(Identity.at(identity.owner), 1)
    return Add(Identity.decoy_at(zid), 1, context.now + _FORGET_SECONDS)


def _lock_seconds(failures: int) -> int:
    if failures <= _FREE_FAILURES:
        return 0
    return min(_FIRST_LOCK_SECONDS << min(failures - _FREE_FAILURES - 1, 10), _LONGEST_LOCK_SECONDS)
