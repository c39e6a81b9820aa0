"""Cell functions of the expansion constant."""

from __future__ import annotations

from dataclasses import replace

from xlmodel.tables.schema import Column, Kind
from xlmodel.tnuos.expansion import rules
from xlmodel.tnuos.expansion.inputs import OHL_COST, PROJECTS
from xlmodel.tnuos.expansion.model import MODEL

from ..small import needed, rule
from ..solved import output

_SETTINGS = {item.name: item for item in MODEL.settings}
_COST_OF_CAPITAL = replace(_SETTINGS["expansion_cost_of_capital"], label="Cost of capital")
_OVERHEAD = replace(_SETTINGS["expansion_overhead_factor"], label="Overhead factor")
_LIFE = replace(_SETTINGS["expansion_asset_life_years"], label="Life", meaning="The years over which it is repaid.")

FUNCTIONS = (
    rule(
        "TNUOS_ANNUITY_FACTOR",
        "The payment at each year's end that repays £1 over an asset's life (CMP213 5.55).",
        rules.annuity_factor,
        {"cost_of_capital": needed(_COST_OF_CAPITAL), "life_years": needed(_LIFE)},
        example=(0.0625, 50),
    ),
    rule(
        "TNUOS_PROJECT_COST",
        "A project's annual cost in £/MWkm, from the capacity and the life that it adds (CMP315 and CMP375).",
        rules.project_cost_gbp_per_mwkm,
        {
            "cost_gbp": PROJECTS["cost_gbp"],
            "length_km": needed(PROJECTS["length_km"], "Circuit length."),
            "capacity_before_mw": needed(PROJECTS["capacity_before_mw"], "0 for a new circuit."),
            "capacity_after_mw": PROJECTS["capacity_after_mw"],
            "life_before_years": PROJECTS["life_before_years"],
            "life_after_years": replace(
                PROJECTS["life_after_years"],
                meaning="Remaining life just after the work.",
                default=rules.DEFAULT_LIFE_YEARS,
            ),
            "cost_of_capital": _COST_OF_CAPITAL,
            "overhead_factor": _OVERHEAD,
        },
        example=(60_000_000, 100, 2000, 3000, 10, 45),
        undefined="the project adds neither capacity nor life; check the figures before and after",
    ),
    rule(
        "TNUOS_SMOOTHED_CONSTANT",
        "This year's expansion constant in £/MWkm: the new figure blended with last year's, inflated "
        "(CMP315 and CMP375).",
        rules.smoothed_gbp_per_mwkm,
        {
            "new_gbp_per_mwkm": replace(OHL_COST, label="New figure", meaning="From this year's projects."),
            "previous_gbp_per_mwkm": replace(OHL_COST, label="Previous constant", meaning="Last year's."),
            "inflation": Column("inflation", Kind.FRACTION, "Inflation", "Since last year.", minimum=-0.5),
            "smoothing_factor": _SETTINGS["expansion_smoothing_factor"],
        },
        example=(17.690514, 18, 0.03),
    ),
    output(
        "TNUOS_EXPANSION_CONSTANTS",
        "Solve the expansion model, and spill the constant and factor of each voltage and circuit type.",
        "expansion",
        "expansion_result",
        ("expansion_projects", "expansion_price_index", "expansion_starting_values"),
    ),
)
