"""The workbook that shows each cell function at work. Its stored values come from the functions themselves."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import xlsxwriter

from xlmodel.files.saving import replacing
from xlmodel.files.workbook import looks
from xlmodel.files.workbook.areas import Area, quoted
from xlmodel.files.workbook.looks import Style
from xlmodel.files.workbook.pen import Pen
from xlmodel.tables.grid import Grid, cell_address
from xlmodel.tables.schema import Column, Kind

from .functions import GROUPS, example_answer
from .registry import CellFunction
from .wrappers import REASON_NAME

_NOTES = (
    "Each green cell holds a live formula: change the blue cells beside it, or the amber sheets that it reads.",
    "They need the xlmodel add-in and Excel for Windows. Otherwise they show #NAME?, beside the stored answers.",
    "If they show #NAME? although you have both, open this workbook from Help on the xlmodel tab.",
    f"If a function gives an error, ={REASON_NAME}(that cell) says why.",
)
_HEADING = Style(bold=True, colour=looks.WHITE, fill=looks.NAVY, wrap=True, align="right")
_INPUT = Style(colour=looks.INPUT_BLUE, align="right", ruled=True)
_PLAIN = Style(number_format="#,##0.00##", align="right", ruled=True)
_RESULT = replace(_PLAIN, colour=looks.GREEN, bold=True)
_FIGURE = Column("figure", Kind.NUMBER, "Figure", "Shown to as many places as its column needs.")
_WIDTH = 26
_FIRST_ROW = 3
_ROWS_STORED = 8


@dataclass(frozen=True)
class Exhibit:
    """Where a function's formula stands, and what Python says it should show."""

    function: str
    sheet: str
    area: Area
    formula: str
    rows: Sequence[Sequence[Any]]


def write_workbook(path: Path) -> list[Exhibit]:
    with replacing([path]) as (scratch,), xlsxwriter.Workbook(scratch, {"in_memory": True}) as workbook:
        pen = Pen(workbook)
        about = pen.add_sheet("About", looks.ABOUT_COLOUR)
        tables: dict[str, Grid] = {}
        exhibits = []
        for group, functions in GROUPS.items():
            exhibits += _small_functions(pen, group, [function for function in functions if not function.more])
            exhibits += [_model_function(pen, function, tables) for function in functions if function.more]
        for grid in tables.values():
            _input_sheet(pen, grid)
        _index(pen, about, exhibits)
    return exhibits


def _headed_sheet(pen: Pen, name: str, subtitle: str) -> Any:
    sheet = pen.add_sheet(name, looks.OUTPUT_COLOUR)
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 1.5 * _WIDTH)
    sheet.set_column(1, 30, _WIDTH)
    pen.write(sheet, 0, 0, name, looks.TITLE)
    pen.write(sheet, 1, 0, subtitle, Style())
    return sheet


def _small_functions(pen: Pen, group: str, functions: Iterable[CellFunction]) -> list[Exhibit]:
    sheet = _headed_sheet(pen, group, "The stored answer is what the formula gave for the figures first shown.")
    exhibits, row = [], _FIRST_ROW
    for function in functions:
        pen.write(sheet, row, 0, function.name, looks.SECTION)
        pen.write(sheet, row + 1, 0, function.help, Style())
        columns = [given if isinstance(given, list) else [given] for given in function.example()]
        headings = [
            "Formula",
            "Stored answer",
            *(argument.name for argument in function.arguments[: len(columns)]),
        ]
        for column, heading in enumerate(headings):
            pen.write(sheet, row + 2, column, heading, _HEADING)
        row += 3
        references = []
        for column, values in enumerate(columns, 2):
            _write_rows(pen, sheet, row, column, [[value] for value in values], _INPUT)
            references.append(str(Area(row, column, row + len(values) - 1, column)))
        exhibit = _exhibit(sheet, row, function, references)
        sheet.write_dynamic_array_formula(*exhibit.area, exhibit.formula, pen.format(_RESULT), exhibit.rows[0][0])
        _write_rows(pen, sheet, row + 1, 0, exhibit.rows[1:], _RESULT)
        _write_rows(pen, sheet, row, 1, exhibit.rows, _PLAIN)
        exhibits.append(exhibit)
        row += max(map(len, columns)) + 1
    return exhibits


