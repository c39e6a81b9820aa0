"""A charge as a tree of parts that add up."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

MOST_CAUSES = 8  # listed under any one part
NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Part:
    """`amount` is in the unit of its tree. `figure` is the part's own tariff or length, in `unit`."""

    label: str
    amount: float
    formula: str = ""
    paragraph: str = ""
    figure: float = math.nan
    unit: str = ""
    parts: Sequence[Part] = ()
    is_cause: bool = False  # a circuit or branch

    def times(self, factor: float) -> Part:
        parts = [part.times(factor) for part in self.parts] if factor else []
        return replace(self, amount=self.amount * factor + 0.0, parts=parts)

    def walk(self, level: int = 0) -> Iterator[tuple[int, Part]]:
        yield level, self
        for part in self.parts:
            yield from part.walk(level + 1)

    def pruned(self, noun: str) -> Part:
        """With only the largest causes under each part, and one row for the rest."""
        parts = [part.pruned(noun) for part in self.parts]
        causes = sum(part.is_cause for part in parts)  # they come first
        if len(rest := parts[MOST_CAUSES:causes]) > 1:
            amount, figure = sum(part.amount for part in rest), sum(part.figure for part in rest)
            others = Part(f"{len(rest):,} other {noun}", amount, "Their sum", "", figure, rest[0].unit)
            parts[MOST_CAUSES:causes] = [others]
        return replace(self, parts=parts)

    @property
    def largest_gap(self) -> float:
        """The most by which any part differs from the sum of its own."""
        wholes = [part for _, part in self.walk() if part.parts]
        gaps = [whole.amount - math.fsum(part.amount for part in whole.parts) for whole in wholes]
        return float(np.abs(gaps).max(initial=0))


@dataclass(frozen=True)
class Tree:
    root: Part
    unit: str


def largest_first(figures: np.ndarray) -> list[int]:
    """The positions of the figures that are more than rounding error."""
    order = np.argsort(-np.abs(figures), kind="stable")
    return order[np.abs(figures[order]) > NEGLIGIBLE].tolist()
