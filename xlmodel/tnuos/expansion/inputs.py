"""The settings and input tables. A TNUoS case can carry them under the same names."""

from __future__ import annotations

from dataclasses import replace

from xlmodel.tables.schema import Column, Kind, Table
from xlmodel.tnuos.expansion import rules
from xlmodel.tnuos.expansion.methods import CIRCUIT_TYPES, CIRCUIT_WORKS, METHODS, WORKS

GROUP = "Expansion constant"
PER_MWKM = "£/MWkm"


def year_column(name: str, label: str, meaning: str) -> Column:
    return Column(name, Kind.INTEGER, label, meaning, minimum=1950, maximum=2150)


def cost_column(name: str, label: str, meaning: str) -> Column:
    return Column(name, Kind.NUMBER, label, meaning, PER_MWKM, above=0, decimals=6)


# fmt: off
METHOD = Column("expansion_method", Kind.CHOICE, "Expansion method",
                "The method whose result is wanted. The others are shown beside it.", choices=tuple(METHODS))
FIRST_YEAR = year_column("expansion_first_year", "First year of the method",
                         "The first charging year calculated. Write 2025 for 2025/26.")
YEAR = replace(
    year_column("expansion_year", "Year of the expansion constant",
                "The charging year wanted, and the last one calculated. Blank is the index's last year."),
    default=None,
)
SETTINGS = (
    METHOD,
    FIRST_YEAR,
    YEAR,
    Column("expansion_cost_of_capital", Kind.FRACTION, "Cost of capital of projects",
           "The rate at which costs are annuitised.",
           default=rules.COST_OF_CAPITAL, maximum=0.5, paragraph="5.55"),
    Column("expansion_overhead_factor", Kind.FRACTION, "Overhead factor of projects",
           "Yearly operating cost as a share of capital cost.",
           default=rules.OVERHEAD_FACTOR, maximum=0.5, paragraph="5.56"),
    Column("expansion_asset_life_years", Kind.NUMBER, "Baseline asset life",
           "The life over which the baseline method annuitises every circuit.", "years",
           default=rules.ASSET_LIFE_YEARS, minimum=1, maximum=200, paragraph="5.55"),
    Column("expansion_default_life_years", Kind.NUMBER, "Default life after work",
           "The remaining life of a project that gives none.", "years",
           default=rules.DEFAULT_LIFE_YEARS, minimum=1, maximum=200),
    Column("expansion_smoothing_factor", Kind.FRACTION, "Smoothing factor",
           "The weight of each year's new figure under CMP315 and CMP375. 100% turns smoothing off.",
           default=rules.SMOOTHING_FACTOR),
)

PROJECT = Column("project", Kind.NAME, "Project", "The project's name.")
VOLTAGE = Column("voltage_kv", Kind.INTEGER, "Voltage", "400, 275 or 132.", "kV", above=0)
CIRCUIT_TYPE = Column("circuit_type", Kind.CHOICE, "Circuit type",
                      "With the voltage, it gives the asset class.", choices=CIRCUIT_TYPES)
WORK = Column("work", Kind.CHOICE, "Work", "The kind of work, which decides the methods that count it.",
              choices=WORKS)
PROJECT_YEAR = year_column("year", "Year", "The year of the work. It first counts in the year after.")

PROJECTS = Table(
    "expansion_projects",
    "Work done on the transmission system. Give a project a row for each asset class that it includes.",
    (
        PROJECT,
        PROJECT_YEAR,
        WORK,
        replace(VOLTAGE, meaning="400, 275 or 132, after the work."),
        replace(CIRCUIT_TYPE, meaning="With the voltage, it gives the asset class. For substation work, "
                "the class to count it in."),
        Column("cost_gbp", Kind.NUMBER, "Cost", "Capital cost, in the prices of the project's year.", "£",
               above=0, decimals=0),
        Column("length_km", Kind.NUMBER, "Length", "Circuit length. Blank for substation work.", "km",
               default=None, header_required=True, above=0, decimals=1),
        Column("capacity_before_mw", Kind.NUMBER, "Capacity before",
               "The rating before the work. Blank for a new circuit.", "MW",
               default=None, minimum=0, decimals=0),
        Column("capacity_after_mw", Kind.NUMBER, "Capacity after", "The rating after the work.", "MW",
               above=0, decimals=0),
        Column("life_before_years", Kind.NUMBER, "Life before", "Remaining life just before the work.",
               "years", default=0.0, minimum=0, maximum=200),
        Column("life_after_years", Kind.NUMBER, "Life after",
               "Remaining life just after the work. Blank takes the default life in the settings.", "years",
               default=None, above=0, maximum=200),
    ),
    key=("project", "voltage_kv", "circuit_type"),
    group=GROUP,
)

PRICE_INDEX = Table(
    "expansion_price_index",
    "The inflation index, for each project's year and from the year before the first year onward.",
    (
        year_column("year", "Year", "The charging year. Write 2025 for 2025/26."),
        Column("price_index", Kind.NUMBER, "Price index", "The level of prices, on any base; not a rate.",
               above=0, decimals=2),
    ),
    key=("year",),
    group=GROUP,
)

OHL_COST = cost_column("ohl_gbp_per_mwkm", "Overhead line", "The annual cost of overhead line.")
CABLE_COST = cost_column("cable_gbp_per_mwkm", "Cable", "The annual cost of cable.")
STARTING_VALUES = Table(
    "expansion_starting_values",
    "The six constants of the year before the first year, in that year's prices.",
    (
        VOLTAGE,
        OHL_COST,
        CABLE_COST,
        Column("mean_circuit_km", Kind.NUMBER, "Mean circuit length",
               "The length over which CMP315 spreads substation work at this voltage.", "km",
               default=None, above=0, decimals=1),
    ),
    key=("voltage_kv",),
    group=GROUP,
)

BASKET = Table(
    "expansion_basket",
    "The basket of planned works by which CMP375 WACM2 weights each kind of work.",
    (
        VOLTAGE,
        CIRCUIT_TYPE,
        replace(WORK, meaning="The kind of work.", choices=CIRCUIT_WORKS),
        Column("planned_km", Kind.NUMBER, "Planned length", "The length in the owners' business plans.", "km",
               minimum=0, decimals=1),
    ),
    key=("voltage_kv", "circuit_type", "work"),
    optional=True,
    group=GROUP,
)
# fmt: on

INPUTS = (PROJECTS, PRICE_INDEX, STARTING_VALUES, BASKET)
