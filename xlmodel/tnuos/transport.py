"""The transport model: flows, tags and nodal marginal km (8.6 to 8.10)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlmodel.powerflow.dc import batches, step_mw
from xlmodel.tnuos.backgrounds import Background
from xlmodel.tnuos.layout import Plant
from xlmodel.tnuos.local import NO_GROUP
from xlmodel.tnuos.methodologies import PEAK_SECURITY
from xlmodel.tnuos.network import Network
from xlmodel.tnuos.prices import Lengths

TIE_MW = 1e-6  # many circuits carry the same flow in both backgrounds, and rounding must not tag them


@dataclass(frozen=True)
class Loading:
    """The network under one background."""

    background: Background
    flows_mw: np.ndarray
    tagged: np.ndarray  # the circuits whose length counts in this background
    km: np.ndarray  # at each node
    wider_km: np.ndarray  # leaving out the node's own local circuits


@dataclass(frozen=True)
class Transport:
    network: Network
    lengths: Lengths
    sink_flows: np.ndarray  # of 1 MW spread over the distributed reference node (8.9)
    peak_security: Loading  # all zeros if there is only one background
    year_round: Loading  # or the only background
    local_km: np.ndarray
    loadings: Sequence[Loading]  # the one or two that the methodology has


def solve_transport(
    network: Network, lengths: Lengths, backgrounds: Sequence[Background], plant: Plant, demand_mw: np.ndarray
) -> Transport:
    """`backgrounds` are Peak Security and Year Round, or one alone."""
    sink = np.maximum(demand_mw, 0)
    injections_mw = [background.injections_mw for background in backgrounds]
    sink_flows, *flows_mw = network.dc.flows(np.column_stack([sink / sink.sum(), *injections_mw])).T.copy()
    tags = _tags(flows_mw, network.local.circuits_of(plant.node[plant.pays]))
    loadings = [
        Loading(background, flow_mw, tagged, *_nodal_km(network, flow_mw, sink_flows, lengths.wider_km * tagged))
        for background, flow_mw, tagged in zip(backgrounds, flows_mw, tags, strict=True)
    ]
    local_cost_km = _local_lengths_km(network, lengths, network.local_nodes, network.local_circuits)
    local_km = _over_local_circuits(network, flows_mw[-1], sink_flows, local_cost_km)
    peak_security = loadings[0] if len(loadings) == 2 else _unloaded(loadings[0])
    return Transport(network, lengths, sink_flows, peak_security, loadings[-1], local_km, loadings)


def untagged_wider_km(transport: Transport) -> np.ndarray:
    """Each node's wider km with Year Round flows, over every circuit whatever its tag (5.69, 8.13)."""
    flows_mw, lengths_km = transport.year_round.flows_mw, transport.lengths.wider_km
    return _nodal_km(transport.network, flows_mw, transport.sink_flows, lengths_km)[1]


def _nodal_km(
    network: Network, flows_mw: np.ndarray, sink_flows: np.ndarray, cost_km: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's marginal km, with and without its own local circuits."""
    km = network.dc.marginal_cost(flows_mw, cost_km, sink_flows)
    return km, km - _over_local_circuits(network, flows_mw, sink_flows, cost_km[network.local_circuits])


def _tags(flows_mw: Sequence[np.ndarray], local_to_a_payer: np.ndarray) -> list[np.ndarray]:
    """A circuit belongs to the background that loads it more (8.7), but a local one to Year Round (8.23)."""
    if len(flows_mw) == 1:
        return [np.ones(len(local_to_a_payer), dtype=bool)]
    peak_security_mw, year_round_mw = flows_mw
    year_round = (np.abs(year_round_mw) > np.abs(peak_security_mw) + TIE_MW) | local_to_a_payer
    return [~year_round, year_round]


def _local_lengths_km(network: Network, lengths: Lengths, nodes: np.ndarray | int, circuits: np.ndarray) -> np.ndarray:
    return np.where(network.local.redundancy[nodes], lengths.secured_local_km[circuits], lengths.local_km[circuits])


def _over_local_circuits(
    network: Network, flows_mw: np.ndarray, sink_flows: np.ndarray, cost_km: np.ndarray
) -> np.ndarray:
    """Each node's marginal km over its own local circuits. `cost_km` is by pair of node and circuit."""
    circuits = network.local_circuits
    steps_mw = step_mw(flows_mw[circuits], network.local_shift_factors - sink_flows[circuits])
    return np.bincount(network.local_nodes, steps_mw * cost_km, network.dc.node_count).astype(float)


def _unloaded(other: Loading) -> Loading:
    sized = (other.background.factors, other.background.output_mw, other.background.injections_mw)
    background = Background(PEAK_SECURITY, *map(np.zeros_like, sized))
    return Loading(background, *map(np.zeros_like, (other.flows_mw, other.tagged, other.km, other.km)))


def circuit_contributions_km(
    transport: Transport, loading: Loading, weights: np.ndarray, wider: bool = True
) -> np.ndarray:
    """Each circuit's part in the sum over nodes of weight x marginal km. The parts add up to it.

    For a node, give it a weight of 1; for a zone, use the `weights_of` its `ZonalMean`.
    """
    local, nodes = transport.network.local, np.flatnonzero(weights)
    total_mw = np.zeros(len(loading.flows_mw))
    for batch in batches(len(nodes)):
        steps_mw = _steps_mw(transport, loading, nodes[batch])
        if wider:
            group = local.of_circuit[:, None]
            steps_mw[(group == local.of_node[nodes[batch]]) & (group != NO_GROUP)] = 0
        total_mw += steps_mw @ weights[nodes[batch]]
    return total_mw * transport.lengths.wider_km * loading.tagged


def local_contributions_km(transport: Transport, node: int) -> np.ndarray:
    """Each circuit's part in a node's local km."""
    network, nodes = transport.network, np.array([node])
    lengths_km = _local_lengths_km(network, transport.lengths, node, np.arange(len(transport.sink_flows)))
    return _steps_mw(transport, transport.year_round, nodes)[:, 0] * lengths_km * network.local.circuits_of(nodes)


def _steps_mw(transport: Transport, loading: Loading, nodes: np.ndarray) -> np.ndarray:
    """The growth in each circuit's flow, with a column for 1 MW added at each of these nodes."""
    injections_mw = np.zeros((transport.network.dc.node_count, len(nodes)))
    injections_mw[nodes, np.arange(len(nodes))] = 1
    changes_mw = transport.network.dc.flows(injections_mw) - transport.sink_flows[:, None]
    return step_mw(loading.flows_mw[:, None], changes_mw)
