"""Each generator's annual load factor (8.37 to 8.45, Annexes 14.1 and 14.2)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import likely
from xlmodel.tnuos import history
from xlmodel.tnuos.layout import pays, rows_in, rows_where
from xlmodel.tnuos.methodologies import METHODOLOGIES
from xlmodel.tnuos.rules import load_factors as rules

TABLES = (*history.TABLES, "generic_load_factors", "load_factor_forecasts")
_SAME_FUEL = 0.9  # a likeness that a slip has, and onshore and offshore wind do not
_BY_WHOLE_YEARS = {
    3: "Mean of three years",
    4: "Highest three of four years",
    5: "Middle three of five years",
}


@dataclass(frozen=True)
class LoadFactors:
    """For each generator; NaN where there is none."""

    alf: np.ndarray
    basis: np.ndarray  # the rule that gave it, in words
    generic: np.ndarray
    yearly: np.ndarray  # a column for each of the five years, oldest first; whole years only


@dataclass(frozen=True)
class _Years:
    """A row for each generator and a column for each of the five years."""

    load_factor: np.ndarray
    tec_mw: np.ndarray
    days: np.ndarray

    @property
    def whole(self) -> np.ndarray:
        return np.where(self.days >= rules.DAYS_IN_YEAR, self.load_factor, np.nan)


def load_factors(case: Case, year_round_factors: np.ndarray | None = None) -> LoadFactors:
    """`year_round_factors` are each generator's scaling, for the method that charges on it."""
    generators, method = case["generators"], case.settings["load_factor_method"]
    years = _years(case)
    generic = _generic(case, years)
    # From the last resort to the first.
    sources: list[tuple[str | np.ndarray, np.ndarray]] = [("Generic", generic)]
    if method == "background":
        sources = [("Year Round scaling factor", np.asarray(year_round_factors))]
    elif method != "generic":
        sources += [
            _from_history(generators, years, generic, method),
            ("Entered", generators["alf"].to_numpy()),
        ]
    if method == "hybrid":
        sources.append(("Generator's forecast", forecasts(case, "forecast_alf")))
    alf, basis = np.full(len(generators), np.nan), np.full(len(generators), "", dtype=object)
    for words, values in sources:
        alf, basis = np.where(np.isnan(values), alf, values), np.where(np.isnan(values), basis, words)
    return LoadFactors(alf, basis, generic, years.whole)


def forecasts(case: Case, column: str) -> np.ndarray:
    """A column of the forecasts, for each generator."""
    table, values = case["load_factor_forecasts"], np.full(len(case["generators"]), np.nan)
    values[rows_in(table["generator"], case["generators"]["generator"])] = table[column]
    return values


def _years(case: Case) -> _Years:
    values = np.full((3, len(case["generators"]), rules.YEARS_OF_HISTORY), np.nan)
    if years := history.yearly_history(case):
        used = history.years_used(case, years)
        for year in years:
            if year.year in used:
                values[:, year.generator, used.index(year.year)] = year.load_factor, year.tec_mw, year.days
    return _Years(*values)


def _fuels(generators: pd.DataFrame) -> np.ndarray:
    fuel = generators["fuel"].to_numpy()
    return np.where(fuel == "", generators["plant_type"].to_numpy(), fuel)


def _generic(case: Case, years: _Years) -> np.ndarray:
    """As given for the fuel, or from its plant's output together, by the rule for one station (8.44)."""
    fuels, whole = _fuels(case["generators"]), years.whole
    by_fuel = {}
    for fuel in set(fuels[~np.isnan(whole).all(axis=1)]):
        factors, tec_mw = whole[fuels == fuel], years.tec_mw[fuels == fuel]
        running_mw = np.where(np.isnan(factors), 0, tec_mw).sum(axis=0)
        yearly = np.nansum(factors * tec_mw, axis=0)[running_mw > 0] / running_mw[running_mw > 0]
        by_fuel[fuel] = rules.annual_load_factor(yearly.tolist())
    if "generic_load_factors" in case:
        given = case["generic_load_factors"]
        by_fuel.update(zip(given["fuel"], given["alf"], strict=True))
    return np.array([by_fuel.get(fuel, np.nan) for fuel in fuels])


