"""Annual load factors (ALFs)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from xlmodel.tnuos.rules import KW_PER_MW, Values

HOURS_IN_YEAR = 8760
DAYS_IN_YEAR = 365
YEARS_OF_HISTORY = 5
YEARS_AVERAGED = 3
CONTROLLABLE_YEARS = 2
FORECAST_TOLERANCE = 0.02
EXCESS_MULTIPLE = 1.5


def yearly_load_factor(output_mwh: Values, tec_mw: Values) -> Values:
    """One financial year's load factor, on the highest TEC of that year (8.37, 8.38)."""
    return output_mwh / (tec_mw * HOURS_IN_YEAR)


def part_year_load_factor(load_factor: Values, days: Values, generic: Values) -> Values:
    """A load factor from only some days' output, with generic output on the other days (8.45)."""
    return load_factor + generic * (1 - days / DAYS_IN_YEAR)


def annual_load_factor(yearly: Sequence[float], generic: float = np.nan) -> float:
    """The ALF from complete years' load factors, oldest first (8.39 to 8.43).

    The middle three of the last five, the highest three of four, or three made up with `generic`.
    """
    ranked = sorted(yearly[-YEARS_OF_HISTORY:])
    if len(ranked) == YEARS_OF_HISTORY:
        ranked.pop()
    return float(np.mean(([generic] * YEARS_AVERAGED + ranked)[-YEARS_AVERAGED:]))


def hybrid_load_factor(yearly: Sequence[float], intermittent: bool) -> float:
    """The mean of the last five years for intermittent plant, and of two for the rest (Annex 14.2)."""
    return float(np.mean(yearly[-(YEARS_OF_HISTORY if intermittent else CONTROLLABLE_YEARS) :]))


def forecast_excess(forecast: Values, actual: Values) -> Values:
    """How far a load factor exceeded its forecast, beyond the tolerance (Annex 14.2)."""
    return np.maximum(0.0, actual - forecast - FORECAST_TOLERANCE)


def reconciliation_payment_gbp(excess: Values, year_round_gbp_per_kw: Values, tec_mw: Values) -> Values:
    """The excess, at one and a half times the tariff that is charged by load factor (Annex 14.2)."""
    return EXCESS_MULTIPLE * excess * np.maximum(0.0, year_round_gbp_per_kw) * tec_mw * KW_PER_MW
