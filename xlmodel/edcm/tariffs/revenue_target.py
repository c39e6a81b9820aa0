"""Contribution rates and the demand revenue target (16)."""

from __future__ import annotations

from dataclasses import dataclass

from xlmodel.edcm.tariffs.arithmetic import Values
from xlmodel.edcm.tariffs.inputs import Levels, Sites, System
from xlmodel.edcm.tariffs.shared_assets import SharedAssets
from xlmodel.edcm.tariffs.sole_use import SoleUse, capitalised_om_reduction

OPERATING_INTENSITY = 0.68  # 16.4


@dataclass(frozen=True)
class ContributionRates:
    """Each a fraction of asset value a year."""

    network_rates: float
    direct_cost: float
    indirect_cost: float


@dataclass(frozen=True)
class RevenueTarget:
    """Contributions are summed over shared and demand sole use assets (16.7 to 16.9)."""

    net_export_revenue_gbp: float  # GCN
    residual_revenue_rate: float
    network_rates_gbp: float
    direct_cost_gbp: float
    indirect_cost_gbp: float
    residual_revenue_gbp: float
    capitalised_om_reduction_gbp: float  # OMR
    fixed_charge_reduction_gbp: float  # FCR

    @property
    def total_gbp(self) -> float:
        """16.10."""
        costs = self.network_rates_gbp + self.direct_cost_gbp + self.indirect_cost_gbp
        return costs + self.residual_revenue_gbp - self.fixed_charge_reduction_gbp


def network_rates_contribution_rate(
    network_rates_gbp: Values, ehv_assets_gbp: Values, hv_and_lv_assets_gbp: Values
) -> Values:
    """16.3. EHV assets here include the EDCM's own; HV and LV assets include the service models."""
    return network_rates_gbp / (ehv_assets_gbp + hv_and_lv_assets_gbp)


def operating_cost_contribution_rate(cost_gbp: Values, ehv_assets_gbp: Values, hv_and_lv_assets_gbp: Values) -> Values:
    """16.4, 16.5: for direct or indirect costs, on the same assets as 16.3."""
    return cost_gbp / (ehv_assets_gbp + hv_and_lv_assets_gbp / OPERATING_INTENSITY)


def revenue_to_share(
    allowed_revenue_gbp: Values, exit_gbp: Values, supplier_of_last_resort_gbp: Values, bad_debt_gbp: Values
) -> Values:
    """16.6: AR."""
    return allowed_revenue_gbp - exit_gbp - supplier_of_last_resort_gbp - bad_debt_gbp


def residual_revenue_contribution_rate(
    revenue_gbp: Values, costs_gbp: Values, net_export_revenue_gbp: Values, network_assets_gbp: Values
) -> Values:
    """16.6: AR less the three costs and GCN, over the shared assets and the CDCM's network assets."""
    return (revenue_gbp - costs_gbp - net_export_revenue_gbp) / network_assets_gbp


def fixed_charge_reduction(om_reduction_gbp: Values, shared_gbp: Values, cdcm_network_gbp: Values) -> Values:
    """16.10: FCR, the part of the capitalised O&M reduction that CDCM customers make up."""
    return om_reduction_gbp * cdcm_network_gbp / (shared_gbp + cdcm_network_gbp)


def contribution_rates(shared: SharedAssets, sole_use: SoleUse, levels: Levels, system: System) -> ContributionRates:
    ehv = shared.total_gbp + sole_use.total_demand_gbp + sole_use.total_generation_gbp + levels.ehv_assets_gbp
    hv_and_lv = levels.hv_and_lv_assets_gbp + levels.service_model_assets_gbp
    return ContributionRates(
        network_rates_contribution_rate(system.network_rates_gbp, ehv, hv_and_lv),
        operating_cost_contribution_rate(system.direct_cost_gbp, ehv, hv_and_lv),
        operating_cost_contribution_rate(system.indirect_cost_gbp, ehv, hv_and_lv),
    )


def demand_revenue_target(
    net_export_revenue_gbp: float,
    rates: ContributionRates,
    shared: SharedAssets,
    sole_use: SoleUse,
    sites: Sites,
    levels: Levels,
    system: System,
) -> RevenueTarget:
    cdcm_network = levels.ehv_assets_gbp + levels.hv_and_lv_assets_gbp
    revenue = revenue_to_share(
        system.allowed_revenue_gbp,
        system.transmission_exit_gbp,
        system.supplier_of_last_resort_gbp,
        system.eligible_bad_debt_gbp,
    )
    costs = system.direct_cost_gbp + system.indirect_cost_gbp + system.network_rates_gbp
    residual_rate = residual_revenue_contribution_rate(
        revenue, costs, net_export_revenue_gbp, shared.total_gbp + cdcm_network
    )
    reductions = capitalised_om_reduction(sole_use.demand_gbp, sites.capitalised_om_share, rates.direct_cost)
    om_reduction = float(reductions @ sites.year_share)
    assets = shared.total_gbp + sole_use.total_demand_gbp
    return RevenueTarget(
        net_export_revenue_gbp=net_export_revenue_gbp,
        residual_revenue_rate=residual_rate,
        network_rates_gbp=assets * rates.network_rates,
        direct_cost_gbp=assets * rates.direct_cost,
        indirect_cost_gbp=assets * rates.indirect_cost,
        residual_revenue_gbp=shared.total_gbp * residual_rate,
        capitalised_om_reduction_gbp=om_reduction,
        fixed_charge_reduction_gbp=fixed_charge_reduction(om_reduction, shared.total_gbp, cdcm_network),
    )
