"""Many scenarios at once."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xlmodel.models import run
from xlmodel.studies import figures
from xlmodel.studies.inputs import SCENARIOS
from xlmodel.studies.report import failure_notes, new_warnings, study_results, warning_notes
from xlmodel.studies.sweep import pages
from xlmodel.studies.sweep.draws import drawn
from xlmodel.studies.sweep.pages import Calculated
from xlmodel.studies.sweep.projects import Projects
from xlmodel.studies.sweep.scenarios import Items, Scenario, applied, from_grid, from_table
from xlmodel.studies.variants import one_or_many, reconciled_run, tariffs_only
from xlmodel.studies.waterfall import decimals_for
from xlmodel.studies.workers import Failure, for_each
from xlmodel.tables.case import Case
from xlmodel.tables.model import Headline, Progress, no_progress
from xlmodel.tables.problems import InputError
from xlmodel.tables.results import Results
from xlmodel.tables.values import as_text

MOST_RUNS = 100_000


def sweep(
    case: Case,
    vary: Mapping[str, Sequence[Any]] | None = None,
    *,
    draws: int | None = None,
    seed: int | None = None,
    name: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> Results:
    """Every scenario's tariffs, and their P10, P50 and P90. A run that fails is reported and left out.

    The scenarios are each combination of the values in `vary`, or else the case's Sweep scenarios.
    Each is run for `draws` Monte Carlo draws; without `vary`, the case's own number is the default.
    The fan chart is for `name` if one is given.
    """
    given = {"sweep_draws": draws, "sweep_seed": seed}
    if given := {setting: value for setting, value in given.items() if value is not None}:
        case = case.replace(given)
    items = Items(case)
    scenarios = _scenarios(case, items, vary, case.settings["sweep_draws"] if draws is not None or not vary else 0)
    job = _Job(tariffs_only(case), items.projects)
    if name is not None:  # a slip should not come to light only after all the runs
        figures.row_named(figures.stacked([figures.figures(run(job.case))])[0], name := as_text(name))

    answers = for_each(job, scenarios, "Running the scenarios", progress, workers, scheduler)
    both = list(zip(scenarios, answers, strict=True))
    failures = [(each.title, answer.reason) for each, answer in both if isinstance(answer, Failure)]
    finished = [(each, answer.figures) for each, answer in both if isinstance(answer, Calculated)]
    warned = [(each.title, answer.warning) for each, answer in both if isinstance(answer, Calculated)]
    if not finished:
        raise InputError(f'every run failed, "{failures[0][0]}" because {failures[0][1]}')

    spread, outcomes = pages.percentiles(finished), pages.outcomes(scenarios, answers, items)
    fan_table, fan = pages.fan(spread, name)
    widest, unit = fan.loc[(fan["p90"] - fan["p10"]).idxmax()], fan_table["p50"].unit
    where = f"{fan_table['name'].label.lower()} {widest['name']}"
    headlines = [
        Headline("Runs calculated", len(finished), decimals=0),
        Headline("Runs that failed", len(failures), decimals=0),
        *(Headline(f"Widest spread, {where}: {p.upper()}", widest[p], unit, decimals_for(unit)) for p in pages.LEVELS),
    ]
    tables = [(fan_table, fan), (pages.PERCENTILES, spread), outcomes, *pages.every_run(finished)]
    notes = [*warning_notes(warned, outcomes[0]), *failure_notes(failures, outcomes[0])]
    return study_results("sweep", case, tables, headlines, warnings=notes)


def _scenarios(case: Case, items: Items, vary: Mapping[str, Sequence[Any]] | None, draws: int | None) -> list[Scenario]:
    if not (vary or draws or SCENARIOS.name in case):
        raise InputError(
            "there is nothing to sweep; fill in the Sweep scenarios sheet, or Sweep uncertainties and the "
            "setting Sweep draws, or give values to vary"
        )
    grid = {name: one_or_many(values) for name, values in (vary or {}).items()}
    _refuse_too_many(math.prod(map(len, grid.values())))
    scenarios = from_grid(items, grid) if grid else from_table(case, items)
    _refuse_too_many(len(scenarios) * (draws or 1))
    return drawn(case, items, scenarios, draws, case.settings["sweep_seed"]) if draws else scenarios


def _refuse_too_many(runs: int) -> None:
    if runs > MOST_RUNS:
        raise InputError(f"that is {runs:,} runs, and the limit is {MOST_RUNS:,}; ask for fewer values or draws")


@dataclass(frozen=True)
class _Job:
    case: Case
    projects: Projects

    def __call__(self, scenario: Scenario) -> Calculated:
        results = reconciled_run(applied(self.case, self.projects, scenario.changes))
        return Calculated(figures.figures(results), new_warnings(results, self.case.warnings))
