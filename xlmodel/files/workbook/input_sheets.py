"""The Settings sheet and a sheet for each input table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from xlmodel.files.limits import MOST_ROWS
from xlmodel.files.workbook import layout, looks, validation
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.layout import HEADER_ROW, cell_values
from xlmodel.files.workbook.looks import Style
from xlmodel.files.workbook.pen import Pen, put
from xlmodel.tables.model import FORMAT_VERSION, Draft, Model
from xlmodel.tables.schema import TEXT_KINDS, Column, Kind, Table
from xlmodel.tables.values import as_text, clock_time

FIRST_ROW = HEADER_ROW + 1
_SETTINGS_COLUMNS = (
    Column("setting", Kind.TEXT, "Setting", "The setting in words."),
    Column("name", Kind.NAME, "Name", "The setting's name, as xlmodel reads it and as --set takes it."),
    Column("value", Kind.NUMBER, "Value", "Type the value here. A blank takes the default."),
    Column("unit", Kind.TEXT, "Unit", "The unit of the value."),
    Column("default", Kind.NUMBER, "Default", "What a blank value means."),
    Column("meaning", Kind.TEXT, "Meaning", "What the setting does, and where the methodology defines it."),
)
_VALUE_FILL = "FFF9E8"
_MEANING_WIDTH = 70


def add_table(pen: Pen, model: Model, table: Table, frame: pd.DataFrame, colour: str) -> None:
    extras = [_users_column(str(name), frame[name]) for name in frame.columns if name not in table]
    shown = replace(table, columns=(*table.columns, *extras))
    frame = frame.rename(columns=str)
    contents = [_entered(frame[c.name], c) if c.name in frame else [] for c in shown.columns]
    styles = [_input_style(column, values) for column, values in zip(shown.columns, contents, strict=True)]
    widths = [
        looks.column_width(header, looks.values_width([*values, *_choices(column)], style.number_format))
        for header, column, values, style in zip(layout.headers(shown), shown.columns, contents, styles, strict=True)
    ]
    note = "Optional input: it counts only if it has rows." if table.optional else "Input."
    sheet = _add_sheet(pen, shown, widths, styles, len(frame), colour, f"{note} Select a heading for help.")
    for at, (column, values, style) in enumerate(zip(shown.columns, contents, styles, strict=True)):
        cell_format = pen.format(style)
        for row, value in enumerate(values, FIRST_ROW):
            if value is not None:
                put(sheet, row, at, value, cell_format)
        if column.name in table:
            validation.prompt(sheet, at, looks.help_text(column, _blank_means(column)))
            validation.restrict(pen, sheet, Area(FIRST_ROW, at, MOST_ROWS - 1, at), column, model)


def add_settings(pen: Pen, model: Model, draft: Draft) -> None:
    given = {**draft.settings, "model": model.name, "format_version": FORMAT_VERSION}
    items = list(model.settings_table.items)
    known = {item.name for item in items}
    unknown = [
        Column(name, Kind.NUMBER, "", "Not a setting of this model.", default=None)
        for name in given
        if name not in known
    ]
    rows = [_setting_row(item, given.get(item.name)) for item in (*items, *unknown)]
    table = replace(model.settings_table, columns=_SETTINGS_COLUMNS)
    widths = [
        looks.column_width(column.header, max(looks.values_width([v], style.number_format) for v, style in cells))
        for column, cells in zip(table.columns, zip(*rows, strict=True), strict=True)
    ]
    widths[2] = min(max(widths[2], 20), 32)
    widths[-1] = _MEANING_WIDTH
    note = "Input. Type in the Value column; a blank takes the default."
    sheet = _add_sheet(pen, table, widths, [Style()] * len(widths), len(rows), looks.INPUT_COLOUR, note)
    sheet.hide_gridlines(2)
    for row, cells in enumerate(rows, FIRST_ROW):
        for at, (value, style) in enumerate(cells):
            pen.write(sheet, row, at, value, style)
        height = max(looks.row_height(str(value), width) for (value, _), width in zip(cells, widths, strict=True))
        sheet.set_row(row, height)
    for row, item in enumerate(items, FIRST_ROW):
        validation.restrict(pen, sheet, Area(row, 2, row, 2), item, model)
    for at, column in enumerate(table.columns):
        validation.prompt(sheet, at, column.meaning)


def _setting_row(item: Column, given: Any) -> list[tuple[Any, Style]]:
    value, default = _entered(pd.Series([given, None if item.required else item.default], dtype=object), item)
    text = Style("@", indent=1, wrap=True, ruled=True)
    aside = replace(text, colour=looks.GREY)

    def figure(shown: Any) -> Style:
        return replace(_input_style(item, [shown]), align="right", indent=1, wrap=True, ruled=True)

    return [
        (item.label or None, text),
        (item.name, aside),
        (value, replace(figure(value), fill=_VALUE_FILL)),
        (item.unit or None, text),
        ("Required" if item.required else default, replace(figure(default), colour=looks.GREY)),
        (item.meaning + item.citation, text),
    ]


def _add_sheet(
    pen: Pen,
    table: Table,
    widths: Sequence[float],
    styles: Sequence[Style],
    rows: int,
    colour: str,
    note: str,
) -> Any:
    """A sheet with its title and its empty table. Whole columns are styled, for rows added later."""
    area = Area(HEADER_ROW, 0, HEADER_ROW + max(1, rows), len(widths) - 1)
    layout.refuse_if_too_large(table.title, area)
    sheet = pen.add_sheet(table.title, colour)
    for at, (width, style) in enumerate(zip(widths, styles, strict=True)):
        sheet.set_column_pixels(at, at, looks.pixels(width), pen.format(style))
    for text in layout.texts_above(table, widths, note, looks.NOTE):
        pen.write(sheet, text.row, 0, text.text, text.style, text.span)
        sheet.set_row(text.row, text.height)
    headers = layout.headers(table)
    columns = [
        {
            "header": header,
            "format": pen.format(style),
            "header_format": pen.format(looks.header_style(column, looks.INPUT_COLOUR)),
        }
        for header, column, style in zip(headers, table.columns, styles, strict=True)
    ]
    options = {"name": table.name, "columns": columns, "style": None, "autofilter": not table.items}
    sheet.add_table(*area, options)
    sheet.set_row(layout.CHART_ROW, layout.GAP_POINTS)
    sheet.set_row(HEADER_ROW, looks.header_height(headers, widths) - looks.LINE_POINTS * bool(table.items))
    sheet.freeze_panes(FIRST_ROW, 0 if table.items else layout.frozen_column_count(widths))
    sheet.repeat_rows(HEADER_ROW)
    if (pages := looks.pages_across(widths)) > 1:
        sheet.fit_to_pages(pages, 0)
        sheet.repeat_columns(0)
    names = [at for at, column in enumerate(table.columns) if column.kind in TEXT_KINDS or table.items]
    if names:
        sheet.ignore_errors(
            {"number_stored_as_text": " ".join(str(Area(FIRST_ROW, at, MOST_ROWS - 1, at)) for at in names)}
        )
    return sheet


def _entered(series: pd.Series, column: Column) -> list[Any]:
    values = cell_values(series, column)
    if column.kind in TEXT_KINDS and column.meaning:
        return [None if value is None else as_text(value) for value in values]
    return values


def _users_column(heading: str, series: pd.Series) -> Column:
    """It has no meaning that we know of, and its values keep their own types."""
    values = series.dropna().tolist()
    kind = Kind.NUMBER if any(isinstance(value, int | float) for value in values) else Kind.TEXT
    return Column(heading, Kind.DATE if any(isinstance(v, date) for v in values) else kind, heading, "")


def _input_style(column: Column, values: Sequence[Any]) -> Style:
    code = looks.number_format(column, values)
    if column.kind is Kind.NUMBER and column.decimals is None:
        # A format chosen for today's values must not hide a small one, or the decimals of tomorrow's.
        sizes = [abs(value) for value in values if isinstance(value, int | float) and value]
        decimals = looks.decimals_of(code)
        if max(sizes, default=0) < 1e5 and (not decimals or min(sizes) < 10**-decimals):
            code = "General"
    return replace(looks.body_style(column, code), colour=looks.INPUT_BLUE, ruled=False)


def _choices(column: Column) -> list[str]:
    return [column.shown(choice) for choice in column.choices]


def _blank_means(column: Column) -> str:
    if column.required:
        return "Required."
    if column.default in (None, ""):
        return "May be blank."
    spell = {
        Kind.TIME: clock_time,
        Kind.FRACTION: lambda share: f"{share * 100:g}%",
        Kind.CHOICE: column.shown,
    }
    return f"Blank means {spell.get(column.kind, as_text)(column.default)}."
