"""CloudFormation updates the functions in no order, so for a while two releases serve one table."""

import itertools
import random
import socket
from contextlib import contextmanager

import pytest

from samples.endpoint import aws_endpoint
from support import journeys
from support.api import NO_LIMITS, Api
from support.releases import RELEASED
from zeq_local.stack import Stack

pytestmark = pytest.mark.full


class Mixed:
    def __init__(self, stacks, turns):
        self._stacks, self._turns = stacks, turns

    def request(self, *arguments, **options):
        return self._stacks[next(self._turns)].request(*arguments, **options)

    def invoke(self, function, event):
        return self._stacks[next(self._turns)].invoke(function, event)


@contextmanager
def side_by_side(release, turns):
    with (
        Stack(NO_LIMITS) as today,
        socket.create_server(("127.0.0.1", 0)) as listener,
        aws_endpoint(today, [listener]),
        release.stack(None, {}, f"http://127.0.0.1:{listener.getsockname()[1]}") as old,
    ):
        yield Api(Mixed([old, today], turns))


def turns_of(order):
    """Between them, the two alternations give every request to each release, straight after the other."""
    if order == "shuffled":
        chance = random.Random(0)
        return (chance.randrange(2) for _ in itertools.count())
    return itertools.cycle({"old-first": [0, 1], "new-first": [1, 0]}[order])


@pytest.mark.parametrize("order", ["old-first", "new-first", "shuffled"])
@pytest.mark.parametrize(
    ("release", "journey"),
    [
        ("first", journeys.since_the_first_release),
        ("second", journeys.since_the_first_release),
        ("second", journeys.since_the_second_release),
    ],
)
def test_a_journey_succeeds_whichever_release_answers_each_request(clock, release, journey, order):
    with side_by_side(RELEASED[release], turns_of(order)) as api:
        journey(api.register())
