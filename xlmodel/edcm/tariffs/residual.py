"""The residual, shared between the charging bands of Final Demand Sites (18.18, 18.21A, 26.11)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Array, Values, choose, pence_per_day
from xlmodel.edcm.tariffs.inputs import Sites, System
from xlmodel.edcm.tariffs.revenue_target import RevenueTarget

BANDS = (1, 2, 3, 4)
FEWEST_SITES_IN_BAND = 2
LDNO_SCALED_SHARE = 0.2  # 26.11

# The table of 18.18, in order of preference. Each row gives the group of bands 1 to 4.
_GROUPINGS = np.array(
    [
        [0, 1, 2, 3],
        [0, 0, 1, 2],
        [0, 1, 1, 2],
        [0, 1, 2, 2],
        [0, 0, 1, 1],
        [0, 0, 0, 1],
        [0, 1, 1, 1],
        [0, 0, 0, 0],
    ]
)


@dataclass(frozen=True)
class Residual:
    charge_1_revenue_gbp: float
    total_gbp: float
    band_sites: Array  # bands 1 to 4, before merging
    band_import_kwh: Array
    band_group: Array
    band_p_per_day: Array
    site_p_per_day: Array  # each site's band's charge
    ldno_discount_p_per_day: Array  # negative


def residual_revenue(target_gbp: Values, allocated_costs_gbp: Values, charge_1_revenue_gbp: Values) -> Values:
    """18.2, 18.18: the target less a and b (the costs allocated) and c (Charge 1)."""
    return target_gbp - allocated_costs_gbp - charge_1_revenue_gbp


def enough_sites(count: Values) -> Values:
    """Part-year sites count as fractions, whose sum binary may leave a shade short of two."""
    return np.round(count, 9) >= FEWEST_SITES_IN_BAND


def band_groups(band_sites: Array) -> Array:
    """18.18: the first grouping of bands 1 to 4 that leaves no group with fewer than two sites."""
    for grouping in _GROUPINGS:
        if enough_sites(np.bincount(grouping, band_sites)).all():
            return grouping
    raise ValueError("the residual needs at least two Final Demand Sites")


def band_charges(residual_gbp: float, band_import_kwh: Array, band_sites: Array, days_in_year: float) -> Array:
    """18.18: the residual fixed charge of bands 1 to 4, in p/day."""
    group = band_groups(band_sites)
    share = np.bincount(group, band_import_kwh) / np.sum(band_import_kwh)
    return pence_per_day(residual_gbp * share / np.bincount(group, band_sites), days_in_year)[group]


def ldno_residual_discount(residual_p_per_day: Values, ldno_factor: Values) -> Values:
    """26.11: a fifth of the charge is scaled by the LDNO factor, unless the residual is negative."""
    return choose(residual_p_per_day > 0, residual_p_per_day * LDNO_SCALED_SHARE * (ldno_factor - 1), 0.0)


def banded_residual(target: RevenueTarget, charge_1_revenue_gbp: float, sites: Sites, system: System) -> Residual:
    costs = target.network_rates_gbp + target.direct_cost_gbp + target.indirect_cost_gbp
    total = residual_revenue(target.total_gbp, costs - target.capitalised_om_reduction_gbp, charge_1_revenue_gbp)

    def by_band(values: Array) -> Array:
        return np.bincount(sites.residual_band, values * sites.year_share, len(BANDS) + 1)[1:]

    counts, import_kwh = by_band(np.ones(len(sites.name))), by_band(sites.annual_import_kwh)
    charges = band_charges(total, import_kwh, counts, system.days_in_year)
    of_sites = np.append(0.0, charges)[sites.residual_band]  # band 0 pays nothing (18.21A)
    discount = ldno_residual_discount(of_sites, sites.ldno_factor)
    return Residual(charge_1_revenue_gbp, total, counts, import_kwh, band_groups(counts), charges, of_sites, discount)
