"""The embedded DynamoDB and Secrets Manager, through boto3."""

import os
import select
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import boto3
import pytest
from botocore.exceptions import ClientError

from support.api import Api
from zeq_local import functions
from zeq_local.aws import emulator
from zeq_local.aws.database import Database
from zeq_local.errors import StartError
from zeq_local.stack import Stack

TABLE = {"TableName": "zeq-local-Table"}


def key(pk, sk="-"):
    return {"pk": {"S": pk}, "sk": {"S": sk}}


def add(pk):
    update = {"UpdateExpression": "ADD n :one", "ExpressionAttributeValues": {":one": {"N": "1"}}}
    return {"Update": TABLE | {"Key": key(pk)} | update}


def claim(pk):
    return {"Put": TABLE | {"Item": key(pk), "ConditionExpression": "attribute_not_exists(pk)"}}


@pytest.fixture
def dynamodb():
    with Stack():
        yield boto3.client("dynamodb")


def test_every_type_of_value_survives(dynamodb):
    values = {"b": {"B": b"\xff\0"}, "n": {"N": "12345678901234567890.5"}, "s": {"SS": ["é"]}}
    values["l"] = {"L": [{"BS": [b"a"]}, {"M": {"none": {"NULL": True}, "yes": {"BOOL": True}}}]}
    dynamodb.put_item(**TABLE, Item=key("a") | values)
    assert dynamodb.get_item(**TABLE, Key=key("a"))["Item"] == key("a") | values


def test_a_batch_is_read_as_moto_would_read_it_or_refused_as_moto_would(dynamodb, monkeypatch):
    dynamodb.put_item(**TABLE, Item=key("a") | {"b": {"B": b"\xff"}, "n": {"N": "1.5"}})
    many = [key(str(number)) for number in range(101)]

    def outcome(keys):
        try:
            return dynamodb.batch_get_item(RequestItems={TABLE["TableName"]: {"Keys": keys}})["Responses"]
        except ClientError as error:
            return error.response["Error"]["Code"]

    batches = [
        [key("a"), key("none")],
        [key("a"), key("a")],
        many[:100],
        many,
        [key("")],
        [{"pk": {"S": "a"}}],
    ]
    direct = list(map(outcome, batches))
    monkeypatch.setattr("zeq_local.aws.dynamodb.plain_read", lambda *_: None)
    assert (direct, direct[1], direct[3]) == (list(map(outcome, batches)), *["ValidationException"] * 2)


def test_one_of_many_racing_transactions_wins_and_the_rest_write_nothing(dynamodb):
    def wins(_):
        try:
            return bool(dynamodb.transact_write_items(TransactItems=[add("count"), claim("seat")]))
        except dynamodb.exceptions.TransactionCanceledException:
            return False

    with ThreadPoolExecutor(32) as pool:
        assert sum(pool.map(wins, range(32))) == 1
    assert dynamodb.get_item(**TABLE, Key=key("count"))["Item"]["n"] == {"N": "1"}


def test_a_repeated_transaction_is_applied_once(dynamodb):
    for _ in range(2):
        dynamodb.transact_write_items(TransactItems=[add("count"), claim("seat")], ClientRequestToken="t")
    with pytest.raises(ClientError, match="IdempotentParameterMismatch"):
        dynamodb.transact_write_items(TransactItems=[add("count")], ClientRequestToken="t")
    assert dynamodb.get_item(**TABLE, Key=key("count"))["Item"]["n"] == {"N": "1"}


def test_batches_and_paged_queries(dynamodb):
    def write(requests):
        dynamodb.batch_write_item(RequestItems={TABLE["TableName"]: requests})

    write([{"PutRequest": {"Item": key(pk, sk)}} for pk in "ab" for sk in "31542"])
    write([{"DeleteRequest": {"Key": key("a", "4")}}])
    query = {"KeyConditionExpression": "pk = :a AND sk > :b", "Limit": 2}
    values = {":a": {"S": "a"}, ":b": {"S": "1"}}
    pages = dynamodb.get_paginator("query").paginate(**TABLE, **query, ExpressionAttributeValues=values)
    assert [page["Items"] for page in pages] == [[key("a", "2"), key("a", "3")], [key("a", "5")]]
    assert dynamodb.scan(**TABLE)["Count"] == 9


