"""The one function that xlwings' server calls. XlmodelCells.bas sends it every cell function's arguments."""

from __future__ import annotations

from datetime import datetime
from typing import Any

import xlwings

from xlmodel.excel import native  # noqa: F401 - it stops xlwings from killing other Excels at exit
from xlmodel.excel.cells import grid_rows
from xlmodel.tables.grid import EPOCH_1900, EPOCH_1904, Grid, ShownAsPercent

from .functions import answer


@xlwings.func
@xlwings.arg("*arguments", ndim=2, err_to_str=True)
def evaluate(name: Any, dates_from_1904: Any, *arguments: Any) -> Any:
    """The first row returned holds the reason for any error; the rest is the result."""
    epoch = EPOCH_1904 if dates_from_1904 else EPOCH_1900
    grids = [_grid(place, rows, epoch) for place, rows in zip(arguments[::2], arguments[1::2], strict=True)]
    result = answer(name, grids)
    padding = [""] * (len(result.rows[0]) - 1)
    return [[result.reason, *padding], *map(list, result.rows)]


def _grid(place: Any, rows: Any, epoch: datetime) -> Grid:
    """A value typed into the formula has no place, and an argument left out has no rows either."""
    row, column, percentages, sheet = ((place and place[0][0]) or "1 1  ").split(" ", 3)
    cells = grid_rows(rows or [[None]])
    for position in percentages.split(";")[:-1]:
        down, across = (int(number) - 1 for number in position.split(","))
        cells[down][across] = ShownAsPercent(cells[down][across])
    return Grid(sheet, cells, int(row) - 1, int(column) - 1, epoch)
