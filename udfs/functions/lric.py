"""Cell functions of the LRIC load flow. Paragraphs are those of Schedule 18 of the DCUSA."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from xlmodel.edcm.lric import rules
from xlmodel.edcm.lric.inputs import BRANCHES
from xlmodel.edcm.lric.model import MODEL
from xlmodel.edcm.lric.outputs import BRANCH_FLOWS
from xlmodel.tables.schema import Column, Kind

from ..small import needed, rule
from ..solved import output

_SETTINGS = {item.name: item for item in MODEL.settings}
_DISCOUNT_RATE = needed(_SETTINGS["discount_rate"], "The real cost of capital before tax.")


def _flow(name: str, meaning: str) -> Column:
    return replace(needed(BRANCH_FLOWS[name], meaning), minimum=0)


def _years(label: str, meaning: str) -> Column:
    return Column("years", Kind.NUMBER, label, meaning)


_output = partial(output, model_name="lric", inputs=("nodes", "branches", "connections"))

FUNCTIONS = (
    rule(
        "LRIC_DISCOUNT_RATE",
        "The real cost of capital before tax, rounded to two decimal places of a percentage (Schedule 18, 2.9).",
        rules.cost_of_capital,
        {
            "gearing": needed(_SETTINGS["gearing"], "Notional: debt as a share of debt and equity."),
            "cost_of_debt": needed(_SETTINGS["cost_of_debt"], "Real and before tax."),
            "cost_of_equity": needed(_SETTINGS["cost_of_equity"], "Real and after tax."),
            "corporation_tax_rate": needed(_SETTINGS["corporation_tax_rate"], "It grosses up the cost of equity."),
        },
        example=(0.6, 0.03, 0.054, 0.25),
    ),
    rule(
        "LRIC_ANNUITY_RATE",
        "The yearly payment that repays £1 over the annuity period (Schedule 18, Attachment 1).",
        rules.annuity_rate,
        {"discount_rate": _DISCOUNT_RATE, "annuity_years": _SETTINGS["annuity_years"]},
        example=(0.056,),
    ),
    rule(
        "LRIC_SECURITY_FACTOR",
        "A branch's maximum contingency flow over its base flow, and at least 1 (Schedule 18, Annex 1, 6.8).",
        rules.security_factor,
        {
            "base_mva": _flow("base_mva", "In normal running."),
            "max_contingency_mva": _flow("max_contingency_mva", "In its worst contingency."),
        },
        example=(20, [36, 15]),
        undefined="a branch with no base flow has no security factor",
    ),
    rule(
        "LRIC_YEARS_TO_REINFORCEMENT",
        "The years until a flow grows to a branch's capacity; negative if it is already above it "
        "(Schedule 18, Attachment 1).",
        rules.years_to_reinforcement,
        {
            "flow_mva": replace(_flow("base_mva", "The base flow, or the maximum contingency flow."), label="Flow"),
            "capacity_mva": replace(
                needed(BRANCH_FLOWS["capacity_mva"]),
                meaning="The rating over the security factor or, for a contingency flow, the rating.",
                above=0,
            ),
            "growth_rate": _SETTINGS["growth_rate"],
        },
        example=([30, 45], 40),
        undefined="a branch with no flow never needs reinforcing",
    ),
    rule(
        "LRIC_BRANCH_INCREMENTAL_COST",
        "The annuitised cost, in £/year, of moving a branch's reinforcement from one date to another "
        "(Schedule 18, 2.9).",
        rules.branch_incremental_cost,
        {
            "reinforcement_cost_gbp": needed(BRANCHES["reinforcement_cost_gbp"], "At today's prices."),
            "base_years": _years("Base years", "To reinforcement, without the increment."),
            "incremented_years": _years("Incremented years", "To reinforcement, with the increment."),
            "discount_rate": _DISCOUNT_RATE,
            "annuity_years": _SETTINGS["annuity_years"],
        },
        example=(1_000_000, 20, 19.5, 0.056),
    ),
    _output("LRIC_AC_FLOWS", "Solve the AC load flows, and spill each branch's base and worst contingency flows.",
            table="branch_flows"),
    _output("LRIC_CHARGE_1", "Solve the model, and spill Charges 1 and 2 at each node.", table="nodal_charges"),
    _output("LRIC_NETWORK_USE_FACTORS", "Solve the model, and spill each EDCM load's network use factors.",
            table="network_use_factors"),
)  # fmt: skip
