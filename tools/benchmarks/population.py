"""Large tables, filled with copies of a real account."""

import hashlib
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import boto3

from benchmarks.workload import ADDRESS, USER_AGENT, admin_of
from zeq_auth.protocol import keys
from zeq_auth.protocol.secret import Secret
from zeq_auth.protocol.verifiers import credential_verifier
from zeq_auth.service.accounts.profiles import listing_of
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.chains import ChainEntry
from zeq_auth.store.records.history import EVERYONE, SignIn
from zeq_auth.store.records.sessions import Session
from zeq_auth.store.records.stays import Stay
from zeq_auth.store.rows import Key, Record, from_item, to_item
from zeq_local.stack import Stack

HASH = "1" * 64
_BATCH = 25


def populate(stack: Stack, table: str, size: int, history: int = 0) -> list[str]:
    """Makes a table of `size` listed accounts, each with `history` chain rows and as many sessions.

    The admin's session works there too.
    """
    dynamodb: Any = boto3.client("dynamodb")
    properties = next(iter(stack.template.tables.values()))
    dynamodb.create_table(
        TableName=table, **{n: properties[n] for n in ("AttributeDefinitions", "KeySchema", "BillingMode")}
    )
    zid = admin_of(stack).zid
    (model,), sessions = _rows(stack, Account.at(zid)), _rows(stack, Session.at(zid))
    entry = _rows(stack, ChainEntry.at(model.publish_key))[0]
    arn = stack.environment["ACCOUNT_KEY_ARN"]
    key = Secret(boto3.client("secretsmanager").get_secret_value(SecretId=arn)["SecretString"])
    zids = [f"ZEQ07{number * 9973:09d}" for number in range(size)]

    def records() -> Iterator[Record]:
        yield from [model, *sessions]
        for zid in zids:
            name = f"Person {hashlib.sha256(zid.encode()).hexdigest()[:12]}"
            account = replace(
                model, zid=zid, owner=zid, display_name=name, publish_key=keys.new_publish_key()
            )
            yield from [replace(account, verifier=credential_verifier(key, zid, HASH)), listing_of(account)]
            for seq in range(history):
                yield replace(entry, publish_key=account.publish_key, row=entry.row | {"seq": seq})
                yield replace(sessions[0], zid=zid, id=f"{seq:032x}")

    _load(table, records())
    return zids


def add_history(table: str, zids: list[str], client_id: str, size: int) -> None:
    """Each entry is an application's refusal, so that it is in every kind of list. One falls each second."""
    now = int(time.time())
    entries = [
        SignIn(
            id=keys.timed_id((now - age) * 1000),
            expires=now + 24 * 3600,
            listing=EVERYONE,
            zid=zids[age % len(zids)],
            outcome="refused",
            reason="NOT_IN_GROUPS",
            how=["credential"],
            provider=None,
            client_id=client_id,
            address=ADDRESS,
            user_agent=USER_AGENT,
        )
        for age in range(size)
    ]
    _load(table, (replace(entry, listing=listing) for entry in entries for listing in entry.listings))


def copy_sitting(stack: Stack, zid: str, copies: int) -> None:
    """The person's one stay in an application, and its session, as if made in that many more browsers."""
    (stay,) = [each for each in _rows(stack, Stay.in_shard(Stay.shard_of(zid), "")) if each.zid == zid]
    (session,) = [each for each in _rows(stack, Session.at(zid)) if each.sitting_id == stay.sitting_id]
    ids = [keys.timed_id(session.started_ms) for _ in range(copies)]
    pairs = [(replace(session, id=each, sitting=None), replace(stay, sitting_id=each)) for each in ids]
    _load(stack.environment["TABLE_NAME"], (record for pair in pairs for record in pair))


def _rows(stack: Stack, key: Key[Any]) -> list[Any]:
    dynamodb: Any = boto3.client("dynamodb")
    query = {"KeyConditionExpression": "pk = :pk", "ExpressionAttributeValues": {":pk": {"S": key.pk}}}
    pages = dynamodb.get_paginator("query").paginate(TableName=stack.environment["TABLE_NAME"], **query)
    return [from_item(item, 0) for page in pages for item in page["Items"]]


def _load(table: str, records: Iterable[Record]) -> None:
    dynamodb: Any = boto3.client("dynamodb")
    requests = [{"PutRequest": {"Item": to_item(record, "loaded")}} for record in records]

    def load(start: int) -> None:
        if dynamodb.batch_write_item(RequestItems={table: requests[start : start + _BATCH]})[
            "UnprocessedItems"
        ]:
            raise RuntimeError("DynamoDB Local left rows unwritten")

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(load, range(0, len(requests), _BATCH)))