def _from_history(
    generators: pd.DataFrame, years: _Years, generic: np.ndarray, method: str
) -> tuple[np.ndarray, np.ndarray]:
    basis, alf = np.full(len(generic), "", dtype=object), np.full(len(generic), np.nan)
    intermittent = generators["plant_type"].to_numpy() == "intermittent"
    for row in rows_where(~np.isnan(years.days).all(axis=1)):
        factors, days = years.load_factor[row], years.days[row]
        whole = factors[days >= rules.DAYS_IN_YEAR].tolist()
        if method == "hybrid" and whole:
            basis[row], alf[row] = "Mean of recent years", rules.hybrid_load_factor(whole, intermittent[row])
        elif len(whole) >= rules.YEARS_AVERAGED:
            basis[row], alf[row] = _BY_WHOLE_YEARS[len(whole)], rules.annual_load_factor(whole)
        else:
            part = rules.part_year_load_factor(factors, days, generic[row])[days < rules.DAYS_IN_YEAR]
            three = (part.tolist() + whole)[-rules.YEARS_AVERAGED :]
            basis[row], alf[row] = (
                "History made up with generic",
                rules.annual_load_factor(three, generic[row]),
            )
    return basis, alf


_NEEDS = (*TABLES, "settings.methodology", "settings.load_factor_method", "settings.last_history_year")
_COLUMNS = ("generator", "plant_type", "fuel", "tec_mw", "alf", "chargeable")


@check(*_NEEDS, *(f"generators.{column}" for column in _COLUMNS))
def _payers_have_load_factors(case: Case) -> Iterator[Problem]:
    generators, method = case["generators"], case.settings["load_factor_method"]
    if method == "background" or not METHODOLOGIES[case.settings["methodology"]].uses_load_factors:
        return
    found, paying, fuels = load_factors(case), pays(generators), _fuels(generators)
    for row in rows_where(paying & np.isnan(found.alf)):
        generic = f'add "{fuels[row]}" to Generic load factors'
        if method == "generic":
            yield Problem(f"this fuel has no generic load factor; {generic}", "generators", row, "fuel")
        else:
            message = f"this generator has no load factor; enter one, give it three years of history, or {generic}"
            yield Problem(message, "generators", row, "alf")
    for row in rows_where(paying & (found.basis == "Entered") & ~np.isnan(found.yearly).all(axis=1)):
        message = "this load factor is used instead of the generator's history; clear it to use the history"
        yield Problem(message, "generators", row, "alf", warning=True)


@check("load_factor_forecasts", "settings.load_factor_method")
def _forecasts_are_used(case: Case) -> Iterator[Problem]:
    if "load_factor_forecasts" in case and case.settings["load_factor_method"] != "hybrid":
        message = 'the forecasts are ignored; set "load_factor_method" to hybrid to use them'
        yield Problem(message, "load_factor_forecasts", warning=True)


@check(*history.TABLES, "generic_load_factors.fuel", "generators.generator", "generators.plant_type", "generators.fuel")
def _fuels_are_spelt_alike(case: Case) -> Iterator[Problem]:
    """A fuel with history needs no row, so a slip in its name would otherwise pass unseen."""
    given, fuels = case["generic_load_factors"]["fuel"].tolist(), _fuels(case["generators"])
    with_history = {name for table in history.TABLES for name in case[table]["generator"].unique()}
    for fuel in sorted(set(fuels[case["generators"]["generator"].isin(with_history)]) - set(given)):
        if meant := likely(fuel, given, _SAME_FUEL):
            message = f'this row does not apply to the generators whose fuel is "{fuel}"; spell the two alike'
            yield Problem(message, "generic_load_factors", given.index(meant), "fuel", warning=True)


CHECKS = (_payers_have_load_factors, _forecasts_are_used, _fuels_are_spelt_alike)
