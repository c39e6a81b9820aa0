"""An output table in an open sheet, as the last run and the user have left it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from xlwings import Range, Sheet
from xlwings.main import Table

from xlmodel.excel import native, pen
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.layout import HEADER_ROW, NOTE_START
from xlmodel.files.workbook.markers import Owned
from xlmodel.files.workbook.row_moves import row_moves
from xlmodel.files.workbook.standing_table import StandingTable
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import Page
from xlmodel.tables.values import as_text, is_blank


def area_of(cells: Range) -> Area:
    top, left, (height, width) = cells.row - 1, cells.column - 1, cells.shape
    return Area(top, left, top + height - 1, left + width - 1)


def formula_cells(sheet: Sheet, area: Area) -> Iterator[tuple[int, int, str]]:
    """Excel gives text that starts with "=" as a formula too, but then the value is the same."""
    cells = pen.block(sheet, area)
    entries = native.as_rows(cells.formula, cells)
    found = [
        (down, across, entry)
        for down, row in enumerate(entries)
        for across, entry in enumerate(row)
        if isinstance(entry, str) and entry.startswith("=")
    ]
    values = native.read_block(cells) if found else []
    for down, across, entry in found:
        if values[down][across] != entry:
            yield area.top + down, area.left + across, entry


def note_cell(sheet: Sheet, table: Area) -> tuple[int, int] | None:
    """Where our note stands above the table, if it is still there."""
    if table.top:
        above = native.read_block(pen.block(sheet, Area(0, 0, table.top - 1, table.left)))
        for row, cells in enumerate(above):
            for column, value in enumerate(cells):
                if str(value).startswith(NOTE_START):
                    return row, column
    return None


class OldTable(StandingTable):
    def __init__(self, sheet: Sheet, table_name: str, owned: Owned) -> None:
        self.sheet = sheet
        self.owned = owned
        placed = [(table, area_of(table.range)) for table in sheet.tables]
        named = [pair for pair in placed if pair[0].name == table_name]
        moved = [pair for pair in placed if owned.area and owned.area.overlaps(pair[1])]
        ours = next(iter(named + moved), None)  # by its place, if the user has renamed it
        self.table: Table | None = ours[0] if ours else None
        self.is_excel_table = ours is not None
        self.other_tables = [pair[1] for pair in placed if pair is not ours]
        self.has_totals = bool(self.table and self.table.show_totals)
        self.has_header = not self.table or self.table.show_headers
        self.area = owned.area or Area(HEADER_ROW, 0, HEADER_ROW, -1)
        if ours:
            self.area = ours[1]._replace(bottom=ours[1].bottom - self.has_totals)
        self._headers: list[str] | None = None
        if not ours and not any(self.headers) and self._is_still_ours():
            # The user has deleted the table, so it starts afresh where it stood.
            self.area, self._headers = self.area._replace(bottom=self.area.top, right=self.area.left - 1), []

    @property
    def headers(self) -> list[str]:
        if self._headers is None:
            header = self.area._replace(bottom=self.area.top)
            cells = native.read_block(pen.block(self.sheet, header))[0] if header.right >= header.left else []
            self._headers = ["" if cell is None else as_text(cell) for cell in cells]
        return self._headers

    @cached_property
    def formulas(self) -> set[tuple[int, int]]:
        found = formula_cells(self.sheet, self.area) if self.headers else ()
        return {(row, column) for row, column, _ in found}

    def faults(self, page: Page) -> list[Problem]:
        if native.is_protected(self.sheet):
            message = "the sheet is protected; choose Review > Unprotect Sheet"
            return [Problem(message, sheet=self.owned.sheet)]
        return super().faults(page)

    def _is_still_ours(self) -> bool:
        if note_cell(self.sheet, self.area):
            return True
        return all(cell is None for row in native.read_block(self.sheet.used_range) for cell in row)

    def losses(self, new: Area) -> Iterator[Problem]:
        """Whatever of the user's the results would replace if they filled `new`."""
        old = self.area
        for row, column in sorted(self.formulas):
            if column not in self.users_columns:
                yield self.problem(row, column, "a formula of yours is among the results, and would be lost; move it")
        if old.bottom - old.top > self.owned.rows > 0:
            extra = native.read_block(pen.block(self.sheet, old._replace(top=old.top + 1)))
            ours = [at - old.left for at in range(old.left, old.right + 1) if at not in self.users_columns]
            if sum(any(not is_blank(row[at]) for at in ours) for row in extra) > self.owned.rows:
                yield self.problem(old.bottom, old.left, "you have added rows to these results; move them elsewhere")
        needed = new._replace(bottom=new.bottom + self.has_totals)
        for other in self.other_tables:
            if other.overlaps(needed):
                yield self.problem(other.top, other.left, f"the results need {needed}; move your table")
        taken = old._replace(bottom=old.bottom + self.has_totals)
        below = needed._replace(top=taken.bottom + 1, right=min(taken.right, needed.right))
        for strip in (below, needed._replace(left=taken.right + 1)):
            if strip.top <= strip.bottom and strip.left <= strip.right:
                yield from self._filled(strip, f"the results need {needed}; move what is in this cell")

    def stranded_values(self, page: Page) -> Iterator[Problem]:
        """Each value typed in a column of the user's that the page would leave beside another row, or none."""
        if not self.users_columns:
            return
        rows = native.read_block(pen.block(self.sheet, self.area))
        for row, move in row_moves(rows, self.area.top, page).items():
            for column in self.users_columns:
                value = rows[row - self.area.top][column - self.area.left]
                if not is_blank(value) and (row, column) not in self.formulas:
                    message = (
                        f'your value belongs to the row of "{move.name}", which moves or goes; '
                        "keep it on another sheet, and look it up from here"
                    )
                    yield self.problem(row, column, message)

    def _filled(self, strip: Area, message: str) -> Iterator[Problem]:
        cells = pen.block(self.sheet, strip)
        entries: Any = native.as_rows(cells.formula, cells)
        values = native.read_block(cells)  # a cell that a formula spills into has no entry of its own
        for row, lines in enumerate(zip(entries, values, strict=True), strip.top):
            for column, (entry, value) in enumerate(zip(*lines, strict=True), strip.left):
                if entry not in ("", None) or value is not None:
                    yield self.problem(row, column, message)
                    return
        if cells.merge_cells is not False:  # True, or no answer if only some are
            yield self.problem(strip.top, strip.left, f"the results need {strip}; unmerge the cells there")
