"""Accounts to measure with, the events that use them, and the AWS calls that those cause."""

import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple
from unittest import mock

from zeq_auth.protocol.zid import derive_zid
from zeq_auth.store import aws
from zeq_local import gateway
from zeq_local.stack import Stack
from zeq_local.template import read_template

V3 = "/api/zeq-auth"
USER_AGENT = (
    "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36"
)
ADDRESS = "192.0.2.1"
_RECOVERY = "seven herons cross the weir"
Event = dict[str, Any]


class Call(NamedTuple):
    service: str
    operation: str
    parameters: dict[str, Any]


def event(path: str, body: object = None, token: str = "", device: str = "") -> Event:
    headers = [("host", "auth.example"), ("content-type", "application/json"), ("user-agent", USER_AGENT)]
    headers += [("authorization", f"Bearer {token}")] if token else []
    headers += [("x-zeq-device", device)] if device else []
    method, content = ("GET", b"") if body is None else ("POST", json.dumps(body).encode())
    request = gateway.Request(method, path, headers, content, ADDRESS)
    return gateway.to_event(request, f"{method} {path}", {"zid": path.rpartition("/")[2]})


def salt(zid: str) -> Event:
    return event(f"{V3}/salt/{zid}")


def login(zid: str, candidate: str, device: str = "") -> Event:
    return event(f"{V3}/login-v3", {"zid": zid, "candidate_hash": candidate}, device=device)


def wrong_reissue(zid: str) -> Event:
    return event(f"{V3}/equation-reissue", {"zid": zid, "recovery_password": "wrong", **_credential()})


def _credential() -> dict[str, str]:
    return {"equation_hash": secrets.token_hex(32), "equation_salt": secrets.token_hex(32)}


class Person:
    """A returning user: a recovery password, a known device and, after one change of equation, an alias."""

    def __init__(self, stack: Stack) -> None:
        first, second = _credential(), _credential()
        token = post(stack, "register-v3", first | {"display_name": "A name of middling length"})["token"]
        confirmed = {"candidate_hash": first["equation_hash"], "recovery_password": _RECOVERY}
        post(stack, "recovery-password", confirmed | {"new_recovery_password": _RECOVERY}, token)
        changed = post(stack, "equation-change", confirmed | second, token)
        self.zid, candidate = changed["zid"], second["equation_hash"]
        self.token, self.credential = changed["token"], {"zid": self.zid, "candidate_hash": candidate}
        verify = event(f"{V3}/verify-v3", {}, changed["token"])
        self.events: dict[str, tuple[str, Event]] = {
            "salt": ("SaltFunction", salt(self.zid)),
            "login": ("LoginFunction", login(self.zid, candidate, changed["device_token"])),
            "login through an alias": ("LoginFunction", login(derive_zid(candidate), candidate)),
            "verify": ("VerifyFunction", verify),
            "authorizer, session": ("AuthorizerFunction", verify),
            "authorizer, API key": ("AuthorizerFunction", event("/", None, changed["machine"]["api_key"])),
        }


@cache
def admin_of(stack: Stack) -> Person:
    """The first to register, so this must be called before anyone else does."""
    return Person(stack)


def fresh_admin_token(stack: Stack) -> str:
    """A whole run lasts longer than a sign-in stays fresh."""
    return str(post(stack, "login-v3", admin_of(stack).credential)["token"])


def post(stack: Stack, route: str, body: object, token: str = "") -> Any:
    reply = stack.request(
        "POST", f"{V3}/{route}", {"authorization": f"Bearer {token}"}, json.dumps(body).encode(), ADDRESS
    )
    if reply.status >= 300:
        raise RuntimeError(f"{route} answered {reply.status}")
    return json.loads(reply.body)


@contextmanager
def tapped_calls(cold: bool) -> Iterator[list[Call]]:
    """The list is filled when the block ends."""
    if cold:
        aws.forget()
    calls: list[Call] = []
    with mock.patch.object(aws, "call", wraps=aws.call) as tap:
        yield calls
    calls += [Call(call.args[0], call.args[1], dict(call.kwargs)) for call in tap.call_args_list]


def cold_calls(stack: Stack, function: str, request: Event, status: int = 200) -> list[Call]:
    with tapped_calls(cold=True) as calls:
        answer = stack.invoke(function, request)
    if answer.get("statusCode") != status and not answer.get("isAuthorized"):
        raise RuntimeError(f"{function} answered {answer.get('statusCode')}")
    return calls


def trips(calls: list[Call]) -> list[str]:
    return [call.operation for call in calls if call.service == "dynamodb"]


def repeatable(calls: list[Call]) -> list[Call]:
    """The same calls for the bare script, which must be able to commit one transaction again and again."""
    copies = [Call(*call) for call in json.loads(json.dumps(calls))]
    for _, _, parameters in copies:
        parameters.pop("ClientRequestToken", None)
        for step in (step for item in parameters.get("TransactItems", []) for step in item.values()):
            if "ConditionExpression" in step:
                step["ConditionExpression"] += " OR attribute_exists(sk) OR attribute_not_exists(sk)"
    return copies


def scheduled_functions() -> list[str]:
    """Those that the template keeps warm."""
    resources = read_template()["Resources"].items()
    return [name for name, each in resources if "Warm" in each.get("Properties", {}).get("Events", {})]
