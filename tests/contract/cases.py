"""How tests/calls/ states a path through a function. docs/contributors/development.md has an example."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from contract.description import OPERATIONS
from contract.world import World
from support.api import NO_LIMITS, Reply
from zeq_auth.store.errors import UnavailableError
from zeq_local import gateway

CASES = {}


@dataclass(frozen=True)
class Case:
    target: str  # an operationId, or the logical id of a function that has no operation
    prepare: Callable
    status: int = 200
    sign: str = ""
    apart: tuple = ()
    parameters: tuple = ()
    swept: bool = True

    def world(self, deploy, **parameters):
        return World(deploy(**NO_LIMITS | dict(self.parameters) | parameters))

    def sender(self, world):
        """Sets the scene, and gives a function that sends the request."""
        call = self.prepare(world)
        return lambda: self.send(world, call)

    def send(self, world, call):
        if self.target in OPERATIONS:
            return world.send(OPERATIONS[self.target], call)
        try:
            return self.reply_of(world.api.stack.invoke(self.target, call))
        except UnavailableError:  # whatever invoked the function fails, or tries again
            return Reply(gateway.Reply(503, [("retry-after", "1")], b""))

    def reply_of(self, result):
        """What the function returned, as an answer."""
        if self.target not in OPERATIONS:
            result = {"statusCode": 200, "body": json.dumps(result)}
        return Reply(gateway.to_reply(result))

    def holds(self, reply):
        sign = f'"{self.sign}"' if self.sign and self.status >= 400 else self.sign
        return reply.status == self.status and sign in reply.headers.get("location", reply.body.decode())


def case(name, prepare, outcome=None, apart=(), swept=True, **parameters):
    """`name` is the target for its working call, and "target: how it differs" for each later one.

    prepare     Sets the scene in a World. Gives the Call, or the event of a function with no operation.
    outcome     A status, or a status and an error's code or some text of the answer or its Location.
    apart       Kinds of row that are written apart from the request's transaction, by design.
    swept       False spares it the slow fault test, where another route takes the same path.
    parameters  The template parameters that it needs.

    A later case starts from the outcome, `apart` and parameters of the working call.
    """
    target = name.partition(":")[0]
    assert name not in CASES, f"Two calls are named {name!r}."
    assert name == target or target in CASES, f"Put the working call of {target} before {name!r}."
    first = CASES.get(target, Case(target, prepare))
    status, sign = (outcome, "") if isinstance(outcome, int) else outcome or (first.status, first.sign)
    apart, parameters = (*first.apart, *apart), (*first.parameters, *parameters.items())
    CASES[name] = Case(target, prepare, status, sign, apart, parameters, swept)


def vary(name, fields, outcome=None, **options):
    """The working call with other fields in its body: a dict, or a function of the World that gives one."""

    def prepare(world):
        call = working(name.partition(":")[0], world)
        return call.having(**fields(world) if callable(fields) else fields)

    case(name, prepare, outcome, **options)


def working(target, world):
    return CASES[target].prepare(world)
