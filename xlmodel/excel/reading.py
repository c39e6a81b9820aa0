"""The open workbook's sheets as grids, unsaved edits included."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from xlwings import Book, Sheet

from xlmodel import models
from xlmodel.excel import native, session
from xlmodel.files.limits import MOST_SHEET_CELLS
from xlmodel.tables.grid import EPOCH_1900, EPOCH_1904, Grid, ShownAsPercent, Source
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.reading import find_table
from xlmodel.tables.schema import Table
from xlmodel.tables.spelling import squashed

_LITERALS = re.compile(r'"[^"]*"|[\\_*].')  # in a number format


def open_source(book: Book) -> Source:
    """Each sheet is read, in one transfer, only if the model asks for it."""
    session.bring_formulas_up_to_date(book.app)
    sheets = {sheet.name: sheet for sheet in book.sheets}
    settings = {name: sheet_grid(sheet) for name, sheet in sheets.items() if squashed(name) == "settings"}
    read: dict[str, partial[Grid]] = {name: partial(settings.__getitem__, name) for name in settings}
    model = models.read_unchecked(read)[0].model
    declared = {squashed(table.name): table for table in model.inputs}
    return {name: partial(_input_grid, sheet, declared) for name, sheet in sheets.items()} | read


def sheet_grid(sheet: Sheet) -> Grid:
    used = sheet.used_range
    height, width = used.shape
    if height * width > MOST_SHEET_CELLS:
        message = (
            f"the sheet's used range is {height:,} rows by {width:,} columns, which is too large to read; "
            "delete the empty rows and columns beyond the table, and save"
        )
        raise InputError(Problem(message, sheet=sheet.name))
    rows = native.read_block(used)
    top, left = used.row, used.column
    for table in sheet.tables:
        totals = table.totals_row_range if table.show_totals else None
        if totals is not None:  # a total is not another row of the table
            start = totals.column - left
            rows[totals.row - top][start : start + totals.shape[1]] = [None] * totals.shape[1]
    epoch = EPOCH_1904 if native.dates_start_in_1904(sheet.book) else EPOCH_1900
    return Grid(sheet.name, rows, top - 1, left - 1, epoch)


def _input_grid(sheet: Sheet, declared: Mapping[str, Table]) -> Grid:
    grid = sheet_grid(sheet)
    table = declared[squashed(grid.sheet)]
    in_per_cent = [column.name for column in table.columns if column.unit == "%"]
    if in_per_cent:
        origin = find_table(grid, table).origin
        for column in (origin.columns[name] for name in in_per_cent if name in origin.columns):
            for row in _rows_shown_as_percent(sheet, origin.rows, column):
                cells, at = grid.rows[row - grid.first_row], column - grid.first_column
                if type(cells[at]) is float:
                    cells[at] = ShownAsPercent(cells[at])  # type: ignore[index]
    return grid


def _rows_shown_as_percent(sheet: Sheet, rows: Sequence[int], column: int) -> Iterator[int]:
    """Excel gives no format for a block of mixed ones, so halve it until each part agrees."""
    if rows:
        code = sheet.range((rows[0] + 1, column + 1), (rows[-1] + 1, column + 1)).number_format
        if code is None and len(rows) > 1:
            yield from _rows_shown_as_percent(sheet, rows[: len(rows) // 2], column)
            yield from _rows_shown_as_percent(sheet, rows[len(rows) // 2 :], column)
        elif code and "%" in _LITERALS.sub("", code):
            yield from rows
