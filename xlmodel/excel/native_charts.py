"""The calls on charts that xlwings does not offer, spelled for Windows (COM) and for Mac (AppleScript)."""

from __future__ import annotations

from collections.abc import Sequence

from xlwings import Chart

from xlmodel.excel import native

_XL_LABELS_LOW, _XL_MOVE = -4134, 2


def add_series(chart: Chart, formulas: Sequence[str]) -> None:
    """Make these the only series. Excel may have guessed some from the cells that are selected."""
    inner = chart.api[1]
    for _ in range(len(chart.series)):
        guessed = chart.series[0].api
        guessed.delete() if native.ON_MAC else guessed.Delete()
    for formula in formulas:
        if native.ON_MAC:
            k = native.keywords()
            inner.make(new=k.series, at=inner.end, with_properties={k.formula: formula})
        else:
            inner.SeriesCollection().NewSeries().Formula = formula


def repoint_series(chart: Chart, formulas: Sequence[str]) -> None:
    for series, formula in zip(chart.series, formulas, strict=True):
        if native.ON_MAC:
            series.api.formula.set(formula)
        else:
            series.api.Formula = formula


def hide_first_series(chart: Chart) -> None:
    series = chart.series[0].api
    if native.ON_MAC:
        series.chart_format.fill_format.visible.set(False)
    else:
        series.Format.Fill.Visible = False


def label_at_the_foot(chart: Chart) -> None:
    """Clear of bars that go below zero."""
    if native.ON_MAC:
        chart.category_axis.api.tick_label_position.set(native.keywords().tick_label_position_low)
    else:
        chart.category_axis.api.TickLabelPosition = _XL_LABELS_LOW


def keep_size(chart: Chart) -> None:
    """Or filtering the rows beside it would squash it."""
    if native.ON_MAC:
        chart.api[0].placement.set(native.keywords().placement_move)
    else:
        chart.api[0].Placement = _XL_MOVE
