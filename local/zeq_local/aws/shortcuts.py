"""Quicker ways to moto's own answers. Each gives None for a call that must go the long way.

A plain read is answered from the data folder. moto judges every write, a plain one without its HTTP layer.
"""

import json
import re
from collections.abc import Mapping
from typing import Any

from moto.core.model_instances import reset_model_data
from moto.dynamodb.models.table import Table
from moto.dynamodb.responses import DynamoHandler

from zeq_local.aws.database import Address, Database, Item
from zeq_local.aws.wire import Answer, Call
from zeq_local.template import ACCOUNT_ID, REGION

Fields = dict[str, Any]

_MOST_KEYS, _LONGEST_KEY = 100, 1024
# With one more item, of 400 KB at most, this is still short of the 1 MB at which moto ends a page.
_MOST_BYTES = 500_000
_QUERY_FIELDS = {
    *("TableName", "KeyConditionExpression", "ExpressionAttributeValues"),
    *("ConsistentRead", "ScanIndexForward", "ExclusiveStartKey", "Limit"),
}
_CONDITION = re.compile(
    r"pk = (:[a-z]+)(?: AND sk (?:([<>]=?) (:[a-z]+)|BETWEEN (:[a-z]+) AND (:[a-z]+)))?",
)
_WRITES = {"PutItem": "put_item", "UpdateItem": "update_item", "TransactWriteItems": "transact_write_items"}


def plain_write(call: Call) -> Answer | None:
    """If it gives None, the items that moto holds may have been changed."""
    # It is the HTTP layer that decodes binary values, and that puts a refusal into words.
    if call.operation not in _WRITES or re.search(rb'"BS?"', call.body):
        return None
    handler = DynamoHandler()
    handler.body, handler.current_account, handler.region = call.parameters, ACCOUNT_ID, REGION
    try:
        return Answer(200, json.dumps(getattr(handler, _WRITES[call.operation])().result).encode())
    except Exception:  # the long way meets it again
        return None
    finally:
        reset_model_data()


def plain_read(database: Database, tables: Mapping[str, Table], call: Call) -> Answer | None:
    if not (read := {"GetItem": _get, "BatchGetItem": _get_batch, "Query": _query}.get(call.operation)):
        return None
    if (found := read(database, tables, call.parameters)) is None:
        return None
    body = json.dumps(found).encode()
    return Answer(200, body) if len(body) <= _MOST_BYTES else None


def _get(database: Database, tables: Mapping[str, Table], asked: Fields) -> Fields | None:
    address = _address(tables.get(asked.get("TableName", "")), asked.get("Key", {}))
    if not address or asked.keys() - {"TableName", "Key", "ConsistentRead"}:
        return None
    return {"Item": items[0]} if (items := database.read(address)) else {}


def _get_batch(database: Database, tables: Mapping[str, Table], asked: Fields) -> Fields | None:
    if asked.keys() != {"RequestItems"} or len(asked["RequestItems"]) != 1:
        return None
    ((name, batch),) = asked["RequestItems"].items()
    keys = batch["Keys"]
    addresses = dict.fromkeys(filter(None, (_address(tables.get(name), key) for key in keys)))
    if batch.keys() - {"Keys", "ConsistentRead"} or not 0 < len(keys) == len(addresses) <= _MOST_KEYS:
        return None
    items = [item for address in addresses for item in database.read(address)]
    return {"Responses": {name: items}, "UnprocessedKeys": {}}


def _query(database: Database, tables: Mapping[str, Table], asked: Fields) -> Fields | None:
    table, limit = tables.get(asked.get("TableName", "")), asked.get("Limit")
    condition = _CONDITION.fullmatch(asked.get("KeyConditionExpression", ""))
    if not (table and table.table_key_attrs == ["pk", "sk"] and condition):
        return None
    pk, comparison, bound, low, high = condition.groups()
    values = {name: _string(value) for name, value in asked.get("ExpressionAttributeValues", {}).items()}
    if asked.keys() - _QUERY_FIELDS or values.keys() != {pk, bound, low, high} - {None}:
        return None
    if not all(values.values()) or (low and values[low] > values[high]) or (limit is not None and limit < 1):
        return None
    partition, backwards = Address(table.name, values[pk]), asked.get("ScanIndexForward") is False
    onwards = "<" if backwards else ">"
    bounds = [(how, values[name]) for how, name in [(comparison, bound), (">=", low), ("<=", high)] if name]
    if "ExclusiveStartKey" in asked:
        start = _address(table, asked["ExclusiveStartKey"])
        if not (start and start.sk and start.pk == partition.pk):
            return None
        bounds.append((onwards, start.sk))
    items = database.read_range(partition, bounds, backwards, limit)
    found: Fields = {"Items": items, "Count": len(items), "ScannedCount": len(items)}
    # moto names a next page if the partition goes on, whether or not the rest meets the condition.
    if len(items) == limit and database.read_range(
        partition, [(onwards, items[-1]["sk"]["S"])], backwards, 1
    ):
        found["LastEvaluatedKey"] = {name: items[-1][name] for name in ("pk", "sk")}
    return found


def _address(table: Table | None, key: Item) -> Address | None:
    if not table or key.keys() != set(table.table_key_attrs):
        return None
    texts = [_string(key[name]) for name in table.table_key_attrs]
    return Address(table.name, texts[0], "".join(texts[1:])) if all(texts) else None


def _string(value: Fields) -> str:
    """Empty unless it is a string that can be a key."""
    text: str = value.get("S", "")
    return text if len(value) == 1 and len(text.encode()) <= _LONGEST_KEY else ""
