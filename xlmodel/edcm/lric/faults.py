"""Helpers for declaring the LRIC model's checks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from xlmodel.tables.model import Check
from xlmodel.tables.problems import Problem

if TYPE_CHECKING:
    from xlmodel.tables.case import Case


def network_check(*needs: str) -> Callable[[Callable[[Case], Iterable[Problem]]], Check]:
    """A check that applies only to a case with a network."""
    return lambda find_problems: Check(lambda case: find_problems(case) if "nodes" in case else (), needs)


def faults(at: ArrayLike, table: str, column: str, message: str, warning: bool = False) -> Iterator[Problem]:
    """The same problem in each row where `at` is true."""
    return (Problem(message, table, row, column, warning) for row in np.flatnonzero(at).tolist())


def blanks(case: Case, at: ArrayLike, table: str, column: str, cure: str) -> Iterator[Problem]:
    """The cells among `at` that are blank, leaving out those already reported as unreadable."""
    header = case.model.tables[table][column].header
    values = case[table][column]
    blank = np.asarray(at) & (values.isna() | (values == "")).to_numpy()
    if not blank.any():
        return
    if column not in case.entered.tables[table]:
        yield Problem(f'there is no "{header}" column; add it and {cure}', table, None, column)
        return
    unreadable = [p.row for p in case.reading_problems() if (p.table, p.column) == (table, column)]
    found = faults(blank, table, column, f"{header} is blank; {cure}")
    yield from (problem for problem in found if problem.row not in unreadable)
