"""From marginal km to what a generator pays."""

from __future__ import annotations

import numpy as np

from xlmodel.tnuos.rules import KW_PER_MW, Values, ratio

MWH_PER_TWH = 1e6
CLEAR_DAYS = 10
WINTER_PEAKS = 3
WINTER_MONTHS = (11, 12, 1, 2)


def is_mits(circuit_count: Values, has_demand: Values) -> Values:
    """Whether a site is on the main system, by its circuits to other sites (8.20 but its last sentence)."""
    return np.logical_or(circuit_count > 4, np.logical_and(has_demand, circuit_count >= 2))


def locational_tariff_gbp_per_kw(
    km: Values, expansion_constant_gbp_per_mwkm: Values, security_factor: Values
) -> Values:
    """Marginal km as a tariff (8.29)."""
    return km * expansion_constant_gbp_per_mwkm * security_factor / KW_PER_MW


def local_circuit_tariff_gbp_per_kw(
    local_km: Values, expansion_constant_gbp_per_mwkm: Values, security_factor: Values, redundancy: Values
) -> Values:
    """The security factor applies only to a connection with redundancy (Annex 17)."""
    applied = np.where(redundancy, security_factor, 1.0)
    return locational_tariff_gbp_per_kw(local_km, expansion_constant_gbp_per_mwkm, applied)


def sharing_factor(low_carbon_mw: Values, carbon_mw: Values) -> Values:
    """The shared part of a boundary: all of it, until over half the TEC behind is low carbon (4.138)."""
    return np.minimum(1.0, 2 - 2 * ratio(low_carbon_mw, low_carbon_mw + carbon_mw))


def minority_sharing_factor(low_carbon_mw: Values, carbon_mw: Values) -> Values:
    """The shared part of a boundary as the lesser class's share of the TEC behind it (4.144)."""
    return ratio(np.minimum(low_carbon_mw, carbon_mw), low_carbon_mw + carbon_mw)


def wider_tariff_gbp_per_kw(
    peak_security_gbp_per_kw: Values,
    shared_gbp_per_kw: Values,
    not_shared_gbp_per_kw: Values,
    adjustment_gbp_per_kw: Values,
    weights: tuple[Values, Values, Values],
) -> Values:
    """A generator's wider tariff (4.138, 8.53). `Methodology.weights` gives its share of each element."""
    peak_security, shared, not_shared = weights
    return (
        peak_security * peak_security_gbp_per_kw
        + shared * shared_gbp_per_kw
        + not_shared * not_shared_gbp_per_kw
        + adjustment_gbp_per_kw
    )


def generation_revenue_limit_gbp(
    cap_eur_per_mwh: Values, error_margin: Values, output_twh: Values, eur_per_gbp: Values
) -> Values:
    """The most that generators may pay in the charges that count toward the cap."""
    return cap_eur_per_mwh * (1 - error_margin) * output_twh * MWH_PER_TWH / eur_per_gbp


def adjustment_gbp_per_kw(
    limit_gbp: Values, wider_revenue_gbp: Values, pre_existing_local_revenue_gbp: Values, tec_mw: Values
) -> Values:
    """The flat credit that brings generators' charges down to the limit."""
    headroom_gbp = limit_gbp - wider_revenue_gbp - pre_existing_local_revenue_gbp
    return np.minimum(0.0, headroom_gbp / (tec_mw * KW_PER_MW))


def generation_residual_gbp_per_kw(
    allowed_revenue_gbp: Values, generation_share: Values, other_revenue_gbp: Values, tec_mw: Values
) -> Values:
    """What generators' locational and local charges leave of their share of revenue (8.51, 8.52)."""
    return (generation_share * allowed_revenue_gbp - other_revenue_gbp) / (tec_mw * KW_PER_MW)


def re_referencing_km(
    generation_mwkm: Values, generation_mw: Values, demand_mwkm: Values, demand_mw: Values, share: Values
) -> Values:
    """What to add to generation km, and take from demand km, to give generation its share (8.48)."""
    shortfall_mwkm = share * demand_mwkm - (1 - share) * generation_mwkm
    return ratio(shortfall_mwkm, (1 - share) * generation_mw + share * demand_mw)


def winter_peak_output_mw(days: np.ndarray, output_mw: np.ndarray, tec_mw: float) -> float:
    """The mean of the three highest outputs ten clear days apart, each capped at TEC (8.50).

    `days` are day numbers between November and February. NaN if there are not three such days.
    """
    peaks: list[float] = []
    while len(days) and len(peaks) < WINTER_PEAKS:
        highest = np.lexsort((days, -output_mw))[0]
        peaks.append(min(output_mw[highest], tec_mw))
        clear = np.abs(days - days[highest]) > CLEAR_DAYS
        days, output_mw = days[clear], output_mw[clear]
    return float(np.mean(peaks)) if len(peaks) == WINTER_PEAKS else np.nan


def chargeable_capacity_mw(wider_gbp_per_kw: Values, tec_mw: Values, winter_peak_mw: Values) -> Values:
    """TEC, but a negative wider tariff is paid only on the output shown in winter (8.50)."""
    return np.fmin(tec_mw, np.where(np.less(wider_gbp_per_kw, 0), winter_peak_mw, np.nan))
