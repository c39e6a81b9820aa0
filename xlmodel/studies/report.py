"""A study's tables as results, which every writer takes as it takes a run's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import Headline, Outcome, Reconciliation
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Table

MOST_FAILURES_LISTED = 20


def study_results(
    study: str,
    case: Case,
    pages: Sequence[tuple[Table, pd.DataFrame]],
    headlines: Sequence[Headline] = (),
    reconciliations: Sequence[Reconciliation] = (),
    warnings: Iterable[Problem] = (),
) -> Results:
    outcome = Outcome({table.name: frame for table, frame in pages}, headlines, reconciliations, [*warnings])
    return Results(case, outcome, [replace(table, group="Studies") for table, _ in pages], f"{study}_run")


def note(message: str) -> Problem:
    return Problem(message, warning=True)


def failure_notes(failures: Sequence[tuple[str, str]], listed_in: Table) -> list[Problem]:
    """A warning for each of the first few runs that failed, from its name and its reason."""
    notes = [note(f'"{name}" failed: {reason}') for name, reason in failures[:MOST_FAILURES_LISTED]]
    if more := len(failures) - len(notes):
        notes.append(note(f"{more:,} more failed; {listed_in.title} gives the reasons"))
    return notes
