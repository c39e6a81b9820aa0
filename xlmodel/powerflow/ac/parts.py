"""Cutting a network into parts that can be solved alone.

A slack holds its voltage whatever happens, so nothing on one side of it is felt on another.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlmodel.powerflow import topology
from xlmodel.powerflow.ac.network import Network


class Contingency(NamedTuple):
    switched: tuple[int, ...]  # distinct branches: each opens if closed, and closes if open
    nodes: tuple[int, ...] = ()
    extra_injection_mva: np.ndarray = np.empty(0)  # by (scenario, node)


@dataclass(frozen=True)
class Part:
    """Sorted numbers in the whole network. A slack is in every part that it feeds."""

    nodes: np.ndarray
    branches: np.ndarray
    contingencies: np.ndarray
    increments: np.ndarray


def independent_parts(
    network: Network, contingencies: Sequence[Contingency], increment_nodes: np.ndarray
) -> list[Part]:
    """The parts with something to solve. Whatever one contingency touches is in one part."""
    # Nodes, branches and contingencies are the vertices of one graph, numbered in that order.
    first_branch, first_contingency = network.size, network.size + len(network.start)
    links = [
        (first_contingency + number, vertex)
        for number, each in enumerate(contingencies)
        for vertex in (*each.nodes, *(first_branch + branch for branch in each.switched))
    ]
    contingency, touched = np.array(links, dtype=int).reshape(-1, 2).T
    used = network.closed.copy()
    used[touched[touched >= first_branch] - first_branch] = True
    branch, end = (used[:, None] & ~network.slack[network.ends]).nonzero()
    label = topology.parts(
        first_contingency + len(contingencies),
        np.concatenate([first_branch + branch, contingency]),
        np.concatenate([network.ends[branch, end], touched]),
    )
    of_node, of_branch, of_contingency = np.split(label, [first_branch, first_contingency])
    wanted = np.union1d(of_contingency, of_node[increment_nodes])
    members = (_members(of, wanted) for of in (of_node, of_branch, of_contingency, of_node[increment_nodes]))
    return [
        Part(np.union1d(nodes, network.ends[branches]), branches, *cases)
        for nodes, branches, *cases in zip(*members, strict=True)
        if len(branches)
    ]


def _members(labels: np.ndarray, wanted: np.ndarray) -> list[np.ndarray]:
    order = np.argsort(labels, kind="stable")
    firsts, lasts = np.searchsorted(labels[order], wanted), np.searchsorted(labels[order], wanted, "right")
    return [order[first:last] for first, last in zip(firsts, lasts, strict=True)]
