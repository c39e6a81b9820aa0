"""The stage that depends on the network alone, and not on how it is loaded or priced."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from xlmodel.powerflow.dc import DcNetwork
from xlmodel.powerflow.topology import pairs_within_groups
from xlmodel.tnuos.layout import Layout
from xlmodel.tnuos.local import LocalGroups, local_groups


@dataclass(frozen=True)
class Network:
    layout: Layout
    dc: DcNetwork
    local: LocalGroups
    # One entry for each node off the MITS and each of its local circuits.
    local_nodes: np.ndarray
    local_circuits: np.ndarray
    local_shift_factors: np.ndarray


def build_network(layout: Layout, x_pct: np.ndarray, mits: np.ndarray, like: Network | None = None) -> Network:
    """`mits` is by site. If `like` proves to be the same network, its factorisation is used again."""
    if like is not None and _same(like, layout, x_pct, mits):
        return replace(like, layout=layout)
    dc = DcNetwork(layout.node_count, layout.start, layout.end, x_pct)
    local = local_groups(layout, mits)
    circuits, nodes = pairs_within_groups(local.of_circuit, local.of_node)
    return Network(layout, dc, local, nodes, circuits, dc.shift_factors(circuits, nodes))


def _same(network: Network, layout: Layout, x_pct: np.ndarray, mits: np.ndarray) -> bool:
    old = (network.layout.site, network.dc.start, network.dc.end, network.dc.reactance, network.local.mits)
    new = (layout.site, layout.start, layout.end, x_pct, mits[layout.site])
    return all(map(np.array_equal, old, new))
