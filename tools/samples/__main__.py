"""`make samples`."""

import contextlib
import json
import signal
import socket
import sys
from pathlib import Path
from urllib.parse import urlsplit

from samples.endpoint import addresses_for_containers, aws_endpoint
from samples.seed import seeded_stack
from zeq_local.errors import StartError
from zeq_local.listener import bind


def _listen(addresses: list[str], port: int) -> list[socket.socket]:
    try:
        return [bind(address, port) for address in addresses]
    except StartError as error:
        sys.exit(str(error))


def main() -> None:
    variables = json.loads(Path(__file__).with_name("env.json").read_bytes())["Parameters"]
    port = urlsplit(variables["AWS_ENDPOINT_URL"]).port
    addresses = addresses_for_containers()
    # Fail before replacing the events of a store that is running. Listen for good only once they are written.
    for probe in _listen(addresses, port):
        probe.close()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        contextlib.suppress(KeyboardInterrupt),
        seeded_stack() as stack,
        aws_endpoint(stack, _listen(addresses, port)),
    ):
        print(f"The sample store is on port {port} of {' and '.join(addresses)}. In another terminal, try:")
        print("  sam build\n  sam local invoke LoginFunction -e events/LoginFunction.json", flush=True)
        signal.pause()


main()
