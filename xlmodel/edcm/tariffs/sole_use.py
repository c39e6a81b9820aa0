"""Sole use assets, and the fixed charges on them (14, 17, 26.7 to 26.9)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Array, Values, pence_per_day, ratio
from xlmodel.edcm.tariffs.charge_1 import at_rows, rows_of
from xlmodel.edcm.tariffs.connectees import pays_for_sole_use_assets
from xlmodel.edcm.tariffs.inputs import Sites, blanks_as_zero

if TYPE_CHECKING:
    from xlmodel.tables.case import Case


@dataclass(frozen=True)
class SoleUse:
    """Each site's assets in full, and the totals adjusted for part years."""

    split_site_share_gbp: Array
    boundary_share_gbp: Array
    demand_gbp: Array
    generation_gbp: Array
    total_demand_gbp: float
    total_generation_gbp: float


def share_by_capacity(assets_gbp: Values, capacity_kva: Values, whole_capacity_kva: Values) -> Values:
    """14.5, 26.8: a site's part of the assets of a split site, or of an LDNO's boundary."""
    return assets_gbp * ratio(capacity_kva, whole_capacity_kva)


def split_between_import_and_export(
    assets_gbp: Values,
    import_capacity_kva: Values,
    chargeable_export_capacity_kva: Values,
    maximum_export_capacity_kva: Values,
) -> tuple[Values, Values]:
    """14.4: the assets of demand and of generation. Those of exempt export capacity go to neither."""
    whole = import_capacity_kva + maximum_export_capacity_kva
    return (
        share_by_capacity(assets_gbp, import_capacity_kva, whole),
        share_by_capacity(assets_gbp, chargeable_export_capacity_kva, whole),
    )


def fixed_charge(
    assets_gbp: Values,
    network_rates_rate: Values,
    direct_cost_rate: Values,
    days_in_year: Values,
    capitalised_om_share: Values = 0.0,
) -> Values:
    """17.1, 17.2: in p/day. Assets whose O&M was paid in advance bear network rates only."""
    saving = capitalised_om_reduction(assets_gbp, capitalised_om_share, direct_cost_rate)
    return pence_per_day(assets_gbp * (network_rates_rate + direct_cost_rate) - saving, days_in_year)


def capitalised_om_reduction(assets_gbp: Values, capitalised_om_share: Values, direct_cost_rate: Values) -> Values:
    """16.10: what 17.2 takes off the charge of 17.1, in £ a year."""
    return assets_gbp * capitalised_om_share * direct_cost_rate


def sole_use_assets(case: Case, sites: Sites) -> SoleUse:
    capacity = sites.import_capacity_kva + sites.maximum_export_capacity_kva
    charged = pays_for_sole_use_assets(sites.connectee_type)
    own = blanks_as_zero(case["sites"], "sole_use_assets_gbp") * charged
    of_split_site = _split_site_shares(case, capacity) * charged
    of_boundary = _boundary_shares(case, capacity) * charged
    assets = own + of_split_site + of_boundary
    demand, generation = split_between_import_and_export(
        assets,
        sites.import_capacity_kva,
        sites.chargeable_export_capacity_kva,
        sites.maximum_export_capacity_kva,
    )
    # A site with no capacity at all has only one tariff, so there is nothing to split.
    demand = np.where(capacity == 0, assets * sites.has_import, demand)
    generation = np.where(capacity == 0, assets * sites.has_export, generation)
    totals = float(demand @ sites.year_share), float(generation @ sites.year_share)
    return SoleUse(of_split_site, of_boundary, demand, generation, *totals)


def _split_site_shares(case: Case, capacity_kva: Array) -> Array:
    wholes = case["split_sites"]
    rows = rows_of(case["sites"]["split_site"].to_numpy(), wholes["split_site"])
    whole_capacity = np.bincount(rows + 1, capacity_kva)[rows + 1]
    assets = at_rows(blanks_as_zero(wholes, "sole_use_assets_gbp"), rows)
    return share_by_capacity(assets, capacity_kva, whole_capacity)


def _boundary_shares(case: Case, capacity_kva: Array) -> Array:
    boundaries = case["ldno_boundaries"]
    rows = rows_of(case["sites"]["ldno_boundary"].to_numpy(), boundaries["ldno_boundary"])
    assets = at_rows(blanks_as_zero(boundaries, "sole_use_assets_gbp"), rows)
    return share_by_capacity(assets, capacity_kva, at_rows(blanks_as_zero(boundaries, "capacity_kva"), rows))
