"""What can be found wrong without calculating."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import in_words, listed
from xlmodel.tnuos.expansion import inputs
from xlmodel.tnuos.expansion.constants import CLASS, CLASS_AND_WORK, price_index, years_calculated
from xlmodel.tnuos.expansion.methods import HISTORY_YEARS, METHODS, VOLTAGES_KV, class_name
from xlmodel.tnuos.expansion.projects import project_workings

PROJECTS, INDEX, STARTING_VALUES, BASKET = (table.name for table in inputs.INPUTS)
_YEARS = ("settings.expansion_first_year", "settings.expansion_year", f"{INDEX}.year")
_ALL = (
    *(f"settings.{setting.name}" for setting in inputs.SETTINGS),
    PROJECTS,
    INDEX,
    STARTING_VALUES,
    BASKET,
)
LARGEST_LIKELY_INFLATION = 0.3
LEAST_LIKELY_GBP_PER_KM = 100


def _rows(wrong: pd.Series) -> list[int]:
    return np.flatnonzero(wrong).tolist()


@check()
def known_voltages(case: Case) -> Iterator[Problem]:
    for table in (PROJECTS, STARTING_VALUES, BASKET):
        voltages = case[table]["voltage_kv"]
        for row in _rows(voltages.notna() & ~voltages.isin(VOLTAGES_KV)):
            message = f"there is no asset class at {voltages[row]:g} kV; choose from {listed(VOLTAGES_KV)}"
            yield Problem(message, table, row, "voltage_kv")


@check(STARTING_VALUES)
def starting_values_complete(case: Case) -> Iterator[Problem]:
    values, projects = case[STARTING_VALUES], case[PROJECTS]
    for voltage_kv in sorted(set(VOLTAGES_KV) - set(values["voltage_kv"])):
        yield Problem(f"there is no row for {voltage_kv} kV; add one", STARTING_VALUES, column="voltage_kv")
    spread = values["voltage_kv"].isin(projects.loc[projects["work"] == "substation", "voltage_kv"])
    for row in _rows(spread & values["mean_circuit_km"].isna()):
        message = "substation work at this voltage is spread over the mean circuit length; fill it in"
        yield Problem(message, STARTING_VALUES, row, "mean_circuit_km")


@check(f"{PROJECTS}.work", f"{PROJECTS}.length_km")
def lengths_suit_the_work(case: Case) -> Iterator[Problem]:
    projects = case[PROJECTS]
    substation, blank = projects["work"] == "substation", projects["length_km"].isna()
    for row in _rows(~substation & blank):
        yield Problem("work on a circuit needs its length; fill it in", PROJECTS, row, "length_km")
    for row in _rows(substation & ~blank):
        message = "substation work takes the mean circuit length, so this is ignored; clear it"
        yield Problem(message, PROJECTS, row, "length_km", warning=True)
    for row in _rows(~substation & (projects["cost_gbp"] < LEAST_LIKELY_GBP_PER_KM * projects["length_km"])):
        message = f"this is under £{LEAST_LIKELY_GBP_PER_KM} a km; check that it is in pounds, not millions"
        yield Problem(message, PROJECTS, row, "cost_gbp", warning=True)


@check(f"{PROJECTS}.work", f"{PROJECTS}.capacity_before_mw")
def earlier_state_suits_the_work(case: Case) -> Iterator[Problem]:
    projects = case[PROJECTS]
    new = projects["work"] == "new_circuit"
    for column in ("capacity_before_mw", "life_before_years"):
        for row in _rows(new & (projects[column] > 0)):
            message = "a new circuit has nothing before it; clear this, or choose another kind of work"
            yield Problem(message, PROJECTS, row, column)
    for row in _rows(~new & projects["capacity_before_mw"].isna()):
        message = "the capacity before the work is blank; fill it in, with 0 if there was none"
        yield Problem(message, PROJECTS, row, "capacity_before_mw")


@check("settings.expansion_first_year", "settings.expansion_year")
def years_in_order(case: Case) -> Iterator[Problem]:
    first, last = case.settings["expansion_first_year"], case.settings["expansion_year"]
    if last is not None and last < first:
        message = f"{last} is before the method's first year; choose {first} or later"
        yield Problem(message, "settings", column="expansion_year")


def _counted(case: Case) -> pd.Series:
    years = years_calculated(case)
    return case[PROJECTS]["year"].between(years.start - HISTORY_YEARS, years[-1] - 1)


@check(*_YEARS)
def index_has_every_year(case: Case) -> Iterator[Problem]:
    years, known = years_calculated(case), set(case[INDEX]["year"])
    needed = range(years.start - 1, years.stop)
    if missing := [year for year in needed if year not in known]:
        message = f"the index has no row for {listed(missing)}; give it every year from {needed[0]} to {needed[-1]}"
        yield Problem(message, INDEX, column="year")
    project_years = case[PROJECTS]["year"]
    for row in _rows(_counted(case) & ~project_years.isin([*known, *needed])):
        message = f"{project_years[row]:g} is not in {inputs.PRICE_INDEX.title}; add that year there"
        yield Problem(message, PROJECTS, row, "year")


@check(INDEX)
def index_is_a_level(case: Case) -> Iterator[Problem]:
    index = case[INDEX]
    change = index["price_index"] / (index["year"] - 1).map(price_index(case)) - 1
    for row in _rows(change.abs() > LARGEST_LIKELY_INFLATION):
        message = f"prices move by {change[row]:.0%} in a year; check that this is a level, on the same base"
        yield Problem(message, INDEX, row, "price_index", warning=True)


@check("settings.expansion_method", BASKET)
def basket_given(case: Case) -> Iterator[Problem]:
    name = case.settings["expansion_method"]
    if METHODS[name].uses_basket and BASKET not in case:
        message = f'{in_words(name)} needs a basket of works; fill in "{inputs.BASKET.title}"'
        yield Problem(message, "settings", column="expansion_method")


@check(*_ALL)
def projects_left_out(case: Case) -> Iterator[Problem]:
    workings, counted, years = project_workings(case), _counted(case), years_calculated(case)
    for row in _rows(workings["mw_years_km"] == 0):
        message = "the project adds neither capacity nor life, so it is left out; check its figures"
        yield Problem(message, PROJECTS, row, "project", warning=True)
    if outside := _rows(~counted):
        message = (
            f"only projects of {years.start - HISTORY_YEARS} to {years[-1] - 1} count, which leaves out "
            f"{listed(workings['project'][outside], 3)}; change the years in the settings to include them"
        )
        yield Problem(message, PROJECTS, outside[0], "year", warning=True)
    if BASKET in case:
        yield from _basket_gaps(workings[counted & (workings["mw_years_km"] > 0)], case[BASKET])


def _basket_gaps(projects: pd.DataFrame, basket: pd.DataFrame) -> Iterator[Problem]:
    done = projects[projects["work"] != "substation"].drop_duplicates(CLASS_AND_WORK)
    done_keys, planned_keys = (pd.MultiIndex.from_frame(frame[CLASS_AND_WORK]) for frame in (done, basket))
    for row in done.index[~done_keys.isin(planned_keys)]:
        message = (
            f"the basket has no row for this kind of work on {class_name(*done.loc[row, CLASS])}, so CMP375 "
            "WACM2 gives it no weight; add one, with 0 km if none is planned"
        )
        yield Problem(message, PROJECTS, row, "work", warning=True)
    for row in _rows(~planned_keys.isin(done_keys) & (basket["planned_km"] > 0)):
        message = "no project gives a cost for this work, so it has no weight; add one, or plan 0 km"
        yield Problem(message, BASKET, row, "planned_km", warning=True)


CHECKS = (
    known_voltages,
    starting_values_complete,
    lengths_suit_the_work,
    earlier_state_suits_the_work,
    years_in_order,
    index_has_every_year,
    index_is_a_level,
    basket_given,
    projects_left_out,
)
