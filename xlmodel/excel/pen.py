"""Putting values and styles in an open sheet's cells. Rows and columns are counted from 0."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from xlwings import Range, Sheet

from xlmodel.excel import native
from xlmodel.files.workbook import looks
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.layout import LaidColumn
from xlmodel.files.workbook.looks import Style
from xlmodel.tables.grid import cell_address

CELLS_IN_AN_ADDRESS = 20  # Excel takes 255 characters
CELLS_IN_A_TRANSFER = 500_000


def block(sheet: Sheet, area: Area) -> Range:
    return sheet.range(str(area))


def cell(sheet: Sheet, row: int, column: int) -> Range:
    return sheet.range(cell_address(row, column))


def put(sheet: Sheet, top: int, left: int, rows: Iterable[Sequence[Any]]) -> None:
    """In one transfer, unless it is huge. It is raw because xlwings' `value` makes a hundred calls."""
    values = [[_entry(value) for value in row] for row in rows]
    width = len(values[0])
    step = max(1, CELLS_IN_A_TRANSFER // width)
    for start in range(0, len(values), step):
        part = values[start : start + step]
        block(sheet, Area(top + start, left, top + start + len(part) - 1, left + width - 1)).raw_value = part


def _entry(value: Any) -> Any:
    if value is None or value == "":
        return "" if native.ON_MAC else None  # on Windows a Text cell would keep "", and not count as blank
    if isinstance(value, str):
        # Excel reads text as if it were typed, so an apostrophe keeps "=1+1" and "0110" text.
        return f"'{value}"
    if isinstance(value, datetime):
        return value.replace(tzinfo=None if native.ON_MAC else UTC)  # COM would shift a time with no zone
    return value if isinstance(value, bool) else float(value)


def dress(cells: Range, style: Style) -> None:
    cells.number_format = style.number_format
    font = cells.font
    font.size, font.bold, font.color = style.size, style.bold, f"#{style.colour}"
    cells.horizontal_alignment, cells.vertical_alignment = style.align, style.vertical
    cells.wrap_text = style.wrap
    native.indent(cells, style.indent)
    if style.fill:
        cells.color = f"#{style.fill}"


def rule_rows(cells: Range) -> None:
    sides = ["edge_bottom", "inside_horizontal"] if cells.shape[0] > 1 else ["edge_bottom"]
    cells.borders.set(sides, line_style="continuous", color=f"#{looks.RULE}")


def dress_column(sheet: Sheet, body: Area, column: LaidColumn, in_full: bool) -> None:
    """Number formats follow the figures at every run. The rest is set only if `in_full`, as each call is slow."""
    rows_by_style: dict[Style, list[int]] = defaultdict(list)
    for row, style in column.exceptions.items():
        rows_by_style[style].append(body.top + row)
    only_formats = {s for s in rows_by_style if replace(s, number_format="") == replace(column.style, number_format="")}
    if in_full or len(only_formats) < len(rows_by_style):
        dress(block(sheet, body), column.style)
    else:
        block(sheet, body).number_format = column.style.number_format
    for style, rows in rows_by_style.items():
        for cells in _scattered(sheet, rows, body.left) if style != column.style else ():
            if style in only_formats:
                cells.number_format = style.number_format
            else:
                dress(cells, style)


def _scattered(sheet: Sheet, rows: Sequence[int], column: int) -> Iterator[Range]:
    for start in range(0, len(rows), CELLS_IN_AN_ADDRESS):
        yield sheet.range(",".join(cell_address(row, column) for row in rows[start : start + CELLS_IN_AN_ADDRESS]))
