"""One run of a command: the service that it talks to, and what is remembered of that service."""

import os
from contextlib import ExitStack, suppress
from functools import cached_property

from zeq import Client, Session, V1Client, ZeqError
from zeq._cli.disk import state_file
from zeq._cli.terminal.output import Output
from zeq._service import origin_of

_DEFAULT_URL = "http://127.0.0.1:3015"


class Invocation:
    def __init__(self, as_json: bool) -> None:
        self.out = Output(as_json)
        self.given_url: str | None = None
        self._connections = ExitStack()
        self._connected = False

    @cached_property
    def state(self) -> state_file.State:
        return state_file.load()

    @cached_property
    def url(self) -> str:
        if self.given_url is not None:
            return origin_of(self.given_url)
        return origin_of(os.environ.get("ZEQ_URL") or self.state.last_url or _DEFAULT_URL)

    @property
    def service_is_named(self) -> bool:
        return self.given_url is not None or bool(os.environ.get("ZEQ_URL"))

    def prefer(self, url: str | None) -> None:
        """Takes `url` over the service last used. It comes too late once anything has asked which that is."""
        if not self.service_is_named:
            self.given_url = url

    @cached_property
    def place(self) -> state_file.Place:
        return self.state.place(self.url)

    @cached_property
    def client(self) -> Client:
        client = Client(self.url, token=self.place.token, devices=dict(self.place.devices))
        self._connected = True
        return self._connections.enter_context(client)

    @cached_property
    def v1(self) -> V1Client:
        client = V1Client(self.url, token=self.place.token)
        self._connected = True
        return self._connections.enter_context(client)

    def keep_session(self, session: Session, email: str) -> None:
        """`email` is that of the Simple way, or empty."""
        fresh = {
            zid: token for zid, token in self.client.devices.items() if token != self.place.devices.get(zid)
        }
        with state_file.editing() as state:
            place = state.place(self.url)
            place.token, place.zid, place.email = session.token, session.zid, email
            place.devices |= fresh

    def keep_token(self, token: str) -> None:
        with state_file.editing() as state:
            state.place(self.url).token = token

    def remember_service(self) -> None:
        # A convenience: a read-only home should not fail a command that has done its work.
        if self._connected and self.url != self.state.last_url:
            with suppress(ZeqError), state_file.editing() as state:
                state.last_url = self.url

    def close(self) -> None:
        self._connections.close()
