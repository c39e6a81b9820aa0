"""Tap changers, stepping together until each is within its band or out of taps."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from xlmodel.powerflow.ac import newton
from xlmodel.powerflow.ac.network import Network, Schedule, Solution

_RATIO_MARGIN = 1e-9


class Hunting(ArithmeticError):
    """Tap changers that undo each other's steps for ever. `changer` is one of them."""

    def __init__(self, changer: int) -> None:
        super().__init__(changer)
        self.changer = changer


@dataclass(frozen=True)
class TapChangers:
    branch: np.ndarray
    node: np.ndarray  # the branch's start, or any node on the side of its end
    target_pu: np.ndarray
    deadband_pu: np.ndarray
    step: np.ndarray
    min_ratio: np.ndarray
    max_ratio: np.ndarray

    def error(self, solution: Solution) -> np.ndarray:
        """1 where the controlled voltage is above its band, -1 below it, and 0 within it or dead."""
        magnitude = abs(solution.voltage[self.node])
        excess = magnitude - self.target_pu
        return np.sign(excess).astype(int) * ((abs(excess) > self.deadband_pu) & (magnitude > 0))


def settle(network: Network, schedule: Schedule, changers: TapChangers) -> tuple[Solution, np.ndarray]:
    """The solution with its taps settled, and how many steps each has moved."""
    first_ratio = network.ratio[changers.branch]
    # A higher ratio lowers the voltage at the end and raises it at the start.
    direction = np.where(changers.node == network.start[changers.branch], -1, 1)
    direction = direction * network.closed[changers.branch]
    steps = np.zeros(len(first_ratio), dtype=int)
    tried = {steps.tobytes()}
    solution = newton.solve(network, schedule)
    while True:
        move = direction * changers.error(solution)
        wanted = abs(first_ratio) + (steps + move) * changers.step
        move *= (wanted > changers.min_ratio - _RATIO_MARGIN) & (wanted < changers.max_ratio + _RATIO_MARGIN)
        if not move.any():
            return solution, steps
        steps = steps + move
        if steps.tobytes() in tried:
            raise Hunting(int(move.nonzero()[0][0]))
        tried.add(steps.tobytes())
        ratio = network.ratio.copy()
        ratio[changers.branch] = first_ratio * (1 + steps * changers.step / abs(first_ratio))
        solution = newton.solve(replace(network, ratio=ratio), schedule, near=solution)
