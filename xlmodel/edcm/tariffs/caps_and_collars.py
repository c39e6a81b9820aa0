"""The limits on network use factors (18.3 to 18.7)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Array, Values, ratio
from xlmodel.edcm.tariffs.categories import FACTOR_COLUMNS, levels_used
from xlmodel.edcm.tariffs.inputs import Levels, numbers

if TYPE_CHECKING:
    import pandas as pd

COLLAR_PERCENTILE = 15
CAP_PERCENTILE = 85
YEARS_AVERAGED = 3


@dataclass(frozen=True)
class Limits:
    """For levels 1 to 5. A calculated limit is NaN where no past factor lies on its side of 1."""

    collar: Array
    cap: Array
    calculated_collar: Array
    calculated_cap: Array


def collar_and_cap(factors: Values) -> tuple[float, float]:
    """18.4: from one level's factors, leaving out those of 0 and 1. Percentiles are interpolated."""
    # The average of 0.7, 1.0 and 1.3 must count as 1, whatever binary makes of it.
    listed = np.round(np.asarray(factors, dtype=float), 12)
    low, high = listed[(listed > 0) & (listed < 1)], listed[listed > 1]
    return (
        float(np.percentile(low, COLLAR_PERCENTILE)) if low.size else np.nan,
        float(np.percentile(high, CAP_PERCENTILE)) if high.size else np.nan,
    )


def average_factors(past: pd.DataFrame) -> Array:
    """18.7: level by site, the mean over the years in which the site had a factor and used the level."""
    factors = numbers(past, *FACTOR_COLUMNS)
    counted = levels_used(past["customer_category"].tolist()) & ~np.isnan(factors)
    site = past["site"].factorize()[0]
    totals = np.array([np.bincount(site, level) for level in np.where(counted, factors, 0.0).T])
    return ratio(totals, np.array([np.bincount(site, level) for level in counted.T]))


def adjusted_factor(network_use_factor: Values, collar: Values, cap: Values) -> Values:
    """18.9: the factor once capped and collared."""
    return np.clip(network_use_factor, collar, cap)


def factor_limits(levels: Levels, past: pd.DataFrame) -> Limits:
    """A typed limit stands; a blank one is calculated."""
    calculated = np.full((len(FACTOR_COLUMNS), 2), np.nan)
    if len(past):
        calculated = np.array([collar_and_cap(level) for level in average_factors(past)])
    collar, cap = calculated.T
    return Limits(
        np.where(np.isnan(levels.typed_collar), collar, levels.typed_collar),
        np.where(np.isnan(levels.typed_cap), cap, levels.typed_cap),
        collar,
        cap,
    )
