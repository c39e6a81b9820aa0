"""How large a table's charts are and where they stand. Sizes are in pixels."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import pandas as pd

from xlmodel.files.workbook import looks
from xlmodel.tables.results import Page
from xlmodel.tables.schema import Chart

CHART_NAME = "xlmodel chart "  # and its number, from 1; any other shape on the sheet is the user's
CHART_WIDTH, CHART_HEIGHT, CHART_GAP = 640, 340, 12
WIDEST_CHART, TALLEST_CHART = 1000, 500  # a row of a sheet is at most 546 high
_MARGINS = 130  # what a chart's title, axis and legend take, across or down
_BAR = 18

MapEdges = tuple[tuple[int, int], tuple[int, int]]  # west and east, then south and north, in degrees


@dataclass(frozen=True)
class PlacedChart:
    """Its box is in pixels from the sheet's corner; a point is 4/3 of a pixel."""

    chart: Chart
    name: str
    left: int
    top: int
    width: int
    height: int
    rows: int  # how many of the table's rows it draws
    x: int  # positions in `SheetLayout.columns`
    series: tuple[int, ...]
    map_edges: MapEdges | None

    @property
    def has_legend(self) -> bool:
        """A waterfall's series are only a means of drawing it."""
        return len(self.series) > 1 and self.chart.kind != "waterfall"


def above(page: Page, left: int, top: int, table_width: int) -> list[PlacedChart]:
    """Side by side, and all as tall as the tallest."""
    count, room = len(page.table.charts), looks.SCREEN_WIDTH - left
    width = min(room, table_width - left, WIDEST_CHART) if count == 1 else max(480, room // count - CHART_GAP)
    charts = _sized(page, width - 4)
    height = max(chart.height for chart in charts)
    lefts = accumulate((chart.width + CHART_GAP for chart in charts), initial=left + 2)
    return [replace(c, left=at, top=top + CHART_GAP, height=height) for c, at in zip(charts, lefts, strict=False)]


def beside(page: Page, table_width: int, top: int) -> PlacedChart:
    (chart,) = _sized(page, CHART_WIDTH)
    return replace(chart, left=table_width + 2 * CHART_GAP, top=top + CHART_GAP)


def _sized(page: Page, width: int) -> list[PlacedChart]:
    names = [column.name for column in page.table.columns]
    charts = []
    for number, chart in enumerate(page.table.charts, 1):
        rows = min(len(page.frame), chart.first_rows or len(page.frame))
        drawn = page.frame.head(rows)
        edges = _map_edges(chart, drawn)
        size = (_map_width(edges), TALLEST_CHART) if edges else (width, _height(chart, drawn, width))
        x, series = names.index(chart.x), tuple(map(names.index, chart.series))
        charts.append(PlacedChart(chart, f"{CHART_NAME}{number}", 0, 0, *size, rows, x, series, edges))
    return charts


def _height(chart: Chart, drawn: pd.DataFrame, width: int) -> int:
    """With room for every bar, or for labels so long that they are drawn at a slant."""
    height = CHART_HEIGHT + 20 * (len(chart.series) > 4)
    if chart.kind == "bar":
        height = max(height, _MARGINS + len(drawn) * (_BAR + 6 * (len(chart.series) - 1)))
    elif chart.kind != "scatter" and drawn[chart.x].dtype.kind == "O":
        longest = looks.pixels(looks.values_width(drawn[chart.x].tolist(), "@") - 1)
        if longest > 2 * (width - _MARGINS) / len(drawn):
            height += round(0.7 * longest)
    return min(height, TALLEST_CHART)


def _map_edges(chart: Chart, drawn: pd.DataFrame) -> MapEdges | None:
    """None if the chart is not a map."""
    if chart.kind != "scatter" or chart.x != "longitude":
        return None
    latitudes = [value for name in chart.series for value in drawn[name].tolist()]
    return _whole_degrees(drawn[chart.x].tolist()), _whole_degrees(latitudes)


def _map_width(edges: MapEdges) -> int:
    """So that a kilometre is about as long across as it is up."""
    (west, east), (south, north) = edges
    shape = (east - west) * math.cos(math.radians((north + south) / 2)) / (north - south)
    return max(380, min(WIDEST_CHART, round(shape * (TALLEST_CHART - _MARGINS)) + _MARGINS))


def _whole_degrees(values: Sequence[object]) -> tuple[int, int]:
    """The ends of a map's axis, which Excel would otherwise start at zero."""
    degrees = [value for value in values if isinstance(value, int | float) and math.isfinite(value)] or [0]
    return math.floor(min(degrees) - 0.1), math.ceil(max(degrees) + 0.1)
