"""The native charts of an output sheet in an open workbook."""

from __future__ import annotations

from xlwings import Chart, Sheet

from xlmodel.excel import native, native_charts, pen, session
from xlmodel.excel.old_table import area_of
from xlmodel.files.workbook import looks
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.chart_places import CHART_GAP, CHART_NAME, PlacedChart
from xlmodel.files.workbook.layout import SheetLayout

POINTS_PER_PIXEL = 0.75
_TYPES = {
    "column": "column_clustered",
    "stacked": "column_stacked",
    "waterfall": "column_stacked",
    "bar": "bar_clustered",
    "line": "line_markers",
    "fan": "line_markers",
    "scatter": "xy_scatter",
}


def refresh(sheet: Sheet, layout: SheetLayout, table: Area, same_columns: bool, chart_row_is_ours: bool) -> None:
    """Charts that still fit keep their place and any restyling. The user's own are never touched."""
    every = {chart.name: chart for chart in sheet.charts}
    ours = {name: chart for name, chart in every.items() if name.startswith(CHART_NAME)}
    wanted = {placed.name: len(placed.series) for placed in layout.charts}
    if same_columns and wanted == {name: len(chart.series) for name, chart in ours.items()}:
        for placed in layout.charts:
            native_charts.repoint_series(ours[placed.name], _formulas(placed, sheet.name, table))
            _frame(ours[placed.name], placed)
        return
    for name in ours:
        sheet.charts[name].delete()  # by name, as a Mac finds the others by a position that has now changed
    above = chart_row_is_ours and not layout.frozen_rows
    has_others = len(every) > len(ours)
    if above or (chart_row_is_ours and not has_others):
        pen.cell(sheet, table.top - 1, 0).row_height = layout.chart_row_height
    for placed in layout.charts:
        _draw(sheet, placed, table, _corner(sheet, placed, table, above))
    if session.is_visible(sheet):
        native.freeze(sheet, 0 if above or has_others else table.top + 1, (table.left + 1) * layout.frozen_columns)


def _formulas(placed: PlacedChart, sheet: str, table: Area) -> list[str]:
    def cells(position: int, first: int, last: int) -> str:
        return Area(table.top + first, table.left + position, table.top + last, table.left + position).on(sheet)

    return [
        f"=SERIES({cells(at, 0, 0)},{cells(placed.x, 1, placed.rows)},{cells(at, 1, placed.rows)},{order})"
        for order, at in enumerate(placed.series, 1)
    ]


def _corner(sheet: Sheet, placed: PlacedChart, table: Area, above: bool) -> tuple[float, float]:
    """In points."""
    if above:
        anchor, across, down = pen.cell(sheet, table.top - 1, table.left), placed.left, CHART_GAP
    else:
        anchor = pen.cell(sheet, table.top + 1, _last_column(sheet, table) + 1)
        across, down = 2 * CHART_GAP, CHART_GAP
    return anchor.left + across * POINTS_PER_PIXEL, anchor.top + down * POINTS_PER_PIXEL


def _last_column(sheet: Sheet, table: Area) -> int:
    """Of the table, or of anything that the user has put beside it."""
    used = area_of(sheet.used_range)
    if used.right <= table.right:
        return table.right
    beside = native.read_block(pen.block(sheet, Area(table.top, table.right + 1, used.bottom, used.right)))
    return table.right + max((at for row in beside for at, cell in enumerate(row, 1) if cell is not None), default=0)


def _draw(sheet: Sheet, placed: PlacedChart, table: Area, corner: tuple[float, float]) -> None:
    kind = placed.chart.kind
    size = placed.width * POINTS_PER_PIXEL, placed.height * POINTS_PER_PIXEL
    chart = sheet.charts.add(*corner, *size, name=placed.name, style=None)
    native_charts.add_series(chart, _formulas(placed, sheet.name, table))
    native_charts.keep_size(chart)
    chart.chart_type = _TYPES[kind]  # only a chart with series can be made a scatter
    for number, series in enumerate(chart.series):
        if colour := looks.series_colour(kind, number):
            paint = f"#{colour}"
            if kind in ("line", "fan"):
                series.line_color = paint
            if kind in ("line", "fan", "scatter"):
                series.set(marker_style="circle", marker_foreground_color=paint, marker_background_color=paint)
            else:
                series.fill_color = paint
    _frame(chart, placed)
    native_charts.label_at_the_foot(chart)
    if kind == "bar":
        chart.category_axis.reverse_order = True
    if placed.has_legend:
        chart.legend.position = "bottom"
    else:
        chart.legend.visible = False
    if kind == "waterfall":
        native_charts.hide_first_series(chart)


def _frame(chart: Chart, placed: PlacedChart) -> None:
    """The titles, and a map's edges."""
    declared = placed.chart
    # Excel would take a title that starts with "=" for a formula.
    texts = [
        f" {text}" if text.startswith("=") else text or None
        for text in (declared.title, declared.x_title, declared.y_title)
    ]
    chart.title, chart.category_axis.title, chart.value_axis.title = texts
    if placed.map_edges:
        for axis, ends in zip((chart.category_axis, chart.value_axis), placed.map_edges, strict=True):
            axis.minimum_scale, axis.maximum_scale = ends
