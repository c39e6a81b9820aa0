"""What deriving the expansion constant and factors does to tariffs."""

from __future__ import annotations

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tnuos.report import frame, zone_columns
from xlmodel.tnuos.workings import Workings, work_out


def effect_tables(case: Case, derived: Workings) -> dict[str, pd.DataFrame]:
    """The results beside those of the same case with the constant and factors that are typed in."""
    typed = work_out(case.replace({"expansion_method": None}), like=derived.transport.network)
    return {
        "generation_expansion_effect": frame(
            **zone_columns(case["generation_zones"]),
            **_side_by_side("gbp_per_kw", _whole_tariff(typed), _whole_tariff(derived)),
        ),
        "demand_expansion_effect": frame(
            **zone_columns(case["demand_zones"]),
            **_side_by_side("gbp_per_kw", typed.demand.hh_gbp_per_kw, derived.demand.hh_gbp_per_kw),
        ),
        "generator_expansion_effect": frame(
            generator=case["generators"]["generator"].to_numpy(),
            **_side_by_side("gbp", typed.charges.annual_gbp, derived.charges.annual_gbp),
        ),
    }


def _whole_tariff(work: Workings) -> np.ndarray:
    return np.sum(work.elements, axis=0) + work.charges.adjustment_gbp_per_kw


def _side_by_side(unit: str, typed: np.ndarray, derived: np.ndarray) -> dict[str, np.ndarray]:
    return {f"typed_{unit}": typed, f"derived_{unit}": derived, f"change_{unit}": derived - typed}
