"""The LRIC calculation, in the order of 2.4."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from xlmodel.edcm.lric import assurance, charge_tables, flow_tables
from xlmodel.edcm.lric.charge_tables import Workings
from xlmodel.edcm.lric.costs import costing
from xlmodel.edcm.lric.flows import METHODS, power_flows
from xlmodel.edcm.lric.network import PEAK, NetworkModel
from xlmodel.edcm.lric.outputs.columns import CHARGE_UNIT, SCENARIOS
from xlmodel.edcm.lric.outputs.workings import COMPOSED_COLUMNS
from xlmodel.edcm.lric.use_factors import network_use_factors
from xlmodel.tables.model import Headline, Outcome, Progress
from xlmodel.tables.problems import InputError, Problem

if TYPE_CHECKING:
    from xlmodel.tables.case import Case


def calculate(case: Case, progress: Progress) -> Outcome:
    methods = [case.settings["increment_method"]]
    if case.settings["compare_increment_methods"]:
        methods += [name for name in METHODS if name not in methods]

    model = NetworkModel(case)
    flows = power_flows(model, methods, progress)
    with np.errstate(over="ignore", invalid="ignore"):
        costings = {name: costing(model, flows, number) for number, name in enumerate(methods)}
    workings = Workings(model, flows, costings[methods[0]])
    _refuse_overflow(workings)

    tables = _tables(workings) | _optional_tables(workings)
    if len(costings) > 1:
        tables["increment_method_gap"] = charge_tables.increment_method_gap(
            model, *(costings[name] for name in METHODS)
        )
    return Outcome(
        tables | {"lric_summary": _summary(workings)},
        _headlines(workings, tables),
        assurance.reconciliations(workings),
        list(assurance.warnings(workings, tables)),
        workings,
    )


def _refuse_overflow(workings: Workings) -> None:
    costs = workings.costing.costs
    if len(branches := costs.branch[~(abs(costs.cost_gbp_per_year) < 1e200)]):
        message = "the flow is so far above the rating that it cannot be costed; check that the rating is in MVA"
        raise InputError(Problem(message, "branches", int(branches[0]), "rating_winter_mva"))


def _tables(workings: Workings) -> dict[str, pd.DataFrame]:
    model, flows, costed = workings.model, workings.flows, workings.costing
    branch_flows = flow_tables.branch_flows(model, flows)
    return {
        "nodal_charges": charge_tables.nodal_charges(model, flows, costed),
        "highest_charges": charge_tables.highest_charges(model, costed),
        "network_use_factors": network_use_factors(model, flows, costed.annuity_rate),
        "branch_flows": branch_flows,
        "busiest_branches": flow_tables.busiest_branches(model, branch_flows),
        "node_voltages": flow_tables.node_voltages(model, flows),
        "voltages_out_of_range": flow_tables.voltages_out_of_range(model, flows),
        "lost_load": flow_tables.lost_load(model, flows),
        "connection_demands": flow_tables.connection_demands(model, flows),
        "recovery_factors": charge_tables.recovery_factors(model, costed),
    }


def _optional_tables(workings: Workings) -> dict[str, pd.DataFrame]:
    model, case = workings.model, workings.model.case
    tables = {}
    if (model.connections["linked_group"] != "").any():
        tables["linked_group_charges"] = charge_tables.linked_group_charges(model, workings.flows, workings.costing)
    if "tap_changers" in case:
        tables["tap_positions"] = flow_tables.tap_positions(model, workings.flows.bases)
    if model.substation_factors is not None:
        tables["substation_factors"] = model.substation_factors
    if "branch_sections" in case:
        composite = model.branches["branch"].isin(case["branch_sections"]["branch"])
        tables["composite_branches"] = model.branches.loc[composite, ["branch", *COMPOSED_COLUMNS]]
    if case.settings["list_branch_costs"]:
        tables["branch_costs"] = workings.branch_costs()
    return tables


def _summary(workings: Workings) -> dict[str, float]:
    losses = {
        f"{scenario}_losses_mw": float(np.real(base.solution.flows).sum())
        for scenario, base in zip(SCENARIOS, workings.flows.bases, strict=True)
    }
    return losses | {
        "discount_rate": workings.costing.discount_rate,
        "annuity_rate": workings.costing.annuity_rate,
        "sense_check_k": workings.costing.sense_check_k.max(),
        "contingencies": len(workings.model.contingencies),
        "increments": len(workings.model.increment_node),
    }


def _headlines(workings: Workings, tables: dict[str, pd.DataFrame]) -> list[Headline]:
    model, flows = workings.model, workings.flows
    charge_1 = workings.costing.charges[PEAK].sum(axis=0)
    load_mva = abs(model.by_increment(flows.connection_mva[PEAK])) * model.increment_is_load
    over_rating = (flows.max_contingency_mva > model.rating_mva).any(axis=0)
    lines = [Headline("Highest Charge 1", charge_1.max(), CHARGE_UNIT)]
    if load_mva.any():
        average = np.average(charge_1, weights=load_mva)
        lines.insert(0, Headline("Average Charge 1, weighted by load", average, CHARGE_UNIT))
    return [
        *lines,
        Headline("Branches over their rating in some case", int(over_rating.sum()), decimals=0),
        Headline(
            "Nodes out of voltage range in some case",
            tables["voltages_out_of_range"]["node"].nunique(),
            "",
            0,
        ),
        Headline(
            "Most load lost in one contingency",
            tables["lost_load"]["load_lost_mw"].to_numpy().max(initial=0),
            "MW",
        ),
    ]
