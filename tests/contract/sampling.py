"""Makes each function's sample event from its working call. tools/samples/ runs this and reads the output."""

import json
import sys
from contextlib import redirect_stdout
from datetime import UTC, datetime
from unittest import mock

import time_machine

from calls import CASES, SWITCHES
from contract.description import OPERATIONS
from contract.world import World
from samples.seed import sample_stack
from support import aws
from support.api import HOST, NO_LIMITS, Api
from zeq_local.template import Template

# Sessions, codes and tokens issued then have not expired yet.
_FUTURE = datetime(2100, 1, 1, tzinfo=UTC)
FUNCTIONS = Template(SWITCHES).functions


def sample_case(function):
    """The working call of the function's first route, or its own if it has none."""
    names = {operation.route: name for name, operation in OPERATIONS.items()}
    return CASES[next((names[key] for key in FUNCTIONS[function].route_keys if key in names), function)]


def _event(world, case, number):
    send = case.sender(world)
    with mock.patch.object(world.api.stack, "invoke", return_value={"statusCode": 200}) as held_back:
        send()
    event = held_back.call_args.args[1]
    if "requestContext" in event:  # each from its own address, to stay under the rate limits
        event["requestContext"]["http"]["sourceIp"] = f"198.51.100.{number}"
        event["headers"]["x-forwarded-for"] = f"198.51.100.{number}"
        # Only a service on loopback calls a provider there, and the imitation's port will be someone else's.
        event["headers"]["host"] = event["requestContext"]["domainName"] = HOST
    return event


def _calls_out(item):
    """The worker's sample must not try the made-up address of a webhook or an application."""
    return item.get("kind") == {"S": "Message"} and json.loads(item["data"]["S"])["topic"] != "mail"


def recording():
    with sample_stack(NO_LIMITS | SWITCHES) as stack, time_machine.travel(_FUTURE, tick=False):
        world = World(Api(stack))
        events = {name: _event(world, sample_case(name), n) for n, name in enumerate(FUNCTIONS)}
        items = [item for item in aws.lasting_items(stack).values() if not _calls_out(item)]
        return {"parameters": SWITCHES, "events": events, "items": items}


if __name__ == "__main__":
    with redirect_stdout(None):  # the functions' log
        made = recording()
    json.dump(made, sys.stdout)
