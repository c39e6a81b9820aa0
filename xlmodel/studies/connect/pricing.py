"""What each model must know to price a new connection."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from xlmodel.studies.figures import POUNDS_A_YEAR
from xlmodel.tables.case import Case
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Column, Kind

NAME = "New connection"
KW_PER_MW = 1000
HOURS_A_DAY = 24

# A row of New connection, with None for a blank.
Proposal = Mapping[str, Any]


def pounds(name: str, label: str, meaning: str) -> Column:
    return Column(f"{name}_gbp", Kind.NUMBER, label, meaning, POUNDS_A_YEAR, decimals=0)


def mean(values: Any, weights: Any) -> float | None:
    """None if nothing has any weight."""
    values, weights = np.asarray(values, float), np.nan_to_num(np.asarray(weights, float))
    known = (weights > 0) & np.isfinite(values)
    return float(np.average(values[known], weights=weights[known])) if known.any() else None


class Pricing(ABC):
    """Made from the run without the connection. It keeps only what pickles, to go to the workers."""

    columns: tuple[Column, ...]  # of the ranking, beyond those that every model has

    def __init__(self, base: Results) -> None:
        self.case = base.case

    @abstractmethod
    def places(self) -> tuple[str, str]:
        """The table and column that name where a connection may be."""

    @abstractmethod
    def candidates(self, proposal: Proposal) -> list[str]:
        """Where to try when no node is named."""

    @abstractmethod
    def completed(self, proposal: Proposal) -> Proposal:
        """With its blanks filled in. Raises InputError, naming the column, if one cannot be."""

    @abstractmethod
    def connected(self, proposal: Proposal) -> Case:
        """The case with the connection added."""

    @abstractmethod
    def price(self, proposal: Proposal, results: Results) -> dict[str, Any]:
        """`annual_charge_gbp`, and any of `columns`."""

    @abstractmethod
    def caveats(self, proposal: Proposal) -> Iterator[str]:
        """What its price leaves out."""
