"""Charges 1 and 2 at a node, in £/kVA/year, traced to the branches whose reinforcement they bring forward."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from xlmodel.studies.explain.tree import Part, Tree
from xlmodel.tables.results import Results

if TYPE_CHECKING:
    from xlmodel.edcm.lric.charge_tables import Workings

PER_KVA = "£/kVA/year"


def node(results: Results, row: int) -> list[Tree]:
    name = results.case["nodes"]["node"][row]
    trees = _charges(results, name, ("load", "generation"))
    return trees or [Tree(Part(f"{name}: Charge 1", 0.0, "None, as nothing is connected here", "2.30"), PER_KVA)]


def connection(results: Results, row: int) -> list[Tree]:
    connected = results["connection_demands"].iloc[row]
    return _charges(results, connected["node"], (connected["demand_type"],))


def branches(work: Workings, name: str, demand_type: str, local: bool, charge: int = 1) -> list[Part]:
    from xlmodel.edcm.lric.outputs import SCENARIOS

    costs = work.branch_costs(name, demand_type)
    costs = costs[(costs["scenario"] == SCENARIOS[charge - 1]) & (costs["local"] == local)]
    return [_branch(cost) for cost in costs.to_dict("records")]


def _branch(cost: dict[Any, Any]) -> Part:
    before, after = (
        "never" if math.isnan(years) else f"{years:,.3f} years"
        for years in (cost["years_to_reinforcement"], cost["incremented_years"])
    )
    formula = (
        f"Incremental cost of £{cost['incremental_cost_gbp_per_year']:,.2f} a year × recovery factor "
        f"{cost['recovery_factor']:.4g} ÷ the increment; reinforcement moves from {before} to {after}"
    )
    charge = cost["charge_gbp_per_kva_year"]
    return Part(cost["branch"], charge, formula, "2.8", charge, PER_KVA, is_cause=True)


def _charges(results: Results, name: str, demand_types: tuple[str, ...]) -> list[Tree]:
    work = results.workings if results.case.model.name == "lric" else results.workings.lric
    nodal = results["nodal_charges"]
    trees = []
    for found in nodal[(nodal["node"] == name) & nodal["demand_type"].isin(demand_types)].to_dict("records"):
        for charge, season in ((1, "maximum"), (2, "minimum")):
            parts = []
            for reach, where in (("local", "at"), ("remote", "above")):
                total = found[f"{reach}_charge_{charge}_gbp_per_kva_year"]
                causes = branches(work, name, found["demand_type"], reach == "local", charge)
                formula = f"Over the branches {where} the node's voltage level"
                parts.append(Part(reach.title(), total, formula, "2.28", total, PER_KVA, causes))
            total = sum(part.amount for part in parts)
            label = f"{name}: Charge {charge} for {found['demand_type']}"
            formula = f"Over the branches whose cost is driven by {season} demand"
            trees.append(Tree(Part(label, total, formula, "2.30", total, PER_KVA, parts), PER_KVA))
    return trees
