"""The lossless DC load flow of one connected network with positive reactances.

A shift factor is the flow on a circuit caused by 1 MW injected at a node and taken out at node 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from xlmodel.powerflow.dc_inverse import SparseInverse
from xlmodel.powerflow.topology import Blocks, blocks, pairs_within_groups

COLUMNS_AT_ONCE = 64


def batches(count: int) -> Iterator[slice]:
    """Slices narrow enough that a dense column for each item stays small."""
    return (slice(first, first + COLUMNS_AT_ONCE) for first in range(0, count, COLUMNS_AT_ONCE))


def step_mw(flow_mw: np.ndarray, change_mw: np.ndarray) -> np.ndarray:
    """How much a flow grows in size."""
    return np.abs(flow_mw + change_mw) - np.abs(flow_mw)


class DcNetwork:
    """Factorised once. Flows are positive from `start` to `end`; a matrix holds one case to a column."""

    def __init__(self, node_count: int, start: np.ndarray, end: np.ndarray, reactance: np.ndarray) -> None:
        self.node_count, self.start, self.end, self.reactance = node_count, start, end, reactance
        count = len(start)
        ends, offsets = np.column_stack([start, end]).ravel(), np.arange(0, 2 * count + 1, 2)
        signs, susceptance = np.tile([1.0, -1.0], count), 1 / reactance
        self._leaving = csc_array((signs, ends, offsets), shape=(node_count, count))
        self._flow_of = csr_array((signs * susceptance.repeat(2), ends, offsets), shape=(count, node_count))
        # Earthing node 0 makes the matrix invertible, and takes up any imbalance there.
        earth = csc_array(([susceptance.mean() if count else 1.0], ([0], [0])), shape=(node_count,) * 2)
        self._factors = splu(
            csc_array(self._leaving @ self._flow_of + earth),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            relax=1,
            panel_size=1,
            options={"SymmetricMode": True},
        )

    @cached_property
    def blocks(self) -> Blocks:
        return blocks(self.node_count, self.start, self.end, root=0)

    def angles(self, injections_mw: np.ndarray) -> np.ndarray:
        return self._factors.solve(injections_mw)

    def outflows(self, flows_mw: np.ndarray) -> np.ndarray:
        """The net flow out of each node."""
        return self._leaving @ flows_mw

    def flows(self, injections_mw: np.ndarray) -> np.ndarray:
        flows_mw = self._flow_of @ self.angles(injections_mw)
        # A tiny reactance magnifies the rounding of its angles. Solving for the mismatch removes that.
        mismatch_mw = injections_mw - self.outflows(flows_mw)
        mismatch_mw[0] = 0
        return flows_mw + self._flow_of @ self.angles(mismatch_mw)

    def transfers(self, circuits: np.ndarray) -> np.ndarray:
        """A column of injections for each circuit: 1 MW in at its start and out at its end."""
        return self._leaving[:, circuits].toarray()

    def weighted_shift_factors(self, weights: np.ndarray) -> np.ndarray:
        """For every node, the sum over circuits of weight x shift factor, from one transposed solve."""
        return self.angles(self._flow_of.T @ weights)

    def shift_factors(self, circuits: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        """The shift factor of each pair of circuit and node, with no solve for any of them."""
        inverse = SparseInverse(self._factors)
        across = inverse.entries(self.start[circuits], nodes) - inverse.entries(self.end[circuits], nodes)
        return across / self.reactance[circuits]

    def marginal_cost(self, flows_mw: np.ndarray, cost: np.ndarray, sink_flows: np.ndarray) -> np.ndarray:
        """For every node, the change in the sum of |flow| x cost when 1 MW goes from it to a sink.

        `sink_flows` are the flows of 1 MW spread over the sink's nodes. No flow changes by more than
        1 MW, so one that is at least that large keeps its direction and its part is linear.
        """
        light = np.abs(flows_mw) < 1
        weights = np.where(light, 0, np.sign(flows_mw) * cost)
        linear = self.weighted_shift_factors(weights) - weights @ sink_flows
        return linear + self._exact_steps(np.flatnonzero(light & (cost != 0)), flows_mw, cost, sink_flows)

    def _exact_steps(
        self, circuits: np.ndarray, flows_mw: np.ndarray, cost: np.ndarray, sink_flows: np.ndarray
    ) -> np.ndarray:
        """The same for circuits whose flow may reverse, taking one from every block in each solve.

        Power from another block enters a circuit's block at a gate, and acts as if injected there.
        """
        flows_mw, cost, sink_flows = flows_mw[circuits], cost[circuits], sink_flows[circuits]
        from_root = step_mw(flows_mw, -sink_flows)
        block, turn = self.blocks.of_circuit[circuits], _turns(self.blocks.of_circuit[circuits])
        beyond_gate = np.zeros(self.node_count)
        turns = np.arange(turn.max(initial=-1) + 1)
        for batch in batches(len(turns)):
            chosen = np.flatnonzero(np.isin(turn, turns[batch]))
            columns = turn[chosen] - batch.start
            weights = np.zeros((len(self.start), len(turns[batch])))
            weights[circuits[chosen], columns] = 1
            factors = self.weighted_shift_factors(weights)
            pair, nodes = pairs_within_groups(block[chosen], self.blocks.of_node)
            at, column = chosen[pair], columns[pair]
            change = factors[nodes, column] - factors[self.blocks.gate[nodes], column] - sink_flows[at]
            extra = cost[at] * (step_mw(flows_mw[at], change) - from_root[at])
            beyond_gate += np.bincount(nodes, extra, self.node_count)
        return cost @ from_root + self.blocks.summed_to_root(beyond_gate)


def _turns(groups: np.ndarray) -> np.ndarray:
    """Each item's number within its group, from 0."""
    order = np.argsort(groups, kind="stable")
    turns = np.empty(len(groups), dtype=np.intp)
    turns[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return turns
