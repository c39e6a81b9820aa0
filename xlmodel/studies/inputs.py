"""The optional tables and settings in which a workbook holds its questions. None changes a run."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from xlmodel.tables.model import Draft, Model
from xlmodel.tables.schema import Column, Kind, Table

GROUP = "Studies"
LOAD = "load"
# The tables whose rows a planned project may own.
_PROJECT_TABLES = {
    "tnuos": ("generators", "circuits", "nodes"),
    "edcm": ("sites", "connections", "branches", "nodes"),
    "lric": ("connections", "branches", "nodes"),
}

# fmt: off
SETTINGS = (
    Column("sweep_draws", Kind.INTEGER, "Sweep draws",
           "How many Monte Carlo draws a sweep makes for each scenario. Blank makes none.",
           default=None, minimum=0, maximum=100_000),
    Column("sweep_seed", Kind.INTEGER, "Sweep seed", "The same seed gives the same draws.",
           default=1, minimum=0),
)

SCENARIOS = Table("sweep_scenarios", "For a sweep: a row for each thing that a scenario changes.", (
    Column("scenario", Kind.NAME, "Scenario", "Rows that share a name are one scenario."),
    Column("item", Kind.NAME, "Item",
           "A setting, a planned project, year or demand_scale. Blank is the case as it stands.",
           default=None, header_required=True),
    Column("value", Kind.TEXT, "Value", "The item's value; for a project, in or out.",
           default=None, header_required=True),
), key=("scenario", "item"), optional=True, group=GROUP)

UNCERTAINTIES = Table("sweep_uncertainties", "For a sweep: the figures that each Monte Carlo draw varies.", (
    Column("item", Kind.NAME, "Item", "A setting that is a number, or demand_scale."),
    Column("distribution", Kind.CHOICE, "Distribution", "How it is spread.",
           choices=("uniform", "triangular", "normal")),
    Column("low", Kind.NUMBER, "Low", "The least value; for a normal distribution, the P10."),
    Column("most_likely", Kind.NUMBER, "Most likely", "A triangle's peak. Blank is midway.", default=None),
    Column("high", Kind.NUMBER, "High", "The greatest value; for a normal distribution, the P90."),
    Column("relative", Kind.FLAG, "Relative",
           "TRUE multiplies each scenario's own value by the draw; FALSE puts the draw in its place.",
           default=False),
), key=("item",), optional=True, group=GROUP)


def _planned_projects(tables: tuple[str, ...]) -> Table:
    year = partial(Column, kind=Kind.INTEGER, default=None, minimum=1990, maximum=2199)
    return Table("planned_projects", "For a sweep: rows of the case that a scenario may leave out.", (
        Column("project", Kind.NAME, "Project", "Rows that share a name are in or out together."),
        Column("table", Kind.CHOICE, "Table", "The table that holds the row.", choices=tables),
        Column("name", Kind.NAME, "Name", "The row's name there. Rows that refer to it go with it."),
        Column("probability", Kind.FRACTION, "Probability",
               "The project's chance of being built, given on any of its rows. Blank is certain.",
               default=None, decimals=0),
        year("first_year", label="First year", meaning="The row is left out of scenarios of earlier years."),
        year("last_year", label="Last year", meaning="The row is left out of scenarios of later years."),
    ), key=("table", "name"), optional=True, group=GROUP)


def _new_connection(types: tuple[str, ...], node: str, *details: Column) -> Table:
    return Table("new_connection", "For the connect study: each row is priced on its own.", (
        Column("type", Kind.CHOICE, "Type", "A load, or a type of generator.", choices=(LOAD, *types)),
        Column("size_mw", Kind.NUMBER, "Size", "Its capacity.", "MW", above=0, decimals=1),
        Column("node", Kind.NAME, "Node", node, default=None, header_required=True),
        Column("load_factor", Kind.FRACTION, "Load factor",
               "Over the year. Blank is the mean of its type in the case.", default=None, decimals=1),
        *details,
    ), optional=True, group=GROUP)


def _tnuos_connection(model: Model) -> Table:
    generators = model.tables["generators"]
    return _new_connection(
        generators["plant_type"].choices, "Where it would connect. Blank tries every substation.",
        replace(generators["carbon_class"], default=None,
                meaning="Blank is low carbon for intermittent, nuclear and hydro plant, else carbon."),
        replace(generators["connection_kv"], header_required=False,
                meaning="Blank is the voltage with a substation tariff that is nearest the node's."),
        replace(generators["substation_redundancy"], default=True, header_required=False,
                meaning="Whether a generator's connection has redundancy."),
        Column("band", Kind.NAME, "Band", "A load's residual band. Blank leaves the band's charge out.",
               default=None),
    )


def _edcm_connection(model: Model) -> Table:
    sites = model.tables["sites"]
    return _new_connection(
        ("intermittent", "conventional"),
        "A node, or a location if there is no network. Blank tries every one.",
        Column("super_red_share", Kind.FRACTION, "Super-red share",
               "Its mean import or export in the super-red band, as a share of its size. "
               "Blank is the mean of its type in the case.", default=None, decimals=1),
        replace(sites["customer_category"], default=None,
                meaning="Blank is the commonest among the sites nearest in place or voltage."),
        replace(sites["sole_use_assets_gbp"], default=0.0, header_required=False,
                meaning="The MEAV of the assets built for it alone."),
        replace(sites["residual_band"], default=None, header_required=False,
                meaning="A load's band; 0 is none. Blank is that of the banded site nearest in capacity."),
    )
# fmt: on

_NEW_CONNECTION = {"tnuos": _tnuos_connection, "edcm": _edcm_connection}
TABLE_NAMES = frozenset({"new_connection", SCENARIOS.name, UNCERTAINTIES.name, "planned_projects"})


def with_study_inputs(model: Model) -> Model:
    tables = [SCENARIOS, UNCERTAINTIES]
    if model.name in _NEW_CONNECTION:
        tables.insert(0, _NEW_CONNECTION[model.name](model))
    if model.name in _PROJECT_TABLES:
        tables.append(_planned_projects(_PROJECT_TABLES[model.name]))
    return replace(
        model,
        settings=(*model.settings, *SETTINGS),
        inputs=(*model.inputs, *tables),
        examples={name: partial(_example, model, name) for name in model.examples},
    )


def _example(model: Model, name: str) -> Draft:
    from xlmodel.studies.examples import with_questions

    return with_questions(model.examples[name]())
