"""What our code adds to the AWS calls that it makes."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks import workload
from benchmarks.figures import Figure, ratio
from benchmarks.journey import Journey, application, requests_of
from benchmarks.lambdas import Lambdas, Sample, interleaved, median_ms
from benchmarks.receiver import receiver
from benchmarks.workload import Call, Person, cold_calls, post, repeatable, tapped_calls, trips
from zeq_local.stack import Stack

_MOST_TRIPS = {
    "salt": 2,
    "login": 3,
    "login through an alias": 4,
    "verify": 1,
    "authorizer, session": 1,
    "authorizer, API key": 1,
    "login with a wrong hash": 3,
    "login with an unknown ZID": 3,
}
# In the order of a journey's requests.
_MOST_OIDC_TRIPS = {
    "discovery": 0,
    "authorize": 1,
    "the page": 0,
    "consent": 1,
    "login": 3,
    "consent, allowed": 4,
    "token": 4,
    "JWKS": 1,
    "userinfo": 3,
    "authorize, signed in and allowed before": 4,
}
_PROFILE = {"email": "ann@example.com", "username": "ann", "groups": ["staff"]}
_PEOPLE = 20
_NOBODY, _WRONG = "ZEQ07000009974", "0" * 64
Act = Callable[[], object]


def round_trips(stack: Stack, _: Lambdas) -> Iterator[Figure]:
    person = Person(stack)
    post(stack, f"admin/accounts/{person.zid}", _PROFILE, workload.fresh_admin_token(stack))
    made = {name: cold_calls(stack, *request) for name, request in person.events.items()}
    made["login with a wrong hash"] = _refused(stack, person.zid)
    made["login with an unknown ZID"] = _refused(stack, _NOBODY)
    for name, calls in made.items():
        yield _trips(name, calls, _MOST_TRIPS[name])
    with receiver() as listening:
        client = application(stack, backchannel_logout_uri=listening.uri)
        Journey(stack, client).run(stack.invoke)  # makes the signing key
        journey = Journey(stack, client)
        requests = requests_of(stack, journey.run) + requests_of(stack, journey.come_back)
    for (name, most), (_function, calls) in zip(_MOST_OIDC_TRIPS.items(), requests, strict=True):
        yield _trips(f"OIDC {name}", calls, most)


def _trips(name: str, calls: list[Call], most: int) -> Figure:
    return Figure(f"DynamoDB round trips: {name}", len(trips(calls)), most, ", ".join(trips(calls)))


def _refused(stack: Stack, zid: str) -> list[Call]:
    return cold_calls(stack, "LoginFunction", workload.login(zid, _WRONG), 401)


def shared_rows(stack: Stack, _: Lambdas) -> Iterator[Figure]:
    strangers = (f"ZEQ07{number:09d}" for number in range(1, _PEOPLE + 1))
    with receiver() as listening:
        welcoming = application(stack, backchannel_logout_uri=listening.uri)
        closed = application(stack, allowed_groups=["others"])

        def guess(zid: str) -> Act:
            return partial(stack.invoke, "LoginFunction", workload.login(zid, _WRONG))

        # Each sets the scene for one person, and gives what they do.
        scenes: dict[str, Callable[[], Act]] = {
            "registration or login": lambda: lambda: stack.invoke(*Person(stack).events["login"]),
            "sign-in to one application": lambda: partial(Journey(stack, welcoming).run, stack.invoke),
            "refusal by one application": lambda: partial(Journey(stack, closed).ask_signed_in, stack.invoke),
            "wrong hash": lambda: guess(Person(stack).zid),
            "unknown ZID": lambda: guess(next(strangers)),
        }
        for name, scene in scenes.items():
            writers = Counter(partition for _turn in range(_PEOPLE) for partition in _written(scene()))
            ((busiest, most),) = writers.most_common(1)
            shared = sum(count == _PEOPLE for count in writers.values())
            detail = f"the busiest, {busiest}, by {most} of {_PEOPLE} people"
            yield Figure(f"Partitions written by every {name}", shared, 0, detail)


def _written(act: Act) -> set[str]:
    with tapped_calls(cold=False) as calls:
        act()
    steps = [call.parameters for call in calls if call.operation == "update_item"]
    steps += [
        step for call in calls for item in call.parameters.get("TransactItems", []) for step in item.values()
    ]
    partitions = {(step.get("Item") or step["Key"])["pk"]["S"] for step in steps}
    # Everyone here has one address, and each address has its own rate counters.
    return {each for each in partitions if workload.ADDRESS not in each}


def cold_starts(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    def first_request(function: str | None, event: Any) -> Sample:
        with lambdas.start(function) as invoke:
            return invoke(event)

    # The bare script overwrites its account with an old copy, so it has an account of its own.
    ours, theirs = Person(stack).events, Person(stack).events
    for name in ("salt", "login", "verify"):
        calls = repeatable(cold_calls(stack, *theirs[name]))
        samples = interleaved(
            partial(first_request, *ours[name]), partial(first_request, None, calls), rounds=61
        )
        yield ratio(f"Cold start: {name}", median_ms(samples[0]), median_ms(samples[1]), 1.2)


def warm_cpu(stack: Stack, lambdas: Lambdas) -> Iterator[Figure]:
    ours, theirs = Person(stack).events, Person(stack).events
    for name in ("salt", "login", "verify", "authorizer, session"):
        function, event = ours[name]
        calls = [call for call in repeatable(cold_calls(stack, *theirs[name])) if call.service == "dynamodb"]
        with lambdas.start(function) as handler, lambdas.start(None) as bare:
            samples = interleaved(partial(handler, event), partial(bare, calls), rounds=400)
        yield ratio(f"Warm CPU: {name}", median_ms(samples[0], "cpu"), median_ms(samples[1], "cpu"), 1.5)
