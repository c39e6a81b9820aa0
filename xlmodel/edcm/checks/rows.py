"""Turning a test of every row into problems."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Values
from xlmodel.tables.problems import Problem


def faults(failing: Values, table: str, column: str, message: str) -> Iterator[Problem]:
    """A problem for each failing row."""
    return (Problem(message, table, int(row), column) for row in np.flatnonzero(failing))


def first_of(failing: Values, table: str, column: str, message: str, warning: bool = True) -> Iterator[Problem]:
    """One problem, at the first failing row, for what is likely to have a single cause."""
    rows = np.flatnonzero(failing)
    if rows.size:
        others = f" (here and in {rows.size - 1:,} more of this table's rows)" if rows.size > 1 else ""
        finding, semicolon, cure = message.partition(";")
        yield Problem(f"{finding}{others}{semicolon}{cure}", table, int(rows[0]), column, warning)
