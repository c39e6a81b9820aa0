"""Allocating network rates, direct costs and indirect costs to import capacity (18.12 to 18.17)."""

from __future__ import annotations

from dataclasses import dataclass

from xlmodel.edcm.tariffs.arithmetic import Array, Values, pence_per_day, ratio
from xlmodel.edcm.tariffs.inputs import Sites, System
from xlmodel.edcm.tariffs.revenue_target import ContributionRates, RevenueTarget
from xlmodel.edcm.tariffs.shared_assets import SharedAssets

CAPACITY_WEIGHT = 0.5  # 18.16


@dataclass(frozen=True)
class Scaling:
    network_rates_charging_rate: float
    direct_cost_charging_rate: float
    indirect_cost_volume_kva: float
    indirect_cost_rate_p_per_kva_day: float
    network_rates_p_per_kva_day: Array
    direct_cost_p_per_kva_day: Array
    indirect_cost_p_per_kva_day: Array


def charging_rate(contribution_rate: Values, shared_assets_gbp: Values, adjusted_assets_gbp: Values) -> Values:
    """18.13, 18.14: the rate at which adjusted assets raise what the unadjusted ones contribute."""
    return ratio(contribution_rate * shared_assets_gbp, adjusted_assets_gbp)


def asset_based_charge(adjusted_gbp_per_kva: Values, charging_rate: Values, days_in_year: Values) -> Values:
    """18.15: for network rates or direct costs, in p/kVA/day."""
    return pence_per_day(adjusted_gbp_per_kva * charging_rate, days_in_year)


def indirect_cost_weight(coincidence_factor: Values, ldno_factor: Values) -> Values:
    """18.16, 18.17: what each kVA of a site's capacity counts for."""
    return (CAPACITY_WEIGHT + coincidence_factor) * ldno_factor


def indirect_cost_rate(contribution_gbp: Values, volume_kva: Values, days_in_year: Values) -> Values:
    """18.16: in p/kVA/day."""
    return ratio(pence_per_day(contribution_gbp, days_in_year), volume_kva)


def demand_scaling(
    target: RevenueTarget, rates: ContributionRates, shared: SharedAssets, sites: Sites, system: System
) -> Scaling:
    days = system.days_in_year
    network_rates = charging_rate(rates.network_rates, shared.total_gbp, shared.adjusted_total_gbp)
    direct_cost = charging_rate(rates.direct_cost, shared.total_gbp, shared.adjusted_total_gbp)
    weight = indirect_cost_weight(sites.coincidence_factor, sites.ldno_factor) * sites.has_import
    volume = float(weight @ sites.average_import_capacity_kva)
    indirect_rate = indirect_cost_rate(target.indirect_cost_gbp, volume, days)
    return Scaling(
        network_rates,
        direct_cost,
        volume,
        indirect_rate,
        asset_based_charge(shared.adjusted_gbp_per_kva, network_rates, days),
        asset_based_charge(shared.adjusted_gbp_per_kva, direct_cost, days),
        indirect_rate * weight,
    )
