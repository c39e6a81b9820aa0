"""Cells as a sheet, a range or a CSV file holds them, before any meaning is given to them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)


@dataclass(frozen=True)
class Unreadable:
    """A cell with no usable value, such as an error. It is a problem only if a model needs it."""

    reason: str  # with its cure


class ShownAsPercent(float):
    """A number whose cell is formatted as a percentage, so that 0.015 looks like 1.5."""


def error_cell(code: str) -> Unreadable:
    return Unreadable(f"the cell shows the error {code}; mend its formula or type a value")


@dataclass(frozen=True)
class Grid:
    """Rows of None, text, numbers, flags, dates, times or Unreadable. They may differ in length."""

    sheet: str  # the sheet's or file's name, as the user knows it
    rows: Sequence[Sequence[Any]]
    first_row: int = 0  # where rows[0][0] stands on the sheet, counted from 0
    first_column: int = 0
    epoch: datetime = EPOCH_1900
    delimiter: str = ""  # of a CSV file
    warnings: Sequence[str] = ()

    def address(self, row: int, column: int) -> str:
        return cell_address(self.first_row + row, self.first_column + column)


# Sheets by name (a file's name without ".csv"). Each is fetched only if the model reads it.
Source = Mapping[str, Callable[[], Grid]]


@dataclass(frozen=True)
class Origin:
    """Where a table's rows and columns stood, so that a problem found later can name its cell."""

    sheet: str
    header_row: int | None = None
    rows: Sequence[int] = ()
    columns: Mapping[str, int] = field(default_factory=dict)
    item_rows: Mapping[str, int] = field(default_factory=dict)  # settings

    def cell(self, row: int | None, column: str) -> str:
        if column in self.item_rows:
            return cell_address(self.item_rows[column], self.columns["value"])
        if self.header_row is None or (row is None and column not in self.columns):
            return ""
        across = self.columns.get(column, min(self.columns.values(), default=0))
        return cell_address(self.header_row if row is None else self.rows[row], across)


def column_letters(column: int) -> str:
    """0 is "A"."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def cell_address(row: int, column: int) -> str:
    """(0, 0) is "A1"."""
    return f"{column_letters(column)}{row + 1}"
