"""The data folder: every table's items in one SQLite file."""

import contextlib
import json
import os
import sqlite3
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from zeq_local.errors import StartError

FORMAT = 1
FILE_NAME = "zeq.sqlite3"
_APPLICATION_ID = int.from_bytes(b"ZEQD")
_SCHEMA = f"""
BEGIN;
CREATE TABLE items (
    table_name TEXT, pk TEXT, sk TEXT, expires REAL, item TEXT NOT NULL, PRIMARY KEY (table_name, pk, sk)
);
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT};
COMMIT;
"""

# In DynamoDB's wire form: {"pk": {"S": "..."}, ...}.
Item = dict[str, Any]


class Address(NamedTuple):
    """One item; without `sk` a whole partition; without `pk` too, a whole table."""

    table_name: str
    pk: str | None = None
    sk: str | None = None


class Database:
    """Not thread-safe: callers hold the emulator's lock."""

    def __init__(self, folder: Path | None) -> None:
        try:
            self._sqlite = _open(_private_file(folder) if folder else ":memory:")
        except OSError as error:
            raise StartError(f"Cannot use {folder} as the data folder: {error.strerror}.") from error
        except sqlite3.Error as error:
            if error.sqlite_errorname == "SQLITE_BUSY":
                raise StartError(f"Another process is using the data folder {folder}.") from error
            raise StartError(f"Cannot read {FILE_NAME} in {folder}: {error}.") from error

    def close(self) -> None:
        self._sqlite.close()

    def read(self, address: Address) -> list[Item]:
        parts = {column: value for column, value in address._asdict().items() if value is not None}
        where = " AND ".join(f"{column} = :{column}" for column in parts)
        rows = self._sqlite.execute(f"SELECT item FROM items WHERE {where}", parts)  # noqa: S608 - our names
        return [json.loads(item) for (item,) in rows]

    def read_range(
        self, partition: Address, bounds: list[tuple[str, str]], backwards: bool, limit: int | None
    ) -> list[Item]:
        """In order. A bound is an operator and what `sk` is compared with, such as (">=", "a")."""
        where = "".join(f" AND sk {operator} ?" for operator, _ in bounds)
        rows = self._sqlite.execute(
            f"SELECT item FROM items WHERE table_name = ? AND pk = ?{where} "  # noqa: S608 - our operators
            f"ORDER BY sk {'DESC' if backwards else 'ASC'} LIMIT ?",
            [*partition[:2], *(text for _, text in bounds), limit or -1],
        )
        return [json.loads(item) for (item,) in rows]

    def read_page(self, after: Address, size: int) -> list[Item]:
        """The table's next items, in the order of their keys."""
        rows = self._sqlite.execute(
            "SELECT item FROM items WHERE table_name = ? AND (pk, sk) > (?, ?) ORDER BY pk, sk LIMIT ?",
            [*after, size],
        )
        return [json.loads(item) for (item,) in rows]

    def write(self, puts: Iterable[tuple[Address, float | None, Item]], deletes: Iterable[Address]) -> None:
        """All or nothing, and on disk before it returns."""
        with self._sqlite:
            rows = [(*address, expires, json.dumps(item)) for address, expires, item in puts]
            self._sqlite.executemany("REPLACE INTO items VALUES (?, ?, ?, ?, ?)", rows)
            self._sqlite.executemany("DELETE FROM items WHERE table_name = ? AND pk = ? AND sk = ?", deletes)

    def drop_expired(self, before: float) -> None:
        with self._sqlite:
            self._sqlite.execute("DELETE FROM items WHERE expires < ?", [before])


def _private_file(folder: Path) -> Path:
    if folder.exists() and not folder.is_dir():
        raise StartError(f"Cannot use {folder} as the data folder: it is a file.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    # A folder with other files in it, or another owner, keeps its mode. The file's own is enough.
    if all(entry.name.startswith(FILE_NAME) for entry in folder.iterdir()):
        with contextlib.suppress(PermissionError):
            folder.chmod(0o700)
    file = folder / FILE_NAME
    with contextlib.suppress(FileExistsError):
        os.close(os.open(file, os.O_CREAT | os.O_EXCL, 0o600))
    file.chmod(0o600)
    return file


def _open(file: Path | str) -> sqlite3.Connection:
    with contextlib.ExitStack() as on_failure:
        sqlite = sqlite3.connect(file, timeout=0.2, check_same_thread=False)
        on_failure.callback(sqlite.close)
        # The lock is the operating system's, so it ends with the process however that ends.
        sqlite.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT;")
        if sqlite.execute("SELECT count(*) FROM sqlite_master").fetchone() == (0,):
            sqlite.executescript(_SCHEMA)
        if sqlite.execute("PRAGMA application_id").fetchone() != (_APPLICATION_ID,):
            raise StartError(f"{file} was not made by zeq serve.")
        (found,) = sqlite.execute("PRAGMA user_version").fetchone()
        if found > FORMAT:
            raise StartError(f"{file} has format {found}, and this zeq reads up to {FORMAT}. Upgrade zeq.")
        sqlite.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON;"
        )
        on_failure.pop_all()
    return sqlite
