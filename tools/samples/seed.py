"""A stack that holds the sample accounts, and the events that work on it."""

import contextlib
import functools
import json
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import boto3

from zeq_local.stack import Stack

_ROOT = Path(__file__).resolve().parents[2]
EVENTS = _ROOT / "events"
SECRET_START = "public-sample-value-for-"  # noqa: S105 - published on purpose


@contextlib.contextmanager
def sample_stack(parameters: Mapping[str, str]) -> Iterator[Stack]:
    """An empty stack whose secrets anyone can read here. So it is always in memory, and takes no address."""
    with Stack(parameters) as stack:
        for name in stack.template.secrets:
            boto3.client("secretsmanager").put_secret_value(SecretId=name, SecretString=SECRET_START + name)
        yield stack


@functools.cache
def _recording() -> Any:
    command = [sys.executable, "-m", "contract.sampling"]
    return json.loads(subprocess.check_output(command, cwd=_ROOT / "tests"))


@contextlib.contextmanager
def seeded_stack(folder: Path = EVENTS) -> Iterator[Stack]:
    """Also writes each function's event to `folder`. They fit this process's sample accounts only."""
    recording = _recording()
    folder.mkdir(exist_ok=True)
    for function, event in recording["events"].items():
        (folder / f"{function}.json").write_text(json.dumps(event, indent=2) + "\n")
    with sample_stack(recording["parameters"]) as stack:
        dynamodb = boto3.client("dynamodb")
        for item in recording["items"]:
            dynamodb.put_item(TableName=stack.environment["TABLE_NAME"], Item=item)
        yield stack
