"""Fixtures that run the handlers in several processes at once, on DynamoDB Local: moto is not atomic."""

import multiprocessing
import os
from types import SimpleNamespace
from unittest import mock

import pytest

from resilience.races import racers
from standins.dynamodb_local import dynamodb_local
from support import aws, workers
from support.api import MAIL, NO_LIMITS, Api, Reply
from zeq_auth.store import aws as clients
from zeq_local.stack import Stack

PROCESSES = 4


@pytest.fixture(scope="session")
def dynamodb_url():
    with dynamodb_local() as url:
        with Stack(dynamodb_url=url):  # makes the table
            pass
        yield url


@pytest.fixture(scope="session")
def pool(dynamodb_url):
    context = multiprocessing.get_context("spawn")
    with context.Pool(PROCESSES, workers.start, (dynamodb_url, context.Barrier(PROCESSES))) as pool:
        yield pool


@pytest.fixture
def patient(monkeypatch):
    """A race is judged by its outcome, not by how fast a busy machine runs it."""
    for name in ("_CONNECT_SECONDS", "_READ_SECONDS"):
        monkeypatch.setattr(clients, name, 60)


@pytest.fixture
def parameters():
    return NO_LIMITS


@pytest.fixture
def api(dynamodb_url, parameters):
    with Stack(parameters | MAIL | {"Succession": "true"}, dynamodb_url=dynamodb_url) as stack:
        aws.empty_table(stack)
        yield Api(stack)


@pytest.fixture
def race(api, pool):
    """Takes functions that each send one request, and sends those requests together from the workers."""

    def run(senders):
        requests = []

        def capture(*args, **kwargs):
            requests.append((args, kwargs))
            return SimpleNamespace(status=0, body=b"", headers=[])

        with mock.patch.object(api.stack, "request", capture):
            for send in senders:
                send()
        settings = {name: os.environ[name] for name in racers.SETTINGS}
        work = [(settings, requests[start::PROCESSES]) for start in range(PROCESSES)]
        shares = pool.starmap(racers.send_together, work, 1)
        return [Reply(shares[index % PROCESSES][index // PROCESSES]) for index in range(len(requests))]

    return run