@pytest.mark.parametrize("limit", [1, 4, 15, 16])
def test_a_filtered_scan_reads_one_page_at_a_time(dynamodb, limit):
    for pk in ("é", "b", "B", "a#1", "a"):
        for sk in "312":
            dynamodb.put_item(**TABLE, Item=key(pk, sk))
    scan = {"FilterExpression": "sk = :two", "ExpressionAttributeValues": {":two": {"S": "2"}}}
    found = []
    for page in dynamodb.get_paginator("scan").paginate(**TABLE, **scan, Limit=limit):
        assert page["ScannedCount"] <= limit
        found += [item["pk"]["S"] for item in page["Items"]]
        if "LastEvaluatedKey" in page:  # the next page starts after an item that is gone
            dynamodb.delete_item(**TABLE, Key=page["LastEvaluatedKey"])
    assert sorted(found) == ["B", "a", "a#1", "b", "é"]


def test_a_login_touches_no_more_items_in_a_larger_table(api, person, monkeypatch):
    touched, read = [], Database.read

    def counting(self, address):
        touched.extend(items := read(self, address))
        return items

    def items_for_a_login(ip):
        touched.clear()
        person.login(ip=ip).expect()
        return len(touched)

    monkeypatch.setattr(Database, "read", counting)
    before = items_for_a_login("192.0.2.8")
    for _ in range(10):
        api.register()
    assert items_for_a_login("192.0.2.9") == before > 0


def test_other_services_and_operations_are_refused(dynamodb):
    with pytest.raises(ClientError, match="has no ExecuteStatement"):
        dynamodb.execute_statement(Statement="SELECT 1")
    with pytest.raises(ClientError, match="Only DynamoDB, Secrets Manager and SES"):
        boto3.client("kms").list_keys()


def test_the_users_aws_settings_are_ignored_and_restored(monkeypatch, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as trap:
        url = f"http://127.0.0.1:{trap.getsockname()[1]}"
        (tmp_path / "config").write_text(f"[default]\nendpoint_url = {url}\nuse_fips_endpoint = true\n")
        theirs = dict.fromkeys(["AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_DYNAMODB", "HTTP_PROXY"], url)
        theirs |= {"AWS_PROFILE": "absent", "AWS_CONFIG_FILE": str(tmp_path / "config"), "TABLE_NAME": "live"}
        theirs |= {
            "AWS_ACCESS_KEY_ID": "theirs",
            "AWS_SECRET_ACCESS_KEY": "theirs",
            "AWS_REGION": "eu-west-1",
        }
        for name, value in theirs.items():
            monkeypatch.setenv(name, value)
        emulator._session.cache_clear()
        with Stack() as stack:
            Api(stack).register().login().expect()
            assert boto3.DEFAULT_SESSION.get_credentials().access_key == "local"
        assert select.select([trap], [], [], 0)[0] == []
    assert theirs.items() <= os.environ.items()


@pytest.mark.parametrize(
    "host", ["dynamodb.us-east-1.amazonaws.com", "DynamoDB.eu-west-1.API.aws.:443", "x.amazonaws.com.cn"]
)
def test_a_dynamodb_url_at_aws_is_refused(host):
    # The check alone: were it broken, opening a stack would make the call.
    with pytest.raises(StartError, match="never calls AWS"):
        emulator._checked(f"https://{host}")


@pytest.mark.parametrize(
    "url", ["", "localhost:8000", "ftp://localhost", "http://", "http://localhost:x", "http://["]
)
def test_a_malformed_dynamodb_url_is_refused(url):
    with pytest.raises(StartError, match="must look like"):
        emulator._checked(url)


def test_a_dynamodb_that_does_not_answer_is_named():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(StartError, match=f"Cannot use DynamoDB at {url}"), Stack(dynamodb_url=url):
            pass


def test_a_restored_table_that_is_not_there_is_named():
    with pytest.raises(StartError, match="RestoredTableName is copy"), Stack({"RestoredTableName": "copy"}):
        pass


def test_stacks_share_nothing_and_do_not_nest():
    with Stack() as stack:
        first = Api(stack).register()
        with pytest.raises(RuntimeError, match="Another Stack"), Stack():
            pass
    with Stack() as stack:
        Api(stack).login(first.zid, first.hash).expect(401)


def test_no_function_runs_once_the_users_aws_settings_are_back(monkeypatch):
    started, stack = threading.Event(), Stack()

    def slow_function():
        started.set()
        while stack.request("GET", "/").status != 503:  # until the stack is closing
            time.sleep(0.01)
        time.sleep(0.05)
        return os.environ.get("AWS_ENDPOINT_URL")

    def invoke(function, event, is_closing):
        return slow_function() if function.name == "PulseFunction" else {"statusCode": 200}

    monkeypatch.setattr(functions, "invoke", invoke)
    assert stack.request("GET", "/").status == 503
    with ThreadPoolExecutor(1) as pool, stack:
        endpoint = pool.submit(stack.invoke, "PulseFunction", {})
        started.wait()
    assert endpoint.result() == "http://emulator.invalid"
