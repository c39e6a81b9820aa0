"""Demand tariffs, and the residual that brings revenue up to what is allowed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.tnuos.methodologies import METHODOLOGIES
from xlmodel.tnuos.rules import KW_PER_MW
from xlmodel.tnuos.rules import demand as rules


@dataclass(frozen=True)
class DemandTariffs:
    """For each demand zone, but for the totals."""

    peak_security_gbp_per_kw: np.ndarray
    year_round_gbp_per_kw: np.ndarray
    residual_gbp_per_kw: float  # zero where the bands pay the residual
    hh_gbp_per_kw: np.ndarray
    nhh_p_per_kwh: np.ndarray
    embedded_export_gbp_per_kw: np.ndarray
    locational_gbp: float
    embedded_export_gbp: float  # negative when it is paid out
    residual_gbp: float


@dataclass(frozen=True)
class BandTariffs:
    """For each band; NaN for the kind of charge that it does not pay."""

    revenue_gbp: np.ndarray
    gbp_per_site_per_day: np.ndarray
    p_per_kwh: np.ndarray


def demand_tariffs(
    settings: Mapping[str, Any],
    zones: pd.DataFrame,
    peak_security: np.ndarray,
    year_round: np.ndarray,
    revenue_gbp: float,
) -> DemandTariffs:
    """The tariffs that raise `revenue_gbp`, from the two locational elements in £/kW."""
    gross_mw, export_mw = zones["gross_peak_mw"].to_numpy(), zones["embedded_export_mw"].to_numpy()
    if METHODOLOGIES[settings["methodology"]].revenue_split == "cap":
        residual, locational = 0.0, rules.half_hourly_tariff_gbp_per_kw(peak_security, year_round)
        export = rules.embedded_export_tariff_gbp_per_kw(peak_security, year_round, settings["agic_gbp_per_kw"])
    else:
        locational = peak_security + year_round
        residual = rules.demand_residual_gbp_per_kw(revenue_gbp, locational, gross_mw - export_mw)
        export = locational + residual
    hh = locational + residual
    nhh = rules.non_half_hourly_tariff_p_per_kwh(
        hh, gross_mw, zones["gross_hh_mw"].to_numpy(), zones["nhh_twh"].to_numpy()
    )
    locational_gbp, export_gbp = locational @ gross_mw * KW_PER_MW, -export @ export_mw * KW_PER_MW
    residual_gbp = revenue_gbp - locational_gbp - export_gbp
    return DemandTariffs(peak_security, year_round, residual, hh, nhh, export, locational_gbp, export_gbp, residual_gbp)


def band_tariffs(bands: pd.DataFrame, residual_gbp: float, days_in_year: int) -> BandTariffs:
    consumption_gwh, site_count = bands["consumption_gwh"].to_numpy(), bands["site_count"].to_numpy()
    revenue_gbp = rules.band_revenue_gbp(residual_gbp, consumption_gwh)
    return BandTariffs(
        revenue_gbp,
        rules.band_tariff_gbp_per_site_per_day(revenue_gbp, site_count, days_in_year),
        np.where(np.isnan(site_count), rules.band_tariff_p_per_kwh(revenue_gbp, consumption_gwh), np.nan),
    )