def _model_function(pen: Pen, function: CellFunction, tables: dict[str, Grid]) -> Exhibit:
    references = []
    for given in function.example():
        if isinstance(given, Grid):
            tables[given.sheet] = given
            references.append(Area(0, 0, len(given.rows) - 1, len(given.rows[0]) - 1).on(given.sheet))
        else:
            references.append(f'"{given}"')
    sheet = _headed_sheet(pen, function.name, function.help)
    top = _FIRST_ROW + _ROWS_STORED + 4
    exhibit = _exhibit(sheet, top, function, references)
    pen.write(sheet, _FIRST_ROW, 0, "Stored answer: the first rows", looks.SECTION)
    pen.write(sheet, top - 1, 0, "Live answer: the formula is in the first cell, and needs the add-in", looks.SECTION)
    live_heading = replace(_RESULT, wrap=True)
    sheet.write_dynamic_array_formula(*exhibit.area, exhibit.formula, pen.format(live_heading), exhibit.rows[0][0])
    for column, (heading, *values) in enumerate(zip(*exhibit.rows, strict=True)):
        style = replace(_PLAIN, number_format=looks.number_format(_FIGURE, values))
        # A blank in a result is empty text, since an empty element would show as 0.
        rows = [["" if value is None else value] for value in values]
        pen.write(sheet, _FIRST_ROW + 1, column, heading, _HEADING)
        _write_rows(pen, sheet, _FIRST_ROW + 2, column, rows[:_ROWS_STORED], style)
        if column:
            pen.write(sheet, top, column, heading, live_heading)
        _write_rows(pen, sheet, top + 1, column, rows, style)
    for row in (_FIRST_ROW + 1, top):
        sheet.set_row(row, max(looks.row_height(heading, _WIDTH - 2) for heading in exhibit.rows[0]))
    return exhibit


def _exhibit(sheet: Any, row: int, function: CellFunction, references: Sequence[str]) -> Exhibit:
    rows = example_answer(function).rows
    area = Area(row, 0, row + len(rows) - 1, len(rows[0]) - 1)
    return Exhibit(function.name, sheet.name, area, f"={function.name}({','.join(references)})", rows)


def _write_rows(pen: Pen, sheet: Any, top: int, left: int, rows: Iterable[Sequence[Any]], style: Style) -> None:
    for row, values in enumerate(rows, top):
        for column, value in enumerate(values, left):
            own = style
            if isinstance(value, date):
                own = replace(style, number_format="dd/mm/yyyy")
            elif style is _INPUT and isinstance(value, int) and abs(value) >= 10_000:
                own = replace(style, number_format="#,##0")
            pen.write(sheet, row, column, value, own)


def _input_sheet(pen: Pen, grid: Grid) -> None:
    sheet = pen.add_sheet(grid.sheet, looks.INPUT_COLOUR)
    sheet.set_column(0, len(grid.rows[0]) - 1, 1.5 * _WIDTH)
    sheet.freeze_panes(1, 0)
    _write_rows(pen, sheet, 0, 0, grid.rows[:1], replace(_HEADING, fill=looks.INPUT_COLOUR))
    _write_rows(pen, sheet, 1, 0, grid.rows[1:], _INPUT)


def _index(pen: Pen, sheet: Any, exhibits: Sequence[Exhibit]) -> None:
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 36)
    sheet.set_column(1, 1, 130)
    pen.write(sheet, 0, 0, "xlmodel's cell functions", looks.TITLE)
    _write_rows(pen, sheet, 1, 0, [[note] for note in _NOTES], Style())
    places = {exhibit.function: exhibit for exhibit in exhibits}
    link = pen.format(Style(colour=looks.BLUE, underline=True, ruled=True))
    row = len(_NOTES) + 1
    for group, functions in GROUPS.items():
        pen.write(sheet, row + 1, 0, group, looks.SECTION)
        row += 2
        for function in functions:
            place = places[function.name]
            target = f"internal:{quoted(place.sheet)}!{cell_address(place.area.top, 0)}"
            sheet.write_url(row, 0, target, link, function.name)
            pen.write(sheet, row, 1, function.help, Style(wrap=True, ruled=True))
            row += 1
