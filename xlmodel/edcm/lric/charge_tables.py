"""The output tables about charges, and the workings that trace them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.edcm.lric import rules
from xlmodel.edcm.lric.costs import Costing
from xlmodel.edcm.lric.flows import Flows
from xlmodel.edcm.lric.network import OFF_PEAK, PEAK, NetworkModel
from xlmodel.edcm.lric.outputs.charges import CHARGE_COLUMNS
from xlmodel.edcm.lric.outputs.columns import RANKED_ROWS, SCENARIOS

_NEGLIGIBLE_GBP_PER_KVA_YEAR = 0.001


@dataclass(frozen=True)
class Workings:
    """Everything that the calculation found, for tracing a charge to its causes."""

    model: NetworkModel
    flows: Flows
    costing: Costing

    def branch_costs(self, node: str | None = None, demand_type: str | None = None) -> pd.DataFrame:
        """Rows of the `branch_costs` table, largest first within each node and type.

        The charges of a node and type add up to its four in `nodal_charges`, by scenario and `local`.
        """
        model, costing = self.model, self.costing
        places = _locations(model)
        wanted = np.ones(len(model.increment_node), dtype=bool)
        for name, value in (("node", node), ("demand_type", demand_type)):
            wanted &= value is None or places[name] == value
        rows = wanted[costing.costs.increment].nonzero()[0]
        rows = rows[np.lexsort([-abs(costing.charge_gbp_per_kva_year[rows]), costing.costs.increment[rows]])]
        costs = costing.costs.take(rows)
        return pd.DataFrame(
            {name: values[costs.increment] for name, values in places.items()}
            | {
                "branch": model.branch_names[costs.branch],
                "scenario": np.array(SCENARIOS, dtype=object)[costs.scenario],
                "local": costing.local[rows],
                "base_mva": self.flows.base_mva[costs.scenario, costs.branch],
                "flow_change_mva": costs.flow_change_mva,
                "sense_checked": costs.sense_checked,
                "years_to_reinforcement": np.where(np.isinf(costs.base_years), np.nan, costs.base_years),
                "incremented_years": np.where(np.isinf(costs.incremented_years), np.nan, costs.incremented_years),
                "incremental_cost_gbp_per_year": costs.cost_gbp_per_year,
                "recovery_factor": costing.recovery_factor[rows],
                "charge_gbp_per_kva_year": costing.charge_gbp_per_kva_year[rows],
            }
        )


def nodal_charges(model: NetworkModel, flows: Flows, costing: Costing) -> pd.DataFrame:
    """The outputs of 2.30, with Charge 2 beside Charge 1."""
    charges = dict(zip(CHARGE_COLUMNS, costing.charges.reshape(4, -1), strict=True))
    power_mva = model.by_increment(model.direction * flows.connection_mva[PEAK])
    return pd.DataFrame(_locations(model) | charges | _in_kw(power_mva))


def highest_charges(model: NetworkModel, costing: Costing) -> pd.DataFrame:
    local, remote = costing.charges[PEAK]
    rows = np.argsort(-(local + remote), kind="stable")[:RANKED_ROWS]
    mark = np.where(model.increment_is_load[rows], "", " (generation)").astype(object)
    return pd.DataFrame(
        {
            "location": model.node_names[model.increment_node[rows]] + mark,
            "local_charge_1_gbp_per_kva_year": local[rows],
            "remote_charge_1_gbp_per_kva_year": remote[rows],
            "charge_1_gbp_per_kva_year": (local + remote)[rows],
        }
    )


def linked_group_charges(model: NetworkModel, flows: Flows, costing: Costing) -> pd.DataFrame:
    """Each charge is weighted by the site's MVA at each node in that charge's scenario (Annex 1, 8.19)."""
    sites = model.connections.groupby(["linked_group", "demand_type"], sort=False).indices
    found = []
    for (group, demand_type), rows in sites.items():
        if group:
            charges = [
                rules.hybrid_charge(part[model.connection_increment[rows]], abs(flows.connection_mva[each, rows]))
                for each in (PEAK, OFF_PEAK)
                for part in costing.charges[each]
            ]
            power = _in_kw((model.direction[rows] * flows.connection_mva[PEAK, rows]).sum())
            site = {"linked_group": group, "demand_type": demand_type}
            found.append(site | dict(zip(CHARGE_COLUMNS, charges, strict=True)) | power)
    return pd.DataFrame(found)


def recovery_factors(model: NetworkModel, costing: Costing) -> pd.DataFrame:
    recovery = costing.recovery
    columns = {
        "branch": model.branch_names,
        "annuitised_cost_gbp_per_year": recovery.annuitised_cost_gbp_per_year,
    }
    for group, name in enumerate(("positive", "negative")):
        columns[f"{name}_recovery_factor"] = recovery.factor[group]
        columns[f"{name}_recovery_gbp_per_year"] = recovery.gbp_per_year[group]
    return pd.DataFrame(columns)


def increment_method_gap(model: NetworkModel, iterative: Costing, sensitivity: Costing) -> pd.DataFrame:
    """Annex 1, 6.20."""
    exact, estimate = (each.charges.sum(axis=1).T.ravel() for each in (iterative, sensitivity))
    allowed = np.maximum(rules.ACCEPTABLE_METHOD_GAP * abs(exact), _NEGLIGIBLE_GBP_PER_KVA_YEAR)
    return pd.DataFrame(
        {name: values.repeat(2) for name, values in _locations(model).items()}
        | {
            "charge": ["Charge 1", "Charge 2"] * len(model.increment_node),
            "iterative_gbp_per_kva_year": exact,
            "sensitivity_gbp_per_kva_year": estimate,
            "gap": (estimate - exact) / np.where(exact == 0, np.nan, abs(exact)),
            "acceptable": abs(estimate - exact) <= allowed,
        }
    )


def _locations(model: NetworkModel) -> dict[str, np.ndarray]:
    demand_type = np.where(model.increment_is_load, "load", "generation").astype(object)
    return {"node": model.node_names[model.increment_node], "demand_type": demand_type}


def _in_kw(power_mva: np.ndarray) -> dict[str, np.ndarray]:
    # Adding zero turns the -0 of an idle load into 0.
    return {
        "active_power_kw": 1000 * power_mva.real + 0.0,
        "reactive_power_kvar": 1000 * power_mva.imag + 0.0,
    }
