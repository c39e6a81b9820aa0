"""Drop-down lists, limits and prompts for input cells, from their declarations."""

from __future__ import annotations

from datetime import date
from typing import Any

from xlmodel.files.limits import MOST_ROWS
from xlmodel.files.workbook import looks
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.layout import HEADER_ROW
from xlmodel.files.workbook.pen import Pen
from xlmodel.tables.model import Model
from xlmodel.tables.schema import NUMBER_KINDS, Column, Kind
from xlmodel.tables.values import LARGEST_NUMBER

LISTS = "xlmodel lists"  # a hidden sheet, for choices too long to spell out in a rule
LONGEST_LIST = 255


def prompt(sheet: Any, column: int, text: str) -> None:
    """Help that appears when a header is selected."""
    rule = {"validate": "any", "input_title": looks.HELP_TITLE, "input_message": text}
    sheet.data_validation(HEADER_ROW, column, HEADER_ROW, column, rule)


def restrict(pen: Pen, sheet: Any, cells: Area, column: Column, model: Model) -> None:
    if rule := _rule(pen, column, model):
        sheet.data_validation(*cells, rule | {"error_title": column.label[:32]})


def _rule(pen: Pen, column: Column, model: Model) -> dict[str, Any]:
    if column.kind is Kind.CHOICE:
        choices = [column.shown(choice) for choice in column.choices]
        return {"validate": "list", "source": _source(pen, choices), "error_message": "Choose from the list."}
    if column.kind is Kind.FLAG:
        return {"validate": "list", "source": ["TRUE", "FALSE"], "error_message": "Type TRUE or FALSE."}
    if column.refers_to:
        return _one_of_another_table(column, model)
    if column.kind is Kind.DATE:
        message = "Type a date, such as 31/03/2027."
        return {"validate": "date", "criteria": ">", "value": date(1901, 1, 1), "error_message": message}
    if column.kind is Kind.TIME:
        return _between("decimal", 0, 1) | {"error_message": "Type a time from 00:00 to 24:00."}
    return _within_limits(column) if column.kind in NUMBER_KINDS else {}


def _source(pen: Pen, choices: list[str]) -> list[str] | str:
    if len(",".join(choices)) <= LONGEST_LIST and not any("," in choice or '"' in choice for choice in choices):
        return choices
    sheet = pen.workbook.get_worksheet_by_name(LISTS) or pen.workbook.add_worksheet(LISTS)
    sheet.hide()
    column = 0 if sheet.dim_colmax is None else sheet.dim_colmax + 1
    for row, choice in enumerate(choices):
        sheet.write_string(row, column, choice)
    return "=" + Area(0, column, len(choices) - 1, column).on(LISTS)


def _one_of_another_table(column: Column, model: Model) -> dict[str, Any]:
    """The list grows with the other table. It only warns, as the name may be added there next."""
    table_name, _, key = column.refers_to.partition(".")
    table = model.tables[table_name]
    at = table.columns.index(table[key])
    header = Area(HEADER_ROW, at, HEADER_ROW, at)
    filled = f"COUNTA({header._replace(bottom=MOST_ROWS - 1).on(table.title)})"
    return {
        "validate": "list",
        "source": f"=OFFSET({header.on(table.title)},1,0,MAX(1,{filled}-1),1)",
        "error_type": "warning",
        "error_message": f"This is not in {table.title}. Add it there, or correct it here.",
        "show_error": not table.optional,
    }


def _within_limits(column: Column) -> dict[str, Any]:
    def spelled(limit: float) -> str:
        return f"{limit * 100:g}%" if column.kind is Kind.FRACTION else f"{limit:,g}"

    minimum, maximum = column.limits
    bounds = (("at least", minimum), ("more than", column.above), ("at most", maximum))
    limits = " and ".join(f"{words} {spelled(limit)}" for words, limit in bounds if limit is not None)
    whole = column.kind is Kind.INTEGER
    kind = "integer" if whole else "decimal"
    lowest = next(limit for limit in (minimum, column.above, -LARGEST_NUMBER) if limit is not None)
    rule = _between(kind, lowest, LARGEST_NUMBER if maximum is None else maximum)
    if column.above is not None and maximum is None:
        rule = {"validate": kind, "criteria": ">", "value": column.above}
    return rule | {"error_message": f"Type a {'whole ' * whole}number{' that is ' * bool(limits)}{limits}."}


def _between(kind: str, lowest: float, highest: float) -> dict[str, Any]:
    return {"validate": kind, "criteria": "between", "minimum": lowest, "maximum": highest}
