"""The list price of a million sign-ins, of what runs on a schedule, and of a whole month."""

import contextlib
from collections import Counter
from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks import prices, workload
from benchmarks.figures import Figure
from benchmarks.journey import Client, Journey, application, requests_of
from benchmarks.lambdas import Lambdas
from benchmarks.receiver import receiver
from benchmarks.workload import Call, Person, cold_calls
from zeq_local.stack import Stack
from zeq_local.template import read_template

# What cannot be measured here. docs/operators/benchmarks.md gives these with the figures.
_SIGN_INS_A_MONTH = 10
# A chain's rows are kept for good, so this is the table after a year.
_MONTHS_KEPT = {"ChainEntry": 12, "Stay": 12, "SignIn": 1}
_OTHER_BYTES_A_PERSON = 10_000
_LOG_BYTES_A_REQUEST = 1000
# The passkey challenge, and three of the page's five files: a browser keeps them for a year.
_MORE_REQUESTS_A_SIGN_IN = 4
_COLD_STARTS_A_DAY = 12
_METRICS = 7
_MINUTES_A_MONTH = 730 * 60
_FIVE_MINUTES_A_MONTH = _MINUTES_A_MONTH // 5
_COLD_STARTS_A_MONTH = _COLD_STARTS_A_DAY * 730 / 24
_COGNITO_FREE_USERS, _COGNITO_EACH = 10_000, 0.015


def cost(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    events, gb_seconds = Person(stack).events, 0.0
    units: Counter[str] = Counter()
    for function, event in (events["salt"], events["login"]):
        units += prices.table_usage(cold_calls(stack, function, event))
        with lambdas.start(function) as invoke:
            gb_seconds += median(
                prices.gb_seconds(lambdas.build, function, invoke(event)) for _ in range(100)
            )
    each = prices.dollars({"gateway requests": 2, "Lambda requests": 2, "GB-seconds": gb_seconds, **units})
    detail = f"each: 2 requests, {units['write units']} write units, {units['read units']} read units"
    yield Figure("A million sign-ins", each * 10**6, 12, f"{detail}, {gb_seconds:.4f} GB-s", " USD")


def bill(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    with receiver() as listening:
        client = application(stack, backchannel_logout_uri=listening.uri)
        calls, requests, gb_seconds, start_up = _one_journey(stack, lambdas, client)
        sweeping = _sweeping(stack, lambdas)
    units = prices.table_usage(calls)
    added = {kind: prices.added_bytes(calls, kind) for kind in _MONTHS_KEPT}
    detail = f"{units['read units']} read units; bytes added: {added}"
    yield Figure("Write units of one OIDC sign-in", units["write units"], None, detail)
    secret_reads = sum(call.service == "secretsmanager" for call in calls)
    warming = _warming(start_up)
    yield Figure("Keeping functions warm, a month", prices.dollars(warming), 0.25, _itemised(warming), " USD")
    yield Figure("Sweeping the outbox, a month", prices.dollars(sweeping), None, _itemised(sweeping), " USD")
    kinds = Counter(resource["Type"] for resource in read_template()["Resources"].values())
    for people in (100, 10_000, 100_000):
        sign_ins = people * _SIGN_INS_A_MONTH
        served = sign_ins * (requests + _MORE_REQUESTS_A_SIGN_IN)
        stored = people * _OTHER_BYTES_A_PERSON
        stored += sign_ins * sum(months * added[kind] for kind, months in _MONTHS_KEPT.items())
        usage: prices.Usage = {
            "gateway requests": served,
            "Lambda requests": served,
            "GB-seconds": gb_seconds * served / requests,
            **{name: each * sign_ins for name, each in units.items()},
            "secret reads": secret_reads * min(sign_ins, _FIVE_MINUTES_A_MONTH),
            "GB of logs": served * _LOG_BYTES_A_REQUEST / 1e9,
            "GB of table": stored / 1e9,
            "secrets": len(stack.template.secrets),
            "alarms": kinds["AWS::CloudWatch::Alarm"],
            "metrics": _METRICS,
        }
        usage = {
            name: amount + warming.get(name, 0) + sweeping.get(name, 0) for name, amount in usage.items()
        }
        cognito = max(0, people - _COGNITO_FREE_USERS) * _COGNITO_EACH
        detail = f"Cognito Essentials: {cognito:,.0f} USD. Ours: {_itemised(usage)}"
        yield Figure(f"A month for {people:,} people", prices.dollars(usage), None, detail, " USD")


def _one_journey(stack: Stack, lambdas: Lambdas, client: Client) -> tuple[list[Call], int, float, float]:
    """Its AWS calls, requests and warm GB-seconds, and the GB-seconds of its functions' slowest start-up."""
    # The first makes the signing key, and DynamoDB Local is slow until Java has warmed up.
    for _ in range(50):
        Journey(stack, client).run(stack.invoke)
    requests, start_ups = requests_of(stack, Journey(stack, client).run), []
    totals: list[float] = []
    with contextlib.ExitStack() as opened:
        running = {each: opened.enter_context(lambdas.start(each, None)) for each in dict(requests)}

        def measured(function: str, event: Any) -> Any:
            sample = running[function](event)
            totals[-1] += prices.gb_seconds(lambdas.build, function, sample)
            start_ups.append(sample.start_up * lambdas.build.megabytes(function) / 1024)
            return sample.answer

        for _ in range(11):
            totals.append(0.0)
            Journey(stack, client).run(measured)
    return [call for _, made in requests for call in made], len(requests), median(totals), max(start_ups)


def _warming(start_up_gb_seconds: float) -> prices.Usage:
    functions = len(workload.scheduled_functions())
    pings = functions * _FIVE_MINUTES_A_MONTH
    # A ping returns at once. It is counted as 3 ms at the largest size.
    gb_seconds = pings * 0.003 * 1769 / 1024 + functions * _COLD_STARTS_A_MONTH * start_up_gb_seconds
    return {
        "Lambda requests": pings,
        "GB-seconds": gb_seconds,
        "GB of logs": pings * _LOG_BYTES_A_REQUEST / 1e9,
    }


def _sweeping(stack: Stack, lambdas: Lambdas) -> prices.Usage:
    """The worker runs each minute, and finds the outbox empty."""
    worker = "WorkerFunction"
    stack.invoke(worker, {})  # does the jobs that setting the scene has left
    with workload.tapped_calls(cold=True) as calls:
        stack.invoke(worker, {})
    if not {call.operation for call in calls} <= {"query", "batch_get_item"}:
        raise RuntimeError("The worker was not idle")
    with lambdas.start(worker) as invoke:
        samples = [invoke({}) for _ in range(100)]
    each = median(prices.gb_seconds(lambdas.build, worker, sample) for sample in samples)
    start_up = samples[0].start_up * lambdas.build.megabytes(worker) / 1024
    return {
        "Lambda requests": _MINUTES_A_MONTH,
        "GB-seconds": each * _MINUTES_A_MONTH + start_up * _COLD_STARTS_A_MONTH,
        "read units": prices.table_usage(calls)["read units"] * _MINUTES_A_MONTH,
        "GB of logs": _MINUTES_A_MONTH * _LOG_BYTES_A_REQUEST / 1e9,
    }


def _itemised(usage: prices.Usage) -> str:
    return ", ".join(f"{name} {prices.dollars({name: amount}):.2f}" for name, amount in usage.items())
