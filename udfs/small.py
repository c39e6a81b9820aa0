"""Making a cell function of one of the models' rules. It takes cells, or columns and rows of them."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlmodel.tables.grid import Grid
from xlmodel.tables.numbers import BadValue
from xlmodel.tables.problems import InputError
from xlmodel.tables.schema import NUMBER_KINDS, REQUIRED, Column, Kind
from xlmodel.tables.values import Dialect, as_text, is_blank, read_value

from .registry import NOT_AVAILABLE, VALUE_ERROR, Answer, Argument, CellFunction, brief

MOST_CHOICES_IN_HELP = 8
MOST_REASONS = 5
MOST_RESULTS = 2_000_000


@dataclass(frozen=True)
class Several:
    """An argument that is a list in itself, such as a history. Its blanks reach the rule as NaN."""

    column: Column


def needed(column: Column, meaning: str = "") -> Column:
    """A table's column as an argument that must be given."""
    return replace(column, default=REQUIRED, meaning=meaning or column.meaning)


def rule(
    name: str,
    help: str,
    calculate: Callable[..., Any],
    arguments: Mapping[str, Column | Several],
    example: Sequence[Any],
    undefined: str = "the rule gives no figure for these arguments; check them",
) -> CellFunction:
    """`calculate` takes the arguments in order. `undefined` is the reason given if it returns NaN or infinity."""
    columns = [given.column if isinstance(given, Several) else given for given in arguments.values()]
    listed = [isinstance(given, Several) for given in arguments.values()]
    last_required = max((at for at, column in enumerate(columns) if column.required or listed[at]), default=-1)
    described = tuple(
        Argument(word, _help(column), at > last_required)
        for at, (word, column) in enumerate(zip(arguments, columns, strict=True))
    )
    readers = [_Reader(*parts) for parts in zip(arguments, columns, listed, strict=True)]
    return CellFunction(name, help, described, _Rule(calculate, readers, undefined), lambda: example)


def _help(column: Column) -> str:
    choices = f" One of: {', '.join(column.choices)}." if 0 < len(column.choices) <= MOST_CHOICES_IN_HELP else ""
    default = ""
    if not column.required and column.default is not None:
        shown = f"{column.default * 100:g}%" if column.kind is Kind.FRACTION else as_text(column.default)
        default = f" Blank is {shown.upper() if column.kind is Kind.FLAG else shown}."
    return brief(f"{column.header}. {column.meaning}", choices + default)


@dataclass(frozen=True)
class _Reader:
    name: str
    column: Column
    listed: bool

    def cell(self, grid: Grid, row: int, across: int) -> Any:
        try:
            value = read_value(grid.rows[row][across], self.column, Dialect(epoch=grid.epoch))
            if value is None and self.column.required:
                raise BadValue(f"{self.column.header} is blank; fill it in")
        except BadValue as fault:
            place = f"{grid.sheet}!{grid.address(row, across)}" if grid.sheet else self.name
            raise BadValue(f"{place}: {fault}") from None
        value = self.column.default if value is None else value
        if self.column.kind in NUMBER_KINDS:
            # numpy's floats divide by zero without raising, as they do in the models.
            return np.float64(math.nan if value is None else value)
        return np.bool_(value) if isinstance(value, bool) else value

    def every_cell(self, grid: Grid) -> Any:
        height, width = len(grid.rows), len(grid.rows[0])
        if height > 1 and width > 1:
            raise BadValue(f"{self.name} is {height} by {width} cells; select one row or one column")
        cells = [(row, across) for row in range(height) for across in range(width)]
        return np.array([self.cell(grid, *cell) for cell in cells])

    def stretched(self, grid: Grid, row: int, across: int) -> Any:
        """A single row or column serves every row or column of the result, as in Excel's own functions."""
        return self.cell(grid, row if len(grid.rows) > 1 else 0, across if len(grid.rows[0]) > 1 else 0)


@dataclass(frozen=True)
class _Rule:
    calculate: Callable[..., Any]
    readers: Sequence[_Reader]
    undefined: str

    def __call__(self, grids: Sequence[Grid]) -> Answer:
        given = list(zip(self.readers, grids, strict=True))
        lists = {reader.name: reader.every_cell(grid) for reader, grid in given if reader.listed}
        height, width = _shape([(reader, grid) for reader, grid in given if not reader.listed])
        reasons: dict[str, None] = {}

        def result(row: int, across: int) -> Any:
            try:
                values = [lists[r.name] if r.listed else r.stretched(grid, row, across) for r, grid in given]
                value = np.asarray(self.calculate(*values)).item()
            except (BadValue, InputError) as fault:
                reasons[str(fault)] = None
                return VALUE_ERROR
            if isinstance(value, float) and not math.isfinite(value):
                reasons[self.undefined] = None
                return NOT_AVAILABLE
            return value

        with np.errstate(all="ignore"):
            rows = [[result(row, across) for across in range(width)] for row in range(height)]
        return Answer(rows, summary(list(reasons)))


def summary(reasons: Sequence[str]) -> str:
    more = [f"and {len(reasons) - MOST_REASONS:,} more"] if len(reasons) > MOST_REASONS else []
    return " | ".join([*reasons[:MOST_REASONS], *more])


def _filled_height(grid: Grid) -> int:
    """Without the empty rows at the end, which a whole column or a generous range has."""
    height = len(grid.rows)
    while height > 1 and all(map(is_blank, grid.rows[height - 1])):
        height -= 1
    return height


def _shape(given: Sequence[tuple[_Reader, Grid]]) -> tuple[int, int]:
    height = max((_filled_height(grid) for _, grid in given), default=1)
    width = max((len(grid.rows[0]) for _, grid in given), default=1)
    for reader, grid in given:
        rows, columns = len(grid.rows), len(grid.rows[0])
        if 1 < rows < height or 1 < columns < width:
            raise BadValue(
                f"{reader.name} is {rows} by {columns} cells, but other arguments fill {height} by {width}; "
                "give ranges of one size, or a single cell"
            )
    if height * width > MOST_RESULTS:
        raise BadValue(f"the result would fill {height:,} by {width:,} cells; select smaller ranges")
    return height, width
