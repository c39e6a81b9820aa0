"""Writing one page of results on its sheet, around whatever the user has added there."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from xlmodel.files.workbook import excel_table, furniture, markers, users_columns
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.chart_places import CHART_GAP
from xlmodel.files.workbook.drawing import Corner, Drawing
from xlmodel.files.workbook.layout import (
    SheetLayout,
    distinct_headers,
    refuse_if_too_large,
)
from xlmodel.files.workbook.looks import pixels
from xlmodel.files.workbook.old_table import OldTable
from xlmodel.files.workbook.references import refers_to
from xlmodel.tables.problems import Problem, raise_if_any
from xlmodel.tables.results import Page

MOST_CELLS_NAMED = 5


class OutputSheet:
    """A page with no columns is one that no longer applies."""

    def __init__(self, book: BookEditor, page: Page, record_name: str, owned: markers.Owned) -> None:
        self._book = book
        self._page = page
        self._record_name = record_name
        self._old = OldTable(book, page.table.name, owned)
        self._sheet = self._old.sheet
        self._drawing = Drawing(self._sheet, owned, page.table.charts)

    def write(self, force: bool) -> None:
        """`force` overwrites the user's cells where the results need them."""
        old, sheet = self._old, self._sheet
        raise_if_any(old.faults(self._page))
        if not self._page.table.columns and not self._kept_headers:
            return  # the user has deleted a table that no longer applies
        fixtures = list(self._fixtures())
        lost = old.clear()
        layout = self._layout
        area = layout.area(old.area.top, old.area.left)
        refuse_if_too_large(sheet.name, area)
        lifted, stranded = users_columns.lift_typed_values(old, self._page)
        lifted |= users_columns.lift_totals(old, area)
        raise_if_any(self._obstacles(fixtures, area))
        lost += stranded + self._make_room(area, set(lifted))
        kept = self._kept_headers
        names = distinct_headers([*kept, *(column.header for column in layout.columns[len(kept) :])])
        excel_table.resize(old, layout.table_name, area, names, keep_columns=bool(kept))
        if self._drawing.has_annotated_chart():
            message = "you have drawn on a chart that is replaced at each run; move it to another sheet"
            lost.append(Problem(message, sheet=sheet.name))
        if not force:
            raise_if_any(_with_force_as_a_cure(lost))
        sheet.cells |= lifted
        self._write_users_headers(names)
        intact = furniture.write_texts(sheet, layout, area, is_new=not old.headers)
        self._write_columns(area)
        if not old.headers:
            furniture.set_up_printing(sheet, layout, area)
        self._write_charts(area, same_columns=names == old.headers, chart_row_is_free=intact)
        sheet.save()
        ours = [name for at, name in enumerate(names, area.left) if at not in old.users_columns]
        for name, formula in markers.markers_for(layout.table_name, sheet.name, area, self._record_name, ours).items():
            self._book.define(name, formula)

    @cached_property
    def _kept_headers(self) -> list[str]:
        return self._old.kept_headers(self._page, self._record_name, self._is_depended_on)

    def _is_depended_on(self) -> bool:
        sheet = self._sheet
        if self._book.package.links(sheet.part, "slicer") or any(sheet.formula(*at) is not None for at in sheet.cells):
            return True
        old, charts = self._old, {link.part for _, link in self._drawing.ours.values()}
        name = self._book.package.tree(old.part).get("displayName") if old.part else None
        return refers_to(self._book, self._sheet.name, name or self._page.table.name, charts)

    @cached_property
    def _layout(self) -> SheetLayout:
        return self._old.layout_of(self._page, self._record_name, self._kept_headers)

    def _fixtures(self) -> Iterator[tuple[Area, str]]:
        """What cannot be overwritten in part without damaging the workbook."""
        sheet, package = self._sheet, self._book.package
        for area, _ in sheet.ranged("mergeCells/mergeCell"):
            yield area, "merged cells"
        for link in package.links(sheet.part, "table"):
            if link.part != self._old.part:
                yield Area.parse(package.tree(link.part).get("ref", "")), "table"
        for link in package.links(sheet.part, "pivotTable"):
            for location in package.tree(link.part).iterfind("{*}location"):
                yield Area.parse(location.get("ref", "")), "pivot table"
        for row, column in sheet.cells:
            formula = sheet.formula(row, column)
            if formula is not None and formula.get("ref") and not self._old.is_users_part(row, column):
                filled = Area.parse(formula.get("ref", ""))
                yield Area(row, column, row, column) if formula.get("t") == "shared" else filled, "formulas"

    def _obstacles(self, fixtures: list[tuple[Area, str]], area: Area) -> Iterator[Problem]:
        whole = area._replace(bottom=area.bottom + self._old.has_totals)
        for fixture, what in fixtures:
            if fixture.overlaps(whole) or fixture.overlaps(self._old.area):
                message = f"the results need {whole}, which would cover your {what}; move what is there"
                yield self._old.problem(fixture.top, fixture.left, message)

    def _make_room(self, area: Area, lifted: set[tuple[int, int]]) -> list[Problem]:
        old, sheet, lost = self._old, self._sheet, []
        for row, column in sorted(sheet.cells):
            if old.area.holds(row, column) and row == area.top:
                if not self._kept_headers:
                    sheet.clear(row, column)
            elif (area.holds(row, column) and not old.area.holds(row, column)) or (row, column) in lifted:
                if sheet.is_filled(row, column):
                    message = f"the results now need {area}, which would overwrite this cell; move it"
                    lost.append(old.problem(row, column, message))
                sheet.clear(row, column)
        return lost

    def _write_users_headers(self, names: list[str]) -> None:
        """LibreOffice allows a blank, a number or a formula, but Excel repairs a table whose header is not text."""
        sheet, top, left = self._sheet, self._old.area.top, self._old.area.left
        for at in self._old.users_columns:
            if sheet.value(top, at) != names[at - left] or sheet.formula(top, at) is not None:
                sheet.put(top, at, names[at - left], self._layout.columns[at - left].header_style)

    def _write_columns(self, area: Area) -> None:
        sheet, layout = self._sheet, self._layout
        current = {column.name for column in self._page.table.columns}
        written = {at: c for at, c in enumerate(layout.columns, area.left) if c.name in current}
        for at, column in written.items():
            sheet.put(area.top, at, column.header, column.header_style)
            sheet.put_column(area.top + 1, at, column.values or [None], column.style, column.exceptions)
            was_there = at - area.left < len(self._kept_headers)
            sheet.set_width(at, max(column.width, sheet.width(at) * was_there))
        for row, points in layout.tall_rows().items():
            sheet.fit_row(area.top + 1 + row, points)
        if written:
            sheet.set_height(area.top, layout.header_height)
            furniture.write_help(sheet, self._old.area, {at: c.help for at, c in written.items()})

    def _write_charts(self, area: Area, same_columns: bool, chart_row_is_free: bool) -> None:
        layout, drawing = self._layout, self._drawing
        parts = []
        if layout.charts:
            from xlmodel.files.workbook.charts import chart_parts

            parts = chart_parts(layout, self._sheet.name, area, self._book.epoch)
        if same_columns and set(drawing.ours) == {placed.name for placed in layout.charts}:
            drawing.redraw(layout.charts, parts)
            return
        above = chart_row_is_free and not layout.frozen_rows
        drawing.replace(layout.charts, parts, list(self._corners(area, above)))
        if above or (chart_row_is_free and not drawing.has_other_shapes):
            self._sheet.set_height(area.top - 1, layout.chart_row_height)
        frozen_rows = 0 if above or drawing.has_other_shapes else area.top + 1
        furniture.freeze(self._sheet, frozen_rows, (area.left + 1) * layout.frozen_columns)

    def _corners(self, area: Area, above: bool) -> Iterator[Corner]:
        sheet = self._sheet
        last_column = max([area.right, *(column for row, column in sheet.filled() if row >= area.top)])
        for placed in self._layout.charts:
            if above:
                column, across = area.left, placed.left
                while across >= (width := max(1, pixels(sheet.width(column)))):
                    column, across = column + 1, across - width
                yield Corner(area.top - 1, CHART_GAP, column, across)
            else:
                yield Corner(area.top + 1, CHART_GAP, last_column + 1, 2 * CHART_GAP)


def _with_force_as_a_cure(lost: list[Problem]) -> list[Problem]:
    more = f" ({len(lost) - MOST_CELLS_NAMED:,} more cells are in the way)" * (len(lost) > MOST_CELLS_NAMED)
    return [
        Problem(
            f"{p.message}, or add --force to lose it{more * (n == MOST_CELLS_NAMED)}",
            sheet=p.sheet,
            cell=p.cell,
        )
        for n, p in enumerate(lost[:MOST_CELLS_NAMED], 1)
    ]
