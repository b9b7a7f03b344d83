"""Entries of the sign-in history. Each rides in the sign-in's own transaction, if it has one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from zeq_auth.protocol.keys import timed_id
from zeq_auth.service.context import Attempt, Context
from zeq_auth.service.errors import RefusedError
from zeq_auth.store.records.history import EVERYONE, SignIn
from zeq_auth.store.writes import Overwrite, Write

# No refusal, but the usual middle of a sign-in with a second factor.
INTERRUPTED = "SECOND_FACTOR_REQUIRED"


def entry(
    context: Context,
    zid: str | None,
    how: list[str],
    provider: str | None = None,
    reason: str | None = None,
    client_id: str | None = None,
) -> list[Write]:
    if not (days := context.settings.history_days):
        return []
    made = SignIn(
        id=timed_id(context.now_ms),
        expires=context.now + days * 24 * 3600,
        listing=EVERYONE,
        zid=zid,
        outcome="signed_in" if reason is None else "interrupted" if reason == INTERRUPTED else "refused",
        reason=reason,
        how=list(dict.fromkeys(how)),
        provider=provider,
        client_id=client_id,
        address=context.visitor.address,
        user_agent=context.visitor.user_agent,
    )
    return [Overwrite(replace(made, listing=each)) for each in made.listings]


@contextmanager
def trying(context: Context, *how: str) -> Iterator[Attempt]:
    """Any refusal within gets one entry. It is nobody's until the attempt's `zid` is set.

    Set only a live account's. A wrong Simple password derives a ZID, against which guesses could be tested.
    """
    attempt = context.attempt
    attempt.how, attempt.zid, attempt.provider = list(how), None, None
    try:
        yield attempt
    except RefusedError as error:
        raise refuse(context, error) from None


def note_way(context: Context, way: str) -> None:
    if context.attempt.how:
        context.attempt.how.append(way)


def refuse(context: Context, error: RefusedError, *writes: Write) -> RefusedError:
    """Commits the writes, with an entry if a sign-in is being tried."""
    attempt = context.attempt
    entered = entry(context, attempt.zid, attempt.how, attempt.provider, error.code) if attempt.how else []
    if writes or entered:
        context.table.commit(*writes, *entered)
    attempt.how = []
    return error
