"""Many power flows near one solution, solved together by the chord method.

This is Newton's method on each node's current mismatch, except that every case and every iteration
share the Jacobian of the base solution. Switched branches alter that Jacobian at their own ends only,
which the Woodbury identity allows for. A case is one row of each array, and is judged by its true
mismatch, so an ill-fitting Jacobian costs iterations but never accuracy.

The unknowns are the real and imaginary parts of each node's voltage, side by side as numpy stores
them, followed by the reactive power at each node that holds its voltage.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlmodel.powerflow.ac.matrices import DenseInverse, SparseInverse, product
from xlmodel.powerflow.ac.network import Solution

MOST_ITERATIONS = 40
MOST_DENSE_NODES = 200  # up to here a dense product beats a sparse one
BATCH_VOLTAGES = 50_000  # small enough for a batch to stay in the processor's cache
_VOLTAGE_TOLERANCE_PU = 1e-13


@dataclass(frozen=True)
class Cases:
    """What sets each case apart from the base."""

    injection_mva: np.ndarray  # (case, node)
    free: np.ndarray  # (case, node): supplied, and not a slack
    ends: np.ndarray  # (case, end): the two nodes of each switched branch
    admittance: np.ndarray  # (case, end, end): what the switching adds
    correction: np.ndarray  # (case, 2 * end, unknown): turns the base Jacobian's step into the case's

    def take(self, rows: np.ndarray) -> Cases:
        return Cases(*(values[rows] for values in vars(self).values()))


class Chord:
    def __init__(self, base: Solution) -> None:
        network = base.network
        self.base = base
        self.batch_size = max(1, BATCH_VOLTAGES // network.size)
        self.free = (base.voltage != 0) & ~network.slack
        self.holding = (self.free & ~np.isnan(base.schedule.target_pu) & (base.at_limit == 0)).nonzero()[0]
        self.injection_mva = base.schedule.injection_mva + 1j * base.control_mvar
        self.voltage = np.where(base.voltage == 0, 1, base.voltage)  # a dead node must not divide by zero
        self._unknowns = 2 * network.size + len(self.holding)
        voltage_tolerance = np.full(len(self.holding), _VOLTAGE_TOLERANCE_PU)
        self._tolerance = np.concatenate([network.tolerance_mva.repeat(2), voltage_tolerance])
        dense = network.size <= MOST_DENSE_NODES
        self._currents = product(*network.entries, network.size, dense)
        self._inverse = (DenseInverse if dense else SparseInverse)(*self._jacobian(), self._unknowns)

    def cases(self, injection_mva: np.ndarray, free: np.ndarray, ends: np.ndarray, admittance: np.ndarray) -> Cases:
        """Cases that add `admittance` between their `ends`. It must leave no node floating."""
        moving = self.free[ends]
        change = _as_real(admittance * moving[:, :, None] * moving[:, None, :])
        touched = _real_places(ends)
        responses = self._inverse.columns(touched)
        among_ends = np.take_along_axis(responses, touched[:, None, :], axis=2).transpose(0, 2, 1)
        gain = np.linalg.solve(np.eye(touched.shape[1]) + change @ among_ends, change)
        return Cases(injection_mva, free, ends, admittance, gain.transpose(0, 2, 1) @ responses)

    def unswitched(self, injection_mva: np.ndarray) -> Cases:
        count = len(injection_mva)
        free = np.broadcast_to(self.free, injection_mva.shape)
        no_ends, no_admittance = np.empty((count, 0), dtype=int), np.empty((count, 0, 0), dtype=complex)
        return Cases(injection_mva, free, no_ends, no_admittance, np.empty((count, 0, self._unknowns)))

    def solve(self, cases: Cases, looseness: float = 1) -> np.ndarray:
        """Each case's voltages, or a row of NaN if it does not settle. Only `free` nodes' have moved."""
        answers = np.full(cases.injection_mva.shape, np.nan, dtype=complex)
        waiting, tolerance = np.arange(len(answers)), looseness * self._tolerance
        voltage = np.tile(self.voltage, (len(answers), 1))
        with np.errstate(all="ignore"):  # a case may diverge
            for _ in range(MOST_ITERATIONS):
                mismatch = self._mismatch(cases, voltage)
                settled = (abs(mismatch) <= tolerance).all(axis=1)
                # Setting cases aside copies the rest, so wait until it is worth while.
                if 3 * np.count_nonzero(settled) >= len(waiting):
                    answers[waiting[settled]] = voltage[settled]
                    rest = (~settled).nonzero()[0]
                    if not len(rest):
                        return answers
                    waiting, cases = waiting[rest], cases.take(rest)
                    voltage, mismatch, settled = voltage[rest], mismatch[rest], settled[rest]
                voltage -= self._step(cases, mismatch)
        answers[waiting[settled]] = voltage[settled]
        return answers

    def first_order_change(self, cases: Cases) -> np.ndarray:
        """The change in voltages by the Jacobian alone."""
        return -self._step(cases, self._mismatch(cases, np.tile(self.voltage, (len(cases.free), 1))))

    def currents(self, cases: Cases, voltage: np.ndarray) -> np.ndarray:
        """The current that each node sends into the network."""
        current = self._currents(voltage)
        if cases.ends.size:
            places = cases.ends + np.arange(0, voltage.size, voltage.shape[1])[:, None]
            switched = cases.admittance @ voltage.take(places)[:, :, None]
            np.add.at(current.reshape(-1), places.ravel(), switched.ravel())
        return current

    def _mismatch(self, cases: Cases, voltage: np.ndarray) -> np.ndarray:
        excess = self.currents(cases, voltage)
        excess -= (cases.injection_mva / voltage).conj()
        excess *= cases.free
        if not len(self.holding):
            return excess.view(float)
        # A generator makes up any reactive shortfall, which leaves the current in phase with the voltage.
        held = voltage[:, self.holding]
        excess[:, self.holding] = (excess[:, self.holding] / held).real * held
        off_target = (abs(held) - self.base.schedule.target_pu[self.holding]) * cases.free[:, self.holding]
        return np.hstack([excess.view(float), off_target])

    def _step(self, cases: Cases, mismatch: np.ndarray) -> np.ndarray:
        step = self._inverse.times(mismatch)
        voltages = step[:, : 2 * len(self.free)].view(complex)
        if cases.ends.size:
            at_ends = voltages[np.arange(len(step))[:, None], cases.ends].view(float)
            step -= (at_ends[:, None, :] @ cases.correction)[:, 0]
        return voltages

    def _jacobian(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Rows, columns and values. A node that is not free has rows of the identity, so it never moves."""
        rows, columns, admittance = self.base.network.entries
        size = len(self.free)
        blocks = _as_real((admittance * self.free[rows] * self.free[columns])[:, None, None])
        # The current of a constant power moves with the conjugate of the change in voltage.
        pull = _as_real((self.injection_mva / self.voltage**2).conj()[:, None, None]) * [1, -1]
        blocks[-size:] += np.where(self.free[:, None, None], pull, np.eye(2))
        down = _real_places(rows[:, None]).repeat(2, axis=1).ravel()
        across = np.tile(_real_places(columns[:, None]), 2).ravel()

        held, nodal = self.voltage[self.holding], _real_places(self.holding[:, None]).ravel()
        reactive = np.arange(2 * size, self._unknowns).repeat(2)
        values = [blocks.ravel(), (1j / held.conj()).view(float), (held / abs(held)).view(float)]
        return (
            np.concatenate([down, nodal, reactive]),
            np.concatenate([across, reactive, nodal]),
            np.hstack(values),
        )


def _real_places(nodes: np.ndarray) -> np.ndarray:
    """Where the real and imaginary parts of each row's nodes stand among the unknowns."""
    return (2 * nodes[:, :, None] + [0, 1]).reshape(len(nodes), 2 * nodes.shape[1])


def _as_real(matrices: np.ndarray) -> np.ndarray:
    """Complex matrices as real ones of twice the size, acting on real and imaginary parts side by side."""
    count, size, _ = matrices.shape
    real = np.empty((count, 2 * size, 2 * size))
    real[:, ::2, ::2] = real[:, 1::2, 1::2] = matrices.real
    real[:, 1::2, ::2], real[:, ::2, 1::2] = matrices.imag, -matrices.imag
    return real
