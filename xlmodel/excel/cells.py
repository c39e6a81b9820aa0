"""Cell values as Excel sends them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from xlmodel.tables.grid import error_cell

# COM sends an error as this plus its number. xlwings knows only the first seven, and lets the rest by as numbers.
_COM_ERROR_BASE = -2146828288
_ERRORS = {
    2000: "#NULL!", 2007: "#DIV/0!", 2015: "#VALUE!", 2023: "#REF!", 2029: "#NAME?", 2036: "#NUM!", 2042: "#N/A",
    2043: "#GETTING_DATA", 2045: "#SPILL!", 2046: "#CONNECT!", 2047: "#BLOCKED!", 2048: "#UNKNOWN!",
    2049: "#FIELD!", 2050: "#CALC!", 2051: "#BUSY!",
}  # fmt: skip


def grid_rows(rows: Iterable[Iterable[Any]]) -> list[list[Any]]:
    """Excel's numbers are all floats, so an int is an error's code unless VBA made it."""
    return [[_whole_or_error(cell) if type(cell) is int else cell for cell in row] for row in rows]


def _whole_or_error(code: int) -> Any:
    number = code - _COM_ERROR_BASE
    return error_cell(_ERRORS.get(number, f"number {number}")) if 2000 <= number < 2100 else float(code)
