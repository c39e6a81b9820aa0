"""An LRIC case's load flows in lightsim2grid's batch classes, with KLU, one island at a time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from lightsim2grid.lightsim2grid_cpp import AlgorithmType, ContingencyAnalysisCPP, InjectionSweepCPP, LSGrid

from xlmodel.edcm.lric.network import OFF_PEAK, PEAK, NetworkModel
from xlmodel.powerflow import topology
from xlmodel.powerflow.ac.network import Network

_BASE_MVA = 100
_MOST_ITERATIONS = 20
_TOLERANCE = 1e-8  # what the step in the 1 kVA threshold needs


@dataclass(frozen=True)
class Island:
    """One island with one slack, in one scenario, built before any timing."""

    scenario: int
    branches: np.ndarray
    increments: np.ndarray
    grid: LSGrid
    load_mva: np.ndarray  # by (increment, node)

    def solve(self) -> tuple[ContingencyAnalysisCPP, InjectionSweepCPP]:
        """Voltages only: working out the branch flows is left out of the peer's time."""
        flat = np.ones(self.load_mva.shape[1], dtype=complex)
        outages, increments = ContingencyAnalysisCPP(self.grid), InjectionSweepCPP(self.grid)
        outages.change_algorithm(AlgorithmType.NRSing_KLU)
        increments.change_algorithm(AlgorithmType.NRSing_KLU)
        outages.handle_disconnected_grid = True
        outages.add_all_n1()
        increments.modify_load_p(np.ascontiguousarray(self.load_mva.real))
        increments.modify_load_q(np.ascontiguousarray(self.load_mva.imag))
        for batch in (outages, increments):
            batch.init_from_n_powerflow = True
            batch.compute(flat, _MOST_ITERATIONS, _TOLERANCE)
        return outages, increments

    def flows_mva(self) -> tuple[np.ndarray, np.ndarray]:
        """By (outage, branch) and by (increment, branch)."""
        outages, increments = (abs(batch.compute_branch_results().view(complex)) for batch in self.solve())
        return outages.max(axis=2), increments.max(axis=2)


def islands(model: NetworkModel) -> list[Island]:
    network = model.network
    label = topology.parts(network.size, network.start, network.end)
    found = []
    for island in np.unique(label):
        nodes, branches, increments = (
            (label[at] == island).nonzero()[0] for at in (slice(None), network.start, model.increment_node)
        )
        places = np.arange(len(increments)), np.searchsorted(nodes, model.increment_node[increments])
        for scenario, direction in ((PEAK, 1), (OFF_PEAK, -1)):
            base_mva = -model.schedule(scenario).injection_mva[nodes]
            load_mva = np.tile(base_mva, (len(increments), 1))
            load_mva[places] += direction * model.increment_mva[increments]
            grid = _grid(network.within(nodes, branches), base_mva)
            found.append(Island(scenario, branches, increments, grid, load_mva))
    return found


def _grid(network: Network, load_mva: np.ndarray) -> LSGrid:
    """Every branch is a transformer, so that branches keep their numbers."""
    count, none = len(network.start), np.empty(0)
    start, end, slack = (at.astype(np.int32) for at in (network.start, network.end, network.slack.nonzero()[0]))
    impedance = _BASE_MVA / network.series
    grid = LSGrid()
    grid.set_sn_mva(_BASE_MVA)
    grid.init_bus(network.size, 1, np.ones(network.size), 0, count)
    grid.init_powerlines(none, none, none.astype(complex), start[:0], end[:0])
    figures = (
        impedance.real,
        impedance.imag,
        network.charging / _BASE_MVA,
        abs(network.ratio),
        np.zeros(count),
    )
    grid.init_trafo(*map(np.ascontiguousarray, figures), [True] * count, start, end, True)
    grid.init_loads(load_mva.real.copy(), load_mva.imag.copy(), np.arange(network.size, dtype=np.int32))
    grid.init_generators(np.zeros(1), abs(network.slack_voltage[slack]), -np.full(1, 1e9), np.full(1, 1e9), slack)
    grid.add_gen_slackbus(0, 1)
    return grid
