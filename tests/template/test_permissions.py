"""Nothing granted is unused. That nothing used is missing is checked after every test, in conftest.py."""

import re
from fnmatch import fnmatchcase
from unittest import mock

import pytest

from calls import CASES, SWITCHES
from contract.description import OPERATIONS
from support import iam
from support.aws import Call
from zeq_auth.store import aws
from zeq_auth.store.errors import ConflictError
from zeq_local.template import Template

FUNCTIONS = Template(SWITCHES).functions
_SWEEP = {"dynamodb:Query on Table", "dynamodb:BatchWriteItem on Table", "SESSION#*", "GRANT#*"}
# Roles change before code does, so a grant stays for one release after its last use.
FOR_THE_LAST_RELEASE = {
    # They erased an account's sessions and consents themselves.
    "DeleteAccountFunction": _SWEEP,
    "DeletePersonFunction": _SWEEP,
    # It noted the session's use before ending it.
    "EndSessionFunction": {"dynamodb:UpdateItem on Table", "SESSION#*"},
    "ConfirmEndSessionFunction": {"dynamodb:UpdateItem on Table", "SESSION#*"},
}
# Lambda reads the stream with the worker's role.
_STREAM = ("DescribeStream", "GetRecords", "GetShardIterator", "ListStreams")
OUTSIDE_OUR_CALLS = {"WorkerFunction": {f"dynamodb:{action} on Table's stream" for action in _STREAM}}
# In case SES compares the sender with its name.
OUTSIDE_OUR_CALLS["WorkerFunction"].add("*<auth@example.com>")
# In ReadSessions, the last two are only for Providers=true, and for sessions that an older release made.
# tests/api/providers and tests/upgrade use them.
READ_SESSIONS = ("ID#*", "SESSION#*", "FACTORS#*", "ROSTER#*", "PASSKEY#*")


def losing_once(call):
    """A first transaction that loses a race takes the request down its longest path."""
    lost = []

    def calling(service, operation, deadline, **parameters):
        if operation == "transact_write_items" and not lost:
            lost.append(operation)
            raise ConflictError(range(len(parameters["TransactItems"])))
        return call(service, operation, deadline, **parameters)

    return calling


@pytest.mark.full
@pytest.mark.usefixtures("quick_scrypt")
@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_action_secret_and_kind_of_row_that_is_granted_is_used(clock, deploy, aws_calls, function):
    routes = FUNCTIONS[function].route_keys
    targets = {function, *(name for name, operation in OPERATIONS.items() if operation.route in routes)}
    for name, case in CASES.items():
        if case.target in targets:
            send = case.sender(case.world(deploy, SessionIdleMinutes="1"))
            clock.shift(6)  # long enough for a session's use to be noted
            aws.forget()
            with mock.patch.object(aws, "call", losing_once(aws.call)):
                assert case.holds(send()), name
            clock.shift(-6)  # or a later call would straddle two of a rate limit's windows

    needs = [need for call in aws_calls if call.function == function for need in iam.needs(call)]
    unused = set()
    for statement in iam.statements(function, **SWITCHES):
        met = [need for need in needs if iam.allows(statement, need)]
        keys = {key for need in met for key in need.keys}
        unused |= {f"{a} on {statement.resource}" for a in set(statement.actions) - {n.action for n in met}}
        patterns = statement.keys[:-2] if statement.keys == READ_SESSIONS else statement.keys
        unused |= {p for p in patterns if not any(fnmatchcase(key, p) for key in keys)}
    advice = f"No call uses {sorted(unused)}. Add one to tests/calls/, or end the grant."
    assert unused - OUTSIDE_OUR_CALLS.get(function, set()) == FOR_THE_LAST_RELEASE.get(function, set()), (
        advice
    )


def test_a_call_outside_a_policy_is_caught(api):
    write = {"Key": {"pk": {"S": "ID#1"}}}
    assert iam.denials(Call("SaltFunction", "update_item", write)) == [
        "SaltFunction may not dynamodb:UpdateItem on Table ['ID#1']"
    ]
    assert iam.denials(
        Call("VerifyFunction", "get_secret_value", {"SecretId": api.stack.environment["ACCOUNT_KEY_ARN"]})
    )


def test_only_the_directory_may_scan():
    scanning = [
        name
        for name in Template({}).functions
        if any("dynamodb:Scan" in s.actions for s in iam.statements(name))
    ]
    assert scanning == ["ListPeopleFunction"]


def test_a_function_loads_nothing_at_start_up_that_its_role_cannot_use():
    for name, function in Template({}).functions.items():
        named = re.findall(r'"(TABLE|\w+_KEY|\w+_SECRET)"', function.source.read_text())
        granted = {statement.resource for statement in iam.statements(name)}
        assert {need.title().replace("_", "") for need in named} <= granted, name
