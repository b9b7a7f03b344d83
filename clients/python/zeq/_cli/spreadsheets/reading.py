"""From a file's bytes to its rows, whatever the encoding and the separator."""

import csv
import io
import re
from collections.abc import Callable, Iterator

from zeq import ZeqError
from zeq._cli.disk import files

SEPARATORS = ",;\t|"

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Western names have accented letters, a few at a time. Any other code page, misread, soon breaks that rule.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f\xa0°·€…\xc0-\xd6\xd8-\xf6\xf8-\xff\u2013-\u201d]|[\xc0-\xff]{3}")


def decoded(data: bytes, encoding: str | None, warn: Callable[[str], None]) -> str:
    if data.startswith(_WORKBOOKS):
        raise ZeqError("INVALID_FILE", "The file is a workbook, not CSV. Save it as CSV first.")
    # In UTF-16, every other byte of a header is zero.
    if b"\0" in data and data[:200].count(0) < 5:
        raise ZeqError(
            "INVALID_FILE", f"Line {_line_at(data, data.index(0))} holds a NUL byte, which is not text."
        )
    marked = files.unicode_encoding(data)
    try:
        text = data.decode(encoding or marked)
    except UnicodeDecodeError as error:
        if encoding or marked != "utf-8":
            raise ZeqError(
                "INVALID_FILE", f"The file is not text in {encoding or marked}, or is cut."
            ) from None
        if not data[: error.start].isascii():
            line = _line_at(data, error.start)
            raise ZeqError(
                "INVALID_FILE", f"The file is UTF-8, but line {line} is not. Retype that line."
            ) from None
        text = _as_excel_saves_it(data, warn)
    if "\0" in text:
        raise ZeqError("INVALID_FILE", "The file is not text. Save it as CSV first.")
    # Old Windows tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _line_at(data: bytes, offset: int) -> int:
    return len(data[: offset + 1].splitlines())


def _as_excel_saves_it(data: bytes, warn: Callable[[str], None]) -> str:
    text = data.decode("cp1252", errors="replace")
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if not line.isascii()]
    advice = "Save it as CSV UTF-8, or name its encoding, as in --encoding cp1250."
    for number, line in lines:
        if _NOT_WESTERN.search(line):
            # Western º, œ and Š are also what Central European files look like, so the person must choose.
            raise ZeqError(
                "INVALID_FILE",
                f"Line {number} is not UTF-8. In Windows-1252 it would say {line[:100]!r}. "
                f"If that is right, add --encoding cp1252. If not: {advice}",
            )
    number, line = lines[0]
    warn(f"The file is not UTF-8, so it was read as Windows-1252. Line {number} then says: {line[:100]}")
    warn(f"If that is wrong, stop. {advice}")
    return text


def rows_of(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold something, with the numbers that a spreadsheet shows beside them."""
    number = 0
    # Strict, or a quote that is never closed would swallow everyone after it.
    tidy = re.sub(f'" +(?=[{separator}\r\n]|$)', '"', text)
    reader = csv.reader(
        io.StringIO(tidy, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        for number, cells in enumerate(reader, 1):
            if any(cells := [cell.replace("\xa0", " ").strip().strip("\u200b\ufeff") for cell in cells]):
                yield number, cells
    except csv.Error:
        raise ZeqError(
            "INVALID_FILE", f"Row {number + 1} has a quote that is not closed, or is misplaced."
        ) from None
