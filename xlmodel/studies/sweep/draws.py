"""Monte Carlo draws. Draw 7 is the same future in every scenario, and however many are made."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from xlmodel.studies.inputs import UNCERTAINTIES
from xlmodel.studies.sweep.scenarios import DEMAND_SCALE, Items, Scenario, project_item
from xlmodel.tables.case import Case
from xlmodel.tables.numbers import BadValue
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.schema import NUMBER_KINDS, Column, Kind

_SIGMAS_TO_P90 = NormalDist().inv_cdf(0.9)


class _Drawn(NamedTuple):
    item: Column
    values: list[float]
    relative: bool


def drawn(case: Case, items: Items, scenarios: Sequence[Scenario], draws: int, seed: int) -> list[Scenario]:
    """Each scenario once for each draw. A project that a scenario puts in or out stays so."""
    uncertain = _uncertain(case, items, scenarios, draws, seed)
    chances = {project_item(name): chance for name, chance in items.projects.probability.items() if chance < 1}
    built = {name: (_stream(seed, name).random(draws) < chance).tolist() for name, chance in chances.items()}
    if not uncertain and not built:
        raise InputError(
            "nothing is uncertain, so every draw would be the same; "
            "fill in Sweep uncertainties, or give Planned projects their probabilities"
        )
    found = []
    for scenario in scenarios:
        own = _values_in(case, scenario)
        for draw in range(draws):
            changes = {name: outcomes[draw] for name, outcomes in built.items()} | dict(scenario.changes)
            for item, values, relative in uncertain:
                value = values[draw] * (own[item.name] if relative else 1)
                changes[item.name] = round(value) if item.kind is Kind.INTEGER else value
            found.append(Scenario(scenario.name, changes, draw + 1))
    return found


def _values_in(case: Case, scenario: Scenario) -> dict[str, Any]:
    return {DEMAND_SCALE.name: 1.0, **case.settings, **scenario.changes}


def _stream(seed: int, name: str) -> np.random.Generator:
    """One for each item, so that adding or moving a row leaves the others' draws as they were."""
    return np.random.default_rng([seed, *name.encode()])


def _uncertain(case: Case, items: Items, scenarios: Sequence[Scenario], draws: int, seed: int) -> list[_Drawn]:
    found: dict[str, _Drawn] = {}
    problems = []
    for number, row in enumerate(case[UNCERTAINTIES.name].to_dict("records")):
        column = "item"
        try:
            item = items.named(row["item"])
            if item.kind not in NUMBER_KINDS:
                raise BadValue(f"{item.label} is not a number, so it cannot be drawn; vary it in scenarios")
            if item.name in found:
                raise BadValue(f"{item.label} is already drawn in an earlier row; delete one of them")
            column = "relative"
            if row["relative"] and any(_values_in(case, each).get(item.name) is None for each in scenarios):
                raise BadValue(f"{item.label} has no value to multiply; give it one, or set this to FALSE")
            if not row["relative"] and any(item.name in each.changes for each in scenarios):
                raise BadValue(f"the draw would replace a scenario's {item.label}; make it relative")
            for column in () if row["relative"] else ("low", "high"):
                items.value(item, row[column])
            column = "high"
            found[item.name] = _Drawn(item, _sample(row, _stream(seed, item.name), draws).tolist(), row["relative"])
        except BadValue as fault:
            problems.append(Problem(str(fault), UNCERTAINTIES.name, number, column))
    if problems:
        raise InputError(case.located(problems))
    return list(found.values())


def _sample(row: Mapping[Any, Any], stream: np.random.Generator, draws: int) -> np.ndarray:
    low, high = row["low"], row["high"]
    middle = (low + high) / 2 if math.isnan(row["most_likely"]) else row["most_likely"]
    if not (low < high and low <= middle <= high):
        raise BadValue("Low, Most likely and High must rise in that order; correct them")
    if row["distribution"] == "triangular":
        return stream.triangular(low, middle, high, draws)
    if row["distribution"] == "normal":
        return stream.normal((low + high) / 2, (high - low) / 2 / _SIGMAS_TO_P90, draws)
    return stream.uniform(low, high, draws)
