"""Every kind of AWS failure, at every AWS call of every route, beneath boto3's own retries."""

import json
from collections import Counter
from itertools import product

import pytest
from botocore.exceptions import ConnectTimeoutError, ReadTimeoutError

from calls import CASES
from contract.description import OPERATIONS
from resilience.rig import Rig
from support import aws
from support.api import new_credential, zid_of
from zeq_auth.service.accounts import count
from zeq_auth.store import aws as clients
from zeq_local.aws.wire import Answer, failure

pytestmark = pytest.mark.usefixtures("quick_scrypt", "clock")


def _cancelled(call, code):
    reasons = [{"Code": "None"} for _ in call.parameters["TransactItems"][1:]] + [{"Code": code}]
    return Answer(
        400, json.dumps({"__type": "TransactionCanceledException", "CancellationReasons": reasons}).encode()
    )


def throttling(call, answer):
    return failure("ThrottlingException", "Slow down.")


def partial_throttling(call, answer):
    """DynamoDB throttles part of a batch or transaction without failing the call in the usual way."""
    if call.operation == "TransactWriteItems":
        return _cancelled(call, "ThrottlingError")
    left_over = dict.fromkeys(["UnprocessedKeys", "UnprocessedItems"], call.parameters["RequestItems"])
    return Answer(200, json.dumps({"Responses": {}} | left_over).encode())


def conflict(call, answer):
    if call.operation == "TransactWriteItems":
        return _cancelled(call, "TransactionConflict")
    return failure("TransactionConflictException", "A transaction holds the item.")


def timeout(call, answer):
    raise ConnectTimeoutError(endpoint_url="stand-in")


def lost_reply(call, answer):
    answer(call)
    raise ReadTimeoutError(endpoint_url="stand-in")


def faults_of(operation):
    batched = operation in ("TransactWriteItems", "BatchGetItem", "BatchWriteItem")
    contended = operation in ("TransactWriteItems", "UpdateItem")
    return [throttling, timeout, lost_reply] + [partial_throttling] * batched + [conflict] * contended


@pytest.mark.full
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case.swept])
def test_the_answer_is_right_or_503_the_write_is_whole_or_absent_and_a_retry_recovers(
    deploy, monkeypatch, name
):
    monkeypatch.setattr(count, "USER_COUNT_SHARDS", count.USER_COUNT_SHARDS[:1])
    case = CASES[name]
    world, status, apart = case.world(deploy), case.status, case.apart
    send = case.sender(world)
    rig = Rig(world.api.stack, monkeypatch)
    assert case.holds(send())
    operations, whole, repeated = list(rig.operations), rig.changes(apart), send().status
    if name in OPERATIONS and not operations:
        assert "503" not in OPERATIONS[name].definition["responses"]

    for at, operation in enumerate(operations):
        if operation == "Query" and operations.count(operation) > 40 and at % 8 != 1:
            continue  # a few of the history's shards stand for the rest
        for fault, lasting in product(faults_of(operation), (False, True)):
            where = f"{fault.__name__} at call {at}, {operation}, lasting={lasting}"
            rig.reset(fault, at, lasting)
            reply, changes = send(), rig.changes(apart)
            if case.holds(reply):
                assert changes == whole, where
                continue
            assert (reply.status, "retry-after" in reply.headers) == (503, True), where
            # Only these two are not retried: the first is load that a retry would add to.
            assert lasting or (fault, operation) in (
                (partial_throttling, "TransactWriteItems"),
                (conflict, "UpdateItem"),
            ), where
            assert changes in (Counter(), whole), where
            rig.fault = None
            assert send().status == (repeated if changes else status), where


@pytest.mark.parametrize("route", ["register", "reissue", "change"])
def test_a_credential_whose_reply_was_lost_signs_in(api, person, monkeypatch, route):
    person.with_recovery()
    credential, rig = new_credential(), Rig(api.stack, monkeypatch)
    send = {
        "register": lambda: api.try_register(credential),
        "reissue": lambda: api.reissue(person.zid, credential),
        "change": lambda: person.confirmed("equation-change", **credential),
    }[route]
    send()
    rig.reset(lost_reply, rig.operations.index("TransactWriteItems"), lasting=True)
    assert send().outcome == (503, "UNAVAILABLE")
    rig.fault = None
    assert api.login(zid_of(credential["equation_hash"]), credential["equation_hash"]).status == 200


def test_a_function_that_is_running_out_of_time_answers_503(person, monkeypatch):
    monkeypatch.setattr(clients, "_LONGEST_CALL_SECONDS", 3600)
    assert person.login().outcome == (503, "UNAVAILABLE")


def test_oauth_routes_keep_their_shape_when_unavailable(api, monkeypatch):
    Rig(api.stack, monkeypatch).reset(timeout, 0, lasting=True)
    assert api.get("/oidc/jwks").outcome == (503, "temporarily_unavailable")


def test_a_replaced_account_key_is_an_outage_that_locks_nobody_and_ends_when_it_is_restored(api, person):
    original = aws.secret_value(api.stack, "ACCOUNT_KEY")
    aws.rotate(api.stack, "ACCOUNT_KEY")
    clients.forget()
    assert all("account key" in person.login().expect(503)["error"] for _ in range(6))
    aws.rotate(api.stack, "ACCOUNT_KEY", original)
    clients.forget()
    assert person.login().status == 200
