"""Site-specific shared network assets, before and after caps and collars (15, 18.9 to 18.11)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Array, Values, choose, ratio
from xlmodel.edcm.tariffs.caps_and_collars import Limits, adjusted_factor
from xlmodel.edcm.tariffs.categories import site_loss_factor
from xlmodel.edcm.tariffs.inputs import Levels, Sites

MODEL_POWER_FACTOR = 0.95  # of the 500 MW model (15.11)


@dataclass(frozen=True)
class SharedAssets:
    """Each two-dimensional array is site by level, and nil at a level that the site does not use."""

    asset_rate_gbp_per_kw: Array  # levels 1 to 5
    average_gbp_per_kva: Array
    factors: Array
    adjusted_factors: Array
    gbp_per_kva: Array  # TNA
    adjusted_gbp_per_kva: Array  # TNAa
    total_gbp: float
    adjusted_total_gbp: float


def asset_rate(
    cdcm_assets_gbp: Values, cdcm_max_load_kw: Values, loss_factor: Values, override_gbp_per_kw: Values = 0.0
) -> Values:
    """15.11: a level's network asset rate (NAR), in £/kW."""
    calculated = ratio(cdcm_assets_gbp, cdcm_max_load_kw) / loss_factor
    return choose(override_gbp_per_kw > 0, override_gbp_per_kw, calculated)


def assets_for_capacity(rate_gbp_per_kw: Values, loss_factor: Values, diversity_allowance: Values) -> Values:
    """15.11: the average asset value at the level of connection, in £/kVA."""
    return rate_gbp_per_kw * MODEL_POWER_FACTOR * loss_factor / (1 + diversity_allowance)


def assets_for_demand(rate_gbp_per_kw: Values, loss_factor: Values, coincidence_factor: Values) -> Values:
    """15.11, with the part-year adjustment of 15.14: the average value at a level above, in £/kVA."""
    return rate_gbp_per_kw * coincidence_factor * loss_factor


def site_assets(average_gbp_per_kva: Array, network_use_factors: Array) -> Values:
    """15.12, 15.14, 18.10: TNA or TNAa in £/kVA. Levels run along the last axis."""
    return (average_gbp_per_kva * network_use_factors).sum(axis=-1)


def factor_for_import(network_use_factor: Values, generation_dominated: Values, collar: Values) -> Values:
    """15.13: a generation-dominated site takes the collar."""
    return choose(generation_dominated, collar, network_use_factor)


def shared_assets(sites: Sites, factors: Array, levels: Levels, limits: Limits) -> SharedAssets:
    rate = asset_rate(
        levels.assets_gbp,
        levels.max_load_kw,
        levels.loss_adjustment_factor,
        levels.asset_rate_override_gbp_per_kw,
    )
    loss_factor = site_loss_factor(sites.by_capacity, levels.loss_adjustment_factor)[:, None]
    used = (sites.by_capacity | sites.by_peak) & sites.has_import[:, None]
    average = used * np.where(
        sites.by_capacity,
        assets_for_capacity(rate, loss_factor, levels.diversity_allowance),
        assets_for_demand(rate, loss_factor, sites.coincidence_factor[:, None]),
    )
    given = np.nan_to_num(factors) * used
    adjusted = adjusted_factor(given, limits.collar, limits.cap) * used
    per_kva, adjusted_per_kva = site_assets(average, given), site_assets(average, adjusted)
    capacity = sites.average_import_capacity_kva
    totals = float(per_kva @ capacity), float(adjusted_per_kva @ capacity)  # 15.15, 18.11
    return SharedAssets(rate, average, given, adjusted, per_kva, adjusted_per_kva, *totals)
