"""Reconciliations of a finished calculation, and warnings about what it found."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from xlmodel.edcm.lric import rules
from xlmodel.edcm.lric.charge_tables import Workings
from xlmodel.edcm.lric.flows import SCENARIO_WORDS, Flows
from xlmodel.edcm.lric.network import OFF_PEAK, PEAK, NetworkModel
from xlmodel.powerflow import topology
from xlmodel.powerflow.ac import newton
from xlmodel.powerflow.ac.network import NotConverged
from xlmodel.tables.model import Reconciliation
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import listed

_WATT_MW = 1e-6


def reconciliations(workings: Workings) -> list[Reconciliation]:
    model, flows = workings.model, workings.flows
    balances = [_power_balance(model, flows, scenario) for scenario in (PEAK, OFF_PEAK)]
    return [*balances, *_worst_contingency(model, flows), _recovered(workings)]


def _power_balance(model: NetworkModel, flows: Flows, scenario: int) -> Reconciliation:
    """What leaves the slacks, against the demands as entered and the heat in each conductance."""
    solution = flows.bases[scenario].solution
    network, voltage = solution.network, solution.voltage
    infeed = np.transpose(solution.flows).real[network.slack[network.ends]].sum()

    at_start, at_end = network.end_voltages(voltage, network.closed)
    inside = at_start / network.ratio
    losses = abs(inside - at_end) ** 2 @ network.series.real
    losses += (abs(inside) ** 2 + abs(at_end) ** 2) @ network.charging.real / 2
    demand = model.negative_load_mw(scenario) - model.by_node(model.direction * model.scheduled_mva[scenario].real)
    demand += abs(voltage) ** 2 * network.shunt.real
    label = f"Infeed against net demand and losses, at {SCENARIO_WORDS[scenario]}"
    expected = demand[~network.slack & (voltage != 0)].sum() + losses
    return Reconciliation(label, infeed, expected, _WATT_MW + network.tolerance_mva.sum(), "MW")


def _worst_contingency(model: NetworkModel, flows: Flows) -> Iterator[Reconciliation]:
    """The largest rise in flow that the batches found, solved again by Newton's method."""
    record, base = flows.study.scenarios[PEAK].flow_mva, flows.bases[PEAK].solution
    branch = int((record.value - base.flow_mva).argmax())
    if record.contingency[branch] < 0:
        return
    switched, nodes, extra_mva = list(model.contingencies.values())[record.contingency[branch]]
    closed, injection = base.network.closed.copy(), base.schedule.injection_mva.copy()
    closed[list(switched)] ^= True
    if nodes:
        np.add.at(injection, list(nodes), extra_mva[PEAK])
    # Only the branch's own island is solved again.
    island = topology.parts(len(injection), *base.network.ends[closed].T)
    within = island == island[base.network.start[branch]]
    branches = within[base.network.ends].all(axis=1).nonzero()[0]
    after = replace(
        base, network=replace(base.network, closed=closed), schedule=base.schedule.with_injection(injection)
    ).within(within.nonzero()[0], branches)
    try:
        again = newton.solve(after.network, after.schedule, near=after).flow_mva[branches == branch].sum()
    except NotConverged:
        again = 0.0
    label = f"Worst contingency flow in {model.branch_names[branch]} against a separate load flow"
    yield Reconciliation(label, record.value[branch], again, 1e-4, "MVA")


def _recovered(workings: Workings) -> Reconciliation:
    """Each node's charges on its whole demand, against each branch's recovery after its factors."""
    model, costing = workings.model, workings.costing
    demand_kva = 1000 * abs(model.by_increment(workings.flows.connection_mva))
    peak, off_peak = costing.charges.sum(axis=1) * demand_kva
    by_node = np.where(model.increment_is_load, peak - off_peak, off_peak - peak).sum()
    by_branch = (costing.recovery.signed_gbp_per_year * costing.recovery.factor).sum()
    label = "Charges on all modelled demand against the branches' recovery"
    return Reconciliation(label, by_node, by_branch, 0.005 + 1e-12 * abs(by_branch), "£/year")


def warnings(workings: Workings, tables: Mapping[str, pd.DataFrame]) -> Iterator[Problem]:
    model, flows = workings.model, workings.flows
    yield from _diversity_warning(model)
    yield from _voltage_warning(model, flows)
    yield from _overload_warning(model, flows)
    yield from _tap_warning(model, flows)
    gaps = tables.get("increment_method_gap")
    in_use = model.case.settings["increment_method"] != "iterative"
    if gaps is not None and in_use and not gaps["acceptable"].all():
        message = (
            f"sensitivity coefficients are more than {rules.ACCEPTABLE_METHOD_GAP:.0%} out at "
            f"{listed(gaps['node'][~gaps['acceptable']].unique())}; use the iterative method"
        )
        yield Problem(message, "settings", column="increment_method", warning=True)


def _diversity_warning(model: NetworkModel) -> Iterator[Problem]:
    """Maxima can at most coincide, so diversity never adds load (Annex 1, 5.29)."""
    factors = model.substation_factors
    if factors is None:
        return
    added = factors["diversity_factor"] - 1 if "diversity_factor" in factors else factors["negative_load_injection_mw"]
    if len(rows := np.flatnonzero(added > 1e-9)):
        message = (
            f"the maximum demand of {listed(factors['substation'].to_numpy(object)[rows])} is more than the maxima and "
            "losses below it, so diversity adds load; check it, and that Demand data lists every load below"
        )
        yield Problem(message, "substations", int(rows[0]), "max_demand_mw", warning=True)


def _voltage_warning(model: NetworkModel, flows: Flows) -> Iterator[Problem]:
    lowest, highest = model.case.settings["min_voltage_pu"], model.case.settings["max_voltage_pu"]
    voltage = np.abs([base.solution.voltage for base in flows.bases])
    beyond = (voltage > 0) & ((voltage < lowest - 1e-9) | (voltage > highest + 1e-9))
    if len(rows := beyond.any(axis=0).nonzero()[0]):
        message = (
            f"in normal running the voltage is out of range at {listed(model.node_names[rows])}; see "
            "Voltages out of range, and check the taps and demands"
        )
        yield Problem(message, "nodes", int(rows[0]), "node", warning=True)


def _overload_warning(model: NetworkModel, flows: Flows) -> Iterator[Problem]:
    costed = model.branches["reinforcement_cost_gbp"].to_numpy() > 0
    if len(rows := (costed & (flows.base_mva > model.rating_mva).any(axis=0)).nonzero()[0]):
        message = (
            f"even in normal running the flow is above the rating of {listed(model.branch_names[rows])}; see "
            "Branch flows, and check the ratings and demands"
        )
        yield Problem(message, "branches", int(rows[0]), "branch", warning=True)


def _tap_warning(model: NetworkModel, flows: Flows) -> Iterator[Problem]:
    changers = model.tap_changers
    off_target = np.any([changers.error(base.solution) for base in flows.bases], axis=0)
    if len(rows := (off_target & model.network.closed[changers.branch]).nonzero()[0]):
        names = listed(model.branch_names[changers.branch[rows]])
        message = (
            f"the taps run out before the target is reached on {names}; see Tap positions, and check the "
            "range, the target and the controlled node"
        )
        yield Problem(message, "tap_changers", int(rows[0]), "target_voltage_pu", warning=True)
