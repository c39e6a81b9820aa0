"""Scaling generation to meet demand (8.3, 8.4)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.spelling import in_words
from xlmodel.tnuos.declarations.inputs import PLANT_TYPES
from xlmodel.tnuos.layout import Plant
from xlmodel.tnuos.methodologies import METHODOLOGIES, PEAK_SECURITY, UNIFORM, YEAR_ROUND

# Table A8.1. Every other type is variable.
FIXED_FACTORS: Mapping[str, Mapping[str, float]] = {
    PEAK_SECURITY: {"intermittent": 0.0, "interconnector": 0.0},
    YEAR_ROUND: {
        "intermittent": 0.7,
        "nuclear": 0.85,
        "interconnector": 1.0,
        "pumped_storage": 0.5,
        "peaking": 0.0,
    },
    UNIFORM: {},
}
_BALANCED_MW = 1e-6


@dataclass(frozen=True)
class Background:
    name: str
    factors: np.ndarray  # for each of PLANT_TYPES
    output_mw: np.ndarray  # of each generator
    injections_mw: np.ndarray  # at each node: generation less demand


def scale_backgrounds(
    names: Sequence[str],
    plant: Plant,
    demand_mw: np.ndarray,
    floor: float,
    changes: pd.DataFrame | None = None,
) -> list[Background]:
    """`changes` is the background scaling table."""
    backgrounds = []
    for name in names:
        factors = scaling_factors(name, plant.tec_by_type_mw, demand_mw.sum(), floor, changes)
        output_mw = factors[plant.plant_type] * plant.tec_mw
        injections_mw = np.bincount(plant.node, output_mw, len(demand_mw)) - demand_mw
        backgrounds.append(Background(name, factors, output_mw, injections_mw))
    return backgrounds


def backgrounds_of(case: Case, plant: Plant) -> list[Background]:
    """The one or two backgrounds of the case's methodology."""
    names, floor = (
        METHODOLOGIES[case.settings["methodology"]].backgrounds,
        case.settings["variable_scaling_floor"],
    )
    return scale_backgrounds(names, plant, case["nodes"]["demand_mw"].to_numpy(), floor, scaling_changes(case))


def scaling_changes(case: Case) -> pd.DataFrame | None:
    return case["background_scaling"] if "background_scaling" in case else None


def scaling_factors(
    background: str, tec_mw: np.ndarray, demand_mw: float, floor: float, changes: pd.DataFrame | None = None
) -> np.ndarray:
    """The share of TEC that runs, for each of PLANT_TYPES, given the TEC of each."""
    fixed = _fixed_factors(background, changes)
    variable = np.isnan(fixed)
    floor = 0.0 if background == UNIFORM else floor
    fixed_mw, variable_mw = np.nansum(fixed * tec_mw), tec_mw[variable].sum()
    room_mw = demand_mw - floor * variable_mw
    if variable_mw > 0 and fixed_mw <= room_mw + _BALANCED_MW:
        return np.where(variable, (demand_mw - fixed_mw) / variable_mw, fixed)
    if fixed_mw > 0 and 0 <= room_mw <= fixed_mw + _BALANCED_MW:
        return np.where(variable, floor, fixed * room_mw / fixed_mw)
    cannot = f"the {in_words(background)} background cannot balance"
    if room_mw < 0:
        message = (
            f"{cannot}: at the floor, variable plant gives {floor * variable_mw:,.0f} MW, but demand is only "
            f"{demand_mw:,.0f} MW; lower the floor, or check that TEC and demand are both in MW"
        )
        raise InputError(Problem(message, "settings", column="variable_scaling_floor"))
    types = ", ".join(np.array(PLANT_TYPES)[variable]) or "none, in Background scaling"
    message = (
        f"{cannot}: fixed plant gives {fixed_mw:,.0f} MW for {demand_mw:,.0f} MW of demand, and there is "
        f"nothing to scale; add plant of a variable type ({types})"
    )
    raise InputError(Problem(message, "generators", column="plant_type"))


def _fixed_factors(background: str, changes: pd.DataFrame | None) -> np.ndarray:
    fixed = dict(FIXED_FACTORS[background])
    if changes is not None:
        rows = changes[changes["background"] == background]
        fixed.update(zip(rows["plant_type"], rows["fixed_factor"], strict=True))
    return np.array([fixed.get(plant_type, np.nan) for plant_type in PLANT_TYPES])


def balance_problems(
    names: Sequence[str], tec_mw: np.ndarray, demand_mw: float, floor: float, changes: pd.DataFrame | None
) -> Iterator[Problem]:
    """The backgrounds that cannot balance, and warnings of those that run plant above its TEC."""
    for name in names:
        try:
            highest = scaling_factors(name, tec_mw, demand_mw, floor, changes).max()
        except InputError as error:
            yield from error.problems
            continue
        if highest > 1 + 1e-9:
            message = (
                f"the {in_words(name)} background meets demand only by running plant at {highest:.1%} of its "
                "TEC; check that no generator is missing"
            )
            yield Problem(message, "generators", column="tec_mw", warning=True)
