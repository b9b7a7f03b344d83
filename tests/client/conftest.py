"""The SDK and the command, run in this process against the real handlers."""

import io
import json
import os
import sys
from contextlib import redirect_stdout
from dataclasses import dataclass

import click
import httpx
import pytest
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

from zeq import Client
from zeq._cli import main
from zeq._cli.terminal import hidden_prompt
from zeq_auth.protocol import credential


class Wire:
    """Stands where the network would, and can make the next request to a route go wrong."""

    def __init__(self, stack):
        self.stack = stack
        self.requests = []
        self._faults = []
        self._log = sys.stdout

    def once(self, route, fault):
        """`fault` gets a function that delivers the request, and gives the response."""
        self._faults.append((route, fault))

    def lose_reply(self, route):
        def fault(deliver):
            deliver()
            raise httpx.ReadTimeout("timed out")

        self.once(route, fault)

    def answer(self, route, status, body, *, delivered=False):
        def fault(deliver):
            if delivered:
                deliver()
            return httpx.Response(status, content=body if isinstance(body, bytes) else json.dumps(body))

        self.once(route, fault)

    def refuse_connection(self, route):
        def fault(_):
            raise httpx.ConnectError("Connection refused")

        self.once(route, fault)

    def bodies(self, route):
        return [json.loads(request.content) for request in self.requests if request.url.path.endswith(route)]

    def everything(self):
        return "\n".join(
            f"{request.url} {request.headers.raw} {request.content}" for request in self.requests
        )

    def carry(self, request):
        def deliver():
            target = request.url.raw_path.decode()
            with redirect_stdout(self._log):
                reply = self.stack.request(request.method, target, dict(request.headers), request.content)
            return httpx.Response(reply.status, headers=reply.headers, content=reply.body)

        self.requests.append(request)
        for index, (route, fault) in enumerate(self._faults):
            if route in request.url.path:
                del self._faults[index]
                return fault(deliver)
        return deliver()


@pytest.fixture
def quick_stretch(monkeypatch):
    monkeypatch.setattr(credential, "Scrypt", lambda **cost: Scrypt(**cost | {"n": 16}))


@pytest.fixture
def wire(api, monkeypatch, quick_scrypt, quick_stretch):
    wire = Wire(api.stack)
    monkeypatch.setattr(httpx.HTTPTransport, "handle_request", lambda _, request: wire.carry(request))
    return wire


@pytest.fixture
def client(wire):
    with Client("https://auth.example") as client:
        yield client


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def ok(self):
        assert self.code == 0, self
        return self

    def fails(self, code, cause):
        assert self.code == code, self
        assert cause in self.out + self.err, self
        return self


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Before any stack opens, as closing one puts the environment back: the real home must never be used."""
    monkeypatch.setenv("ZEQ_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("ZEQ_DEBUG", "1")
    monkeypatch.delenv("ZEQ_URL", raising=False)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "home"


def _type(patch, answers, screen):
    def answer(prompt):
        print(prompt, file=screen)
        assert answers, f"an unexpected prompt: {screen.getvalue()}"
        given = answers.pop(0)
        return given(screen.getvalue()) if callable(given) else given

    patch.setattr(sys.stdin, "isatty", lambda: True)
    patch.setattr(hidden_prompt, "read_hidden", answer)
    patch.setattr(click.termui, "visible_prompt_func", answer)


@pytest.fixture
def zeq(wire, home):
    """Runs the command. `stdin` is bytes, text, or a list of lines.

    With `typed` it has a terminal. Each item answers one prompt, and may be a function of the screen so far.
    """

    def run(*arguments, stdin=b"", typed=None):
        if isinstance(stdin, list):
            stdin = "".join(f"{line}\n" for line in stdin)
        out, err = io.StringIO(), io.StringIO()
        with pytest.MonkeyPatch.context() as patch:
            data = stdin.encode() if isinstance(stdin, str) else stdin
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
            patch.setattr(sys, "stdout", out)
            patch.setattr(sys, "stderr", err)
            if typed is not None:
                _type(patch, typed := list(typed), err)
            code = main([os.fspath(argument) for argument in arguments])
        assert not typed, f"never asked for: {typed}, after {err.getvalue()}"
        return Result(code, out.getvalue(), err.getvalue())

    return run


@pytest.fixture
def boss(zeq):
    """The genesis admin, signed in: the answer of `zeq signup --json`."""
    return zeq("signup", "first of all the accounts", "--name", "Boss", "--json").ok().json


@pytest.fixture
def me(zeq, admin):
    """An ordinary account, signed in: the answer of `zeq signup --json`."""
    return zeq("signup", "kepler orbits traced in winter starlight", "--name", "Ann", "--json").ok().json
