"""A network, what is asked of it, and its solution. Nodes and branches are numbered from 0."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from xlmodel.powerflow import topology

MISMATCH_MVA = 1e-9
_ROUNDING = 4 * np.finfo(float).eps
_LIMIT_MARGIN = 1e-7  # MVAr or pu; keeps a generator that sits exactly on its limit from hunting


class NotConverged(ArithmeticError):
    """A power flow with no solution found. `node` is where it was furthest from one."""

    def __init__(self, node: int, case: int | None = None) -> None:
        super().__init__(node, case)
        self.node = node
        self.case = case  # which contingency or increment


@dataclass(frozen=True)
class Network:
    """Each branch is a pi section, behind an ideal transformer at its start."""

    slack_voltage: np.ndarray  # complex; 0 at a node that is not a slack
    shunt: np.ndarray
    start: np.ndarray
    end: np.ndarray
    series: np.ndarray
    charging: np.ndarray  # both ends together
    ratio: np.ndarray  # complex; the end lags the start by its angle
    closed: np.ndarray

    @property
    def size(self) -> int:
        return len(self.shunt)

    @cached_property
    def slack(self) -> np.ndarray:
        return self.slack_voltage != 0

    @cached_property
    def ends(self) -> np.ndarray:
        return np.column_stack([self.start, self.end])

    @cached_property
    def stamps(self) -> np.ndarray:
        """Each branch's 2 by 2 admittance matrix, were it closed."""
        own = self.series + self.charging / 2
        start_row = [own / abs(self.ratio) ** 2, -self.series / self.ratio.conj()]
        return np.column_stack([*start_row, -self.series / self.ratio, own]).reshape(-1, 2, 2)

    @cached_property
    def entries(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The rows, columns and values of the admittance matrix. Repeats add up."""
        ends, nodes = self.ends[self.closed], np.arange(self.size)
        return (
            np.concatenate([ends.repeat(2, axis=1).ravel(), nodes]),
            np.concatenate([np.tile(ends, 2).ravel(), nodes]),
            np.concatenate([self.stamps[self.closed].ravel(), self.shunt]),
        )

    @cached_property
    def tolerance_mva(self) -> np.ndarray:
        """Each node's acceptable mismatch. Rounding sets a floor beside a very small impedance."""
        rows, _, values = self.entries
        return MISMATCH_MVA + _ROUNDING * np.bincount(rows, abs(values))

    def supplied(self, closed: np.ndarray) -> np.ndarray:
        """Whether each node has a path to a slack, for each row of closed branches."""
        case, branch = closed.nonzero()
        first = case * self.size
        part = topology.parts(len(closed) * self.size, first + self.start[branch], first + self.end[branch])
        part = part.reshape(len(closed), self.size)
        has_slack = np.zeros(part.size, dtype=bool)
        has_slack[part[:, self.slack]] = True
        return has_slack[part]

    def flows(self, voltage: np.ndarray, closed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The power entering each branch at its start and at its end, for each row of voltages."""
        at_start, at_end = self.end_voltages(voltage, closed)
        into_start, into_end = self.end_currents(at_start, at_end)
        return at_start * into_start.conj(), at_end * into_end.conj()

    def end_voltages(self, voltage: np.ndarray, closed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return voltage.take(self.start, axis=-1) * closed, voltage.take(self.end, axis=-1) * closed

    def end_currents(self, at_start: np.ndarray, at_end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        (own_start, from_end), (from_start, own_end) = self.stamps.transpose(1, 2, 0)
        return own_start * at_start + from_end * at_end, from_start * at_start + own_end * at_end

    def within(self, nodes: np.ndarray, branches: np.ndarray) -> Network:
        """These branches and their nodes, renumbered. `nodes` is sorted."""
        start, end = np.searchsorted(nodes, self.ends[branches].T)
        figures = (values[branches] for values in (self.series, self.charging, self.ratio, self.closed))
        return Network(self.slack_voltage[nodes], self.shunt[nodes], start, end, *figures)


@dataclass(frozen=True)
class Schedule:
    """The power put in at each node, and the generators that hold a voltage with reactive power of theirs."""

    injection_mva: np.ndarray
    target_pu: np.ndarray  # NaN at a node with no such generator
    min_mvar: np.ndarray
    max_mvar: np.ndarray

    def within(self, nodes: np.ndarray) -> Schedule:
        return Schedule(*(getattr(self, field.name)[nodes] for field in fields(self)))

    def with_injection(self, injection_mva: np.ndarray) -> Schedule:
        return replace(self, injection_mva=injection_mva)

    def limits_reached(self, at_limit: np.ndarray, control_mvar: np.ndarray) -> np.ndarray:
        """`at_limit`, with 1 or -1 for each generator that has now passed its highest or lowest output."""
        above = control_mvar > self.max_mvar + _LIMIT_MARGIN
        return np.where(above, 1, np.where(control_mvar < self.min_mvar - _LIMIT_MARGIN, -1, at_limit))

    def limits_left(self, at_limit: np.ndarray, magnitude: np.ndarray) -> np.ndarray:
        """`at_limit`, with 0 for each generator that could hold its voltage again."""
        return np.where(at_limit * (magnitude - self.target_pu) > _LIMIT_MARGIN, 0, at_limit)


@dataclass(frozen=True)
class Solution:
    network: Network
    schedule: Schedule
    voltage: np.ndarray  # 0 at a node with no supply
    at_limit: np.ndarray  # 1 or -1 where a generator has given up its voltage at its highest or lowest output
    control_mvar: np.ndarray  # from the generators with a target

    @cached_property
    def flows(self) -> tuple[np.ndarray, np.ndarray]:
        return self.network.flows(self.voltage, self.network.closed)

    @cached_property
    def flow_mva(self) -> np.ndarray:
        return larger_end_mva(*self.flows)

    def within(self, nodes: np.ndarray, branches: np.ndarray) -> Solution:
        figures = (values[nodes] for values in (self.voltage, self.at_limit, self.control_mvar))
        return Solution(self.network.within(nodes, branches), self.schedule.within(nodes), *figures)


def larger_end_mva(at_start: np.ndarray, at_end: np.ndarray) -> np.ndarray:
    return np.maximum(abs(at_start), abs(at_end))


def through_mw(at_start: np.ndarray, at_end: np.ndarray) -> np.ndarray:
    """The mean of the two ends' active power, from start to end."""
    return (at_start.real - at_end.real) / 2
