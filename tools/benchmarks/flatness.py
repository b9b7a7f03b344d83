"""Times that must not depend on the size of the table, the length of a history, or whether a ZID exists."""

import json
import os
import random
from collections.abc import Callable, Iterator
from functools import partial
from unittest import mock

from benchmarks import population, prices, workload
from benchmarks.figures import Figure, difference
from benchmarks.lambdas import Invoke, Lambdas, Sample, interleaved, median_ms
from benchmarks.workload import Event, Person
from zeq_local.stack import Stack

_random = random.Random(1287)  # noqa: S311 - picks accounts


def _walk(invoke: Invoke, make: Callable[[str], Event], zids: list[str]) -> Callable[[], Sample]:
    """Each call uses another ZID, so that none is locked or has a history."""
    unused = _random.sample(zids, len(zids))
    return lambda: invoke(make(unused.pop()))


def _medians(first: Callable[[], Sample], second: Callable[[], Sample], rounds: int) -> tuple[float, float]:
    samples = interleaved(first, second, rounds=rounds)
    return median_ms(samples[0]), median_ms(samples[1])


def table_size(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    small, large = population.populate(stack, "small", 10_000), population.populate(stack, "large", 100_000)
    routes: dict[str, Callable[[str], Event]] = {
        "Salt": workload.salt,
        "Login": partial(workload.login, candidate=population.HASH),
    }
    for name, make in routes.items():
        start = partial(lambdas.start, f"{name}Function")
        with start(TABLE_NAME="small") as on_small, start(TABLE_NAME="large") as on_large:
            times = _medians(_walk(on_small, make, small), _walk(on_large, make, large), 500)
        yield difference(f"10,000 and 100,000 accounts: {name.lower()}", *times, 10)
    population.populate(stack, "used", 10_000, history=5)
    yield from _directory(stack, lambdas)


def _directory(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    start, token = partial(lambdas.start, "ListPeopleFunction"), workload.admin_of(stack).token
    page = workload.event(f"{workload.V3}/admin/accounts", token=token)
    search = workload.event(f"{workload.V3}/admin/accounts?q=nobody", token=token)
    exact = workload.event(f"{workload.V3}/admin/accounts?q=ZEQ07000009973", token=token)
    with (
        start(TABLE_NAME="small") as small,
        start(TABLE_NAME="large") as large,
        start(TABLE_NAME="used") as used,
    ):
        for name, other, event, found in [
            ("10,000 and 100,000 accounts: a page of the directory", large, page, 50),
            ("10,000 and 100,000 accounts: a search that finds nobody", large, search, 0),
            ("10,000 and 100,000 accounts: a search for a ZID", large, exact, 1),
            ("No and 100,000 chain rows and sessions: a page of the directory", used, page, 50),
        ]:
            if len(json.loads(other(event).answer["body"])["accounts"]) != found:
                raise RuntimeError(f"{name}: the answer does not hold {found} accounts")
            yield difference(name, *_medians(partial(small, event), partial(other, event), 100), 10)


def history(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    (function, short), (_, long) = Person(stack).events["login"], Person(stack).events["login"]
    with lambdas.start(function) as invoke:
        for event in [short] * 100 + [long] * 1000:
            invoke(event)
        times = _medians(partial(invoke, short), partial(invoke, long), 100)
    yield difference("100 and 1,000 earlier logins: login", *times, 10)


def history_pages(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    function, client_id, tables = "ListSignInsFunction", "c" * 32, {"short": 2_000, "long": 20_000}
    for table, size in tables.items():
        zids = population.populate(stack, table, 20)
        population.add_history(table, zids, client_id, size)
    filters = {
        "everyone's": "",
        "a person's": f"zid={zids[0]}",
        "an application's": f"client_id={client_id}",
        "refusals": "outcome=refused",
    }
    start = partial(lambdas.start, function)
    with start(TABLE_NAME="short") as short, start(TABLE_NAME="long") as long:
        for whose, query in filters.items():
            name = f"2,000 and 20,000 entries of history: a page, {whose}"
            event = workload.event(
                f"{workload.V3}/admin/sign-ins?{query}", token=workload.admin_of(stack).token
            )
            if {len(json.loads(side(event).answer["body"])["sign_ins"]) for side in (short, long)} != {50}:
                raise RuntimeError(f"{name}: a page is not full")
            few, many = (_work(stack, function, event, table) for table in tables)
            for what in few:
                yield Figure(f"{name}: {what}", many[what], few[what], "at most as many as in the shorter")
            yield difference(name, *_medians(partial(short, event), partial(long, event), 100), 10)


def _work(stack: Stack, function: str, event: Event, table: str) -> dict[str, int]:
    with mock.patch.dict(os.environ, TABLE_NAME=table):
        calls = workload.cold_calls(stack, function, event)
    return {"round trips": len(workload.trips(calls)), "read units": prices.table_usage(calls)["read units"]}


def unknown_zids(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    known = population.populate(stack, "known", 2_000)
    unknown = [f"ZEQ07{int(zid[5:]) + 1:09d}" for zid in known]
    routes: list[tuple[str, Callable[[str], Event], int, int]] = [
        ("Salt", workload.salt, 200, 1000),
        ("Login", partial(workload.login, candidate="0" * 64), 401, 1000),
        ("Reissue", workload.wrong_reissue, 401, 300),
    ]
    for name, make, status, rounds in routes:
        with lambdas.start(f"{name}Function", status, TABLE_NAME="known") as invoke:
            times = _medians(_walk(invoke, make, known), _walk(invoke, make, unknown), rounds)
        yield difference(f"Known and unknown ZIDs: {name.lower()}", *times, 5)
