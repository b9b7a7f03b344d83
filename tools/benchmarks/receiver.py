"""An application's back channel, on loopback."""

import contextlib
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, HTTPServer


class Receiver(HTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Accept)
        self.uri = f"http://127.0.0.1:{self.server_port}/logout"
        self.told = 0


class _Accept(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        self.server.told += self.rfile.read(int(self.headers["content-length"])).count(b"logout_token=")
        self.send_response_only(204)
        self.end_headers()


@contextlib.contextmanager
def receiver() -> Iterator[Receiver]:
    with Receiver() as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
