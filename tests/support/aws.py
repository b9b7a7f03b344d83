"""What an operator can do behind the API's back, and a tap on the functions' AWS calls."""

import json
import os
import secrets
import threading
from contextlib import contextmanager
from typing import NamedTuple
from unittest import mock

import boto3

from zeq_auth.store import aws
from zeq_local import functions


def _operator(service):
    return aws.kept(f"operator-{service}", lambda: boto3.client(service))


def items(stack):
    pages = _operator("dynamodb").get_paginator("scan").paginate(TableName=stack.environment["TABLE_NAME"])
    return [item for page in pages for item in page["Items"]]


def put_item(stack, item):
    _operator("dynamodb").put_item(TableName=stack.environment["TABLE_NAME"], Item=item)


def delete_item(stack, item):
    key = {"pk": item["pk"], "sk": item["sk"]}
    _operator("dynamodb").delete_item(TableName=stack.environment["TABLE_NAME"], Key=key)


def empty_table(stack):
    for item in items(stack):
        delete_item(stack, item)


def unlist(stack, zid):
    """Leaves an account as release 0.1.0 would have made it."""
    rows = lasting_items(stack)
    (listing,) = [item for (pk, sk), item in rows.items() if pk.startswith("PEOPLE#") and sk.endswith(zid)]
    count = next(item for (pk, _), item in rows.items() if "#listed#" in pk and item["tally"]["N"] != "0")
    delete_item(stack, listing)
    put_item(stack, count | {"tally": {"N": str(int(count["tally"]["N"]) - 1)}})


def retire(stack, zid):
    """Erases an account as release 0.1.0 would have, as far as the directory can tell."""
    data = {"S": json.dumps({"zid": zid, "owner": zid})}
    put_item(stack, lasting_items(stack)[f"ID#{zid}", "-"] | {"kind": {"S": "Identity"}, "data": data})


def lasting_items(stack):
    """Everything but the rate counters, by key."""
    return {(i["pk"]["S"], i["sk"]["S"]): i for i in items(stack) if not i["pk"]["S"].startswith("RATE#")}


def edit_record(stack, pk, **changes):
    item = lasting_items(stack)[pk, "-"]
    put_item(stack, item | {"data": {"S": json.dumps(json.loads(item["data"]["S"]) | changes)}})


def secret_value(stack, name):
    return _operator("secretsmanager").get_secret_value(SecretId=stack.environment[f"{name}_ARN"])[
        "SecretString"
    ]


def rotate(stack, name, value=None):
    _operator("secretsmanager").put_secret_value(
        SecretId=stack.environment[f"{name}_ARN"], SecretString=value or secrets.token_hex(32)
    )


class Call(NamedTuple):
    function: str
    operation: str
    parameters: dict
    # The template's parameters that the worker's role depends on.
    mail: tuple = ()


@contextmanager
def recorded_calls():
    """import-linter holds that only the store has boto3, so this sees every call that a function makes."""
    calls, current = [], threading.local()
    invoke, call = functions.invoke, aws.call

    def starting(function, *arguments):
        current.function = function.name
        return invoke(function, *arguments)

    def calling(service, operation, deadline, **parameters):
        is_lane = threading.current_thread().name.startswith("lane")
        function, mail = "WorkerFunction" if is_lane else getattr(current, "function", None), ()
        if function == "WorkerFunction":
            mail = ("MailFrom", os.environ["MAIL_FROM"]), ("SmtpUrl", os.environ["SMTP_URL_ARN"])
        calls.append(Call(function, operation, parameters, mail))
        return call(service, operation, deadline, **parameters)

    # CPython maps its frame stack 16 KB at a time, and moto's recursion crosses that edge thousands of times
    # in a test. One large frame above it makes CPython map enough at once.
    calling.__code__ = calling.__code__.replace(co_stacksize=20_000)
    with mock.patch.object(functions, "invoke", starting), mock.patch.object(aws, "call", calling):
        yield calls
