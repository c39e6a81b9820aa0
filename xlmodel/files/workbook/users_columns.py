"""The columns and totals that a user has added to an output table, as its rows come, go and move."""

from __future__ import annotations

import re
from typing import TypeAlias

from lxml import etree

from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.markup import MAIN, Element, child, is_on
from xlmodel.files.workbook.old_table import OldTable
from xlmodel.files.workbook.row_moves import row_moves_in_file
from xlmodel.tables.grid import cell_address
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.results import Page

# Quoted text and column names come first, so that nothing inside them is taken for a cell.
_CELL = re.compile(r""""[^"]*"|'[^']*'|\[[^\]]*\]|(?<![\w.$])(\$?[A-Z]{1,3})(\$?)([0-9]+)(?![\w.(!\[])""")

Lifted: TypeAlias = dict[tuple[int, int], Element]  # cells taken off the sheet, by their new places


def lift_totals(old: OldTable, area: Area) -> Lifted:
    """The totals row, if it must move."""
    if not old.has_totals or area.bottom == old.area.bottom:
        return {}
    row, lifted = old.area.bottom + 1, {}
    for column in range(old.area.left, old.area.right + 1):
        formula = old.sheet.formula(row, column)
        if formula is not None and any(match[1] for match in _CELL.finditer(formula.text or "A1")):
            message = "this total names cells, and the table's length has changed; name the table's column instead"
            raise InputError(old.problem(row, column, message))
        if formula is not None and formula.get("ref"):
            formula.set("ref", cell_address(area.bottom + 1, column))
        if (cell := old.sheet.clear(row, column)) is not None:
            lifted[area.bottom + 1, column] = cell
    return lifted


def lift_typed_values(old: OldTable, page: Page) -> tuple[Lifted, list[Problem]]:
    """The values that must follow their rows, and a problem for each that cannot."""
    sheet = old.sheet
    places = [(row, column) for row in range(old.area.top + 1, old.area.bottom + 1) for column in old.users_columns]
    formulas = {place for place in places if sheet.formula(*place) is not None}
    typed = [place for place in places if place not in formulas and sheet.is_filled(*place)]
    moves = row_moves_in_file(sheet.book, sheet.name, old.area, page) if typed else {}
    calculated = {column for _, column in formulas}
    lifted, lost = {}, []
    for row, column in typed:
        if move := moves.get(row):
            cell = sheet.cells.pop((row, column))
            if move.row is not None and column not in calculated:
                lifted[move.row, column] = cell
            else:
                fate = "is no longer in the results" if move.row is None else "moves, and formulas share the column"
                message = f'your value belongs to the row of "{move.name}", which {fate}; move it to another sheet'
                lost.append(old.problem(row, column, message))
    return lifted, lost


def fill_down(old: OldTable, column: int, declared: Element | None, area: Area) -> None:
    """Make a calculated column as long as the table, as Excel would. `declared` is the table's record of it."""
    sheet = old.sheet
    formula = _common_formula(old, column) if declared is None else declared
    if formula is None or not formula.text:
        return
    for row in range(area.bottom + 1, old.area.bottom + 1):
        if sheet.formula(row, column) is not None:
            sheet.clear(row, column)
    is_array = formula.get("t") == "array" or is_on(formula.get("array"))
    last = sheet.cells.get((old.area.bottom, column))
    for row in range(old.area.bottom + 1, area.bottom + 1):
        cell = sheet.cells[row, column] = etree.fromstring(f'<c xmlns="{MAIN}"/>')
        for key in ("s", "cm") if is_array else ("s",):  # its style, and the mark of a dynamic array
            if last is not None and (value := last.get(key)):
                cell.set(key, value)
        array = {"t": "array", "ref": cell_address(row, column)} if is_array else {}
        child(cell, "f", **array).text = _moved_down(formula.text, row - area.top - 1)


def _common_formula(old: OldTable, column: int) -> Element | None:
    """The first row's, if it has been filled down every row. LibreOffice keeps no other record of that."""
    first, *others = (old.sheet.formula(row, column) for row in range(old.area.top + 1, old.area.bottom + 1))
    if first is None or not first.text:
        return None
    for down, other in enumerate(others, 1):
        shares_it = other is not None and other.get("t") == "shared" and other.get("si") == first.get("si")
        if not shares_it and (other is None or other.text != _moved_down(first.text, down)):
            return None
    return first


def _moved_down(formula: str, rows: int) -> str:
    return _CELL.sub(lambda m: f"{m[1]}{int(m[3]) + rows}" if m[1] and not m[2] else m[0], formula)
