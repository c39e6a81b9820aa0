"""Native Excel charts. XlsxWriter draws them in a scratch workbook, from which their XML is taken."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

import xlsxwriter

from xlmodel.files.workbook import looks
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.chart_places import PlacedChart
from xlmodel.files.workbook.layout import LaidColumn, SheetLayout

_TYPES = {
    "column": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "waterfall": {"type": "column", "subtype": "stacked"},
    "bar": {"type": "bar"},
    "line": {"type": "line"},
    "fan": {"type": "line"},
    "scatter": {"type": "scatter"},
}
_FONT = {"name": looks.FONT, "size": 9, "color": f"#{looks.GREY}"}
_RULE = {"color": f"#{looks.RULE}", "width": 0.75}
MOST_LABELS, MOST_STEPS_LABELLED = 45, 16


def chart_parts(layout: SheetLayout, sheet: str, table: Area, epoch: datetime) -> list[bytes]:
    """The XML of each chart, for a table that stands at `table` on `sheet`."""
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as scratch:
        worksheet = scratch.add_worksheet()
        for placed in layout.charts:
            chart = scratch.add_chart(_TYPES[placed.chart.kind])
            for number, position in enumerate(placed.series):
                ranges = _ranges(layout, placed, position, sheet, table, epoch)
                chart.add_series(ranges | _series_look(placed, number) | _labels(layout, placed, number))
            _frame(chart, layout, placed)
            worksheet.insert_chart(0, 0, chart)
    with zipfile.ZipFile(packed) as parts:
        return [parts.read(f"xl/charts/chart{number + 1}.xml") for number in range(len(layout.charts))]


def _ranges(
    layout: SheetLayout, placed: PlacedChart, position: int, sheet: str, table: Area, epoch: datetime
) -> dict[str, Any]:
    def cells(at: int, first: int, last: int) -> str:
        return "=" + Area(table.top + first, table.left + at, table.top + last, table.left + at).on(sheet)

    def stored(column: LaidColumn) -> list[Any]:
        """A chart holds a copy of its values, for programs that draw it without reading the sheet."""
        return [
            (value - epoch) / timedelta(days=1) if isinstance(value, datetime) else value
            for value in column.values[: placed.rows]
        ]

    series = layout.columns[position]
    return {
        "name": cells(position, 0, 0),
        "name_data": [series.header],
        "categories": cells(placed.x, 1, placed.rows),
        "categories_data": [_printable(v) if isinstance(v, str) else v for v in stored(layout.columns[placed.x])],
        "values": cells(position, 1, placed.rows),
        "values_data": [None if isinstance(value, str) else value for value in stored(series)],
    }


def _series_look(placed: PlacedChart, number: int) -> dict[str, Any]:
    kind, colour = placed.chart.kind, looks.series_colour(placed.chart.kind, number)
    if not colour:
        return {"fill": {"none": True}, "border": {"none": True}, "gap": 50}
    paint = {"color": f"#{colour}"}
    marker = {"type": "circle", "size": 5, "fill": paint, "border": paint}
    if kind == "scatter":
        return {"marker": marker | {"size": 5 if placed.rows < 500 else 3}}
    if kind == "fan" and number != 1:
        return {
            "line": paint | {"width": 1.25, "dash_type": "dash"},
            "marker": marker | {"type": "long_dash"},
        }
    if kind in ("line", "fan"):
        return {"line": paint | {"width": 2}} | ({"marker": marker} if placed.rows <= MOST_LABELS else {})
    return {"fill": paint, "border": {"none": True}, "gap": 50}


def _labels(layout: SheetLayout, placed: PlacedChart, number: int) -> dict[str, Any]:
    """A waterfall's steps may be too thin to read from its axis, so each shows its size."""
    if placed.chart.kind != "waterfall" or not number or placed.rows > MOST_STEPS_LABELLED:
        return {}
    size = _step_format(_largest(layout, placed, placed.series[1:]))
    sign = "-" if number % 2 else "+"
    shown = f"{size};-{size};" if number == 1 else f"{sign}{size};{sign}{size};"
    font = _FONT | {"color": f"#{looks.WHITE if number == 1 else looks.INK}"}
    return {"data_labels": {"value": True, "num_format": shown, "font": font}}


def _step_format(largest: float) -> str:
    return '#,##0.00,,"m"' if largest >= 1e7 else "#,##0" if largest >= 1000 else "0.00"


def _largest(layout: SheetLayout, placed: PlacedChart, positions: Sequence[int]) -> float:
    """Of the rows that are drawn: those below them may be in another unit."""
    drawn = (value for at in positions for value in layout.columns[at].values[: placed.rows])
    return max((abs(value) for value in drawn if isinstance(value, int | float)), default=0)


def _frame(chart: Any, layout: SheetLayout, placed: PlacedChart) -> None:
    """The title, axes and legend."""
    declared = placed.chart
    across = _axis(declared.x_title) | {"line": {"color": f"#{looks.GREY}"}}
    up = _axis(declared.y_title) | {
        "line": {"none": True},
        "major_gridlines": {"visible": True, "line": _RULE},
        "num_format": _axis_format(layout, placed, placed.series),
    }
    if placed.map_edges:
        for axis, ends in zip((across, up), placed.map_edges, strict=True):
            axis["min"], axis["max"] = ends
            axis |= {"num_format": "General", "crossing": "min", "line": {"none": True}}
            axis["major_gridlines"] = {"visible": True, "line": _RULE}
    elif declared.kind == "scatter":
        across["num_format"] = _axis_format(layout, placed, [placed.x])
    elif placed.rows <= MOST_LABELS:
        across["interval_unit"] = 1
    if declared.kind == "bar":
        # The first row goes at the top, which would take the value axis there with it.
        across, up = up | {"label_position": "high"}, across | {"reverse": True}
    chart.set_x_axis(across)
    chart.set_y_axis(up)
    title_font = _FONT | {"size": 12, "bold": True, "color": f"#{looks.NAVY}"}
    chart.set_title({"name": _printable(declared.title), "name_font": title_font})
    chart.set_legend({"position": "bottom", "font": _FONT} if placed.has_legend else {"none": True})
    chart.set_chartarea({"border": _RULE, "fill": {"color": f"#{looks.WHITE}"}})
    if declared.kind == "fan":
        chart.set_high_low_lines({"line": {"color": f"#{looks.PALE_BLUE}"}})


def _axis(title: str) -> dict[str, Any]:
    return {
        "name": _printable(title),
        "name_font": _FONT | {"size": 10, "bold": False},
        "num_font": _FONT,
        "label_position": "low",  # clear of bars that go below zero
        "major_gridlines": {"visible": False},
        "major_tick_mark": "none",
    }


def _axis_format(layout: SheetLayout, placed: PlacedChart, positions: Sequence[int]) -> str:
    own = layout.columns[positions[0]].style.number_format
    if not own.startswith("#"):
        return "0.0%" if own.endswith("%") else own
    largest = _largest(layout, placed, positions)
    return '#,##0.0,,"m"' if largest >= 1e7 else "#,##0" if largest >= 1000 else "General"


def _printable(text: str) -> str:
    """Also parts "!" from what follows, or XlsxWriter would take a title such as "A!B1" for a formula."""
    return "".join(letter if letter.isprintable() else " " for letter in text).replace("!", "!\u200b")
