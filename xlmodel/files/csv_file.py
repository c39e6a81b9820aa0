"""One CSV file, in whatever encoding and with whatever delimiter a spreadsheet gave it."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from xlmodel.files.limits import MOST_CELLS, MOST_COLUMNS, MOST_CSV_ROWS, MOST_FILE_BYTES
from xlmodel.tables.grid import Grid, cell_address
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.values import as_text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DELIMITERS = ",;\t|"
# A spreadsheet would run such text as a formula. It is written after an apostrophe, which reading removes.
_FORMULA_LIKE = re.compile(r"'*[\s]*[-=+@]|'*[\t\r]")
_RESAVE = 'save it from Excel as "CSV UTF-8"'


def read_csv(path: Path) -> Grid:
    def refusal(message: str, cell: str = "") -> InputError:
        return InputError(Problem(message, sheet=path.name, cell=cell))

    try:
        if path.stat().st_size > MOST_FILE_BYTES:
            raise refusal(f"the file is over the limit of {MOST_FILE_BYTES:,} bytes; split the case")
        text = decoded(path.read_bytes())
    except OSError as error:
        raise refusal(f"it could not be read ({error.strerror}); close it and try again") from error
    except UnicodeError as error:
        raise refusal(f"it is damaged or is not a text file; {_RESAVE}") from error

    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    text = text[declared.end() :] if declared else text
    delimiter = declared[1] if declared and declared[1] in _DELIMITERS else _delimiter(text)
    if max(text.count("\n"), text.count("\r")) > MOST_CSV_ROWS or text.count(delimiter) > MOST_CELLS:
        raise refusal(f"the file is over the limit of {MOST_CSV_ROWS:,} rows or {MOST_CELLS:,} cells; split it")

    rows: list[list[str]] = []
    try:
        for row in _reader(text, delimiter):
            if len(row) > MOST_COLUMNS:
                raise csv.Error(f"more than {MOST_COLUMNS:,} columns")
            rows.append(row)
    except csv.Error as error:
        message = f"the row cannot be split into values ({error}); check its quotation marks"
        raise refusal(message, cell_address(len(rows), 0)) from error
    if len(rows) > 1 and text[-1] not in "\r\n" and 1 < len(rows[-1]) < min(map(len, rows[:-1])):
        message = "the file stops in the middle of this row; copy it again, or complete the row"
        raise refusal(message, cell_address(len(rows) - 1, len(rows[-1]) - 1))
    if "'" in text or '="' in text:
        rows = [[_unescaped(cell) for cell in row] for row in rows]
    return Grid(path.name, rows, delimiter=delimiter)


def write_csv(path: Path, rows: Iterable[Sequence[Any]]) -> None:
    text = io.StringIO()
    csv.writer(text).writerows([_escaped(cell) for cell in row] for row in rows)
    content = text.getvalue()
    # Excel takes a file with no mark for Windows-1252, which matters only beyond ASCII.
    path.write_bytes(content.encode("utf-8" if content.isascii() else "utf-8-sig"))


def decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:200]:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise
        text = data.decode("cp1252")
    if "\0" in text or data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise UnicodeError("binary data")
    return text.removesuffix("\x1a")


def _reader(text: str, delimiter: str) -> Iterable[list[str]]:
    # Spaces after a closing quote are harmless, but a strict reader would refuse them.
    text = re.sub(rf'(?<=[^"]") +(?={re.escape(delimiter)}"|\r|\n)', "", text) if '" ' in text else text
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)


def _delimiter(text: str) -> str:
    """The one that cuts most rows into the same number of values."""

    def regularity(delimiter: str) -> tuple[int, int]:
        try:
            sample = csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=delimiter)
            widths = [len(row) for row in islice(sample, 200) if len(row) > 1]
        except csv.Error:
            return 0, 0
        return max(((widths.count(width), width) for width in set(widths)), default=(0, 0))

    return max(_DELIMITERS, key=regularity)


def _escaped(cell: Any) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA_LIKE.match(cell) else cell
    return "" if cell is None else as_text(cell)


def _unescaped(cell: str) -> str:
    if cell.startswith("'") and _FORMULA_LIKE.match(cell, 1):
        return cell[1:]
    kept_as_text = re.fullmatch(r'="([^"]*)"', cell)  # a common way to keep leading zeros
    return kept_as_text[1] if kept_as_text else cell
