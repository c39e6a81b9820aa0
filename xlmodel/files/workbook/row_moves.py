"""Where each row of an output table goes when the results are written again."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.layout import cell_values, headers
from xlmodel.tables.results import RUN, Page
from xlmodel.tables.schema import TEXT_KINDS, Column, Kind, Table
from xlmodel.tables.values import as_text

_NAMING_KINDS = TEXT_KINDS | {Kind.INTEGER, Kind.DATE}

_Name = tuple[str, ...]


class Move(NamedTuple):
    name: str  # what the row is about, such as a zone
    row: int | None  # on the sheet; None if the new results have no such row


def row_moves_in_file(book: BookEditor, sheet: str, old: Area, page: Page) -> dict[int, Move]:
    rows = [
        [*cells[old.left : old.right + 1], *[None] * (old.right + 1 - max(old.left, len(cells)))]
        for cells in book.reader.grid(sheet).rows[old.top : old.bottom + 1]
    ]
    return row_moves(rows, old.top, page)


def row_moves(old_table: Sequence[Sequence[Any]], top: int, page: Page) -> dict[int, Move]:
    """The rows that will not stay where they are, by their row on the sheet. The table's header is at `top`."""
    header, *rows = [list(map(_text, cells)) for cells in old_table] or [[]]
    header_of = dict(zip((column.name for column in page.table.columns), headers(page.table), strict=True))
    columns = _naming_columns(page.table)
    if any(header_of[column.name] not in header for column in columns):
        return {}
    positions = [header.index(header_of[column.name]) for column in columns] or [0]
    before = [tuple(cells[at] for at in positions) for cells in rows]
    after = list(zip(*(map(_text, cell_values(page.frame[c.name], c)) for c in columns), strict=True))
    length = next((n for n in range(1, len(columns)) if _distinct(before, n) and _distinct(after, n)), len(positions))
    new_rows = {name: row for row, name in enumerate(_numbered(after, length), top + 1)}
    return {
        row: Move(", ".join(filter(None, name)), new_rows.get((name, count)))
        for row, (name, count) in enumerate(_numbered(before, length), top + 1)
        if any(name) and new_rows.get((name, count)) != row
    }


def _naming_columns(table: Table) -> Sequence[Column]:
    """As many of these are used as it takes to tell the rows apart."""
    key = ("section", "item") if table.meaning == RUN.meaning else table.key
    declared = [table[name] for name in key if name in table]
    return declared or list(takewhile(lambda column: column.kind in _NAMING_KINDS, table.columns)) or table.columns[:1]


def _distinct(names: Sequence[_Name], length: int) -> bool:
    return len({name[:length] for name in names}) == len(names)


def _numbered(names: Iterable[_Name], length: int) -> Iterable[tuple[_Name, int]]:
    """Rows with the same name are taken to stay in the same order."""
    seen: Counter[_Name] = Counter()
    for name in names:
        seen[name[:length]] += 1
        yield name[:length], seen[name[:length]]


def _text(cell: Any) -> str:
    return "" if cell is None else as_text(cell)
