"""What an output sheet holds and how it looks, for a file and for a workbook open in Excel alike.

Rows and columns are counted from 0. Every sheet has a title, a description, a note, a row that
is tall enough for charts if they stand above the table, and then the table.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

import pandas as pd

from xlmodel.files.limits import MOST_COLUMNS, MOST_ROWS
from xlmodel.files.workbook import chart_places, looks
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.chart_places import CHART_GAP, PlacedChart
from xlmodel.files.workbook.chart_places import CHART_NAME as CHART_NAME
from xlmodel.files.workbook.looks import Style
from xlmodel.tables.frames import plain_values
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.results import RUN, Page
from xlmodel.tables.schema import NUMBER_KINDS, Column, Kind, Table
from xlmodel.tables.values import LONGEST_TEXT

TITLE_ROW, DESCRIPTION_ROW, NOTE_ROW, CHART_ROW, HEADER_ROW = range(5)
TITLE_POINTS, GAP_POINTS = 27.0, 6.0
NOTE_START = "Written by xlmodel"
CURRENT = f"{NOTE_START}. The table and its charts are replaced each time; anything you add beside them is kept."
NOT_APPLICABLE = f"{NOTE_START}. This table does not apply to the latest run, so it is empty."
DESCRIPTION_WIDTH = 760  # pixels
_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(frozen=True)
class Text:
    """One of the lines above the table. It is merged across `span` columns."""

    row: int
    text: str
    style: Style
    height: float  # points
    span: int = 1


@dataclass(frozen=True)
class LaidColumn:
    name: str
    header: str
    help: str  # shown when the header is selected
    header_style: Style
    values: Sequence[Any]  # None, text, number, flag or datetime. Text is never a formula.
    style: Style
    exceptions: Mapping[int, Style]  # by position in `values`
    width: float  # characters


@dataclass(frozen=True)
class SheetLayout:
    name: str  # of the sheet
    table_name: str
    colour: str  # of the tab and the header
    texts: tuple[Text, ...]  # the title, description and note, in the first column
    columns: tuple[LaidColumn, ...]
    row_count: int
    header_height: float  # points
    chart_row_height: float  # points
    charts: tuple[PlacedChart, ...]
    frozen_rows: int
    frozen_columns: int

    def area(self, top: int = HEADER_ROW, left: int = 0) -> Area:
        """The Excel table, with its header. One with no rows still needs a blank one."""
        return Area(top, left, top + max(1, self.row_count), left + len(self.columns) - 1)

    def tall_rows(self) -> dict[int, float]:
        """The height of each row, by its position in the table, whose text takes more than a line."""
        heights: dict[int, float] = {}
        for column in self.columns:
            for row, value in enumerate(column.values if column.style.wrap else ()):
                height = looks.row_height(value, column.width) if isinstance(value, str) else 0
                if height > heights.get(row, looks.LINE_POINTS):
                    heights[row] = height
        return heights


def lay_out(page: Page, record_name: str = RUN.name, note: str = CURRENT) -> SheetLayout:
    """`record_name` is that of the results which the page belongs to."""
    colour = looks.output_colour(record_name)
    table = page.table
    columns = tuple(
        _laid_column(page, column, header, colour) for column, header in zip(table.columns, headers(table), strict=True)
    )
    widths = [column.width for column in columns]
    table_width = sum(map(looks.pixels, widths))
    texts = texts_above(table, widths, note, looks.NOTE if note == CURRENT else looks.ALERT)
    header_height = looks.header_height([column.header for column in columns], widths)
    frozen_columns = frozen_column_count(widths)
    drawn = bool(table.charts and len(page.frame))
    # Charts above a table cannot be frozen with its header, as they would fill the screen.
    above = drawn and (len(table.charts) > 1 or table_width + chart_places.CHART_WIDTH > looks.SCREEN_WIDTH)
    top = round(sum(text.height for text in texts) * 4 / 3)
    charts = []
    if above:
        charts = chart_places.above(page, looks.pixels(widths[0]) * frozen_columns, top, table_width)
    elif drawn:
        charts = [chart_places.beside(page, table_width, top + round((GAP_POINTS + header_height) * 4 / 3))]
    return SheetLayout(
        name=table.title,
        table_name=table.name,
        colour=colour,
        texts=texts,
        columns=columns,
        row_count=len(page.frame),
        header_height=header_height,
        chart_row_height=(charts[0].height + 2 * CHART_GAP) * 3 / 4 if above else GAP_POINTS,
        charts=tuple(charts),
        frozen_rows=0 if above else HEADER_ROW + 1,
        frozen_columns=frozen_columns,
    )


def refuse_if_too_large(sheet: str, table: Area) -> None:
    if table.bottom >= MOST_ROWS - 1 or table.right >= MOST_COLUMNS:
        message = "the table has more rows or columns than a sheet can hold; write to a folder of CSV files"
        raise InputError(Problem(message, sheet=sheet))


def headers(table: Table) -> list[str]:
    """An Excel table's headers must be short, on one line, and distinct whatever their case."""
    return distinct_headers(" ".join(_UNPRINTABLE.sub(" ", c.header).split())[:240].rstrip() for c in table.columns)


