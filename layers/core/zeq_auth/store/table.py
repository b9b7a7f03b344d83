"""Consistent reads, and transactions that commit only if what was read still stands."""

import json
import secrets
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar, cast

from zeq_auth.store import aws
from zeq_auth.store.errors import ConflictError, UnavailableError
from zeq_auth.store.rows import Hold, Key, Record, from_item, key_item
from zeq_auth.store.writes import Add, Step, Write, addition, holding, key_of, step

R = TypeVar("R", bound=Record)
_BATCH_ATTEMPTS = 3
_SCAN_ROWS = 1000
# DynamoDB's limit for one read and for one transaction.
MOST_KEYS = 100
# Of rows as `page` weighs them. Lambda's limit for an answer is 6 MB.
PAGE_BYTES = 2 * 2**20
# Each reads at most 1 MB.
_PAGE_QUERIES = 3
# Long enough for one more attempt, and short enough for others to wait out if its holder dies.
_HOLD_SECONDS = 3


class Snapshot:
    def __init__(self, records: dict[Key[Any], Record | None]) -> None:
        self._records = records

    def __getitem__(self, key: Key[R]) -> R | None:
        return cast(R | None, self._records[key])


class Page(NamedTuple, Generic[R]):
    records: list[R]
    # The sort key to go on after, if more may follow. A page can be short, or empty, and yet have one.
    next: str | None


