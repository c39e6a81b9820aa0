"""The change in every branch's flow when a little more power is put in at one node.

Taps keep their ratios, and a generator at a reactive limit stays there.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlmodel.powerflow.ac import newton
from xlmodel.powerflow.ac.chord import Cases, Chord
from xlmodel.powerflow.ac.network import NotConverged, Schedule, larger_end_mva, through_mw

_NO_FLOW_MVA = 1e-6


def iterated(chord: Chord, nodes: np.ndarray, extra_mva: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The changes in MVA and in MW, by (increment, branch), from a full power flow for each increment."""
    base = chord.base
    cases = _cases(chord, nodes, extra_mva)
    voltage = chord.solve(cases)
    for row in np.isnan(voltage[:, 0]).nonzero()[0]:
        try:
            voltage[row] = _by_newton(chord, cases.injection_mva[row])
        except NotConverged as failure:
            raise NotConverged(failure.node, int(row)) from None
    flows = base.network.flows(voltage * (base.voltage != 0), base.network.closed)
    return larger_end_mva(*flows) - base.flow_mva, through_mw(*flows) - through_mw(*base.flows)


def linearised(chord: Chord, nodes: np.ndarray, extra_mva: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The same changes by sensitivity coefficients: the derivatives at the base solution."""
    base, network = chord.base, chord.base.network
    voltages = network.end_voltages(base.voltage, network.closed)
    nudges = network.end_voltages(chord.first_order_change(_cases(chord, nodes, extra_mva)), network.closed)
    ends = zip(voltages, network.end_currents(*voltages), nudges, network.end_currents(*nudges), strict=True)
    changes = [nudge * current.conj() + voltage * surge.conj() for voltage, current, nudge, surge in ends]

    start_is_larger = abs(base.flows[0]) >= abs(base.flows[1])
    flow, change = np.where(start_is_larger, *base.flows), np.where(start_is_larger, *changes)
    along_flow = (change * flow.conj()).real / np.maximum(abs(flow), _NO_FLOW_MVA)
    # From nothing, a flow grows whichever way it is pushed.
    return np.where(abs(flow) > _NO_FLOW_MVA, along_flow, larger_end_mva(*changes)), through_mw(*changes)


def _cases(chord: Chord, nodes: np.ndarray, extra_mva: np.ndarray) -> Cases:
    injection = np.tile(chord.injection_mva, (len(nodes), 1))
    injection[np.arange(len(nodes)), nodes] += extra_mva
    return chord.unswitched(injection)


def _by_newton(chord: Chord, injection_mva: np.ndarray) -> np.ndarray:
    base = chord.base
    no_limit = np.full(base.network.size, np.inf)
    target_pu = np.where(base.at_limit == 0, base.schedule.target_pu, np.nan)
    frozen = Schedule(injection_mva, target_pu, -no_limit, no_limit)
    return newton.solve(base.network, frozen, near=replace(base, at_limit=0 * base.at_limit)).voltage