def distinct_headers(wanted: Iterable[str]) -> list[str]:
    found: dict[str, str] = {}
    for text in wanted:
        header = base = text or "Column"
        copy = 1
        while header.casefold() in found:
            copy += 1
            header = f"{base} {copy}"
        found[header.casefold()] = header
    return list(found.values())


def in_place_of(page: Page, existing: Sequence[str]) -> Page:
    """The page with its columns under the existing headers, so that formulas still find them.

    A header that the page lacks keeps an empty column, and new columns go last.
    """
    ours = dict(zip(headers(page.table), page.table.columns, strict=True))
    columns = [
        replace(ours.pop(header), label=header, unit="") if header in ours else Column(f" {at}", Kind.TEXT, header, "")
        for at, header in enumerate(existing)
    ]
    columns += ours.values()
    frame = page.frame.reindex(columns=pd.Index([column.name for column in columns]))
    return Page(replace(page.table, columns=tuple(columns)), frame)


def cell_values(series: pd.Series, column: Column) -> list[Any]:
    """A column as its cells hold it: choices in words, and times as fractions of a day."""
    values = plain_values(series)
    if column.kind is Kind.CHOICE:
        shown = {choice: column.shown(choice) for choice in column.choices}
        return [shown.get(value, value) for value in values]
    if column.kind is Kind.TIME:
        return [value / 24 if isinstance(value, int | float) else value for value in values]
    if math.inf in values or -math.inf in values:
        values = [str(value) if value in (math.inf, -math.inf) else value for value in values]
    if series.dtype.kind in "fib":
        return values
    return [value[:LONGEST_TEXT] if isinstance(value, str) else value for value in values]


def texts_above(table: Table, widths: Sequence[float], note: str, note_style: Style) -> tuple[Text, ...]:
    edges = list(accumulate(map(looks.pixels, [*widths, *[9] * 12])))
    span = next(count for count, edge in enumerate(edges, 1) if edge >= DESCRIPTION_WIDTH)
    height = looks.row_height(table.meaning, edges[span - 1] / looks.DIGIT_PIXELS)
    return (
        Text(TITLE_ROW, table.title, looks.TITLE, TITLE_POINTS),
        Text(DESCRIPTION_ROW, table.meaning, looks.DESCRIPTION, height, span),
        Text(NOTE_ROW, note, note_style, looks.LINE_POINTS),
    )


def frozen_column_count(widths: Sequence[float]) -> int:
    """The first column stays in view if the table is wider than a screen."""
    return int(sum(map(looks.pixels, widths)) > looks.SCREEN_WIDTH)


def _laid_column(page: Page, column: Column, header: str, colour: str) -> LaidColumn:
    values = cell_values(page.frame[column.name], column)
    style = looks.body_style(column, looks.number_format(column, values))
    exceptions = _row_styles(page, column, values, style)
    width = looks.values_width(values, style.number_format)
    if exceptions:
        width = max(looks.values_width([v], exceptions.get(r, style).number_format) for r, v in enumerate(values))
    if column.kind in NUMBER_KINDS:
        exceptions |= _unsigned_zeros(values, style, exceptions)
    elif width + 2 > looks.WIDEST:
        style = replace(style, wrap=True)
        exceptions = {row: replace(own, wrap=True) for row, own in exceptions.items()}
    elif page.table.items and column.name == "name":
        style = replace(style, colour=looks.GREY)
    return LaidColumn(
        column.name,
        header,
        looks.help_text(column),
        looks.header_style(column, colour),
        values,
        style,
        exceptions,
        looks.column_width(header, width),
    )


def _row_styles(page: Page, column: Column, values: Sequence[Any], style: Style) -> dict[int, Style]:
    """For tables whose rows are figures of different kinds."""
    if page.table.items and column.name == "value":
        formats = [looks.number_format(item, [v]) for item, v in zip(page.table.items, values, strict=False)]
    elif page.table.meaning == RUN.meaning and column.name == "detail":
        verdicts = {"Agrees": looks.GREEN, "DOES NOT AGREE": looks.RED}
        return {r: replace(style, bold=True, colour=verdicts[v]) for r, v in enumerate(values) if v in verdicts}
    elif page.table.meaning == RUN.meaning and column.kind is Kind.NUMBER:
        formats = [
            "#,##0" if section != "Reconciliation" and _needs_no_decimals(value, unit) else style.number_format
            for section, value, unit in zip(page.frame["section"], values, page.frame["unit"], strict=True)
        ]
    else:
        return {}
    return {row: replace(style, number_format=code) for row, code in enumerate(formats)}


def _needs_no_decimals(value: Any, unit: Any) -> bool:
    return isinstance(value, float) and (value.is_integer() or abs(value) >= 1e4 or unit in ("£", "£/year"))


def _unsigned_zeros(values: Sequence[Any], style: Style, exceptions: Mapping[int, Style]) -> dict[int, Style]:
    """Styles that show a tiny negative number as 0.00 rather than -0.00. The value stays as it is."""
    found = {}
    for row in [row for row, value in enumerate(values) if isinstance(value, float) and -0.5 <= value < 0]:
        own = exceptions.get(row, style)
        if round(values[row], looks.decimals_of(own.number_format)) == 0:
            found[row] = replace(own, number_format=f"{own.number_format};{own.number_format}")
    return found
