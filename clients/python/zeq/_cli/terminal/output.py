"""Everything that reaches the terminal passes through here."""

import contextlib
import io
import json
import os
import re
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TextIO

from zeq import ZeqError

# Control characters and bidirectional overrides, with which a service or a file could repaint the screen.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# A longer cell pushes its own row along, and widens no other.
_WIDEST_COLUMN = 80


class ReportedError(ZeqError):
    """A failure that the command has shown in its own way. Only the exit code is left to set."""


def printable(text: str) -> str:
    return _UNSAFE.sub(lambda match: ascii(match.group())[1:-1], text)


def table(rows: Iterable[Sequence[object]]) -> list[str]:
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [
        max((width for width in map(_width, column) if width <= _WIDEST_COLUMN), default=0)
        for column in zip(*cells, strict=True)
    ]
    return [
        "  ".join(
            cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in cells
    ]


def listing(header: Sequence[str], rows: Sequence[Sequence[object]], if_none: str) -> list[str]:
    return table([header, *([cell or "-" for cell in row] for row in rows)]) if rows else [if_none]


def details(rows: Mapping[str, object]) -> list[str]:
    """Labels and values. A list takes a line for each item, and what is None or empty is left out."""
    items = ((label, value if isinstance(value, list) else [value]) for label, value in rows.items())
    return table((label, one) for label, values in items for one in values if one not in (None, ""))


def folded(text: str, indent: int = 0) -> list[str]:
    """For a screen of 80 columns. A word is never cut, so that an id or a URL can be copied."""
    margin = " " * indent
    return textwrap.wrap(
        printable(text),
        80,
        initial_indent=margin,
        subsequent_indent=margin,
        break_long_words=False,
        break_on_hyphens=False,
    )


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number} {one if number == 1 else many or f'{one}s'}"


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(each) in "WF" for each in text)
    return len(text) + wide - sum(unicodedata.category(each) == "Mn" for each in text)


class Output:
    def __init__(self, as_json: bool) -> None:
        self.as_json = as_json
        self._mid_line = False

    def result(self, fields: Mapping[str, object], *lines: str) -> None:
        """`fields` is the answer for programs, and `lines` the same for people."""
        shown = [json.dumps({"ok": True, **fields})] if self.as_json else lines
        self.note()
        with self._writing():
            _write(sys.stdout, shown)

    def precious(self, fields: Mapping[str, object], *lines: str) -> None:
        """A result that holds a secret which cannot be had again."""
        shown = [json.dumps({"ok": True, **fields})] if self.as_json else lines
        self.note()
        try:
            _write(sys.stdout, shown)
        except OSError as error:
            _abandon_stdout()
            self.note(
                f"Standard output failed ({error.strerror}), so here is what it would have held:", *shown
            )

    def document(self, text: str) -> None:
        """A file's text. Unless it goes to a screen, it goes whole and in UTF-8."""
        if not isinstance(sys.stdout, io.TextIOWrapper) or sys.stdout.isatty():
            self.result({}, *text.splitlines())
            return
        with self._writing():
            sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
            sys.stdout.buffer.flush()

    def note(self, *lines: str) -> None:
        ending, self._mid_line = [""] * self._mid_line, False
        with contextlib.suppress(OSError):
            _write(sys.stderr, [*ending, *lines])

    def progress(self, label: str, done: int, total: int | None = None) -> None:
        """One line that counts up on a screen, or a line now and then in a log. A note ends it."""
        line = f"{label}: {done}" + (f" of {total}" if total else "")
        if sys.stderr and sys.stderr.isatty():
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self._mid_line = True
        elif done == total or done % (max(100, total // 20) if total else 1000) == 0:
            self.note(line)

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            _abandon_stdout()
            if not isinstance(error, BrokenPipeError):
                self.note(f"Error: Standard output failed ({error.strerror}).")
                raise ReportedError("OUTPUT", str(error)) from None

    def failure(self, code: str, message: str, *hints: str, more: Mapping[str, object] | None = None) -> None:
        if self.as_json:
            self.precious({"ok": False, "code": code, "error": " ".join([message, *hints]), **(more or {})})
        else:
            self.note(f"Error: {message}", *hints)


def _write(stream: TextIO | None, lines: Sequence[str]) -> None:
    if stream is None:
        raise OSError(0, "it is closed")
    text = "".join(f"{printable(line)}\n" for line in lines)
    encoding = stream.encoding or "utf-8"
    stream.write(text.encode(encoding, errors="backslashreplace").decode(encoding))
    stream.flush()


def _abandon_stdout() -> None:
    """Python would otherwise try the failed write again as it exits, and complain."""
    with contextlib.suppress(OSError, AttributeError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
