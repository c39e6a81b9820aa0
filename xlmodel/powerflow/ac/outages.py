"""Contingencies of one part of a network, in batches, with Newton's method for those left unsettled."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from xlmodel.powerflow.ac import newton
from xlmodel.powerflow.ac.chord import Cases, Chord
from xlmodel.powerflow.ac.network import NotConverged
from xlmodel.powerflow.ac.parts import Contingency, Part

_LOOSENESS = 30  # an outage's flows are used whole, so need less precision than an increment's small changes


@dataclass(frozen=True)
class Outages:
    """Contingencies that switch the same number of branches. Each is a row; all scenarios share them."""

    numbers: np.ndarray
    switched: np.ndarray
    closed: np.ndarray
    supplied: np.ndarray
    changes: tuple[tuple[int, np.ndarray, np.ndarray], ...]  # row, nodes, and MVA by (scenario, node)


def batches(part: Part, contingencies: Sequence[Contingency], chord: Chord) -> Iterator[Outages]:
    network = chord.base.network

    def switch_count(number: int) -> int:
        return len(contingencies[number].switched)

    for count, group in groupby(sorted(part.contingencies, key=switch_count), switch_count):
        alike = np.array(list(group))
        size = max(1, chord.batch_size // max(count, 1))
        for first in range(0, len(alike), size):
            numbers = alike[first : first + size]
            batch = [contingencies[number] for number in numbers]
            switched = np.searchsorted(part.branches, np.array([each.switched for each in batch], dtype=int))
            closed = np.tile(network.closed, (len(batch), 1))
            closed[np.arange(len(batch))[:, None], switched] = ~network.closed[switched]
            changes = tuple(
                (row, np.searchsorted(part.nodes, each.nodes), each.extra_injection_mva)
                for row, each in enumerate(batch)
                if each.nodes
            )
            yield Outages(numbers, switched, closed, network.supplied(closed), changes)


def solve(chord: Chord, outages: Outages, scenario: int) -> np.ndarray:
    """The voltages after each contingency, with 0 at nodes cut off."""
    base = chord.base
    extra = np.zeros(outages.supplied.shape, dtype=complex)
    for row, nodes, extra_injection_mva in outages.changes:
        np.add.at(extra[row], nodes, extra_injection_mva[scenario])
    try:
        cases = _cases(chord, outages, chord.injection_mva + extra)
    except np.linalg.LinAlgError:
        voltage, unsettled = np.zeros_like(extra), np.ones(len(extra), dtype=bool)
    else:
        voltage = chord.solve(cases, _LOOSENESS)
        energises = (outages.supplied & (base.voltage == 0)).any(axis=1)
        unsettled = np.isnan(voltage[:, 0]) | energises | _changes_a_limit(chord, cases, voltage)
    for row in unsettled.nonzero()[0].tolist():
        network = replace(base.network, closed=outages.closed[row])
        schedule = base.schedule.with_injection(base.schedule.injection_mva + extra[row])
        try:
            voltage[row] = newton.solve(network, schedule, near=base).voltage
        except NotConverged as failure:
            raise NotConverged(failure.node, int(outages.numbers[row])) from None
    return voltage * outages.supplied


def _cases(chord: Chord, outages: Outages, injection_mva: np.ndarray) -> Cases:
    network = chord.base.network
    count, switches = outages.switched.shape
    ends = network.ends[outages.switched]
    opening = network.closed[outages.switched]
    stamps = network.stamps[outages.switched] * np.where(opening, -1, 1)[:, :, None, None]
    # An end that is cut off keeps its own admittance, which earths the dead part and keeps it solvable.
    cut_off = ~outages.supplied[np.arange(count)[:, None, None], ends] & opening[:, :, None]
    stamps[:, :, [0, 1], [0, 1]] *= ~cut_off
    admittance = np.einsum("csij,st->csitj", stamps, np.eye(switches))
    admittance = admittance.reshape(count, 2 * switches, 2 * switches)
    return chord.cases(injection_mva, outages.supplied & chord.free, ends.reshape(count, -1), admittance)


def _changes_a_limit(chord: Chord, cases: Cases, voltage: np.ndarray) -> np.ndarray:
    """Whether each case takes a generator to a reactive limit or off one, as the batch cannot."""
    schedule, at_limit = chord.base.schedule, chord.base.at_limit
    controlled = ~np.isnan(schedule.target_pu)
    if not controlled.any():
        return np.zeros(len(voltage), dtype=bool)
    surplus = voltage * chord.currents(cases, voltage).conj() - cases.injection_mva
    reached = schedule.limits_reached(at_limit, chord.base.control_mvar + surplus.imag)
    left = schedule.limits_left(at_limit, abs(voltage))
    return (((reached != at_limit) | (left != at_limit)) & cases.free & controlled).any(axis=1)
