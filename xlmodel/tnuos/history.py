"""Generators' past output: years of load factors (8.37, 8.38), and peaks in winter (8.50)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tnuos.layout import rows_in, rows_where
from xlmodel.tnuos.rules.generation import WINTER_MONTHS, winter_peak_output_mw
from xlmodel.tnuos.rules.load_factors import DAYS_IN_YEAR, YEARS_OF_HISTORY, yearly_load_factor

TABLES = ("output_history", "half_hourly_output")
PERIODS_IN_DAY = 48
_APRIL = 4
_HIGHEST_LOAD_FACTOR = 366 / 365  # a leap year is still divided by 8,760 hours


def yearly_history(case: Case) -> pd.DataFrame:
    """A row for each generator and year in either table, oldest first.

    `generator` is a row of the generators; `table` and `row` say where the year was entered.
    """
    years = pd.concat([_read(case, table) for table in TABLES if table in case], ignore_index=True)
    years["load_factor"] = yearly_load_factor(years["output_mwh"], years["tec_mw"])
    return years.sort_values("year", kind="stable")


def years_used(case: Case, history: pd.DataFrame) -> range:
    last = case.settings["last_history_year"] or int(history["year"].max())
    return range(last - YEARS_OF_HISTORY + 1, last + 1)


def _read(case: Case, table: str) -> pd.DataFrame:
    frame, generators = case[table], case["generators"]
    generator = rows_in(frame["generator"], generators["generator"])
    tec_mw = np.where(frame["tec_mw"].isna(), generators["tec_mw"].to_numpy()[generator], frame["tec_mw"])
    rows = pd.DataFrame({"generator": generator, "tec_mw": tec_mw, "row": np.arange(len(frame))})
    if table == "output_history":
        years = rows.assign(
            year=frame["year"], output_mwh=frame["output_mwh"], days=frame["days"].fillna(DAYS_IN_YEAR)
        )
    else:
        years = _by_year(rows, frame)
    return years.assign(table=table)


def _by_year(rows: pd.DataFrame, periods: pd.DataFrame) -> pd.DataFrame:
    output_mwh = np.fmax(periods["metered_mwh"], periods["notified_mwh"]).clip(lower=0)
    years = (
        rows.assign(year=_financial_year(periods["date"]), output_mwh=output_mwh)
        .groupby(["generator", "year"], as_index=False)
        .agg(
            output_mwh=("output_mwh", "sum"),
            tec_mw=("tec_mw", "max"),
            row=("row", "min"),
            days=("row", "size"),
        )
    )
    return years.assign(days=years["days"] / PERIODS_IN_DAY)


def _financial_year(dates: pd.Series) -> pd.Series:
    return dates.dt.year - (dates.dt.month < _APRIL)


def winter_peaks_mw(case: Case) -> np.ndarray:
    """Each generator's mean output at its three winter peaks. NaN if they are not given."""
    peaks_mw = np.full(len(case["generators"]), np.nan)
    if "winter_output" in case:
        table, tec_mw = case["winter_output"], case["generators"]["tec_mw"].to_numpy()
        generator = rows_in(table["generator"], case["generators"]["generator"])
        days, output_mw = table["date"].to_numpy("datetime64[D]").astype(int), table["output_mw"].to_numpy()
        for row in np.unique(generator):
            own = generator == row
            peaks_mw[row] = winter_peak_output_mw(days[own], output_mw[own], tec_mw[row])
    return peaks_mw


@check(*TABLES, "generators.generator", "generators.tec_mw", "settings.last_history_year")
def _history_is_possible(case: Case) -> Iterator[Problem]:
    if not any(table in case for table in TABLES):
        return
    history = yearly_history(case)
    used = years_used(case, history)
    for year in history[history.duplicated(["generator", "year"])].itertuples():
        message = f"this generator's {year.year:.0f} is also in Output history; delete one of them"
        yield Problem(message, year.table, year.row, "generator")
    for year in history[
        ~(history["load_factor"] <= _HIGHEST_LOAD_FACTOR * history["days"] / DAYS_IN_YEAR)
    ].itertuples():
        message = (
            f"{year.output_mwh:,.0f} MWh is more than {year.tec_mw:g} MW can give in {year.days:g} days of "
            f"{year.year:.0f}; check the output's unit, and give that year's TEC"
        )
        yield Problem(message, year.table, year.row, "tec_mw")
    for year in history[~history["year"].isin(used)].drop_duplicates("table").itertuples():
        message = (
            f"only the years {used[0]} to {used[-1]} count, so {year.year:.0f} and any others are ignored; "
            'delete them, or change "last_history_year"'
        )
        yield Problem(message, year.table, year.row, "generator", warning=True)
    for year in history[
        (history["days"] < DAYS_IN_YEAR) & (history["table"] == "half_hourly_output")
    ].itertuples():
        message = (
            f"this generator has only {year.days * PERIODS_IN_DAY:,.0f} periods in {year.year:.0f}, so that "
            "is not a whole year; add any that are missing, even where the output was zero"
        )
        yield Problem(message, year.table, year.row, "date", warning=True)


@check("winter_output", "generators.generator", "generators.tec_mw")
def _winter_output_has_three_peaks(case: Case) -> Iterator[Problem]:
    if "winter_output" not in case:
        return
    table = case["winter_output"]
    winter = _financial_year(table["date"])
    usual = winter.mode()[0]
    for row in rows_where(~table["date"].dt.month.isin(WINTER_MONTHS) | (winter != usual)):
        message = f"the date is not from November {usual} to February {usual + 1}; correct or delete the row"
        yield Problem(message, "winter_output", row, "date")
    peaks_mw = winter_peaks_mw(case)[rows_in(table["generator"], case["generators"]["generator"])]
    for row in rows_where(np.isnan(peaks_mw) & ~table["generator"].duplicated()):
        message = "this generator lacks three peaks that are ten clear days apart; add more of its days"
        yield Problem(message, "winter_output", row, "generator")


CHECKS = (_history_is_possible, _winter_output_has_three_peaks)
