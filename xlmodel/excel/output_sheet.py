"""Refreshing one output sheet in place, around whatever the user has added there."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import groupby

from xlwings import Sheet

from xlmodel.excel import charts, native, pen
from xlmodel.excel.old_table import OldTable, area_of, formula_cells, note_cell
from xlmodel.files.workbook import looks, markers
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.layout import (
    HEADER_ROW,
    NOTE_ROW,
    LaidColumn,
    SheetLayout,
    Text,
    refuse_if_too_large,
)
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import RUN, Page


class OutputSheet:
    """Laid out as in a file. Excel cannot undo, so `problems` must be asked of every sheet first."""

    def __init__(self, sheet: Sheet, page: Page, record_name: str, owned: markers.Owned) -> None:
        self._sheet, self._page, self._record_name = sheet, page, record_name
        self._old = OldTable(sheet, page.table.name, owned)

    def problems(self) -> list[Problem]:
        """Why the sheet cannot be written. Nothing is changed."""
        faults = self._old.faults(self._page)
        if faults or self._is_gone:
            return faults
        refuse_if_too_large(self._old.owned.sheet, self._area)
        return [*self._old.losses(self._area), *self._old.stranded_values(self._page)]

    @property
    def _is_gone(self) -> bool:
        """The user has deleted a table that no longer applies."""
        return not self._page.table.columns and not self._kept_headers

    def refresh(self) -> None:
        if self._is_gone:
            return
        old, layout, area = self._old, self._layout, self._area
        names = [
            *self._kept_headers,
            *(column.header for column in layout.columns[len(self._kept_headers) :]),
        ]
        theirs = old.users_columns
        self._fit_table(names)
        ours = [name for at, name in enumerate(names, area.left) if at not in theirs]
        found = markers.markers_for(layout.table_name, old.owned.sheet, area, self._record_name, ours)
        for name, formula in found.items():
            native.hide(self._sheet.book.names.add(name, f"={formula}"))
        unchanged = self._record_name == RUN.name and names == old.headers and area.bottom <= old.area.bottom
        self._write_columns(theirs, in_full=not unchanged)
        chart_row_is_ours = self._write_texts()
        charts.refresh(self._sheet, layout, area, names == old.headers, chart_row_is_ours)

    @cached_property
    def _kept_headers(self) -> list[str]:
        return self._old.kept_headers(self._page, self._record_name, self._is_referred_to)

    @cached_property
    def _layout(self) -> SheetLayout:
        return self._old.layout_of(self._page, self._record_name, self._kept_headers)

    def _is_referred_to(self) -> bool:
        old = self._old
        words = (old.owned.sheet.replace("'", "''"), old.table.name if old.table else self._page.table.name)
        return any(
            sheet.name == old.owned.sheet or any(word in formula for word in words)
            for sheet in self._sheet.book.sheets
            for _, _, formula in formula_cells(sheet, area_of(sheet.used_range))
        )

    @property
    def _area(self) -> Area:
        return self._layout.area(self._old.area.top, self._old.area.left)

    def _fit_table(self, names: list[str]) -> None:
        """Resize and clear, but never insert or delete cells, which would break references to them."""
        sheet, old, area = self._sheet, self._old, self._area
        table, surplus = old.table, list(self._surplus())
        if table and native.may_be_filtered(table):  # Excel misplaces a block written across filtered rows
            table.autofilter.clear()
        if table and area != old.area:
            if old.has_totals:
                table.show_totals = False
            table.resize(pen.block(sheet, area))
        for strip in surplus:
            pen.block(sheet, strip).clear()
        if table and area != old.area and old.has_totals:
            table.show_totals = True
        if names != old.headers:
            if table and not self._kept_headers:  # Excel renumbers a heading that another column still has
                pen.put(sheet, area.top, area.left, [[f"xlmodel {at}" for at in range(len(names))]])
            pen.put(sheet, area.top, area.left, [names])
        if not table:
            sheet.tables.add(pen.block(sheet, area), self._layout.table_name).table_style = ""

    def _surplus(self) -> Iterator[Area]:
        """The old table's cells outside the new one, but for values that the user typed in their own columns."""
        old, area = self._old, self._area
        if old.area.right > area.right:
            yield old.area._replace(left=area.right + 1)
        rows = range(area.bottom + 1, old.area.bottom + 1)
        for at in range(old.area.left, old.area.right + 1) if rows else ():
            if at not in old.users_columns or all((row, at) in old.formulas for row in rows):
                yield Area(rows[0], at, rows[-1], at)

    def _write_columns(self, theirs: list[int], in_full: bool) -> None:
        sheet, layout, area = self._sheet, self._layout, self._area
        body = area._replace(top=area.top + 1)
        current = {column.name for column in self._page.table.columns}
        columns = list(enumerate(layout.columns, area.left))
        for at, column in columns:
            if column.name in current:
                pen.dress_column(sheet, body._replace(left=at, right=at), column, in_full)
                self._dress_header(at, column)
        # One transfer, unless the user has put a column between ours.
        for is_theirs, group in groupby(columns, lambda pair: pair[0] in theirs):
            if not is_theirs:
                run = list(group)
                values = (column.values or [None] for _, column in run)
                pen.put(sheet, body.top, run[0][0], zip(*values, strict=True))
        if in_full:
            pen.rule_rows(pen.block(sheet, body))
            pen.cell(sheet, area.top, area.left).row_height = layout.header_height

    def _dress_header(self, at: int, column: LaidColumn) -> None:
        header = pen.cell(self._sheet, self._area.top, at)
        is_new = at - self._area.left >= len(self._kept_headers)
        if is_new:
            pen.dress(header, column.header_style)
            native.add_prompt(header, looks.HELP_TITLE, column.help)
        if is_new or 0 < (header.column_width or 0) < column.width - 1:  # 0 is a column that the user has hidden
            header.column_width = column.width

    def _write_texts(self) -> bool:
        """Write the note, and the lines above it if they are still ours. Say whether the row below is too."""
        sheet, area = self._sheet, self._area
        title, description, note = self._layout.texts
        found = note_cell(sheet, area)
        above = native.read_block(pen.block(sheet, Area(0, 0, area.top - 1, area.right))) if area.top else []
        blank = [all(cell is None for cell in row) for row in above]
        if found is None and area.top == HEADER_ROW and all(blank):
            for text in (title, description):
                self._write_text(text, text.row, 0)
            if description.span > 1:
                pen.block(sheet, Area(description.row, 0, description.row, description.span - 1)).merge()
            found = NOTE_ROW, 0
        elif found and found[0] >= NOTE_ROW and above[found[0] - NOTE_ROW][found[1]] == title.text:
            if description.text and above[found[0] - 1][found[1]] != description.text:
                self._write_text(description, found[0] - 1, found[1])
        elif found is None and area.top and blank[-1]:
            found = area.top - 1, area.left
        if found:
            self._write_text(note, *found)
        return found is not None and area.top - found[0] == HEADER_ROW - NOTE_ROW and blank[-1]

    def _write_text(self, text: Text, row: int, column: int) -> None:
        cell = pen.cell(self._sheet, row, column)
        pen.dress(cell, text.style)
        pen.put(self._sheet, row, column, [[text.text]])
        cell.row_height = text.height
