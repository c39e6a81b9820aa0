"""A workbook's sheets as grids of plain values."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import cached_property, partial
from typing import Any

from xlmodel.files.limits import MOST_COLUMNS, MOST_ROWS, MOST_SHEET_CELLS, MOST_TEXTS
from xlmodel.files.workbook import markup
from xlmodel.files.workbook.areas import DIGITS, Area, column_number
from xlmodel.files.workbook.book import Book
from xlmodel.files.workbook.markup import Element, unescaped
from xlmodel.tables.grid import Grid, ShownAsPercent, Source, Unreadable, cell_address, error_cell
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.spelling import listed

RECALCULATE = "open the workbook in Excel, let it calculate and save it"
NO_STORED_VALUE = Unreadable(f"the formula has no stored value; {RECALCULATE}")
PLACEHOLDER = Unreadable(f"the formula has never been calculated, so its stored 0 means nothing; {RECALCULATE}")
DAMAGED = Unreadable("the cell is damaged; type its value again")

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_BUILT_IN_PERCENTAGES = {9, 10}
# Quoted text, escaped and padding characters, and [Red] or [$£-809], but not the elapsed time [h].
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]', re.IGNORECASE)

_Formulas = list[tuple[int, int, str | None]]  # the row and column of each, and the range that it fills


class SheetReader:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._package = book.package
        prefix = book.root.tag.removesuffix("workbook")
        self._cell, self._value, self._formula, self._inline, self._text, self._run = (
            prefix + name for name in ("c", "v", "f", "is", "t", "r")
        )

    def source(self) -> Source:
        return {name: partial(self.grid, name) for name in self._book.worksheets}

    def grid(self, sheet: str) -> Grid:
        part = self._book.worksheets[sheet]
        formulas: _Formulas = []
        with self._package.guarded():
            rows, root = self._rows(sheet, part, formulas)
            warnings = _merged_rows(rows, root)
            for area in self._totals_rows(part):
                _replace(rows, area, lambda value: None)
            if self._book.never_calculated:
                for row, column, filled in formulas:
                    area = Area.parse(filled) if filled else Area(row, column, row, column)
                    _replace(rows, area, self._unless_placeholder)
        return Grid(sheet, rows, epoch=self._book.epoch, warnings=warnings + self._warnings(rows, formulas))

    def value(self, cell: Element) -> Any:
        """What one <c> element holds."""
        stored = formula = None
        for child in cell:
            tag = child.tag
            if tag == self._value:
                stored = child.text or ""
            elif tag == self._formula:
                formula = child
            elif tag == self._inline:
                return self._string(child)
        kind = cell.get("t")
        if not stored:
            return None if formula is None or (kind == "str" and stored == "") else NO_STORED_VALUE
        try:
            if kind is None or kind == "n":
                convert = self._conversions.get(cell.get("s", "0"))
                return convert(float(stored)) if convert else float(stored)
            if kind == "s":
                return self._shared_strings[int(stored)] if stored[0] != "-" else DAMAGED
            return self._rarer_value(kind, stored)
        except InputError:
            raise
        except (ValueError, LookupError):
            return DAMAGED

    def _rarer_value(self, kind: str, stored: str) -> Any:
        if kind == "b":
            return {"1": True, "true": True, "0": False, "false": False}[stored.strip()]
        if kind == "e":
            return error_cell(stored[:20])
        if kind == "d":
            dated = stored if "-" in stored else f"{self._book.epoch.date()}T{stored.removeprefix('T')}"
            return datetime.fromisoformat(dated).replace(tzinfo=None)
        return unescaped(stored) if kind in ("str", "inlineStr") else DAMAGED

    def _rows(self, sheet: str, part: str, formulas: _Formulas) -> tuple[list[Any], Element]:
        """The values, and the rest of the sheet's XML."""
        rows: list[Any] = []
        number, size = -1, 0
        with self._package.stream(part) as stream:
            for row in markup.elements(stream, "row"):
                if row.getparent() is None:
                    break
                number = int(row.get("r") or number + 2) - 1
                values = self._row(row, number, formulas)
                size += len(values) or len(row)
                if not 0 <= number < MOST_ROWS or len(values) > MOST_COLUMNS or size > MOST_SHEET_CELLS:
                    message = (
                        f"the sheet is over the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns or "
                        f"{MOST_SHEET_CELLS:,} cells; delete what is not needed, or use a folder of CSV files"
                    )
                    raise InputError(Problem(message, sheet=sheet))
                if values:
                    rows += [()] * (number + 1 - len(rows))
                    if rows[number]:
                        raise ValueError("a row is given twice")
                    rows[number] = values
        return rows, row

    def _row(self, row: Element, number: int, formulas: _Formulas) -> list[Any]:
        values: list[Any] = []
        column = -1
        read = self.value
        for cell in row.iterchildren(self._cell):
            address = cell.get("r")
            column = column_number(address.rstrip(DIGITS)) if address else column + 1
            value = read(cell)
            if value is None:
                continue
            if column == len(values):
                values.append(value)
            else:
                values += [None] * (column + 1 - len(values))
                values[column] = value if values[column] is None else DAMAGED
            if len(cell) > 1 and (formula := cell.find(self._formula)) is not None:
                if not markup.is_constant(formula):
                    filled = formula.get("ref") if formula.get("t") == "array" else None
                    formulas.append((number, column, filled))
        return values

    def _string(self, item: Element) -> str:
        """Plain or rich text, without any phonetic guide."""
        text = ""
        for child in item:
            if child.tag == self._text:
                text += child.text or ""
            elif child.tag == self._run:
                text += child.findtext(self._text) or ""
        return unescaped(text)

    @cached_property
    def _shared_strings(self) -> list[str]:
        part = self._book.linked_part("sharedStrings")
        if part is None:
            return []
        with self._package.guarded(), self._package.stream(part) as stream:
            *strings, _root = map(self._string, markup.elements(stream, "si", MOST_TEXTS))
        return strings

    @cached_property
    def _conversions(self) -> dict[str, Callable[[float], Any]]:
        """By style, for those that show a number as a date or a percentage."""
        part = self._book.linked_part("styles")
        conversions: dict[str, Callable[[float], Any]] = {}
        if part is None:
            return conversions
        with self._package.guarded():
            styles = self._package.tree(part)
            codes = {
                int(item.get("numFmtId", "")): _LITERALS.sub("", item.get("formatCode", "")).lower()
                for item in styles.iterfind("{*}numFmts/{*}numFmt")
            }
            for style, item in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
                number = int(item.get("numFmtId", "0"))
                code = codes.get(number)
                if number in _BUILT_IN_DATES if code is None else re.search("[dmyhs]", code):
                    conversions[str(style)] = self._date
                elif number in _BUILT_IN_PERCENTAGES if code is None else "%" in code:
                    conversions[str(style)] = ShownAsPercent
        return conversions

    def _date(self, days: float) -> datetime | float:
        try:
            return self._book.epoch + timedelta(milliseconds=round(days * 86_400_000))
        except OverflowError:
            return days

    def _totals_rows(self, part: str) -> list[Area]:
        tables = [self._package.tree(link.part) for link in self._package.links(part, "table")]
        areas = [Area.parse(table.get("ref", "")) for table in tables if table.get("totalsRowCount") == "1"]
        return [area._replace(top=area.bottom) for area in areas]

    def _unless_placeholder(self, value: Any) -> Any:
        return PLACEHOLDER if value is not False and value in (0, self._book.epoch) else value

    def _warnings(self, rows: list[Any], formulas: _Formulas) -> list[str]:
        if not self._book.awaits_recalculation:
            return []
        cells = [cell_address(r, c) for r, c, _ in formulas if not isinstance(rows[r][c], Unreadable | None)]
        message = (
            f"the workbook is waiting to be recalculated, so the stored values of the formulas in "
            f"{listed(cells, 4)} may be out of date; {RECALCULATE}"
        )
        return [message] if cells else []


def _merged_rows(rows: list[Any], root: Element) -> list[str]:
    """A value merged down several rows looks as if it belongs to each, but only the first holds it."""
    areas = (Area.parse(merged.get("ref", "")) for merged in root.iterfind("{*}mergeCells/{*}mergeCell"))
    spanning = [
        area
        for area in areas
        if area.top < min(area.bottom, len(rows) - 1)
        and any(value is not None for value in rows[area.top][area.left : area.left + 1])
        and rows[area.top + 1]
    ]
    message = (
        f"the cells {listed(spanning, 4)} are merged, so all but their first row count as blank; "
        "unmerge them and fill in each row"
    )
    return [message] if spanning else []


def _replace(rows: list[Any], area: Area, change: Callable[[Any], Any]) -> None:
    for row in rows[area.top : area.bottom + 1]:
        for column in range(area.left, min(area.right + 1, len(row))):
            row[column] = change(row[column])
