"""Resizing the Excel table behind an output, with the columns and totals that a user has given it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import count

from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.markup import MAIN, RELATIONSHIPS, child, discard, escaped, section
from xlmodel.files.workbook.old_table import OldTable
from xlmodel.files.workbook.sheet_editor import SheetEditor
from xlmodel.files.workbook.users_columns import fill_down

_RANGE = re.compile(r"[A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7}")
_ORDER = ("autoFilter", "sortState", "tableColumns", "tableStyleInfo")


def resize(old: OldTable, table_name: str, area: Area, headers: Sequence[str], keep_columns: bool) -> None:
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
    if not keep_columns:
        del columns[:]
    del columns[len(headers) :]
    numbers = count(max((int(column.get("id", "")) for column in columns), default=0) + 1)
    for _ in headers[len(columns) :]:
        child(columns, "tableColumn", id=next(numbers))
    columns.set("count", str(len(columns)))
    for at, (column, header) in enumerate(zip(columns, headers, strict=True), area.left):
        column.set("name", escaped(header).replace("\n", "_x000a_"))
        if at in old.users_columns:
            fill_down(old, at, column.find("{*}calculatedColumnFormula"), area)
    _extend_conditional_formats(old, area)


def _extend_conditional_formats(old: OldTable, area: Area) -> None:
    """Those that covered every row still do, as when a table grows in Excel."""

    def extended(cells: str) -> str:
        covered = Area.parse(cells)
        is_inside = old.area.left <= covered.left and covered.right <= old.area.right
        had_every_row = covered.top <= old.area.top + 1 and old.area.top < old.area.bottom <= covered.bottom
        return str(covered._replace(bottom=max(covered.bottom, area.bottom))) if is_inside and had_every_row else cells

    for rules in old.sheet.root.iter("{*}conditionalFormatting"):
        if ranges := rules.get("sqref"):
            rules.set("sqref", _RANGE.sub(lambda match: extended(match[0]), ranges))
        for newer in rules.iterfind("{*}sqref"):  # data bars and icons are recorded twice
            newer.text = _RANGE.sub(lambda match: extended(match[0]), newer.text or "")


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
