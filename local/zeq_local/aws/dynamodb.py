"""DynamoDB over the data folder.

moto copies its whole table for a transaction and sorts it for a query. So it is lent only the items that a
call names, and what it changed is written back. A call costs the same however large the table grows.
"""

import base64
import json
import time
from collections import OrderedDict
from collections.abc import Iterator, Mapping
from typing import Any

from moto.dynamodb.models import dynamodb_backends

from zeq_local.aws.database import Address, Database, Item
from zeq_local.aws.shortcuts import plain_read, plain_write
from zeq_local.aws.wire import Answer, Call, ask_moto, failure
from zeq_local.template import ACCOUNT_ID, REGION

_WRITES = {"PutItem", "UpdateItem", "DeleteItem", "BatchWriteItem", "TransactWriteItems"}
_READS = {"GetItem", "BatchGetItem", "TransactGetItems", "Query", "Scan"}
_ON_TABLES = {"CreateTable", "DescribeTable", "ListTables", "UpdateTimeToLive", "DescribeTimeToLive"}
_TOKEN_SECONDS = 600


class DynamoDB:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._moto = dynamodb_backends[ACCOUNT_ID][REGION]
        self._moto.tables.clear()
        self._transactions: OrderedDict[str, tuple[float, Call, Answer]] = OrderedDict()

    def answer(self, call: Call) -> Answer:
        if call.operation in _ON_TABLES:
            return ask_moto(call)
        if call.operation not in _READS | _WRITES:
            return failure("UnknownOperationException", f"The local DynamoDB has no {call.operation}.")
        if found := plain_read(self._database, self._moto.tables, call):
            return found
        token = call.parameters.get("ClientRequestToken")
        return self._once(token, call) if token else self._run(call)

    def _once(self, token: str, call: Call) -> Answer:
        """A repeated transaction succeeds without being applied again. moto ignores the token."""
        done, now = self._transactions, time.monotonic()
        while done and next(iter(done.values()))[0] < now:
            done.popitem(last=False)
        if token in done:
            _, first, answer = done[token]
            mismatch = failure(
                "IdempotentParameterMismatchException", "The token was used for another request."
            )
            return answer if first.parameters == call.parameters else mismatch
        answer = self._run(call)
        if answer.status == 200:
            done[token] = (now + _TOKEN_SECONDS, call, answer)
        return answer

    def _run(self, call: Call) -> Answer:
        lent = {self._address(name, item): item for name, item in self._within_reach(call)}
        try:
            self._lend(lent)
            answer = plain_write(call)
            if not answer and call.operation in _WRITES:
                self._lend(lent)
            answer = answer or ask_moto(call)
            if answer.status == 200 and call.operation in _WRITES:
                self._write_back(lent)
            return answer
        finally:
            self._lend({})

    def _lend(self, items: Mapping[Address, Item]) -> None:
        """Afterwards moto holds these and no others."""
        for table in self._moto.tables.values():
            table.items.clear()
        for address, item in items.items():
            self._moto.put_item(address.table_name, _from_wire({"M": item})["M"])

    def _write_back(self, lent: Mapping[Address, Item]) -> None:
        held = {
            self._address(name, item): item
            for name, table in self._moto.tables.items()
            for item in (_to_wire(each.to_json()["Attributes"]) for each in table.all_items())
        }
        self._database.write(
            puts=[(at, self._expiry(at, item), item) for at, item in held.items() if item != lent.get(at)],
            deletes=lent.keys() - held.keys(),
        )

    def _within_reach(self, call: Call) -> Iterator[tuple[str, Item]]:
        """Every item that the call could read or change, with its table's name."""
        for name, part in _parts(call.parameters):
            if name not in self._moto.tables:
                continue  # moto refuses the call
            yield from ((name, item) for item in self._read(call.operation, name, part))

    def _read(self, operation: str, name: str, part: dict[str, Any]) -> list[Item]:
        if operation not in ("Query", "Scan"):
            return self._database.read(self._address(name, part.get("Key") or part.get("Item") or {}))
        if operation == "Query" and "KeyConditionExpression" in part and "IndexName" not in part:
            # The partition key is one of the values.
            keys = {_text(value) for value in part["ExpressionAttributeValues"].values()}
            return [item for key in keys for item in self._database.read(Address(name, key))]
        if operation == "Scan" and "Limit" in part and not part.keys() & {"IndexName", "Segment"}:
            # One item more tells moto that the table goes on.
            after = self._address(name, part.get("ExclusiveStartKey", {}))
            return self._database.read_page(after, part["Limit"] + 1)
        return self._database.read(Address(name))

    def _address(self, name: str, item: Item) -> Address:
        table = self._moto.tables[name]
        return Address(
            name, _text(item.get(table.hash_key_attr)), _text(item.get(table.range_key_attr or ""))
        )

    def _expiry(self, address: Address, item: Item) -> float | None:
        attribute = self._moto.tables[address.table_name].ttl.get("AttributeName", "")
        seconds = item.get(attribute, {}).get("N")
        return None if seconds is None else float(seconds)


def _parts(parameters: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """A call's single requests, each with its table's name."""
    if "TableName" in parameters:
        yield parameters["TableName"], parameters
    for step in parameters.get("TransactItems", []):
        yield from ((part["TableName"], part) for part in step.values())
    for name, batch in parameters.get("RequestItems", {}).items():
        if isinstance(batch, list):
            yield from ((name, part) for request in batch for part in request.values())
        else:
            yield from ((name, {"Key": key}) for key in batch["Keys"])


def _text(value: dict[str, Any] | None) -> str:
    return str(next(iter(value.values()))) if value else ""


def _from_wire(value: dict[str, Any]) -> dict[str, Any]:
    """moto holds binary values as bytes."""
    match value:
        case {"B": text}:
            return {"B": base64.b64decode(text)}
        case {"BS": texts}:
            return {"BS": [base64.b64decode(text) for text in texts]}
        case {"L": values}:
            return {"L": [_from_wire(each) for each in values]}
        case {"M": values}:
            return {"M": {name: _from_wire(each) for name, each in values.items()}}
    return value


def _to_wire(attributes: dict[str, Any]) -> Item:
    item: Item = json.loads(json.dumps(attributes, default=lambda raw: base64.b64encode(raw).decode()))
    return item
