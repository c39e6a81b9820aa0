"""A sweep's tables."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from xlmodel.studies import figures
from xlmodel.studies.figures import Family, amount
from xlmodel.studies.sweep.scenarios import Items, Scenario
from xlmodel.studies.waterfall import decimals_for
from xlmodel.studies.workers import Failure
from xlmodel.tables.schema import Chart, Column, Kind, Table

Page = tuple[Table, pd.DataFrame]
Finished = Sequence[tuple[Scenario, Sequence[Family]]]

ALL_SCENARIOS = "All scenarios"
MOST_CHARTED = 40
LEVELS = {"p10": 10, "p50": 50, "p90": 90}
SCENARIO = Column("scenario", Kind.NAME, "Scenario", "The scenario.")
DRAW = Column("draw", Kind.INTEGER, "Draw", "The Monte Carlo draw.")
_LEVEL_COLUMNS = tuple(
    amount(name, name.upper(), f"{level}% of the runs give less, interpolating between them.")
    for name, level in LEVELS.items()
)
PERCENTILES = Table(
    "sweep_percentiles",
    "The spread of each tariff and charge, over the draws of a scenario or else over all the scenarios.",
    (
        SCENARIO,
        *figures.LABELS,
        *_LEVEL_COLUMNS,
        amount("mean", "Mean", "The mean over the runs."),
        Column("runs", Kind.INTEGER, "Runs", "Those that have the figure: a project left out has none."),
    ),
)


class Calculated(NamedTuple):
    figures: list[Family]
    warning: str  # or nothing


def percentiles(finished: Finished) -> pd.DataFrame:
    labels, values = figures.stacked([families for _, families in finished])
    groups = np.array([ALL_SCENARIOS if run.draw is None else run.name for run, _ in finished], dtype=object)
    frames = []
    for group in dict.fromkeys(groups):
        own = values[:, groups == group]
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # of figures that none has
            levels = dict(zip(LEVELS, np.nanpercentile(own, list(LEVELS.values()), axis=1), strict=True))
            frame = labels.assign(scenario=group, **levels, mean=np.nanmean(own, axis=1))
        frames.append(frame.assign(runs=np.isfinite(own).sum(axis=1)).query("runs > 0"))
    return pd.concat(frames, ignore_index=True)


def fan(spread: pd.DataFrame, name: str | None) -> Page:
    """One thing's figure across the scenarios or, with no name, the last scenario's across zones or sites."""
    if name is None:
        last = spread[spread["scenario"] == spread["scenario"].iloc[-1]].reset_index(drop=True)
        rows, first = last[: figures.leading_rows(last)], last.iloc[0]
        title, across, labels = f"{first['scenario']}: {first['figure']}", first["kind"], rows["name"]
        if len(rows) > MOST_CHARTED:
            rows = rows.loc[(rows["p90"] - rows["p10"]).nlargest(MOST_CHARTED).index]
            title, labels = f"{title}, the {MOST_CHARTED} least certain", rows["name"]
    else:
        first, identity = spread.iloc[figures.row_named(spread, name)], ["kind", "name", "figure"]
        rows = spread[(spread[identity] == first[identity]).all(axis=1)]
        title, across, labels = figures.described(first), "Scenario", rows["scenario"]
    unit = first["unit"]
    columns = (
        Column("name", Kind.NAME, across, "What the row is for."),
        *(replace(column, unit=unit, decimals=decimals_for(unit)) for column in _LEVEL_COLUMNS),
    )
    chart = Chart("fan", title, "name", tuple(LEVELS), across, unit)
    table = Table("sweep_fan", f"{title}, from P10 to P90.", columns, charts=(chart,))
    return table, rows[list(LEVELS)].assign(name=labels)


def outcomes(scenarios: Sequence[Scenario], answers: Sequence[Calculated | Failure], items: Items) -> Page:
    changed = {name: items.columns[name] for scenario in scenarios for name in scenario.changes}
    in_force = [items.in_force(scenario.changes) for scenario in scenarios]
    columns = (
        SCENARIO,
        DRAW,
        Column("outcome", Kind.TEXT, "Outcome", "Calculated, with any warning, or why it failed."),
        *(replace(column, meaning="Blank is as in the case.", default=None) for column in changed.values()),
    )
    frame = _identities(scenarios).assign(
        outcome=[_outcome(answer) for answer in answers],
        **{name: [changes.get(name) for changes in in_force] for name in changed},
    )
    return Table("sweep_outcomes", "Each run, with what it changed and whether it was calculated.", columns), frame


def _outcome(answer: Calculated | Failure) -> str:
    if isinstance(answer, Failure):
        return f"Failed: {answer.reason}"
    return f"Calculated, but {answer.warning}" if answer.warning else "Calculated"


def every_run(finished: Finished) -> Iterator[Page]:
    for name, like in {family.name: family for _, families in finished for family in families}.items():
        found = [(run, family) for run, families in finished for family in families if family.name == name]
        identities = _identities([run for run, _ in found])
        frame = identities.loc[identities.index.repeat([len(family.names) for _, family in found])].assign(
            name=[each for _, family in found for each in family.names],
            **dict(zip((m.name for m in like.measures), np.vstack([f.values for _, f in found]).T, strict=True)),
        )
        columns = (SCENARIO, DRAW, Column("name", Kind.NAME, like.kind, "Which one."), *like.measures)
        yield Table(f"sweep_{name}", f"Each {like.kind.lower()}'s figures in every run.", columns), frame


def _identities(scenarios: Sequence[Scenario]) -> pd.DataFrame:
    frame = pd.DataFrame({"scenario": [scenario.name for scenario in scenarios]})
    return frame if scenarios[0].draw is None else frame.assign(draw=[scenario.draw for scenario in scenarios])
