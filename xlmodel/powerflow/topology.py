"""How a network hangs together. Nodes are numbered from 0, and circuit k joins `start[k]` to `end[k]`."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, depth_first_order


def _graph(node_count: int, start: np.ndarray, end: np.ndarray) -> csr_array:
    """Built row by row, as parallel circuits need not be merged."""
    firsts = np.append(0, np.bincount(start, minlength=node_count).cumsum()).astype(np.int32)
    neighbours = end[np.argsort(start, kind="stable")].astype(np.int32)
    return csr_array((np.ones(len(start)), neighbours, firsts), shape=(node_count, node_count))


def parts(node_count: int, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The number of the connected part that each node is in."""
    return connected_components(_graph(node_count, start, end), directed=False)[1].astype(np.intp)


def sides(node_count: int, start: np.ndarray, end: np.ndarray, cut: np.ndarray) -> np.ndarray | None:
    """Which side of a cut each node of a connected network is on. None if it is not a true cut."""
    # Take two copies of the network, and let the cut circuits run from one copy to the other.
    # A true cut leaves two separate networks, each made of one side of each copy.
    across = np.zeros(len(start), dtype=np.intp)
    across[cut] = node_count
    starts, ends = (
        np.concatenate([start, start + node_count]),
        np.concatenate([end + across, end + node_count - across]),
    )
    part = parts(2 * node_count, starts, ends)
    return None if part[0] == part[node_count] else part[:node_count] == part[0]


@dataclass(frozen=True)
class Blocks:
    """A connected network cut at every node whose loss would split it.

    Each block hangs from one node, its gate, through which all power between it and the root passes.
    A gate is counted in the block nearer the root. The root is block 0 by itself, and its own gate.
    """

    of_node: np.ndarray
    of_circuit: np.ndarray
    gate: np.ndarray  # for each node, the gate of its block

    @property
    def bridges(self) -> np.ndarray:
        """Whether each circuit's loss would split the network."""
        return np.bincount(self.of_circuit)[self.of_circuit] == 1

    def summed_to_root(self, values: np.ndarray) -> np.ndarray:
        """Each node's value plus its gate's, plus that gate's gate's, and so on. The root's must be 0."""
        above = self.gate
        while self.of_node[above].any():
            values, above = values + values[above], above[above]
        return values


def blocks(node_count: int, start: np.ndarray, end: np.ndarray, root: int) -> Blocks:
    """The biconnected components, by Hopcroft and Tarjan's depth-first search."""
    order, parent = depth_first_order(_graph(node_count, start, end), root, directed=False)
    # From here on a node is known by its place in the search.
    place = np.empty(node_count, dtype=np.intp)
    place[order] = np.arange(node_count)
    parents = [0, *place[parent[order[1:]]].tolist()]
    earlier, later = np.minimum(place[start], place[end]), np.maximum(place[start], place[end])
    reach = np.arange(node_count)
    np.minimum.at(reach, later, earlier)
    earliest = reach.tolist()
    for node in range(node_count - 1, 0, -1):
        if earliest[node] < earliest[parents[node]]:
            earliest[parents[node]] = earliest[node]
    first_nodes = [0] * node_count
    for node in range(1, node_count):
        first_nodes[node] = node if earliest[node] >= parents[node] else first_nodes[parents[node]]
    block = np.array(first_nodes)
    return Blocks(block[place], block[later], order[np.array(parents)[block]][place].astype(np.intp))


def cut_off_by_one_circuit(node_count: int, start: np.ndarray, end: np.ndarray, root: int) -> np.ndarray:
    """Whether the loss of some single circuit parts each node of a connected network from the root."""
    part = meshed_parts(node_count, start, end)
    return part != part[root]


def meshed_parts(node_count: int, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The parts of a connected network that stay whole after the loss of any one circuit."""
    kept = (start != end).nonzero()[0]
    kept = kept[~blocks(node_count, start[kept], end[kept], 0).bridges]
    return parts(node_count, start[kept], end[kept])


def pairs_within_groups(left: np.ndarray, right: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every (i, j) with `left[i] == right[j]`. A negative number is in no group."""
    order = np.argsort(right, kind="stable")
    first, last = np.searchsorted(right[order], left), np.searchsorted(right[order], left, side="right")
    counts = np.where(left < 0, 0, last - first)
    i = np.repeat(np.arange(len(left)), counts)
    return i, order[np.arange(len(i)) + (last - np.cumsum(counts))[i]]
