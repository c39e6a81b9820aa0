"""The output tables."""

from __future__ import annotations

from xlmodel.tables.schema import Chart, Column, Kind, Table
from xlmodel.tables.spelling import in_words
from xlmodel.tnuos.expansion import inputs
from xlmodel.tnuos.expansion.inputs import CIRCUIT_TYPE, GROUP, PER_MWKM, VOLTAGE, cost_column
from xlmodel.tnuos.expansion.methods import METHODS


def _figure(name: str, label: str, meaning: str, unit: str = "", decimals: int = 0) -> Column:
    return Column(name, Kind.NUMBER, label, meaning, unit, decimals=decimals)


def _factor(name: str, label: str) -> Column:
    return _figure(name, label, "The constant over that of 400 kV overhead line.", decimals=4)


def _series(suffix: str, methods: list[str]) -> tuple[str, ...]:
    return tuple(f"{name}_{suffix}" for name in methods)


_ALL = list(METHODS)
_SMOOTHED = [name for name, method in METHODS.items() if method.smoothed]
_YEAR = inputs.year_column("year", "Year", "The charging year: 2025 is 2025/26.")
_METHOD = Column("method", Kind.CHOICE, "Method", "The method.", choices=tuple(METHODS))
_BY_METHOD = tuple(
    cost_column(f"{name}_gbp_per_mwkm", in_words(name), f"The constant under {in_words(name)}.") for name in _ALL
)

# fmt: off
RESULT = Table(
    "expansion_result",
    "The six constants and their factors, for the method and year chosen in the settings.",
    (VOLTAGE, inputs.OHL_COST, inputs.CABLE_COST,
     _factor("ohl_factor", "Overhead line factor"), _factor("cable_factor", "Cable factor")),
    group=GROUP,
)

BY_YEAR = Table(
    "expansion_by_year",
    "The expansion constant (400 kV overhead line) under each method, from the starting value onward.",
    (
        _YEAR,
        *_BY_METHOD,
        *(cost_column(f"{name}_unsmoothed_gbp_per_mwkm", f"{in_words(name)} unsmoothed",
                      "The same with no smoothing.") for name in _SMOOTHED),
    ),
    group=GROUP,
    charts=(
        Chart("line", "The expansion constant under each method", "year",
              _series("gbp_per_mwkm", _ALL), "Charging year", PER_MWKM),
        Chart("line", "The expansion constant without smoothing", "year",
              (*_series("gbp_per_mwkm", [name for name in _ALL if name not in _SMOOTHED]),
               *_series("unsmoothed_gbp_per_mwkm", _SMOOTHED)), "Charging year", PER_MWKM),
    ),
)

BY_CLASS = Table(
    "expansion_by_class",
    "Each asset class's constant and factor under each method, in the year chosen.",
    (
        Column("asset_class", Kind.TEXT, "Asset class", "The voltage and circuit type."),
        *_BY_METHOD,
        *(_factor(f"{name}_factor", f"{in_words(name)} factor") for name in _ALL),
    ),
    group=GROUP,
    charts=(
        Chart("column", "Expansion factors under each method", "asset_class",
              _series("factor", _ALL), "Asset class", "Expansion factor"),
    ),
)

CONSTANTS = Table(
    "expansion_constants",
    "Every constant and factor, by method, year and asset class, smoothed and unsmoothed.",
    (
        _METHOD, _YEAR, VOLTAGE, CIRCUIT_TYPE,
        Column("project_count", Kind.INTEGER, "Projects counted", "How many projects make the new figure."),
        cost_column("new_gbp_per_mwkm", "New figure", "The weighted mean of those projects, if any."),
        cost_column("previous_gbp_per_mwkm", "Previous constant", "Last year's, in this year's prices."),
        cost_column("constant_gbp_per_mwkm", "Constant", "The method's result, after any smoothing."),
        _factor("factor", "Factor"),
        cost_column("unsmoothed_gbp_per_mwkm", "Unsmoothed constant",
                    "The new figure or, if there is none, the latest one inflated."),
        _factor("unsmoothed_factor", "Unsmoothed factor"),
    ),
    group=GROUP,
)

PROJECT_WORKINGS = Table(
    "expansion_project_workings",
    "Each project's annual cost, in the prices of its own year.",
    (
        inputs.PROJECT, inputs.PROJECT_YEAR, inputs.WORK, VOLTAGE, CIRCUIT_TYPE, inputs.PROJECTS["cost_gbp"],
        _figure("length_km", "Length", "For substation work, the mean circuit length.", "km", 1),
        _figure("new_capacity_mw", "New capacity", "The capacity added.", "MW"),
        _figure("new_capacity_years", "Life of new capacity", "The life after the work.", "years", 1),
        _figure("new_capacity_cost_gbp", "Cost of new capacity", "Its share of the cost, by MW years.", "£"),
        cost_column("new_capacity_gbp_per_mwkm", "Annual cost of new capacity",
                    "Annuitised over its life, plus overhead."),
        _figure("new_life_mw", "Capacity kept", "The capacity that was there already.", "MW"),
        _figure("new_life_years", "New life", "The years added to the capacity kept.", "years", 1),
        _figure("new_life_cost_gbp", "Cost of new life", "Its share of the cost, by MW years.", "£"),
        cost_column("new_life_gbp_per_mwkm", "Annual cost of new life",
                    "Annuitised over the years added, plus overhead."),
        _figure("mw_years_km", "Weight", "Its weight under CMP315 and CMP375.", "MW years km"),
        cost_column("annual_gbp_per_mwkm", "Annual cost",
                    "The two parts, weighted by MW years. Blank if it adds neither capacity nor life."),
        cost_column("baseline_gbp_per_mwkm", "Baseline annual cost",
                    "For a new circuit, annuitised over the baseline asset life, plus overhead."),
    ),
    group=GROUP,
)

PROJECT_WEIGHTS = Table(
    "expansion_project_weights",
    "The projects behind each new figure, which is the sum of their indexed costs times their weights.",
    (
        _METHOD, _YEAR, VOLTAGE, CIRCUIT_TYPE, inputs.PROJECT,
        cost_column("indexed_gbp_per_mwkm", "Indexed annual cost", "In the prices of the charging year."),
        Column("weight", Kind.FRACTION, "Weight", "Its share of the new figure.", decimals=2),
    ),
    group=GROUP,
)
# fmt: on

OUTPUTS = (RESULT, BY_YEAR, BY_CLASS, CONSTANTS, PROJECT_WORKINGS, PROJECT_WEIGHTS)
