"""The output tables about flows, voltages and demands."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from xlmodel.edcm.lric import costs, rules
from xlmodel.edcm.lric.demand import POWER_COLUMNS
from xlmodel.edcm.lric.flows import BaseCase, Flows
from xlmodel.edcm.lric.network import OFF_PEAK, PEAK, NetworkModel
from xlmodel.edcm.lric.outputs.columns import RANKED_ROWS, SCENARIOS
from xlmodel.powerflow.ac.network import Solution

Columns = dict[str, Sequence[np.ndarray] | np.ndarray]  # each by (scenario, row)


def branch_flows(model: NetworkModel, flows: Flows) -> pd.DataFrame:
    worst = flows.max_contingency_mva
    factor = rules.security_factor(flows.base_mva, worst)
    columns: Columns = {
        "max_contingency_mva": worst,
        "security_factor": factor,
        "years_to_reinforcement": np.where(
            worst < rules.NO_FLOW_MVA, np.nan, costs.years(model, worst, model.rating_mva)
        ),
        "worst_contingency": _named(model, [each.flow_mva.contingency for each in flows.study.scenarios]),
        "rating_mva": model.rating_mva,
        "capacity_mva": model.rating_mva / factor,
    }
    figures = _side_by_side([_branch_figures(base.solution) for base in flows.bases])
    return _by_scenario("branch", model.branch_names, figures | columns)


def busiest_branches(model: NetworkModel, branch_flows: pd.DataFrame) -> pd.DataFrame:
    """Each in the scenario that loads it more."""
    loading = (branch_flows["max_contingency_mva"] / branch_flows["rating_mva"]).to_numpy()
    costed = (model.branches["reinforcement_cost_gbp"].to_numpy() > 0).nonzero()[0]
    rows = 2 * costed + loading.reshape(-1, 2)[costed].argmax(axis=1)
    rows = rows[np.argsort(-loading[rows].round(9), kind="stable")[:RANKED_ROWS]]
    top = branch_flows.iloc[rows]
    return top[["branch", "scenario", "years_to_reinforcement", "worst_contingency"]].assign(
        base_loading=top["base_mva"] / top["rating_mva"], contingency_loading=loading[rows]
    )


def node_voltages(model: NetworkModel, flows: Flows) -> pd.DataFrame:
    lowest, highest = _voltage_extremes(flows)
    figures = _side_by_side([_node_figures(base.solution) for base in flows.bases])
    extremes: Columns = {"lowest_voltage_pu": lowest, "highest_voltage_pu": highest}
    return _by_scenario("node", model.node_names, figures | extremes)


def voltages_out_of_range(model: NetworkModel, flows: Flows) -> pd.DataFrame:
    """Furthest first."""
    voltage = _voltage_extremes(flows)
    limit = np.array([model.case.settings["min_voltage_pu"], model.case.settings["max_voltage_pu"]])
    beyond = (voltage - limit[:, None, None]) * np.array([-1, 1])[:, None, None]
    places = np.argwhere(beyond > 1e-9)
    side, scenario, node = places[np.argsort(-beyond[tuple(places.T)].round(9), kind="stable")].T
    causes = np.array(
        [[each.negated_lowest_voltage.contingency, each.highest_voltage.contingency] for each in flows.study.scenarios]
    )
    return pd.DataFrame(
        {
            "node": model.node_names[node],
            "scenario": np.array(SCENARIOS, dtype=object)[scenario],
            "voltage_pu": voltage[side, scenario, node],
            "limit_pu": limit[side],
            "contingency": _named(model, causes[scenario, side, node]),
        }
    )


def lost_load(model: NetworkModel, flows: Flows) -> pd.DataFrame:
    count, limits = len(model.contingencies), model.constraints
    contingency, node = flows.study.cut_off.T
    size = len(model.nodes)
    constrained = limits.contingency * size + model.connection_node[limits.connection]
    still_supplied = ~np.isin(constrained, contingency * size + node)
    columns: Columns = {}
    for name, chosen in (("load", model.is_load), ("generation", ~model.is_load)):
        at_node = model.by_node(model.scheduled_mva.real * chosen)
        given_up = limits.given_up_mva.real * (chosen[limits.connection] & still_supplied)
        columns[f"{name}_lost_mw"] = [np.bincount(contingency, mw[node], count) * 1.0 for mw in at_node]
        columns[f"{name}_constrained_mw"] = [np.bincount(limits.contingency, mw, count) * 1.0 for mw in given_up]
    table = _by_scenario("contingency", np.array(list(model.contingencies), dtype=object), columns)
    return table[table[list(columns)].to_numpy().any(axis=1)]


def tap_positions(model: NetworkModel, bases: Sequence[BaseCase]) -> pd.DataFrame:
    changers = model.tap_changers
    figures = [
        {
            "tap_ratio": abs(base.solution.network.ratio[changers.branch]),
            "steps": base.tap_steps,
            "voltage_pu": _node_figures(base.solution)["voltage_pu"][changers.node],
            "within_band": changers.error(base.solution) == 0,
        }
        for base in bases
    ]
    return _by_scenario("branch", model.branch_names[changers.branch], _side_by_side(figures))


def connection_demands(model: NetworkModel, flows: Flows) -> pd.DataFrame:
    peak, off_peak = flows.connection_mva[PEAK], flows.connection_mva[OFF_PEAK]
    powers = zip(POWER_COLUMNS, (peak.real, peak.imag, off_peak.real, off_peak.imag), strict=True)
    return model.connections[["connection", "node", "demand_type", "linked_group"]].assign(**dict(powers))


def _branch_figures(solution: Solution) -> dict[str, np.ndarray]:
    at_start, at_end = solution.flows
    return {
        "base_mva": solution.flow_mva,
        "from_mw": at_start.real + 0.0,
        "from_mvar": at_start.imag + 0.0,
        "losses_mw": at_start.real + at_end.real + 0.0,
    }


def _node_figures(solution: Solution) -> dict[str, np.ndarray]:
    voltage = np.where(solution.voltage == 0, np.nan, solution.voltage)
    return {"voltage_pu": abs(voltage), "angle_degrees": np.angle(voltage, deg=True)}


def _voltage_extremes(flows: Flows) -> np.ndarray:
    """By (lowest or highest, scenario, node); NaN at a node that is never supplied."""
    found = flows.study.scenarios
    extremes = np.array([[-s.negated_lowest_voltage.value for s in found], [s.highest_voltage.value for s in found]])
    return np.where(np.isinf(extremes), np.nan, extremes)


def _named(model: NetworkModel, contingencies: Sequence[np.ndarray] | np.ndarray) -> np.ndarray:
    """The base case, numbered -1, is blank."""
    return np.array([*model.contingencies, ""], dtype=object)[np.asarray(contingencies)]


def _side_by_side(scenarios: Sequence[dict[str, np.ndarray]]) -> Columns:
    return {name: [figures[name] for figures in scenarios] for name in scenarios[0]}


def _by_scenario(key: str, names: np.ndarray, columns: Columns) -> pd.DataFrame:
    """A row for each name at maximum demand, followed by its row at minimum demand."""
    scenario = np.tile(np.array(SCENARIOS, dtype=object), len(names))
    figures = {name: np.transpose(values).ravel() for name, values in columns.items()}
    return pd.DataFrame({key: names.repeat(len(SCENARIOS)), "scenario": scenario} | figures)
