"""A waterfall chart's table: totals, and the steps between them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from xlmodel.tables.schema import Chart, Column, Kind, Table

# A stacked column cannot cross the axis, so a step that does is drawn in two pieces.
_DRAWN = {
    "base": ("Base", "The gap between the axis and the step."),
    "total": ("Total", "A total, drawn from the axis."),
    "rise": ("Rise", "The part of a rise that is above the axis."),
    "fall": ("Fall", "The part of a fall that is above the axis."),
    "rise_below": ("Rise below zero", "The part of a rise that is below the axis."),
    "fall_below": ("Fall below zero", "The part of a fall that is below the axis."),
}


class Step(NamedTuple):
    label: str
    value: float
    is_total: bool = False


def decimals_for(unit: str) -> int:
    return 0 if unit == "£/year" else 4


def waterfall(name: str, meaning: str, title: str, unit: str, steps: Iterable[Step]) -> tuple[Table, pd.DataFrame]:
    decimals = decimals_for(unit)
    columns = (
        Column("step", Kind.TEXT, "Step", "A total, or what moves one total to the next."),
        Column("value", Kind.NUMBER, "Amount", "The total, or the size of the step.", unit, decimals=decimals),
        *(
            Column(series, Kind.NUMBER, label, f"For the chart. {drawn}", decimals=decimals)
            for series, (label, drawn) in _DRAWN.items()
        ),
    )
    rows, level = [], 0.0
    for step in steps:
        drawn = {"total": step.value} if step.is_total else _floating(level, level + step.value)
        level = step.value if step.is_total else level + step.value
        rows.append({"step": step.label, "value": step.value} | drawn)
    chart = Chart("waterfall", title, "step", tuple(_DRAWN), "Step", unit)
    table = Table(name, meaning, columns, charts=(chart,))
    return table, pd.DataFrame(rows, columns=[column.name for column in columns])


def _floating(start: float, end: float) -> dict[str, float]:
    low, high = sorted((start, end))
    direction = "rise" if end >= start else "fall"
    pieces = {
        "base": max(low, 0) + min(high, 0),
        direction: max(high, 0) - max(low, 0),
        f"{direction}_below": min(low, 0) - min(high, 0),
    }
    return {series: size for series, size in pieces.items() if size}
