"""Generators' past output: years of load factors (8.37, 8.38), and peaks in winter (8.50)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tnuos.layout import rows_in, rows_where
from xlmodel.tnuos.rules.generation import WINTER_MONTHS, winter_peak_output_mw
from xlmodel.tnuos.rules.load_factors import DAYS_IN_YEAR, YEARS_OF_HISTORY, yearly_load_factor

_OUTPUT_COLUMNS = {"output_history": "output_mwh", "half_hourly_output": "metered_mwh"}
TABLES = tuple(_OUTPUT_COLUMNS)
PERIODS_IN_DAY = 48
_APRIL = 4
_HIGHEST_LOAD_FACTOR = 366 / 365  # a leap year is still divided by 8,760 hours
_MOST_MWH_PER_MW = 0.55  # half an hour at TEC, and a tenth more for overruns


class Year(NamedTuple):
    """One generator's financial year."""

    generator: int  # a row of the generators
    year: int
    output_mwh: float
    tec_mw: float
    days: float
    row: int  # the first at which it was entered
    table: str

    @property
    def load_factor(self) -> float:
        return yearly_load_factor(self.output_mwh, self.tec_mw) if self.tec_mw else np.nan


def yearly_history(case: Case) -> list[Year]:
    """The years in both tables, and those of Output history first."""
    return [year for table in TABLES if table in case for year in _read(case, table)]


def years_used(case: Case, history: Sequence[Year]) -> range:
    last = case.settings["last_history_year"] or max(year.year for year in history)
    return range(last - YEARS_OF_HISTORY + 1, last + 1)


def _read(case: Case, table: str) -> list[Year]:
    frame, generators = case[table], case["generators"]
    generator, tec_mw = _generators_and_tec(frame, generators)
    columns: Iterable[Any]
    if table == "output_history":
        days = np.nan_to_num(frame["days"].to_numpy(), nan=DAYS_IN_YEAR)
        columns = generator, frame["year"], frame["output_mwh"], tec_mw, days, np.arange(len(frame))
    else:
        years = _summed_by_year(frame.assign(generator=generator, tec_mw=tec_mw))
        columns = (years[name] for name in Year._fields[:-1])
    return list(map(Year, *(column.tolist() for column in columns), repeat(table)))


def _generators_and_tec(frame: pd.DataFrame, generators: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    generator, tec_mw = rows_in(frame["generator"], generators["generator"]), frame["tec_mw"].to_numpy()
    return generator, np.where(np.isnan(tec_mw), generators["tec_mw"].to_numpy()[generator], tec_mw)


def _summed_by_year(periods: pd.DataFrame) -> pd.DataFrame:
    periods = periods.assign(
        year=_financial_year(periods["date"]),
        output_mwh=np.fmax(periods["metered_mwh"], periods["notified_mwh"]).clip(lower=0),
        row=np.arange(len(periods)),
    )
    years = periods.groupby(["generator", "year"], as_index=False).agg(
        output_mwh=("output_mwh", "sum"), tec_mw=("tec_mw", "max"), row=("row", "min"), count=("row", "size")
    )
    return years.assign(days=years["count"] / PERIODS_IN_DAY)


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
    history, seen = yearly_history(case), set()
    if not history:
        return
    used = years_used(case, history)
    for year in history:
        if (year.generator, year.year) in seen:
            message = f"this generator's {year.year} is also in Output history; delete one of them"
            yield Problem(message, year.table, year.row, "generator")
        seen.add((year.generator, year.year))
        if not year.load_factor <= _HIGHEST_LOAD_FACTOR * year.days / DAYS_IN_YEAR:
            message = (
                f"{year.output_mwh:,.0f} MWh is more than {year.tec_mw:g} MW can give in {year.days:g} days "
                f"of {year.year}; check the output's unit, and give that year's TEC"
            )
            yield Problem(message, year.table, year.row, _OUTPUT_COLUMNS[year.table])
        if year.days < DAYS_IN_YEAR and year.table == "half_hourly_output":
            message = (
                f"this generator has only {year.days * PERIODS_IN_DAY:,.0f} of the periods of {year.year}, so "
                "that is not a whole year; add any that are missing, even where the output was zero"
            )
            yield Problem(message, year.table, year.row, "date", warning=True)
    for year in {year.table: year for year in reversed(history) if year.year not in used}.values():
        message = (
            f"only the years {used[0]} to {used[-1]} count, so {year.year} and any others are ignored; "
            'delete them, or change "last_history_year"'
        )
        yield Problem(message, year.table, year.row, "generator", warning=True)


@check("half_hourly_output", "generators.generator", "generators.tec_mw")
def _periods_are_in_mwh(case: Case) -> Iterator[Problem]:
    """Figures in MW double a load factor, and most then still look possible."""
    if "half_hourly_output" not in case:
        return
    periods = case["half_hourly_output"]
    generator, tec_mw = _generators_and_tec(periods, case["generators"])
    for column in ("metered_mwh", "notified_mwh"):
        over = np.flatnonzero(periods[column].to_numpy() > _MOST_MWH_PER_MW * tec_mw)
        for row in over[np.unique(generator[over], return_index=True)[1]].tolist():
            message = (
                f"this is more than {tec_mw[row]:g} MW can give in half an hour; check that this generator's "
                "figures are in MWh, not MW, and give its TEC at the time"
            )
            yield Problem(message, "half_hourly_output", row, column, warning=True)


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


CHECKS = (_history_is_possible, _periods_are_in_mwh, _winter_output_has_three_peaks)
