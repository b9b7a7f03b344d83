"""AWS's list prices in us-east-1, in dollars, and what a request uses of each."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any

import boto3

from benchmarks.builds import Build
from benchmarks.lambdas import Sample
from benchmarks.workload import Call

EACH = {
    "gateway requests": 1.00e-6,
    "Lambda requests": 0.20e-6,
    "GB-seconds": 16.7e-6,
    "write units": 0.625e-6,
    "read units": 0.125e-6,
    "secret reads": 5e-6,
    "GB of logs": 0.50 + 0.03,  # taken in, and kept for a month
    "GB of table": 0.25 + 0.20,  # stored, and point-in-time recovery
    "secrets": 0.40,
    "alarms": 0.10,
    "metrics": 0.30,
}
Usage = dict[str, float]


def dollars(usage: Usage) -> float:
    return sum(EACH[name] * amount for name, amount in usage.items())


def gb_seconds(build: Build, function: str, sample: Sample) -> float:
    """An estimate: the CPU time on the function's share of a core, plus the time that it waited here."""
    billed_ms = math.ceil((sample.cpu * build.slowdown(function) + max(0, sample.wall - sample.cpu)) * 1000)
    return billed_ms / 1000 * build.megabytes(function) / 1024


def table_usage(calls: Iterable[Call]) -> Counter[str]:
    """A consistent read is a unit for each 4 KB, and a write for each 1 KB, doubled in a transaction."""
    used: Counter[str] = Counter()
    for _, operation, parameters in calls:
        if operation == "batch_get_item":
            ((table, request),) = parameters["RequestItems"].items()
            used["read units"] += sum(
                _blocks({"TableName": table, "Key": key}, 4096) for key in request["Keys"]
            )
        elif operation == "query":
            dynamodb: Any = boto3.client("dynamodb")
            used["read units"] += max(
                1, math.ceil(sum(map(_size, dynamodb.query(**parameters)["Items"])) / 4096)
            )
        elif operation == "update_item":
            used["write units"] += _blocks(parameters, 1024)
        elif operation == "transact_write_items":
            steps = [step for item in parameters["TransactItems"] for step in item.values()]
            used["write units"] += sum(2 * _blocks(step, 1024) for step in steps)
    return used


def added_bytes(calls: Iterable[Call], kind: str) -> int:
    """Of the rows of one kind that these calls put. DynamoDB counts 100 bytes more for each."""
    puts = [
        item["Put"]["Item"]
        for call in calls
        for item in call.parameters.get("TransactItems", [])
        if "Put" in item
    ]
    return sum(_size(item) + 100 for item in puts if item["kind"]["S"] == kind)


def _blocks(step: dict[str, Any], block_bytes: int) -> int:
    dynamodb: Any = boto3.client("dynamodb")
    item = step.get("Item") or dynamodb.get_item(TableName=step["TableName"], Key=step["Key"]).get("Item", {})
    return max(1, math.ceil(_size(item) / block_bytes))


def _size(item: dict[str, dict[str, str]]) -> int:
    # Counts a number as its digits, which is more than DynamoDB does.
    return sum(len(name) + len(text.encode()) for name, value in item.items() for text in value.values())
