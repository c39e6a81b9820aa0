"""The main interconnected transmission system (MITS), and the local circuits to it (8.18 to 8.20)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.powerflow.topology import cut_off_by_one_circuit, meshed_parts, parts
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tnuos.layout import Layout
from xlmodel.tnuos.rules.generation import is_mits

NO_GROUP = -1


@dataclass(frozen=True)
class LocalGroups:
    """Sites off the MITS that reach each other without crossing it form a group, and share local circuits."""

    of_node: np.ndarray  # NO_GROUP on the MITS
    of_circuit: np.ndarray  # NO_GROUP if it is local to no site
    redundancy: np.ndarray  # whether each node's site still reaches the MITS after any one loss

    @property
    def mits(self) -> np.ndarray:
        return self.of_node == NO_GROUP

    def circuits_of(self, nodes: np.ndarray) -> np.ndarray:
        """Whether each circuit is local to any of these nodes."""
        return np.isin(self.of_circuit, self.of_node[nodes]) & (self.of_circuit != NO_GROUP)


def mits_sites(layout: Layout, nodes: pd.DataFrame, radial_sites_are_local: bool = False) -> np.ndarray:
    """Whether each site is on the MITS (8.20)."""
    start, end = layout.site[layout.start], layout.site[layout.end]
    between = start != end
    circuit_count = np.bincount(np.concatenate([start[between], end[between]]), minlength=layout.site_count)
    demand_mw = np.bincount(layout.site, np.abs(nodes["demand_mw"].to_numpy()))
    mits = is_mits(circuit_count, demand_mw > 0)
    if radial_sites_are_local:
        part = meshed_parts(layout.site_count, start, end)
        main_system = np.lexsort((np.bincount(part, demand_mw), np.bincount(part, mits)))[-1]
        mits &= part == main_system
    stated = nodes["mits"].notna().to_numpy()
    mits[layout.site[stated]] = nodes["mits"].to_numpy(bool, na_value=False)[stated]
    if not mits.any():
        message = (
            "no site is on the MITS, which takes demand and two circuits to other sites, or five circuits; "
            "set MITS to TRUE at one node at least"
        )
        raise InputError(Problem(message, "nodes", column="mits"))
    return mits


def local_groups(layout: Layout, mits: np.ndarray) -> LocalGroups:
    start, end = layout.site[layout.start], layout.site[layout.end]
    off_mits = ~mits[start] & ~mits[end]
    group = np.where(mits, NO_GROUP, parts(len(mits), start[off_mits], end[off_mits]))
    of_circuit = np.where(start == end, NO_GROUP, np.maximum(group[start], group[end]))
    # Seen from a local site, the whole MITS is one place, number 0.
    place, local = np.cumsum(~mits) * ~mits, of_circuit != NO_GROUP
    exposed = cut_off_by_one_circuit(place.max() + 1, place[start[local]], place[end[local]], root=0)
    return LocalGroups(group[layout.site], of_circuit, ~exposed[place[layout.site]])
