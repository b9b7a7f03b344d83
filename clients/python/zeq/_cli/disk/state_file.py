"""What `zeq` remembers between runs, in one owner-only file."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import platformdirs

from zeq import Checkpoint, ZeqError
from zeq._cli.disk import files

_VERSION = 1


@dataclass
class Place:
    """One service. `zid` and `email` are how to sign in again; all but `token` outlives a sign-out."""

    token: str = ""
    zid: str = ""
    email: str = ""
    devices: dict[str, str] = field(default_factory=dict)


@dataclass
class State:
    last_url: str = ""
    services: dict[str, Place] = field(default_factory=dict)
    chains: dict[str, Checkpoint] = field(default_factory=dict)

    def place(self, url: str) -> Place:
        return self.services.setdefault(service_key(url), Place())


def service_key(url: str) -> str:
    # `zeq serve` prints one name for this machine, and the default address has the other.
    scheme, host = url.split("://")
    if host.partition(":")[0] == "localhost":
        host = host.replace("localhost", "127.0.0.1")
    return f"{scheme}://{host}"


def path() -> Path:
    home = os.environ.get("ZEQ_HOME") or platformdirs.user_config_dir("zeq", appauthor=False)
    return Path(home).expanduser() / "state.json"


def load() -> State:
    try:
        saved = json.loads(path().read_bytes())
        if saved["v"] > _VERSION:
            raise ZeqError("STORE", f"{path()} was written by a newer zeq. Upgrade, or set another ZEQ_HOME.")
        return _parse(saved)
    except (FileNotFoundError, NotADirectoryError):
        return State()
    except OSError as error:
        raise ZeqError("STORE", f"Cannot read {path()}: {error.strerror}.") from None
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise ZeqError("STORE", f"{path()} is damaged. Move it away and sign in again.") from None


def _parse(saved: dict[str, Any]) -> State:
    services = {url: Place(**fields) for url, fields in saved["services"].items()}
    chains = {key: Checkpoint(**fields) for key, fields in saved["chains"].items()}
    texts = [saved["last_url"]]
    for place in services.values():
        texts += [place.token, place.zid, place.email, *place.devices.values()]
    if not all(isinstance(text, str) for text in texts) or any(seen.seq < 0 for seen in chains.values()):
        raise TypeError
    return State(saved["last_url"], services, chains)


@contextmanager
def editing() -> Iterator[State]:
    """Reads afresh under a lock, so that commands which run at once keep each other's changes."""
    try:
        path().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = os.open(path().with_suffix(".lock"), os.O_RDWR | os.O_CREAT, 0o600)
    except OSError as error:
        raise ZeqError("STORE", f"Cannot write in {path().parent}: {error.strerror}.") from None
    try:
        _hold(lock)
        state = load()
        yield state
        files.write(path(), json.dumps({"v": _VERSION, **asdict(state)}, indent=2).encode(), force=True)
    except OSError as error:
        raise ZeqError("STORE", f"Cannot lock {path()}: {error.strerror}.") from None
    finally:
        os.close(lock)


def _hold(lock: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(lock, msvcrt.LK_LOCK, 1)
    else:
        import fcntl

        fcntl.flock(lock, fcntl.LOCK_EX)
