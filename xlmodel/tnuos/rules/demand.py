"""Demand tariffs."""

from __future__ import annotations

import numpy as np

from xlmodel.tnuos.rules import KW_PER_MW, Values, ratio

PENCE_PER_POUND = 100
KWH_PER_GWH = 1e6
KWH_PER_TWH = 1e9


def half_hourly_tariff_gbp_per_kw(peak_security_gbp_per_kw: Values, year_round_gbp_per_kw: Values) -> Values:
    """The two locational elements together (8.26), never below zero."""
    return np.maximum(0.0, peak_security_gbp_per_kw + year_round_gbp_per_kw)


def non_half_hourly_tariff_p_per_kwh(
    hh_gbp_per_kw: Values, gross_peak_mw: Values, gross_hh_mw: Values, nhh_twh: Values
) -> Values:
    """The half-hourly tariff on the rest of a zone's peak demand, recovered from its evening energy."""
    revenue_gbp = hh_gbp_per_kw * (gross_peak_mw - gross_hh_mw) * KW_PER_MW
    return ratio(revenue_gbp * PENCE_PER_POUND, nhh_twh * KWH_PER_TWH)


def embedded_export_tariff_gbp_per_kw(
    peak_security_gbp_per_kw: Values, year_round_gbp_per_kw: Values, agic_gbp_per_kw: Values
) -> Values:
    """The locational elements and the avoided GSP infrastructure credit, never below zero."""
    return np.maximum(0.0, peak_security_gbp_per_kw + year_round_gbp_per_kw + agic_gbp_per_kw)


def demand_residual_gbp_per_kw(revenue_gbp: float, locational_gbp_per_kw: np.ndarray, net_peak_mw: np.ndarray) -> float:
    """What every zone's locational tariff leaves of demand's revenue, spread over net peak demand (8.30)."""
    return (revenue_gbp / KW_PER_MW - locational_gbp_per_kw @ net_peak_mw) / net_peak_mw.sum()


def band_revenue_gbp(residual_gbp: float, consumption_gwh: np.ndarray) -> np.ndarray:
    """The residual, shared among all the bands by their consumption."""
    return residual_gbp * consumption_gwh / consumption_gwh.sum()


def band_tariff_gbp_per_site_per_day(revenue_gbp: Values, site_count: Values, days_in_year: Values) -> Values:
    return ratio(revenue_gbp, site_count * days_in_year)


def band_tariff_p_per_kwh(revenue_gbp: Values, consumption_gwh: Values) -> Values:
    return ratio(revenue_gbp * PENCE_PER_POUND, consumption_gwh * KWH_PER_GWH)
