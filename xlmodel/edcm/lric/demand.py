"""From raw maxima and capacities to the power of each connection in each scenario (Annex 1, section 5)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from xlmodel.edcm.lric.rules import Figures

if TYPE_CHECKING:
    from xlmodel.tables.case import Case

POWER_COLUMNS = ("max_demand_mw", "max_demand_mvar", "min_demand_mw", "min_demand_mvar")


def exports_dominate(
    import_capacity: Figures, export_capacity: Figures, import_mwh: Figures, export_mwh: Figures
) -> np.ndarray:
    """Whether a site is modelled as generation: by energy if both are known, else by capacity (5.7)."""
    by_capacity = np.nan_to_num(export_capacity) > np.nan_to_num(import_capacity)
    return np.where(np.isnan(import_mwh + export_mwh), by_capacity, np.greater(export_mwh, import_mwh))


def diversity_factor(max_demand_mw: Figures, maxima_below_mw: Figures, losses_mw: Figures) -> np.ndarray:
    """Annex 1, 5.13 and 5.19."""
    return np.divide(max_demand_mw, maxima_below_mw + losses_mw)


def negative_load_injection(max_demand_mw: Figures, maxima_below_mw: Figures, losses_mw: Figures) -> np.ndarray:
    """Annex 1, 5.26."""
    return np.subtract(max_demand_mw, maxima_below_mw + losses_mw)


def coincidence_factor(max_generation_mw: Figures, export_capacity_mw: Figures) -> np.ndarray:
    """At most 1, which it also is with no record or no capacity to compare (Annex 1, 5.39 and 5.40)."""
    return np.fmin(max_generation_mw / np.where(export_capacity_mw > 0, export_capacity_mw, np.nan), 1)


def scaling_factor(min_demand_mw: Figures, max_demand_mw: Figures) -> np.ndarray:
    """Annex 1, 5.42."""
    return np.divide(min_demand_mw, max_demand_mw)


@dataclass(frozen=True)
class Demands:
    connections: pd.DataFrame  # with every demand type and power filled in
    factors: pd.DataFrame | None  # by row of `substations`


class Hierarchy:
    """The substations and what they supply. Arrays follow the rows of `substations` or `demand_data`."""

    def __init__(self, case: Case) -> None:
        self.substations, self.data = case["substations"], case["demand_data"]
        names = pd.Index(self.substations["substation"])
        self.parent = names.get_indexer(self.substations["supplied_from"])
        self.substation = names.get_indexer(self.data["substation"])
        self.connection = pd.Index(case["connections"]["connection"]).get_indexer(self.data["connection"])
        connections = case["connections"].iloc[self.connection]
        self.edcm = connections["edcm"].to_numpy(bool)
        typed = connections["demand_type"].to_numpy()
        evidence = self.data[["import_capacity_mw", "export_capacity_mw", "import_mwh", "export_mwh"]]
        self.is_load = np.where(typed == "", ~exports_dominate(*evidence.to_numpy().T), typed == "load")
        self.chains = [self._chain(row) for row in range(len(names))]
        self.gsp = np.array([chain[-1] for chain in self.chains], dtype=int)

    def _chain(self, row: int) -> list[int]:
        """A substation and those above it. In a loop, it ends with one that has a parent."""
        chain = [row]
        while (above := self.parent[chain[-1]]) >= 0 and above not in chain:
            chain.append(int(above))
        return chain

    def direct(self, values: np.ndarray) -> np.ndarray:
        """For each substation, the total over the connections that name it."""
        return np.bincount(self.substation, np.nan_to_num(values), len(self.parent))

    def beneath(self, values: np.ndarray) -> np.ndarray:
        """For each substation, its own value and those of all the substations below it."""
        total = np.zeros(len(values))
        for chain, value in zip(self.chains, values, strict=True):
            total[chain] += value
        return total

    def peak_load_mw(self) -> np.ndarray:
        return self.direct(self.data["peak_demand_mw"].to_numpy() * self.is_load)


def demands(case: Case) -> Demands:
    """Connections as modelled. A cell typed in `connections` is used as it is."""
    connections = case["connections"]
    if "demand_data" not in case:
        return Demands(connections, None)
    tree = Hierarchy(case)
    factors = pd.DataFrame(_diversity(tree, case.settings["diversity_method"]) | _group_factors(tree))
    own = factors.iloc[tree.substation].set_axis(tree.connection)
    data = tree.data.set_axis(tree.connection)
    diversity = own.get("net_diversity_factor", 1.0)
    derived = {
        "max_demand_mw": (data["peak_demand_mw"] * diversity, data["export_capacity_mw"] * data["f_factor"]),
        "max_demand_mvar": (data["peak_demand_mvar"] * diversity, 0.0),
    }
    connections = _filled(connections, derived, tree.is_load)
    peak = connections.iloc[tree.connection]
    derived = {
        "min_demand_mw": (
            peak["max_demand_mw"] * own["scaling_factor"],
            data["export_capacity_mw"] * own["coincidence_factor"],
        ),
        "min_demand_mvar": (peak["max_demand_mvar"] * own["scaling_factor"], 0.0),
    }
    demand_type = connections["demand_type"].to_numpy(object, copy=True)
    demand_type[tree.connection] = np.where(tree.is_load, "load", "generation")
    connections = _filled(connections, derived, tree.is_load).assign(demand_type=demand_type)
    return Demands(connections, factors.assign(substation=tree.substations["substation"]))


def _filled(
    connections: pd.DataFrame, derived: dict[str, tuple[pd.Series, pd.Series | float]], is_load: np.ndarray
) -> pd.DataFrame:
    return connections.fillna({name: load.where(is_load, other) for name, (load, other) in derived.items()})


def _diversity(tree: Hierarchy, method: str) -> dict[str, np.ndarray]:
    """A substation with no load below it has no factor, and passes on the factors above it."""
    observed, losses = tree.substations[["max_demand_mw", "losses_mw"]].to_numpy().T
    all_below = tree.beneath(tree.peak_load_mw())
    loaded = np.where(all_below > 0, 1, np.nan)
    if method == "single":
        factor = diversity_factor(observed, all_below * loaded, tree.beneath(losses))
        factor = np.where(tree.parent < 0, factor, np.nan)
    else:
        child = tree.parent >= 0
        children = np.bincount(tree.parent[child], np.nan_to_num(observed[child]), len(observed))
        next_level = (tree.peak_load_mw() + children) * loaded
        if method == "negative_load_injection":
            return {"negative_load_injection_mw": negative_load_injection(observed, next_level, losses)}
        factor = diversity_factor(observed, next_level, losses)
    net = np.array([np.nanprod(factor[chain]) for chain in tree.chains])
    return {"diversity_factor": factor, "net_diversity_factor": net}


def _group_factors(tree: Hierarchy) -> dict[str, np.ndarray]:
    highest, lowest, generation = tree.substations[["max_demand_mw", "min_demand_mw", "max_generation_mw"]].to_numpy().T
    capacity = tree.direct(tree.data["export_capacity_mw"].to_numpy() * (tree.edcm & ~tree.is_load))
    return {
        "scaling_factor": scaling_factor(lowest, highest)[tree.gsp],
        "coincidence_factor": coincidence_factor(generation, tree.beneath(capacity))[tree.gsp],
    }
