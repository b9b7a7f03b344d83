"""Clients that live as long as the execution environment, and the one way to call them."""

import threading
import time
from collections.abc import Callable
from typing import Any, Literal, TypeVar

from zeq_auth.store.errors import ConflictError, UnavailableError
from zeq_auth.store.tls import share_trust

Service = Literal["dynamodb", "secretsmanager", "sesv2"]
T = TypeVar("T")

_CONNECT_SECONDS, _READ_SECONDS = 1, 3
# Two attempts and the pause between them.
_LONGEST_CALL_SECONDS = 9
_LOST_RACE = {"None", "ConditionalCheckFailed", "TransactionConflict"}

_kept: dict[str, Any] = {}
_making = threading.RLock()


def kept(name: str, make: Callable[[], T]) -> T:
    with _making:
        if name not in _kept:
            _kept[name] = make()
        value: T = _kept[name]
        return value


def client(service: Service) -> Any:
    return kept(service, lambda: _new_client(service))


def _new_client(service: Service) -> Any:
    # Imported here, so that a function which never calls AWS does not pay for it.
    import boto3
    from botocore.config import Config

    config = Config(
        connect_timeout=_CONNECT_SECONDS,
        read_timeout=_READ_SECONDS,
        # For the worker's lanes.
        max_pool_connections=64,
        retries={"mode": "standard", "total_max_attempts": 2},
    )
    made = boto3.client(service, config=config)
    share_trust(made)
    return made


def forget() -> None:
    """Makes this process cold again."""
    _kept.clear()


def call(service: Service, operation: str, deadline: float, **parameters: Any) -> dict[str, Any]:
    """`deadline` is when Lambda ends the function, by time.monotonic(). A 503 must get out before then."""
    from botocore.exceptions import BotoCoreError, ClientError

    if deadline - time.monotonic() < _LONGEST_CALL_SECONDS:
        raise UnavailableError(f"{operation}: no time left")
    try:
        reply: dict[str, Any] = getattr(client(service), operation)(**parameters)
    except ClientError as error:
        reasons = [reason.get("Code", "None") for reason in error.response.get("CancellationReasons", [])]
        if reasons and set(reasons) <= _LOST_RACE:
            failed = [index for index, code in enumerate(reasons) if code == "ConditionalCheckFailed"]
            raise ConflictError(failed) from error
        raise UnavailableError(f"{operation}: {error.response.get('Error', {}).get('Code')}") from error
    except BotoCoreError as error:
        raise UnavailableError(f"{operation}: {type(error).__name__}") from error
    return reply
