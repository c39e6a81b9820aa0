"""HVDC, island and offshore links."""

from __future__ import annotations

import numpy as np

from xlmodel.tnuos.rules import KW_PER_MW, Values


def desired_flow_mw(boundary_flow_mw: Values, boundary_rating_mva: Values, link_rating_mva: Values) -> Values:
    """The flow that loads a link as heavily as the whole boundary, the link included (5.10)."""
    return boundary_flow_mw * link_rating_mva / boundary_rating_mva


def link_cost_gbp(cable_gbp: Values, converters_gbp: Values, converter_share_excluded: Values) -> Values:
    """The cable and converters (5.11), less any share of the converters (Annex 14.4)."""
    return cable_gbp + converters_gbp * (1 - converter_share_excluded)


def pseudo_ac_cost_gbp(cable_gbp: Values, converters_gbp: Values, ac_fixed_share: Values) -> Values:
    """The whole cost, less the share of the AC network's value that is in fixed assets (Annex 14.7)."""
    return (cable_gbp + converters_gbp) * (1 - ac_fixed_share)


def annual_cost_gbp(capital_gbp: Values, annuity_factor: Values, overhead_factor: Values) -> Values:
    """A capital cost, annuitised, with its overheads (4.418)."""
    return capital_gbp * (annuity_factor + overhead_factor)


def link_expansion_factor(
    annual_gbp: Values, rating_mva: Values, length_km: Values, expansion_constant_gbp_per_mwkm: Values
) -> Values:
    """A link's annual cost for each MWkm, relative to 400 kV overhead line (4.418, 5.11)."""
    return annual_gbp / (rating_mva * length_km) / expansion_constant_gbp_per_mwkm


def onshore_equivalent_factor(onshore_capacity_mva: Values, rating_mva: Values) -> Values:
    """The 400 kV overhead line that the same money would build, relative to the link (Annex 14.8)."""
    return onshore_capacity_mva / rating_mva


def counter_correlation_factor(minimum_demand_mw: Values, capacity_mva: Values, tec_mw: Values) -> Values:
    """The allowance for a link built smaller than the generation that uses it (8.21, 8.22)."""
    return np.minimum(1.0, (minimum_demand_mw + capacity_mva) / tec_mw)


def length_without_redundancy_km(km: Values, share_without_redundancy: Values, security_factor: Values) -> Values:
    """A length with its unsecured part divided by the security factor, which later cancels (6.74)."""
    return km * (1 - share_without_redundancy + share_without_redundancy / security_factor)


def offshore_tariff_gbp_per_kw(
    revenue_gbp: Values, asset_value_gbp: Values, total_value_gbp: Values, rating_mva: Values, tec_mw: Values
) -> Values:
    """Some assets' share of the owner's revenue, over the larger of their rating and TEC (4.419)."""
    return revenue_gbp * asset_value_gbp / total_value_gbp / (np.maximum(rating_mva, tec_mw) * KW_PER_MW)
