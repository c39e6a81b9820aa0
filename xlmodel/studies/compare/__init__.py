"""What moved between two cases, and why."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from xlmodel.models import run
from xlmodel.studies import figures
from xlmodel.studies.compare.causes import CAUSES, between
from xlmodel.studies.compare.inputs import CHANGED_INPUTS, changed_inputs
from xlmodel.studies.figures import POUNDS_A_YEAR, Family, amount
from xlmodel.studies.report import note, run_warnings, study_results
from xlmodel.studies.variants import tariffs_only
from xlmodel.studies.waterfall import Step, decimals_for, waterfall
from xlmodel.tables.case import Case
from xlmodel.tables.model import Headline, Progress, Reconciliation, no_progress
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Chart, Table
from xlmodel.tables.values import as_text

ORDER = f"The inputs change in this order, which affects the split: {', '.join(CAUSES)}."
MOST_CHARTED = 30


def compare(before: Case, after: Case, name: str | None = None, *, progress: Progress = no_progress) -> Results:
    """The inputs that changed, and each tariff's movement split among its causes.

    The waterfall is for `name`, or else for the generator or site in both cases whose charge moved most.
    """
    if before.model.name != after.model.name:
        raise InputError(f"one case is {before.model.name} and the other {after.model.name}; compare two of one model")
    earlier, later = tariffs_only(before), tariffs_only(after)
    first, last = _first_run(earlier), run(later)
    runs, notes = _step_by_step(first, later, progress)
    labels, values = figures.stacked([*runs, figures.figures(last)])
    levels = np.nan_to_num(values)  # what a case lacks pays nothing
    steps, change = np.diff(levels[:, :-1]) + 0.0, levels[:, -1] - levels[:, 0]
    movements = labels.assign(
        before=values[:, 0], after=values[:, -1], change=change, **dict(zip(CAUSES, steps.T, strict=True))
    )
    focus = movements.iloc[_largest_mover(movements) if name is None else figures.row_named(labels, as_text(name))]
    inputs = changed_inputs(earlier, later)
    title, unit = figures.described(focus), focus["unit"]
    chart = [
        Step("Before", levels[focus.name, 0], is_total=True),
        *(Step(cause.title(), focus[cause]) for cause in CAUSES),
        Step("After", levels[focus.name, -1], is_total=True),
    ]
    pages = [
        waterfall("compare_waterfall", f"{title}. {ORDER}", title, unit, chart),
        (_movements_table(labels), movements),
        (CHANGED_INPUTS, inputs),
    ]
    headlines = [
        Headline("Inputs that changed", len(inputs), decimals=0),
        Headline(f"{title}, before", chart[0].value, unit, decimals_for(unit)),
        *(Headline(f"From {step.label.lower()}", step.value, unit, decimals_for(unit)) for step in chart[1:-1]),
        Headline("After", chart[-1].value, unit, decimals_for(unit)),
    ]
    # The last step is run from the first case's inputs, so anything that no cause covers would show here.
    gaps, in_pounds = np.abs(steps.sum(axis=1) - change), (labels["unit"] == POUNDS_A_YEAR).to_numpy()
    sums = [
        Reconciliation(f"Worst gap between {what}'s movement and its causes", gaps[rows].max(), 0.0, limit, of)
        for what, rows, limit, of in (("a charge", in_pounds, 0.01, "£"), ("a tariff", ~in_pounds, 1e-6, ""))
        if rows.any()
    ]
    return study_results("compare", after, pages, headlines, sums, [*_warnings(first, last), *notes])


def _first_run(before: Case) -> Results:
    try:
        return run(before)
    except InputError as error:
        raise InputError(map(_of_the_first_case, error.problems)) from None


def _of_the_first_case(problem: Problem) -> Problem:
    """With no cell of its own, which would be taken for the second case's."""
    return Problem(f"in the first case, {problem}", warning=problem.warning)


def _warnings(first: Results, last: Results) -> list[Problem]:
    said = {warning.message for warning in last.warnings}
    return [*(_of_the_first_case(each) for each in first.warnings if each.message not in said), *run_warnings(last)]


def _step_by_step(first: Results, after: Case, progress: Progress) -> tuple[list[list[Family]], list[Problem]]:
    """The figures of the first case, then with each further cause changed."""
    before = first.case
    runs, notes, reached = [figures.figures(first)], [], before.fingerprint
    for done, cause in enumerate(CAUSES):
        progress("Changing one cause at a time", done, len(CAUSES))
        moved = CAUSES[: done + 1]
        try:
            case = _runnable(before, after, moved)
            fingerprint = case.fingerprint
            runs.append(runs[-1] if fingerprint == reached else figures.figures(run(case)))
            reached = fingerprint
        except InputError as error:
            if cause == CAUSES[-1]:
                raise
            reason = next(problem.message for problem in error.problems if not problem.warning)
            next_cause = CAUSES[done + 1]
            notes.append(note(f"the change in {cause} cannot be run alone, so it counts under {next_cause} ({reason})"))
            runs.append(runs[-1])
    return runs, notes


def _runnable(before: Case, after: Case, moved: Sequence[str]) -> Case:
    try:
        return between(before, after, moved)
    except InputError:
        return between(before, after, moved, keep_dropped=True)


def _largest_mover(movements: pd.DataFrame) -> int:
    in_both = movements["before"].notna() & movements["after"].notna()
    leading = movements.index < figures.leading_rows(movements)
    choices = (in_both & (movements["unit"] == POUNDS_A_YEAR), in_both & leading, leading)
    return int(movements["change"][next(rows for rows in choices if rows.any())].abs().idxmax())


def _movements_table(labels: pd.DataFrame) -> Table:
    first, rows = labels.iloc[0], figures.leading_rows(labels)
    title = f"Movement by cause: {first['figure']}" + f" (the first {MOST_CHARTED})" * (rows > MOST_CHARTED)
    return Table(
        "compare_movements",
        f"Each tariff and charge before and after, and its movement by cause. {ORDER}",
        (
            *figures.LABELS,
            amount("before", "Before", "In the first case. Blank, counted as zero, if that lacks it."),
            amount("after", "After", "In the second case. Blank, counted as zero, if that lacks it."),
            amount("change", "Change", "After less before: the sum of the five causes."),
            *(amount(cause, cause.title(), f"The movement from the change in {cause}.") for cause in CAUSES),
        ),
        charts=(Chart("stacked", title, "name", CAUSES, first["kind"], first["unit"], min(rows, MOST_CHARTED)),),
    )
