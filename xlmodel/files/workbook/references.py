"""What the user's formulas, names, charts and pivot tables point at. They are only ever read."""

from __future__ import annotations

import html
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from xlmodel.files.workbook import markers
from xlmodel.files.workbook.areas import Area, quoted
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.drawing import our_charts
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import Page
from xlmodel.tables.spelling import listed

_FORMULA = re.compile(
    rb"<(?:\w+:)?(f|formula[12]?|calculatedColumnFormula)(?: [^>]*)?(?<!/)>([^<]+)"
    rb"|<(?:\w+:)?worksheetSource ([^>]*)"
)
_CELL = re.compile(rb' r="([A-Z]+[0-9]+)"[^<]*$')
_RANGE = re.compile(r"(?:('(?:[^']|'')+'|[\w.]+)!|(?<![\w.!$]))(\$?[A-Z]{1,3}\$?[0-9]{1,7}:\$?[A-Z]{1,3}\$?[0-9]{1,7})")


class _Reference(NamedTuple):
    place: str
    sheet: str  # that it stands on, if any
    formula: str


def refers_to(book: BookEditor, sheet: str, table_name: str, ignored_parts: Collection[str]) -> bool:
    """Whether anything of the user's may point at this sheet or table."""
    sheets = "|".join(map(re.escape, (f"{sheet}!", f"{quoted(sheet)}!")))
    pattern = re.compile(rf"\b{re.escape(table_name)}\b|{sheets}", re.IGNORECASE)
    return any(pattern.search(found.formula) for found in _references(book, ignored_parts))


def outgrown_ranges(book: BookEditor, pages: Sequence[Page]) -> list[Problem]:
    """A warning for each table that these pages take beyond a range that used to cover its rows."""
    owned, problems = markers.owned_sheets(book.names, book.worksheets), []
    for page in pages[1:]:
        old = owned.get(page.table.name)
        if old is None or old.area is None or len(page.frame) <= old.rows:
            continue
        charts = our_charts(book.package, book.worksheets[old.sheet], page.table.charts)
        references = _references(book, {link.part for _, link in charts.values()})
        places = dict.fromkeys(found.place for found in references if _covers(found, old.sheet, old.area))
        if places:
            message = (
                f"the table has grown to row {old.area.top + 1 + len(page.frame):,}, but fixed ranges stop "
                f"at row {old.area.bottom + 1:,} in {listed(places, 6)}; extend them, or refer to the "
                f"table's columns as {page.table.name}[heading]"
            )
            problems.append(Problem(message, sheet=old.sheet, warning=True))
    return problems


def _covers(reference: _Reference, sheet: str, table: Area) -> bool:
    for named, cells in _RANGE.findall(reference.formula):
        area = Area.parse(cells)
        on_sheet = (named or reference.sheet) in (sheet, quoted(sheet))
        if on_sheet and area.overlaps(table) and area.top <= table.top + 1 and area.bottom == table.bottom:
            return True
    return False


def _references(book: BookEditor, ignored_parts: Collection[str]) -> Iterator[_Reference]:
    for defined in book.defined_names():
        if not (name := defined.get("name", "")).startswith(("xlmodel_", "_xlnm")):
            yield _Reference(f'the name "{name}"', "", defined.text or "")
    sheets = {part.lower(): name for name, part in book.worksheets.items()}
    for part in book.package:
        if part.endswith(".xml") and part not in ignored_parts:
            with book.package.stream(part) as stream:
                content = stream.read()
            for match in _FORMULA.finditer(content):
                yield _reference(match, sheets.get(part.lower(), ""))


def _reference(match: re.Match[bytes], sheet: str) -> _Reference:
    text = (match[2] or match[3]).decode(errors="replace")
    if match[3]:
        source = {key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', text)}
        cells = f"{quoted(source.get('sheet', ''))}!{source.get('ref', '')}"
        return _Reference("a pivot table", "", source.get("name", cells))
    cell = _CELL.search(match.string, max(0, match.start() - 200), match.start())
    place = f"{sheet}!{cell[1].decode()}" if cell and sheet else sheet or "a chart"
    return _Reference(place, sheet, html.unescape(text))
