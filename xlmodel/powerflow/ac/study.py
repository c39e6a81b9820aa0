"""Every contingency and increment of a network, in each of its scenarios, kept as extremes and changes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from xlmodel.powerflow.ac import outages
from xlmodel.powerflow.ac.chord import Chord
from xlmodel.powerflow.ac.network import NotConverged, Solution, larger_end_mva
from xlmodel.powerflow.ac.parts import Contingency, Part, independent_parts

BASE_CASE = -1
_TIE = 1e-5  # MVA or pu; within it the earlier case keeps the record, whatever the rounding

IncrementMethod = Callable[[Chord, np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


class Unsolved(ArithmeticError):
    """A contingency or an increment that does not converge."""

    def __init__(self, scenario: int, node: int, contingency: int | None, increment: int | None) -> None:
        super().__init__(scenario, node, contingency, increment)
        self.scenario, self.node, self.contingency, self.increment = scenario, node, contingency, increment


@dataclass(frozen=True)
class Increments:
    node: np.ndarray
    injection_mva: np.ndarray  # by (scenario, increment)
    methods: Sequence[IncrementMethod]
    smallest_change: float  # MVA or MW; a branch that moves by no more is left out


class FlowChanges(NamedTuple):
    """One entry for each increment and branch that it moves."""

    increment: np.ndarray
    branch: np.ndarray
    mva: np.ndarray
    mw: np.ndarray


class Record:
    """The highest value yet for each branch or node, and the contingency that gave it."""

    def __init__(self, base_values: np.ndarray) -> None:
        self.value = base_values.copy()
        self.contingency = np.full(len(base_values), BASE_CASE)

    def update(self, places: np.ndarray, contingencies: np.ndarray, values: np.ndarray) -> None:
        highest, before = values.max(axis=0), self.value[places]
        beaten = highest > before + _TIE
        self.contingency[places[beaten]] = contingencies[(values >= highest - _TIE).argmax(axis=0)[beaten]]
        self.value[places] = np.maximum(highest, before)


@dataclass
class Findings:
    """One scenario's. A dead node's voltage is -inf in both records."""

    flow_mva: Record
    highest_voltage: Record
    negated_lowest_voltage: Record
    changes: list[FlowChanges] = field(default_factory=list)  # by method


@dataclass(frozen=True)
class Study:
    scenarios: list[Findings]
    cut_off: np.ndarray  # a row of contingency and node for each node that loses its supply


def study(
    bases: Sequence[Solution],
    contingencies: Sequence[Contingency],
    increments: Increments,
    progress: Callable[[int, int], None],
) -> Study:
    """The scenarios in `bases` may differ in their schedules and ratios, but not in what is closed."""
    parts = independent_parts(bases[0].network, contingencies, increments.node)
    findings = [_base_findings(base) for base in bases]
    cut_off = [np.empty((0, 2), dtype=int)]
    no_changes = FlowChanges(*np.empty((2, 0), dtype=int), *np.empty((2, 0)))
    pieces = [[[no_changes] for _ in increments.methods] for _ in bases]
    done, total = 0, sum(len(part.contingencies) + len(part.increments) for part in parts)
    for part in parts:
        chords = [Chord(base.within(part.nodes, part.branches)) for base in bases]
        for batch in outages.batches(part, contingencies, chords[0]):
            row, node = (~batch.supplied & chords[0].free).nonzero()
            cut_off.append(np.column_stack([batch.numbers[row], part.nodes[node]]))
            for scenario, chord in enumerate(chords):
                _record_outages(findings[scenario], part, chord, batch, scenario)
            progress(done := done + len(batch.numbers), total)
        for first in range(0, len(part.increments), chords[0].batch_size):
            numbers = part.increments[first : first + chords[0].batch_size]
            for scenario, chord in enumerate(chords):
                for found, method in zip(pieces[scenario], increments.methods, strict=True):
                    found.append(_changes(method, part, chord, increments, numbers, scenario))
            progress(done := done + len(numbers), total)
    for finding, by_method in zip(findings, pieces, strict=True):
        finding.changes = [FlowChanges(*map(np.concatenate, zip(*found, strict=True))) for found in by_method]
    return Study(findings, np.concatenate(cut_off))


def _base_findings(base: Solution) -> Findings:
    magnitude, negated = _both_ways(base.voltage)
    return Findings(Record(base.flow_mva), Record(magnitude), Record(negated))


def _both_ways(voltage: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    magnitude = abs(voltage)
    dead = magnitude == 0
    return np.where(dead, -np.inf, magnitude), np.where(dead, -np.inf, -magnitude)


def _record_outages(found: Findings, part: Part, chord: Chord, batch: outages.Outages, scenario: int) -> None:
    try:
        voltage = outages.solve(chord, batch, scenario)
    except NotConverged as failure:
        raise Unsolved(scenario, int(part.nodes[failure.node]), failure.case, None) from None
    flow_mva = larger_end_mva(*chord.base.network.flows(voltage, batch.closed))
    found.flow_mva.update(part.branches, batch.numbers, flow_mva)
    magnitude, negated = _both_ways(voltage)
    found.highest_voltage.update(part.nodes, batch.numbers, magnitude)
    found.negated_lowest_voltage.update(part.nodes, batch.numbers, negated)


def _changes(
    method: IncrementMethod, part: Part, chord: Chord, wanted: Increments, numbers: np.ndarray, scenario: int
) -> FlowChanges:
    nodes = np.searchsorted(part.nodes, wanted.node[numbers])
    try:
        mva, mw = method(chord, nodes, wanted.injection_mva[scenario, numbers])
    except NotConverged as failure:
        raise Unsolved(scenario, int(part.nodes[failure.node]), None, int(numbers[failure.case])) from None
    row, branch = (np.maximum(abs(mva), abs(mw)) > wanted.smallest_change).nonzero()
    return FlowChanges(numbers[row], part.branches[branch], mva[row, branch], mw[row, branch])
