"""Adding to the linked list of sheets on an open workbook's first sheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from xlwings import Book, Sheet

from xlmodel.excel import native, pen
from xlmodel.files.workbook import index, looks, markers
from xlmodel.files.workbook.areas import Area, quoted, split_reference
from xlmodel.files.workbook.looks import Style
from xlmodel.tables.results import RUN, Page

_ROLES = (index.INPUTS, index.RESULTS, index.STUDIES, index.UNUSED)


def add(book: Book, pages: Sequence[Page], sheets: Sequence[str]) -> None:
    """List each page's sheet, if it is not yet listed. Rows are inserted, so nothing is overwritten."""
    reference = book.names[markers.INDEX].refers_to if markers.INDEX in book.names else None
    name, area = split_reference(reference or "")
    if area is None or name not in book.sheet_names or native.is_protected(sheet := book.sheets[name]):
        return
    record_name = pages[0].table.name
    role = index.RESULTS if record_name == RUN.name else index.STUDIES
    rows = native.read_block(pen.block(sheet, area._replace(right=area.left + 1)))
    listed = {first for first, meaning in rows if meaning is not None}
    entries = [index.entry(role, p.table, s) for p, s in zip(pages, sheets, strict=True) if s not in listed]
    for entry in entries:
        if [entry.heading, None] not in rows:
            later = _ROLES[_ROLES.index(role) + 1 :]
            at = next((at for at in _headings(rows) if str(rows[at][0]).startswith(later)), len(rows))
            band = Style(bold=True, fill=looks.output_colour(record_name), colour=looks.WHITE, indent=1)
            _insert(sheet, area, rows, at, [entry.heading, None], (band, band))
        heading = rows.index([entry.heading, None])
        at = next((at for at in _headings(rows) if at > heading), len(rows))
        link = Style(colour=looks.BLUE, indent=1)
        _insert(sheet, area, rows, at, [entry.sheet, entry.meaning or " "], (link, Style(wrap=True)))
        pen.rule_rows(pen.block(sheet, Area(area.top + at, area.left, area.top + at, area.left + 1)))
        native.add_link(pen.cell(sheet, area.top + at, area.left), f"{quoted(entry.sheet)}!A1")
    if entries:
        grown = area._replace(bottom=area.top + len(rows) - 1)
        native.hide(book.names.add(markers.INDEX, f"={grown.on(name)}"))


def _headings(rows: list[list[Any]]) -> list[int]:
    return [at for at, (_, meaning) in enumerate(rows) if at and meaning is None]


def _insert(
    sheet: Sheet, area: Area, rows: list[list[Any]], at: int, values: list[Any], styles: Sequence[Style]
) -> None:
    row = area.top + at
    sheet.range(f"{row + 1}:{row + 1}").insert("down")
    rows.insert(at, values)
    for column, style in enumerate(styles, area.left):
        pen.cell(sheet, row, column).clear()  # of the look of the row above
        pen.dress(pen.cell(sheet, row, column), style)
    pen.put(sheet, row, area.left, [values])
