"""DC flows after the loss of one or two circuits, from the intact network's factorisation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlmodel.powerflow.dc import DcNetwork, batches, step_mw
from xlmodel.powerflow.topology import parts

NO_CIRCUIT = -1
_TIE_MW = 1e-6  # the intact network, and then the earlier fault, is kept unless another is worse by more


@dataclass(frozen=True)
class Secured:
    """Each circuit under the fault that loads it most.

    Its flow then is its intact flow plus `shares` of the intact flows of the two circuits `lost`.
    """

    flows_mw: np.ndarray
    lost: np.ndarray
    shares: np.ndarray  # zero for NO_CIRCUIT

    def under_faults(self, intact: np.ndarray) -> np.ndarray:
        return intact + (self.shares * intact[self.lost]).sum(axis=1)


def splits(network: DcNetwork, faults: np.ndarray) -> np.ndarray:
    """Whether each fault would split the network. A fault is two circuits, or one and NO_CIRCUIT."""
    split = np.append(network.blocks.bridges, False)[faults].any(axis=1)
    for at in np.flatnonzero(~split & (faults[:, 1] != NO_CIRCUIT)):
        split[at] = parts(
            network.node_count, np.delete(network.start, faults[at]), np.delete(network.end, faults[at])
        ).any()
    return split


def secure(
    network: DcNetwork,
    flows_mw: np.ndarray,
    faults: np.ndarray,
    done: Callable[[int], None] = lambda count: None,
) -> Secured:
    """Find each circuit's worst fault among these, none of which may split the network."""
    worst = Secured(flows_mw.copy(), np.full((len(flows_mw), 2), NO_CIRCUIT), np.zeros((len(flows_mw), 2)))
    for batch in batches(len(faults)):
        for lost, shares in zip(faults[batch], _outage_shares(network, faults[batch]), strict=True):
            after_mw = flows_mw + shares @ flows_mw[lost]
            worse = np.flatnonzero(np.abs(after_mw) > np.abs(worst.flows_mw) + _TIE_MW)
            worst.flows_mw[worse], worst.lost[worse], worst.shares[worse] = (
                after_mw[worse],
                lost,
                shares[worse],
            )
        done(min(batch.stop, len(faults)))
    return worst


def _outage_shares(network: DcNetwork, faults: np.ndarray) -> list[np.ndarray]:
    """For each fault, the share of each lost circuit's flow that every circuit takes on."""
    circuits = np.unique(faults[faults != NO_CIRCUIT])
    transferred = network.flows(network.transfers(circuits))
    result = []
    for fault in faults:
        lost = fault[fault != NO_CIRCUIT]
        columns = transferred[:, np.searchsorted(circuits, lost)]
        shares = np.zeros((len(columns), 2))
        shares[:, : len(lost)] = columns @ np.linalg.inv(np.eye(len(lost)) - columns[lost])
        shares[lost, : len(lost)] = -np.eye(len(lost))
        result.append(shares)
    return result


def secured_marginal_cost(network: DcNetwork, secured: Secured, cost: np.ndarray, sink_flows: np.ndarray) -> np.ndarray:
    """As `DcNetwork.marginal_cost`, with each circuit under its own worst fault."""
    light = np.abs(secured.flows_mw) < 1
    signed = np.where(light, 0, np.sign(secured.flows_mw) * cost)
    weights = signed.copy()
    np.add.at(weights, secured.lost, secured.shares * signed[:, None])
    total = network.weighted_shift_factors(weights) - weights @ sink_flows
    circuits, sink_under_faults = np.flatnonzero(light & (cost != 0)), secured.under_faults(sink_flows)
    for batch in batches(len(circuits)):
        chosen = circuits[batch]
        columns, mixes = np.arange(len(chosen)), np.zeros((len(cost), len(chosen)))
        mixes[chosen, columns] = 1
        np.add.at(mixes, (secured.lost[chosen], columns[:, None]), secured.shares[chosen])
        changes_mw = network.weighted_shift_factors(mixes) - sink_under_faults[chosen]
        total += step_mw(secured.flows_mw[chosen], changes_mw) @ cost[chosen]
    return total
