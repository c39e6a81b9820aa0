"""An output table in an open sheet, as the last run and the user have left it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from xlwings import Range, Sheet
from xlwings.main import Table

from xlmodel.excel import native, pen
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.layout import HEADER_ROW, NOTE_START
from xlmodel.files.workbook.markers import Owned
from xlmodel.tables.grid import cell_address
from xlmodel.tables.problems import Problem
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


class OldTable:
    """Its `area` has the header and rows but no totals row. A blank sheet's has no columns."""

    def __init__(self, sheet: Sheet, table_name: str, owned: Owned) -> None:
        self.sheet, self.owned = sheet, owned
        placed = [(table, area_of(table.range)) for table in sheet.tables]
        named = [pair for pair in placed if pair[0].name == table_name]
        moved = [pair for pair in placed if owned.area and owned.area.overlaps(pair[1])]
        ours = next(iter(named + moved), None)  # by its place, if the user has renamed it
        self.table: Table | None = ours[0] if ours else None
        self.other_tables = [pair[1] for pair in placed if pair is not ours]
        self.has_totals = bool(self.table and self.table.show_totals)
        self.area = owned.area or Area(HEADER_ROW, 0, HEADER_ROW, -1)
        if ours:
            self.area = ours[1]._replace(bottom=ours[1].bottom - self.has_totals)

    @cached_property
    def headers(self) -> list[str]:
        if self.area.right < self.area.left:
            return []
        (cells,) = native.read_block(pen.block(self.sheet, self.area._replace(bottom=self.area.top)))
        return ["" if cell is None else as_text(cell) for cell in cells]

    @cached_property
    def users_columns(self) -> list[int]:
        """Those that the user has added to the table, by their column on the sheet."""
        if not self.owned.digests:
            return []
        return [at for at, header in enumerate(self.headers, self.area.left) if not self.owned.wrote(header)]

    @cached_property
    def formulas(self) -> set[tuple[int, int]]:
        return (
            {(row, column) for row, column, _ in formula_cells(self.sheet, self.area)}
            if self.headers
            else set()
        )

    def faults(self, wanted_headers: Sequence[str]) -> Iterator[Problem]:
        """What stops our columns being told from the user's, or written at all."""
        area = self.area
        if native.is_protected(self.sheet):
            yield Problem("the sheet is protected; choose Review > Unprotect Sheet", sheet=self.owned.sheet)
        elif self.table and not self.table.show_headers:
            yield self.problem(
                area.top, area.left, "the table's header row is hidden; show it under Table Design"
            )
        else:
            some_are_lost = len(set(filter(self.owned.wrote, self.headers))) < len(self.owned.digests)
            wanted = {header.casefold() for header in wanted_headers}
            for at in self.users_columns:
                if some_are_lost:
                    yield self.problem(area.top, at, "this may be a renamed column of old results; restore its "
                                       "heading, or move the column out of the table")  # fmt: skip
                elif self.headers[at - area.left].casefold() in wanted:
                    yield self.problem(
                        area.top, at, "the results need this heading; give your column another"
                    )

    def losses(self, new: Area) -> Iterator[Problem]:
        """Whatever of the user's the results would replace if they filled `new`."""
        old = self.area
        for row, column in sorted(self.formulas):
            if column not in self.users_columns:
                yield self.problem(
                    row, column, "a formula of yours is among the results, and would be lost; move it"
                )
        if old.bottom - old.top > self.owned.rows > 0:
            extra = native.read_block(pen.block(self.sheet, old._replace(top=old.top + 1)))
            ours = [at - old.left for at in range(old.left, old.right + 1) if at not in self.users_columns]
            if sum(any(not is_blank(row[at]) for at in ours) for row in extra) > self.owned.rows:
                yield self.problem(
                    old.bottom, old.left, "you have added rows to these results; move them elsewhere"
                )
        needed = new._replace(bottom=new.bottom + self.has_totals)
        for other in self.other_tables:
            if other.overlaps(needed):
                yield self.problem(other.top, other.left, f"the results need {needed}; move your table")
        taken = old._replace(bottom=old.bottom + self.has_totals)
        below = needed._replace(top=taken.bottom + 1, right=min(taken.right, needed.right))
        for strip in (below, needed._replace(left=taken.right + 1)):
            if strip.top <= strip.bottom and strip.left <= strip.right:
                yield from self._filled(strip, f"the results need {needed}; move what is in this cell")

    def _filled(self, strip: Area, message: str) -> Iterator[Problem]:
        cells = pen.block(self.sheet, strip)
        entries: Any = native.as_rows(cells.formula, cells)
        for row, line in enumerate(entries, strip.top):
            for column, entry in enumerate(line, strip.left):
                if entry not in ("", None):
                    yield self.problem(row, column, message)
                    return
        if cells.merge_cells is not False:  # True, or no answer if only some are
            yield self.problem(strip.top, strip.left, f"the results need {strip}; unmerge the cells there")

    def problem(self, row: int, column: int, message: str) -> Problem:
        return Problem(message, sheet=self.owned.sheet, cell=cell_address(row, column))
