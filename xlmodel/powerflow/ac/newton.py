"""One power flow of any size, by sparse Newton-Raphson in polar form."""

from __future__ import annotations

import numpy as np
from scipy.sparse.linalg import SuperLU

from xlmodel.powerflow.ac.matrices import factorised
from xlmodel.powerflow.ac.network import Network, NotConverged, Schedule, Solution

MOST_ITERATIONS = 40
MOST_LIMIT_CHANGES = 50
_LARGEST_STEP = 0.5  # radians, or share of a voltage; a longer step can land on a collapsed solution
_GOOD_PROGRESS = 0.05  # a Jacobian is kept while each step leaves no more than this share of the mismatch


def solve(network: Network, schedule: Schedule, near: Solution | None = None) -> Solution:
    """Solve every island at once, within generators' reactive limits. Parts with no slack are dropped."""
    supplied = network.supplied(network.closed[None])[0]
    free = supplied & ~network.slack
    controlled = free & ~np.isnan(schedule.target_pu)
    if near is not None and near.voltage[supplied].all():
        voltage, at_limit = near.voltage * supplied, near.at_limit * controlled
    else:
        voltage, at_limit = _first_guess(network, schedule, free), np.zeros(network.size, dtype=int)

    for _ in range(MOST_LIMIT_CHANGES):
        holding = controlled & (at_limit == 0)
        limit_mvar = np.select([at_limit > 0, at_limit < 0], [schedule.max_mvar, schedule.min_mvar])
        voltage = np.where(holding, schedule.target_pu * np.exp(1j * np.angle(voltage)), voltage)
        voltage, surplus = _iterate(network, schedule.injection_mva + 1j * limit_mvar, voltage, free, holding)
        control_mvar = np.where(holding, surplus.imag, limit_mvar)
        before, at_limit = at_limit, schedule.limits_reached(at_limit, control_mvar) * controlled
        if (at_limit == before).all():
            at_limit = schedule.limits_left(at_limit, abs(voltage))
        if (at_limit == before).all():
            return Solution(network, schedule, voltage, at_limit, control_mvar)
    raise NotConverged(int((at_limit != before).argmax()))


def _first_guess(network: Network, schedule: Schedule, free: np.ndarray) -> np.ndarray:
    """1 pu at the angles of a lossless flow, which carry any phase shifts down the network."""
    ends, weight = network.ends[network.closed], abs(network.series[network.closed])
    shifted = np.outer(weight * np.angle(network.ratio[network.closed]), [1, -1])
    power = (schedule.injection_mva - network.shunt).real + np.bincount(ends.ravel(), shifted.ravel(), network.size)
    rows, columns, _ = network.entries
    values = np.concatenate([np.outer(weight, [1, -1, -1, 1]).ravel() * free[rows[: ends.size * 2]], ~free])
    lossless = factorised(rows, columns, values, network.size)
    angle = lossless.solve(np.where(free, power, np.angle(network.slack_voltage)))
    return np.where(free, np.exp(1j * angle), network.slack_voltage)


def _iterate(
    network: Network, injection: np.ndarray, voltage: np.ndarray, free: np.ndarray, holding: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The voltages, and the power that each node needs beyond its injection."""
    rows, columns, admittance = network.entries
    unknown = np.column_stack([free, free & ~holding])  # angle and MW, then magnitude and MVAr
    tolerance = network.tolerance_mva[:, None]
    last_worst = 0.0
    for iteration in range(MOST_ITERATIONS):
        terms = voltage[rows] * (admittance * voltage[columns]).conj()
        power = np.bincount(rows, terms.real) + 1j * np.bincount(rows, terms.imag)
        mismatch = (power - injection).view(float).reshape(-1, 2) * unknown
        if (abs(mismatch) <= tolerance).all():
            return voltage, power - injection
        step, worst = np.zeros(unknown.shape), abs(mismatch).max()
        if not worst <= _GOOD_PROGRESS * last_worst:
            try:
                jacobian = _jacobian(network, terms, power, unknown)
            except RuntimeError:
                break
        step[unknown], last_worst = jacobian.solve(-mismatch[unknown]), worst
        if not np.isfinite(step).all() or iteration == MOST_ITERATIONS - 1:
            break
        turn, stretch = step.T * (_LARGEST_STEP / max(abs(step).max(), _LARGEST_STEP))
        voltage = voltage * (1 + stretch) * np.exp(1j * turn)
    raise NotConverged(int(np.nan_to_num(abs(step if step.any() else mismatch)).max(axis=1).argmax()))


def _jacobian(network: Network, terms: np.ndarray, power: np.ndarray, unknown: np.ndarray) -> SuperLU:
    """How each node's MW and MVAr move with each angle, and with each proportional change of magnitude."""
    rows, columns, _ = network.entries
    own = np.concatenate([np.zeros(len(rows) - network.size), power])  # the last entries are the diagonal
    by_angle, by_magnitude = 1j * (own - terms), own + terms
    values = np.column_stack([by_angle.real, by_magnitude.real, by_angle.imag, by_magnitude.imag])
    place = np.where(unknown, unknown.cumsum().reshape(-1, 2) - 1, -1)
    down, across = place[rows].repeat(2, axis=1), np.tile(place[columns], 2)
    kept = (down >= 0) & (across >= 0)
    return factorised(down[kept], across[kept], values[kept], int(unknown.sum()))
