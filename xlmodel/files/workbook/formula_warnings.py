"""Warnings about the user's formulas, charts and pivot tables that new results will leave behind."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from xlmodel.files.workbook import markers
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.drawing import our_charts
from xlmodel.files.workbook.old_table import table_part
from xlmodel.files.workbook.references import Reference, references
from xlmodel.files.workbook.row_moves import Move, row_moves_in_file
from xlmodel.files.workbook.standing_table import with_lapsed
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import Page
from xlmodel.tables.spelling import listed

MOST_PLACES_NAMED = 6

_Fixed = tuple[Reference, Area]  # a reference, and one range that it gives by address


def formula_warnings(book: BookEditor, pages: Sequence[Page]) -> list[Problem]:
    """To be asked before the pages are written."""
    owned = markers.owned_sheets(book.names, book.worksheets)
    every = with_lapsed(pages, owned)
    tables = [_Table(book, page, old, old.area) for page in every if (old := owned.get(page.table.name)) and old.area]
    fixed: dict[str, list[_Fixed]] = defaultdict(list)
    pivots = []
    for reference in references(book, {part for table in tables for part in table.charts}) if tables else ():
        pivots += [reference] * reference.awaits_refresh
        for sheet, area in reference.areas():
            fixed[sheet.casefold()].append((reference, area))
    return [
        Problem(message, sheet=table.sheet, warning=True)
        for table in tables
        for message in table.warnings(fixed[table.sheet.casefold()], pivots)
    ]


class _Table:
    def __init__(self, book: BookEditor, page: Page, owned: markers.Owned, area: Area) -> None:
        self._book, self._page = book, page
        self.sheet = owned.sheet
        self.charts = [link.part for _, link in our_charts(book, owned, page.table.charts).values()]
        part = table_part(book, page.table.name, owned)
        properties = dict(book.package.tree(part).items()) if part else {}
        self._name = str(properties.get("displayName", page.table.name))
        self._has_totals = properties.get("totalsRowCount") == "1"
        self._whole = Area.parse(str(properties.get("ref", area)))  # the marker leaves out a column added at the side
        self._area = self._whole._replace(bottom=self._whole.bottom - self._has_totals)
        self._new_bottom = self._area.top + max(1, len(page.frame))

    def warnings(self, on_sheet: Sequence[_Fixed], pivots: Sequence[Reference]) -> Iterator[str]:
        fixed = [(reference, area) for reference, area in on_sheet if area.overlaps(self._whole)]
        yield from self._misfit_ranges(fixed)
        yield from self._moved_rows(fixed)
        by_name = any(pivot.formula.casefold() == self._name.casefold() for pivot in pivots)
        if by_name or any(reference.awaits_refresh for reference, _ in fixed):
            yield "a pivot table will show the old results until it is refreshed; in Excel choose Data > Refresh All"

    def _misfit_ranges(self, fixed: Sequence[_Fixed]) -> Iterator[str]:
        """Those that took in every row and no totals, and no longer will."""
        old, bottom = self._area, self._new_bottom
        columns = [
            (reference, area)
            for reference, area in fixed
            if area.top <= old.top + 1 and area.bottom >= old.bottom and area.top < area.bottom
        ]
        cure = f"refer to the table's columns as {self._name}[heading]"
        if short := [(reference, area) for reference, area in columns if area.bottom < bottom]:
            yield (
                f"the table has grown to row {bottom + 1:,}, but fixed ranges stop at row "
                f"{min(area.bottom for _, area in short) + 1:,} in {_places(short)}; extend them, or {cure}"
            )
        exact = [(reference, area) for reference, area in columns if area.bottom == old.bottom]
        if exact and self._has_totals and bottom < old.bottom:
            yield (
                f"the totals have moved up to row {bottom + 2:,}, so fixed ranges now count them too in "
                f"{_places(exact)}; shorten them, or {cure}"
            )

    def _moved_rows(self, fixed: Sequence[_Fixed]) -> Iterator[str]:
        """A formula that stands in the row, or on a sheet that also shows the row's name, is still right."""
        rows = [(found, area) for found, area in fixed if self._area.top < area.top == area.bottom]
        labelled = {(found.sheet, area.top) for found, area in rows if found.sheet and area.left <= self._area.left}
        moved = [
            (found, area)
            for found, area in rows
            if (found.sheet, area.top) not in labelled
            and (found.sheet, found.row) != (self.sheet, area.top)
            and area.top in self._moves
        ]
        if moved:
            row = moved[0][1].top
            name, new_row = self._moves[row]
            fate = "has gone" if new_row is None else f"is now in row {new_row + 1:,}"
            yield (
                f'rows have moved ("{name}" was in row {row + 1:,} and {fate}), so fixed references now give '
                f"other figures in {_places(moved)}; look each row up by its name in the table {self._name}"
            )

    @cached_property
    def _moves(self) -> dict[int, Move]:
        moves = row_moves_in_file(self._book, self.sheet, self._area, self._page)
        if self._has_totals and self._new_bottom != self._area.bottom:
            moves[self._area.bottom + 1] = Move("Total", self._new_bottom + 1)
        return moves


def _places(fixed: Sequence[_Fixed]) -> str:
    return listed(dict.fromkeys(reference.place for reference, _ in fixed), MOST_PLACES_NAMED)
