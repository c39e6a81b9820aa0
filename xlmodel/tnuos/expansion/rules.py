"""The rules of the expansion constant, each for scalars or arrays.

Numbered paragraphs are those of the CMP213 annexes; steps are those under Figure 6 of the
CMP315 and CMP375 Final Modification Report.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

Values = Any  # a number, or an array of them

COST_OF_CAPITAL = 0.0625  # 5.55
ASSET_LIFE_YEARS = 50.0  # 5.55
OVERHEAD_FACTOR = 0.018  # 5.56
SMOOTHING_FACTOR = 0.13
DEFAULT_LIFE_YEARS = 45.0


def annuity_factor(cost_of_capital: Values = COST_OF_CAPITAL, life_years: Values = ASSET_LIFE_YEARS) -> Values:
    """The payment at each year's end that repays £1 over a life (5.55)."""
    repaid = -np.expm1(-np.multiply(life_years, np.log1p(cost_of_capital)))
    factor: Values = np.where(repaid == 0, _ratio(1, life_years), _ratio(cost_of_capital, repaid))
    return factor[()]


def annual_cost_gbp_per_mwkm(
    cost_gbp: Values,
    capacity_mw: Values,
    length_km: Values,
    life_years: Values = ASSET_LIFE_YEARS,
    cost_of_capital: Values = COST_OF_CAPITAL,
    overhead_factor: Values = OVERHEAD_FACTOR,
) -> Values:
    """A capital cost per MWkm, annuitised, plus overhead (4.418). NaN if it buys nothing."""
    capital_gbp_per_mwkm = _ratio(cost_gbp, np.multiply(capacity_mw, length_km))
    return capital_gbp_per_mwkm * (annuity_factor(cost_of_capital, life_years) + overhead_factor)


class Addition(NamedTuple):
    """One of Figure 7's rectangles."""

    mw: Values
    years: Values

    @property
    def mw_years(self) -> Values:
        return np.multiply(self.mw, self.years)


def new_capacity(before_mw: Values, after_mw: Values, life_after_years: Values) -> Addition:
    """The added capacity, which lasts for the whole life after the work (step 5)."""
    return Addition(np.maximum(np.subtract(after_mw, before_mw), 0), life_after_years)


def new_life(before_mw: Values, after_mw: Values, life_before_years: Values, life_after_years: Values) -> Addition:
    """The capacity that was kept, for the years that the work adds (step 5)."""
    added_years = np.maximum(np.subtract(life_after_years, life_before_years), 0)
    return Addition(np.minimum(before_mw, after_mw), added_years)


def cost_share(part: Addition, other: Addition) -> Values:
    """A rectangle's share of a project's cost, by MW years (step 5). NaN if neither adds any."""
    return _ratio(part.mw_years, part.mw_years + other.mw_years)


def project_cost_gbp_per_mwkm(
    cost_gbp: Values,
    length_km: Values,
    before_mw: Values,
    after_mw: Values,
    life_before_years: Values = 0.0,
    life_after_years: Values = DEFAULT_LIFE_YEARS,
    cost_of_capital: Values = COST_OF_CAPITAL,
    overhead_factor: Values = OVERHEAD_FACTOR,
) -> Values:
    """A project's annual cost (steps 5 to 8). NaN if it adds neither capacity nor life."""
    capacity = new_capacity(before_mw, after_mw, life_after_years)
    life = new_life(before_mw, after_mw, life_before_years, life_after_years)

    def weighted(part: Addition, share: Values) -> Values:
        annual = annual_cost_gbp_per_mwkm(
            cost_gbp * share, part.mw, length_km, part.years, cost_of_capital, overhead_factor
        )
        return share * np.where(share > 0, annual, 0)

    return weighted(capacity, cost_share(capacity, life)) + weighted(life, cost_share(life, capacity))


def indexed(value: Values, index_then: Values, index_now: Values) -> Values:
    """A value of one year, in the prices of another."""
    return np.multiply(value, _ratio(index_now, index_then))


def smoothed_gbp_per_mwkm(
    new_gbp_per_mwkm: Values,
    previous_gbp_per_mwkm: Values,
    inflation: Values = 0.0,
    smoothing_factor: Values = SMOOTHING_FACTOR,
) -> Values:
    """This year's constant. With no new figure (NaN) it is last year's, inflated."""
    inflated = np.multiply(previous_gbp_per_mwkm, np.add(1, inflation))
    blended = np.multiply(smoothing_factor, new_gbp_per_mwkm) + np.subtract(1, smoothing_factor) * inflated
    return np.where(np.isnan(new_gbp_per_mwkm), inflated, blended)[()]


def _ratio(top: Values, bottom: Values) -> Values:
    return np.divide(top, np.where(np.equal(bottom, 0), np.nan, bottom))
