"""A study's tables as results, which every writer takes as it takes a run's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import Headline, Outcome, Reconciliation
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Table

MOST_FAILURES_LISTED = 20
MOST_WARNINGS_OF_A_RUN = 4


def study_results(
    study: str,
    case: Case,
    pages: Sequence[tuple[Table, pd.DataFrame]],
    headlines: Sequence[Headline] = (),
    reconciliations: Sequence[Reconciliation] = (),
    warnings: Iterable[Problem] = (),
) -> Results:
    outcome = Outcome({table.name: frame for table, frame in pages}, headlines, reconciliations, [*warnings])
    return Results(case, outcome, [table for table, _ in pages], f"{study}_run")


def note(message: str) -> Problem:
    return Problem(message, warning=True)


def run_warnings(results: Results) -> list[Problem]:
    """Those of the calculation. A study repeats its case's own without being told."""
    return [warning for warning in results.warnings if warning not in results.case.warnings]


def new_warnings(results: Results, known: Iterable[Problem]) -> str:
    """In words alone: a variant's tables were made for its run, so their cells are not the user's."""
    said = {warning.message for warning in known}
    messages = dict.fromkeys(warning.message for warning in results.warnings if warning.message not in said)
    return summary(list(messages), MOST_WARNINGS_OF_A_RUN)


def summary(messages: Sequence[str], shown: int = 1) -> str:
    more = f" (and {len(messages) - shown:,} more)" if messages[shown:] else ""
    return ". Also, ".join(messages[:shown]) + more


def warning_notes(warnings: Sequence[tuple[str, str]], listed_in: Table) -> list[Problem]:
    """One warning for all the runs that had any, from each run's name and what it said."""
    if not (warned := [(name, text) for name, text in warnings if text]):
        return []
    (name, text), more = warned[0], len(warned) - 1
    return [note(f'"{name}": {text}' + f"; {listed_in.title} gives the warnings of {more:,} more" * bool(more))]


def failure_notes(failures: Sequence[tuple[str, str]], listed_in: Table) -> list[Problem]:
    """A warning for each of the first few runs that failed, from its name and its reason."""
    notes = [note(f'"{name}" failed: {reason}') for name, reason in failures[:MOST_FAILURES_LISTED]]
    if more := len(failures) - len(notes):
        notes.append(note(f"{more:,} more failed; {listed_in.title} gives the reasons"))
    return notes
