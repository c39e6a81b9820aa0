"""From changes in flow to each branch's share of each node's charge (2.8 to 2.29; Annex 1, section 8)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from xlmodel.edcm.lric import rules
from xlmodel.edcm.lric.flows import Flows
from xlmodel.edcm.lric.network import OFF_PEAK, PEAK, NetworkModel
from xlmodel.edcm.lric.settings import DISCOUNT_RATE_PARTS
from xlmodel.powerflow import topology


class BranchCosts(NamedTuple):
    """One entry for each increment, branch and scenario with a cost. Numbers index the network model."""

    increment: np.ndarray
    branch: np.ndarray
    scenario: np.ndarray
    flow_change_mva: np.ndarray
    sense_checked: np.ndarray
    base_years: np.ndarray
    incremented_years: np.ndarray
    cost_gbp_per_year: np.ndarray

    def take(self, rows: np.ndarray) -> BranchCosts:
        return BranchCosts(*(values[rows] for values in self))


class Recovery(NamedTuple):
    """By (positive or negative group, branch), apart from the annuitised costs."""

    signed_gbp_per_year: np.ndarray
    gbp_per_year: np.ndarray  # with the negative group's made absolute
    factor: np.ndarray
    annuitised_cost_gbp_per_year: np.ndarray


@dataclass(frozen=True)
class Costing:
    discount_rate: float
    annuity_rate: float
    sense_check_k: np.ndarray  # for each increment
    recovery: Recovery
    costs: BranchCosts  # in the driving scenario only; the next three follow its entries
    recovery_factor: np.ndarray
    local: np.ndarray
    charge_gbp_per_kva_year: np.ndarray
    charges: np.ndarray  # their totals, by (scenario, local or remote, increment)


def discount_rate(settings: Mapping[str, Any]) -> float:
    parts = (settings[part.name] for part in DISCOUNT_RATE_PARTS)
    return settings["discount_rate"] or rules.cost_of_capital(*parts)


def costing(model: NetworkModel, flows: Flows, method: int = 0) -> Costing:
    """Charges from the incremented flows of one of the methods that `flows` was given."""
    rate = discount_rate(model.case.settings)
    annuity = float(rules.annuity_rate(rate, model.case.settings["annuity_years"]))
    k = _sense_check_k(model, flows, method)
    costs = _driving(model, *(_branch_costs(model, flows, each, method, k) for each in (PEAK, OFF_PEAK)))
    recovery, factor = _recovery(model, flows, costs, annuity)
    charge = np.asarray(
        rules.marginal_charge(costs.cost_gbp_per_year * factor, abs(model.increment_mva)[costs.increment])
    )
    from_kv, to_kv = model.node_kv[model.network.ends[costs.branch].T]
    local = rules.is_local(from_kv, to_kv, model.node_kv[model.increment_node[costs.increment]])
    totals = np.zeros((2, 2, len(model.increment_node)))
    np.add.at(totals, (costs.scenario, 1 - local, costs.increment), charge)
    return Costing(rate, annuity, k, recovery, costs, factor, local, charge, totals)


def years(model: NetworkModel, flow_mva: np.ndarray, rating_mva: np.ndarray) -> np.ndarray:
    settings = model.case.settings
    floored = settings["years_over_capacity"] == "zero"
    return rules.years_to_reinforcement(flow_mva, rating_mva, settings["growth_rate"], floored)


def _sense_check_k(model: NetworkModel, flows: Flows, method: int) -> np.ndarray:
    """The largest change in any branch's flow per MVA of increment, plus a margin (Attachment 1, 6)."""
    settings, network = model.case.settings, model.network
    if settings["sense_check_k"] is not None:
        return np.full(len(model.increment_node), settings["sense_check_k"])
    island = np.zeros(len(model.increment_node), dtype=int)
    if settings["sense_check_k_scope"] == "each_island":
        island = topology.parts(network.size, *network.ends[network.closed].T)[model.increment_node]
    largest = np.zeros(network.size)
    for scenario in flows.study.scenarios:
        increment, _, change_mva, _ = scenario.changes[method]
        np.maximum.at(largest, island[increment], abs(change_mva) / abs(model.increment_mva)[increment])
    return largest[island] + settings["sense_check_k_margin"]


def _branch_costs(model: NetworkModel, flows: Flows, scenario: int, method: int, k: np.ndarray) -> BranchCosts:
    changes, settings = flows.study.scenarios[scenario].changes[method], model.case.settings
    reinforcement_gbp = model.branches["reinforcement_cost_gbp"].to_numpy()
    counts = rules.change_counts(changes.mva, flows.base_mva[scenario, changes.branch])
    kept = counts & (reinforcement_gbp[changes.branch] > 0)
    increment, branch, change = changes.increment[kept], changes.branch[kept], changes.mva[kept]

    base, worst = flows.base_mva[scenario, branch], flows.max_contingency_mva[scenario, branch]
    checked = rules.fails_sense_check(base, worst, change, abs(model.increment_mva)[increment], k[increment])
    incremented = rules.incremented_contingency_flow(base, worst, change, checked)
    before, after = years(model, np.array([worst, incremented]), model.rating_mva[scenario, branch])
    cost = rules.branch_incremental_cost(
        reinforcement_gbp[branch], before, after, discount_rate(settings), settings["annuity_years"]
    )
    scenarios = np.full(len(branch), scenario)
    return BranchCosts(increment, branch, scenarios, change, checked, before, after, np.asarray(cost))


def _driving(model: NetworkModel, peak: BranchCosts, off_peak: BranchCosts) -> BranchCosts:
    """For each increment and branch, only the scenario with the larger cost (2.19)."""
    both = BranchCosts(*map(np.concatenate, zip(peak, off_peak, strict=True)))
    pairs, pair = np.unique(both.increment * len(model.branches) + both.branch, return_inverse=True)
    cost = np.zeros((2, len(pairs)))
    cost[both.scenario, pair] = both.cost_gbp_per_year
    driving = np.where(rules.peak_drives(*cost), PEAK, OFF_PEAK)
    return both.take((both.scenario == driving[pair]) & (both.cost_gbp_per_year != 0))


def _recovery(
    model: NetworkModel, flows: Flows, costs: BranchCosts, annuity_rate: float
) -> tuple[Recovery, np.ndarray]:
    """Each branch's recovery (2.10 to 2.16), and the factor that applies to each cost."""
    amount = rules.cost_recovery(
        costs.cost_gbp_per_year,
        abs(model.increment_mva)[costs.increment],
        abs(model.by_increment(flows.connection_mva))[costs.scenario, costs.increment],
        model.increment_is_load[costs.increment],
        costs.scenario == PEAK,
    )
    negative = costs.cost_gbp_per_year < 0
    if model.case.settings["recovery_grouping"] == "sign_of_recovery":
        negative = np.signbit(amount)  # a node with no demand recovers a zero that still has its sign
    group = negative.astype(int)
    signed = np.zeros((2, len(model.branches)))
    np.add.at(signed, (group, costs.branch), amount)
    recovered = np.array([signed[0], abs(signed[1])])
    ceiling = annuity_rate * model.branches["reinforcement_cost_gbp"].to_numpy()
    factor = rules.recovery_factor(recovered, ceiling)
    return Recovery(signed, recovered, factor, ceiling), factor[group, costs.branch]
