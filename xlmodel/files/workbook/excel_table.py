"""Resizing the Excel table behind an output, with the columns and totals that a user has given it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from copy import deepcopy
from itertools import count

from lxml import etree

from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.markup import MAIN, RELATIONSHIPS, Element, child, discard, escaped, section
from xlmodel.files.workbook.old_table import OldTable
from xlmodel.files.workbook.sheet_editor import SheetEditor
from xlmodel.tables.problems import InputError

_ORDER = ("autoFilter", "sortState", "tableColumns", "tableStyleInfo")
# Quoted text and column names come first, so that nothing inside them is taken for a cell.
_CELL = re.compile(r""""[^"]*"|'[^']*'|\[[^\]]*\]|(?<![\w.$])(\$?[A-Z]{1,3})(\$?)([0-9]+)(?![\w.(!\[])""")


def resize(old: OldTable, table_name: str, area: Area, headers: Sequence[str]) -> None:
    """Cover `area` with the table, which is made if need be. Filters and sorting are cleared."""
    table = old.sheet.book.package.edit(old.part or _new_table(old.sheet, table_name, area))
    table.set("ref", str(area._replace(bottom=area.bottom + old.has_totals)))
    table.attrib.pop("insertRow", "")
    for state in table.findall("{*}sortState"):
        table.remove(state)
    for buttons in table.findall("{*}autoFilter"):
        buttons.set("ref", str(area))
        del buttons[:]
    columns = section(table, "tableColumns", _ORDER)
    if list(headers[: len(old.headers)]) != old.headers:
        del columns[:]
    del columns[len(headers) :]
    numbers = count(max((int(column.get("id", "")) for column in columns), default=0) + 1)
    for _ in headers[len(columns) :]:
        child(columns, "tableColumn", id=next(numbers))
    columns.set("count", str(len(columns)))
    for at, (column, header) in enumerate(zip(columns, headers, strict=True), area.left):
        column.set("name", escaped(header).replace("\n", "_x000a_"))
        if at in old.users_columns and (formula := column.findtext("{*}calculatedColumnFormula")):
            _fill_down(old, at, formula, area)


def lift_totals(old: OldTable, area: Area) -> dict[tuple[int, int], Element]:
    """Take the totals row off the sheet if it must move, and give its cells by their new places."""
    if not old.has_totals or area.bottom == old.area.bottom:
        return {}
    row, lifted = old.area.bottom + 1, {}
    for column in range(old.area.left, old.area.right + 1):
        formula = old.sheet.formula(row, column)
        if formula is not None and any(match[1] for match in _CELL.finditer(formula.text or "A1")):
            message = "this total names cells, and the table's length has changed; name the table's column instead"
            raise InputError(old.problem(row, column, message))
        if (cell := old.sheet.clear(row, column)) is not None:
            lifted[area.bottom + 1, column] = cell
    return lifted


def _new_table(sheet: SheetEditor, table_name: str, area: Area) -> str:
    book = sheet.book
    tables = book.tables()
    if table_name in {name.lower() for name in (*book.names, *(t.get("displayName", "") for t in tables))}:
        raise book.package.refusal(
            f'"{table_name}" already names a table or range of yours, and an output needs the name; '
            "rename yours under Formulas > Name Manager"
        )
    taken = {table.get("id") for table in tables}
    number = next(number for number in count(1) if str(number) not in taken)
    content = (
        f'<table xmlns="{MAIN}" id="{number}" name="{table_name}" displayName="{table_name}" '
        'totalsRowShown="0"><autoFilter/><tableStyleInfo showFirstColumn="0" showLastColumn="0" '
        'showRowStripes="0" showColumnStripes="0"/></table>'
    )
    link = book.package.add(sheet.part, "table", content.encode())
    sheet.add("tableParts", "tablePart").set(f"{{{RELATIONSHIPS}}}id", link.id)
    for filtered, buttons in sheet.ranged("autoFilter"):
        if filtered.overlaps(area):
            discard(buttons)
    return link.part


def _fill_down(old: OldTable, column: int, formula: str, area: Area) -> None:
    """Make a calculated column as long as the table, as Excel would. `formula` is that of its first row."""
    sheet = old.sheet
    for row in range(area.bottom + 1, old.area.bottom + 1):
        if sheet.formula(row, column) is not None:
            sheet.clear(row, column)
    last = sheet.cells.get((old.area.bottom, column), etree.Element(f"{{{MAIN}}}c"))
    for row in range(old.area.bottom + 1, area.bottom + 1):
        if not sheet.is_filled(row, column):
            cell = sheet.cells[row, column] = deepcopy(last)
            del cell[:]
            cell.attrib.pop("t", "")
            child(cell, "f").text = _moved_down(formula, row - area.top - 1)


def _moved_down(formula: str, rows: int) -> str:
    return _CELL.sub(lambda m: f"{m[1]}{int(m[3]) + rows}" if m[1] and not m[2] else m[0], formula)