class Table:
    def __init__(self, name: str, deadline: float, clock: Callable[[], float]) -> None:
        self._name = name
        self._deadline = deadline
        self._clock = clock
        self._writer = secrets.token_hex(8)
        # The rows that have made one of this request's commits fail.
        self.obstacles: set[Key[Any]] = set()

    def get(self, key: Key[R]) -> R | None:
        return self.read(key)[key]

    def read(self, *keys: Key[Any]) -> Snapshot:
        """One round trip for each 100 keys. Each row is current, but a write can land between two of them."""
        records: dict[Key[Any], Record | None] = dict.fromkeys(keys)
        wanted = [key_item(key) for key in records]
        for start in range(0, len(wanted), MOST_KEYS):
            request = {"Keys": wanted[start : start + MOST_KEYS], "ConsistentRead": True}
            for reply in self._batch_get(request):
                for item in reply["Responses"].get(self._name, []):
                    records[Key(item["pk"]["S"], item["sk"]["S"])] = from_item(item, self._clock())
        return Snapshot(records)

    def after(
        self, key: Key[R], limit: int | None = None, backwards: bool = False, through: str | None = None
    ) -> list[R]:
        """The records that follow `key` in that direction: its whole partition, if its `sk` is empty."""
        query = self._query(key, backwards, through)
        found: list[R] = []
        while True:
            reply = self._call("query", **query, **({"Limit": limit - len(found)} if limit else {}))
            found += [
                cast(R, record) for item in reply["Items"] if (record := from_item(item, self._clock()))
            ]
            if "LastEvaluatedKey" not in reply or len(found) == limit:
                return found
            query["ExclusiveStartKey"] = reply["LastEvaluatedKey"]

    def page(
        self,
        key: Key[R],
        limit: int,
        backwards: bool = False,
        most_bytes: int = PAGE_BYTES,
        through: str | None = None,
    ) -> Page[R]:
        """As `after`, but it bounds what is given and what is read. `through` is the last sort key wanted."""
        query, last = self._query(key, backwards, through), key.sk
        found: list[R] = []
        for _ in range(_PAGE_QUERIES):
            # One more than is given, to learn whether there is a next page.
            reply = self._call("query", **query, Limit=limit + 1)
            for item in reply["Items"]:
                if record := from_item(item, self._clock()):
                    # An item holds its record as JSON, so this escapes it twice, as an answer does.
                    most_bytes -= len(json.dumps(item))
                    if len(found) == limit or (found and most_bytes < 0):
                        return Page(found, last)
                    found.append(cast(R, record))
                last = item["sk"]["S"]
            if "LastEvaluatedKey" not in reply:
                return Page(found, None)
            query["ExclusiveStartKey"] = reply["LastEvaluatedKey"]
        return Page(found, last)

    def scan(self, kind: type[R], position: list[str]) -> tuple[list[R], list[str] | None]:
        """For migrations alone: one page of the whole table, and where the next begins. [] is the start."""
        reply = self._call(
            "scan",
            TableName=self._name,
            FilterExpression="kind = :kind",
            ExpressionAttributeValues={":kind": {"S": kind.__name__}},
            ConsistentRead=True,
            Limit=_SCAN_ROWS,
            **({"ExclusiveStartKey": key_item(Key(*position))} if position else {}),
        )
        records = [cast(R, record) for item in reply["Items"] if (record := from_item(item, self._clock()))]
        last = reply.get("LastEvaluatedKey")
        return records, [last["pk"]["S"], last["sk"]["S"]] if last else None

    def commit(self, *writes: Write, insist_on: Sequence[Key[Any]] = ()) -> None:
        """All or nothing; raises ConflictError if a row has changed.

        After a conflict the rows of `insist_on` are held, so that the next attempt wins however busy an
        intruder keeps them. Even one write is a transaction, whose token makes boto3's retry harmless.
        """
        rev, now = secrets.token_hex(8), self._clock()
        try:
            self._transact([step(write, rev, self._writer, now) for write in writes])
        except ConflictError as conflict:
            self.obstacles.update(key_of(writes[index]) for index in conflict.failed_steps)
            if insist_on:
                hold = Hold(self._writer, self._clock() + _HOLD_SECONDS)
                self._transact([holding(key, hold, rev, now) for key in insist_on])
            raise

    def touch(self, key: Key[Any]) -> None:
        """Notes when a row was last used. It changes no `rev`, so it makes nobody else retry."""
        try:
            self._call(
                "update_item",
                TableName=self._name,
                Key=key_item(key),
                UpdateExpression="SET touched = :now",
                ConditionExpression="attribute_exists(pk)",
                ExpressionAttributeValues={":now": {"N": str(int(self._clock()))}},
            )
        except UnavailableError as error:
            # Another request is ending the session, or changing it.
            if not str(error).endswith(("ConditionalCheckFailedException", "TransactionConflictException")):
                raise

    def count(self, add: Add) -> int | None:
        """The new tally, or None if it had reached its limit.

        A retry can count twice, which errs on the strict side and saves a transaction's cost.
        """
        try:
            reply = self._call(
                "update_item", TableName=self._name, **addition(add, "-"), ReturnValues="UPDATED_NEW"
            )
        except UnavailableError as error:
            if str(error).endswith("ConditionalCheckFailedException"):
                return None
            if str(error).endswith("TransactionConflictException"):
                raise ConflictError from error
            raise
        return int(reply["Attributes"]["tally"]["N"])

    def _query(self, key: Key[Any], backwards: bool, through: str | None) -> dict[str, Any]:
        beyond = f" AND sk {'<' if backwards else '>'} :sk" if key.sk else ""
        bounds = {":sk": key.sk} if key.sk else {}
        if through:
            # BETWEEN includes its start, and a space sorts before all that a key holds.
            beyond, bounds = " AND sk BETWEEN :sk AND :through", {":sk": f"{key.sk} ", ":through": through}
        return {
            "TableName": self._name,
            "KeyConditionExpression": f"pk = :pk{beyond}",
            "ExpressionAttributeValues": {
                name: {"S": text} for name, text in ({":pk": key.pk} | bounds).items()
            },
            "ConsistentRead": True,
            "ScanIndexForward": not backwards,
        }

    def _transact(self, steps: list[Step]) -> None:
        items = [{verb: {"TableName": self._name, **part} for verb, part in each.items()} for each in steps]
        self._call("transact_write_items", TransactItems=items, ClientRequestToken=secrets.token_hex(16))

    def _call(self, operation: str, **parameters: Any) -> dict[str, Any]:
        return aws.call("dynamodb", operation, self._deadline, **parameters)

    def _batch_get(self, request: object) -> Iterator[dict[str, Any]]:
        # A throttled batch succeeds with part left undone. A row left unread must not pass for an absent one.
        pending = {self._name: request}
        for attempt in range(1, _BATCH_ATTEMPTS + 1):
            reply = self._call("batch_get_item", RequestItems=pending)
            yield reply
            pending = reply.get("UnprocessedKeys") or {}
            if not pending:
                return
            time.sleep(0.02 * attempt)
        raise UnavailableError("batch_get_item: UnprocessedKeys")
