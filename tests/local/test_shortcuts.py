"""Random calls get the same answers from the local DynamoDB as from moto alone, holding the whole table."""

import json
import random
from collections import Counter

import pytest

from zeq_local.aws import dynamodb
from zeq_local.aws.database import Database
from zeq_local.aws.wire import Call, ask_moto

TABLE = {"TableName": "rows"}
SCHEMA = {
    "AttributeDefinitions": [{"AttributeName": name, "AttributeType": "S"} for name in ("pk", "sk")],
    "KeySchema": [{"AttributeName": "pk", "KeyType": "HASH"}, {"AttributeName": "sk", "KeyType": "RANGE"}],
    "BillingMode": "PAY_PER_REQUEST",
}
# The last two sort the other way round in UTF-16.
SORT_KEYS = ["-", "10", "9", "B", "a", "a\0", "a#1", "é", "\uffff", "🔒"]
ODD_KEYS = [{"S": ""}, {"N": "1"}, {"S": "k" * 2049}]
VALUES = [
    *({"S": ""}, {"S": "é"}, {"N": "1.50"}, {"NULL": True}, {"BOOL": False}, {"SS": ["a"]}, {"SS": []}),
    *({"B": "/wA="}, {"L": [{"M": {"b": {"BS": ["YQ=="]}}}]}, {"M": {"empty": {"L": []}}}),
]
RANGES = {
    "": "",
    **{f" AND sk {operator} :a": "a" for operator in ("<", "<=", ">", ">=", "=")},
    " AND sk BETWEEN :a AND :b": "ab",
    " AND begins_with(sk, :a)": "a",
}


def call(operation, parameters):
    return Call(f"DynamoDB_20120810.{operation}", json.dumps(parameters).encode())


class Calls(random.Random):
    def rarely(self, *oddities):
        return self.choice(oddities) if self.random() < 0.1 else {}

    def text(self, among=SORT_KEYS):
        return self.choice(ODD_KEYS) if self.random() < 0.02 else {"S": self.choice(among)}

    def key(self):
        return {"pk": self.text("pq"), "sk": self.text()}

    def keyed(self):
        return TABLE | {"Key": self.key()} | self.rarely({"TableName": "none"}, {"Key": {"pk": {"S": "p"}}})

    def condition(self):
        absent = {"ConditionExpression": "attribute_not_exists(pk)"}
        return self.choice([{}, {}, absent]) | self.rarely({"ExpressionAttributeNames": {"#unused": "x"}})

    def put(self):
        return TABLE | {"Item": self.key() | {"v": self.choice(VALUES)}} | self.condition()

    def update(self):
        expression = self.choice(["ADD n :one", "ADD n :one", "SET v = if_not_exists(v, :one)", "ADD v :one"])
        change = {"UpdateExpression": expression, "ExpressionAttributeValues": {":one": {"N": "1"}}}
        return self.keyed() | change | self.condition()

    def query(self):
        clause, names = self.choice(list(RANGES.items()))
        values = {":pk": self.text("ppqz")} | {f":{name}": self.text() for name in names}
        query = TABLE | {"KeyConditionExpression": f"pk = :pk{clause}", "ExpressionAttributeValues": values}
        start = self.key() | (self.rarely({"pk": {"S": "q"}}) or {"pk": values[":pk"]})
        query |= self.choice([{}, {"ExclusiveStartKey": start}])
        query |= self.choice([{}, {"ScanIndexForward": True}, {"ScanIndexForward": False}])
        query |= self.choice([{}, *({"Limit": limit} for limit in (1, 2, 3))])
        return query | self.rarely(
            {"Select": "COUNT"},
            {"FilterExpression": "attribute_exists(n)"},
            {"ExpressionAttributeValues": values | {":unused": {"S": "a"}}},
            {"ExpressionAttributeValues": {":other": {"S": "p"}}},
            {"TableName": "none"},
        )

    def any(self):
        steps = [
            {"Put": self.put()},
            {"Put": self.put()},
            {"Update": self.update()},
            {"Delete": self.keyed()},
        ]
        returned = {"ReturnValues": self.choice(["NONE", "ALL_OLD", "ALL_NEW", "UPDATED_NEW"])}
        batch = {"Keys": [self.key() for _ in range(3)]} | self.rarely({"ProjectionExpression": "sk"})
        capacity = self.rarely({"ReturnConsumedCapacity": "TOTAL"})
        operation, parameters = self.choice(
            [
                ("PutItem", self.put() | self.rarely(returned)),
                ("UpdateItem", self.update() | returned),
                ("TransactWriteItems", {"TransactItems": self.sample(steps, 2)}),
                ("GetItem", self.keyed() | self.rarely({"ProjectionExpression": "sk"})),
                ("BatchGetItem", {"RequestItems": {"rows": batch}}),
                *[("Query", self.query())] * 4,
            ]
        )
        return call(operation, parameters | capacity)


def answers(ask, calls):
    def outcome(each):
        try:
            status, body = ask(each)
        except Exception as error:  # moto fails on some bad keys
            return type(error), None
        answer = json.loads(body)
        if each.operation == "BatchGetItem" and "ReturnConsumedCapacity" not in each.parameters:
            answer.pop("ConsumedCapacity", None)  # moto gives it unasked
        return status, answer

    return [outcome(each) for each in [call("CreateTable", TABLE | SCHEMA), *calls]][1:]


def compare(calls, monkeypatch):
    """Gives the number of calls of each kind that did not go the long way."""
    calls = [*calls, call("Scan", TABLE)]
    quick = Counter(each.operation for each in calls)

    def the_long_way(each):
        quick[each.operation] -= 1
        return ask_moto(each)

    monkeypatch.setattr(dynamodb, "ask_moto", the_long_way)
    database = Database(None)
    ours = answers(dynamodb.DynamoDB(database).answer, calls)
    dynamodb.DynamoDB(database)  # empties moto
    database.close()
    for each, found, expected in zip(calls, ours, answers(ask_moto, calls), strict=True):
        if each.operation == "Scan":
            for _, body in (found, expected):
                body["Items"].sort(key=lambda item: (item["pk"]["S"], item["sk"]["S"]))
        assert found == expected, each
    return +quick


@pytest.mark.parametrize("count", [60, pytest.param(1500, marks=pytest.mark.full)])
def test_the_shortcuts_answer_as_moto_does(count, monkeypatch):
    calls = Calls(count)
    quick = compare([calls.any() for _ in range(count)], monkeypatch)
    assert quick.keys() == {"PutItem", "UpdateItem", "TransactWriteItems", "GetItem", "BatchGetItem", "Query"}


def test_a_page_still_ends_at_a_megabyte(monkeypatch):
    rows = [{"pk": {"S": "p"}, "sk": {"S": sk}, "v": {"S": "v" * 390_000}} for sk in "abc"]
    query = {"KeyConditionExpression": "pk = :pk", "ExpressionAttributeValues": {":pk": {"S": "p"}}}
    calls = [call("PutItem", TABLE | {"Item": row}) for row in rows]
    calls += [call("Query", TABLE | query | limit) for limit in ({}, {"Limit": 1}, {"Limit": 3})]
    assert compare(calls, monkeypatch)["Query"] == 1


def test_a_condition_can_compare_binary_values(monkeypatch):
    put = TABLE | {"Item": {"pk": {"S": "p"}, "sk": {"S": "-"}, "v": {"B": "/wA="}}}
    differs = {"ConditionExpression": "v <> :v", "ExpressionAttributeValues": {":v": {"B": "/wA="}}}
    assert not compare([call("PutItem", put), call("PutItem", put | differs)], monkeypatch)
