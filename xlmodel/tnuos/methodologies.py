"""Each methodology as a row of choices over the one model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlmodel.tnuos.rules import Values
from xlmodel.tnuos.rules.generation import minority_sharing_factor, sharing_factor

PEAK_SECURITY, YEAR_ROUND, UNIFORM = "peak_security", "year_round", "uniform"


@dataclass(frozen=True)
class Methodology:
    """The choices. A single background fills the Year Round figures, and leaves Peak Security at zero."""

    backgrounds: tuple[str, ...]
    sharing: Callable[[Values, Values], Values]  # of the low-carbon and carbon TEC behind a boundary
    shared_charged_on: Literal["alf", "nothing"]
    not_shared_charged_on: Literal["tec", "alf_if_carbon"]
    # "cap": an adjustment, floored demand tariffs and bands. "share": two residuals (8.51).
    revenue_split: Literal["cap", "share"]
    re_referenced: bool = False

    @property
    def uses_load_factors(self) -> bool:
        return self.shared_charged_on == "alf" or self.not_shared_charged_on == "alf_if_carbon"

    @property
    def splits_year_round(self) -> bool:
        return self.sharing not in (all_shared, none_shared)

    def weights(self, alf: Values, intermittent: Values, carbon: Values) -> tuple[Values, Values, Values]:
        """A generator's share of the Peak Security (8.32), shared and not-shared elements."""
        return (
            np.where(intermittent, 0.0, 1.0),
            np.where(self.shared_charged_on == "alf", alf, 0.0),
            np.where(np.logical_and(carbon, self.not_shared_charged_on == "alf_if_carbon"), alf, 1.0),
        )


def all_shared(low_carbon_mw: Values, carbon_mw: Values) -> Values:
    return np.ones_like(low_carbon_mw, dtype=float)


def none_shared(low_carbon_mw: Values, carbon_mw: Values) -> Values:
    return np.zeros_like(low_carbon_mw, dtype=float)


_BOTH = (PEAK_SECURITY, YEAR_ROUND)

METHODOLOGIES = {
    "current": Methodology(_BOTH, sharing_factor, "alf", "alf_if_carbon", "cap"),
    "status_quo": Methodology((UNIFORM,), none_shared, "nothing", "tec", "share", re_referenced=True),
    "cmp213_original": Methodology(_BOTH, all_shared, "alf", "tec", "share"),
    "cmp213_diversity_1": Methodology(_BOTH, sharing_factor, "alf", "tec", "share"),
    "cmp213_diversity_2": Methodology(_BOTH, minority_sharing_factor, "alf", "tec", "share"),
    "cmp213_diversity_3": Methodology((YEAR_ROUND,), minority_sharing_factor, "nothing", "tec", "share"),
}
