"""Suspending a person must cost the same however many sessions they have."""

import time
from collections.abc import Iterator
from functools import partial

from benchmarks import population, workload
from benchmarks.figures import Figure, difference
from benchmarks.journey import Client, Journey, application
from benchmarks.lambdas import Lambdas, interleaved, median_ms
from benchmarks.receiver import receiver
from benchmarks.workload import V3, Event, Person
from zeq_local.stack import Stack

_SESSIONS, _ROUNDS = 500, 61
_SUSPEND, _WORKER = "AdminAccountFunction", "WorkerFunction"
_NAME = f"No and {_SESSIONS} sessions, each in an application"


def suspension(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    with receiver() as listening:
        client = application(stack, backchannel_logout_uri=listening.uri)
        idle, busy = _without_sessions(stack), _with_sessions(stack, client)
        stack.invoke(_WORKER, {})  # does the jobs that setting the scene has left
        few, many = (workload.trips(workload.cold_calls(stack, _SUSPEND, each)) for each in (idle, busy))
        yield Figure(f"{_NAME}: round trips to suspend", len(many), len(few), ", ".join(many))
        with lambdas.start(_WORKER) as work:
            began = time.perf_counter()
            work({})
            seconds = time.perf_counter() - began
        # This also shows that the copied sessions are live ones.
        if listening.told != _SESSIONS:
            raise RuntimeError(f"The application got {listening.told} logout tokens")
        yield Figure(f"Sending those {_SESSIONS} logout tokens", seconds, None, "one after another", " s")
        # A person can be suspended once, so each sample has their own.
        sides = [
            [make(stack) for _ in range(_ROUNDS)]
            for make in (_without_sessions, partial(_with_sessions, client=client))
        ]
        with lambdas.start(_SUSPEND) as invoke:
            first, second = interleaved(
                lambda: invoke(sides[0].pop()), lambda: invoke(sides[1].pop()), rounds=_ROUNDS
            )
        yield difference(f"{_NAME}: suspension", median_ms(first), median_ms(second), 10)


def _without_sessions(stack: Stack) -> Event:
    person = Person(stack)
    workload.post(stack, "logout", {"all": True}, person.token)
    return _suspending(stack, person)


def _with_sessions(stack: Stack, client: Client) -> Event:
    journey = Journey(stack, client)
    journey.run(stack.invoke)
    population.copy_sitting(stack, journey.person.zid, _SESSIONS - 1)
    return _suspending(stack, journey.person)


def _suspending(stack: Stack, person: Person) -> Event:
    return workload.event(
        f"{V3}/admin/accounts/{person.zid}", {"suspended": True}, workload.admin_of(stack).token
    )
