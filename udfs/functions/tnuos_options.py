"""Cell functions of load factors, and of HVDC, island and offshore links (the CMP213 annexes)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlmodel.tables.numbers import BadValue
from xlmodel.tables.schema import Column, Kind
from xlmodel.tnuos.declarations.inputs import CIRCUITS
from xlmodel.tnuos.declarations.option_outputs import BOUNDARY_FLOWS, LOAD_FACTORS
from xlmodel.tnuos.declarations.options import (
    COUNTER_CORRELATION,
    LINK_COSTS,
    LOAD_FACTOR_FORECASTS,
    OFFSHORE_NETWORKS,
    OUTPUT_HISTORY,
)
from xlmodel.tnuos.declarations.outputs import tariff
from xlmodel.tnuos.rules import Values, links, load_factors

from ..small import Several, needed, rule
from .tnuos import EXPANSION_CONSTANT

_RATING = replace(needed(CIRCUITS["rating_mva"], "Of the link."), minimum=None, above=0)
_TEC = needed(COUNTER_CORRELATION["tec_mw"], "Of the plant that uses it.")
_YEARLY = Column(
    "yearly_load_factors", Kind.FRACTION, "Yearly load factors",
    "One generator's years, oldest first. Only the last five count; leave an incomplete year blank.", default=None,
)  # fmt: skip


def _annual_load_factor(yearly: np.ndarray, generic: float) -> float:
    if len(yearly) > load_factors.YEARS_OF_HISTORY and np.isnan(yearly[-1]):
        raise BadValue("the last cell is blank, and may or may not be an incomplete year; select just the five years")
    latest = yearly[-load_factors.YEARS_OF_HISTORY :]
    return load_factors.annual_load_factor(latest[~np.isnan(latest)].tolist(), generic)


def _link_expansion_factor(
    cable_gbp: Values,
    converters_gbp: Values,
    rating_mva: Values,
    length_km: Values,
    expansion_constant: Values,
    share_excluded: Values,
    annuity_factor: Values,
    overhead_factor: Values,
) -> Values:
    capital_gbp = links.link_cost_gbp(cable_gbp, converters_gbp, share_excluded)
    annual_gbp = links.annual_cost_gbp(capital_gbp, annuity_factor, overhead_factor)
    return links.link_expansion_factor(annual_gbp, rating_mva, length_km, expansion_constant)


def _forecast_payment(forecast: Values, actual: Values, tariff_gbp_per_kw: Values, tec_mw: Values) -> Values:
    excess = load_factors.forecast_excess(forecast, actual)
    return load_factors.reconciliation_payment_gbp(excess, tariff_gbp_per_kw, tec_mw)


FUNCTIONS = (
    rule(
        "TNUOS_LOAD_FACTOR",
        "One financial year's load factor (CMP213 8.37 and 8.38).",
        load_factors.yearly_load_factor,
        {
            "output_mwh": OUTPUT_HISTORY["output_mwh"],
            "tec_mw": needed(OUTPUT_HISTORY["tec_mw"], "The highest in that year."),
        },
        example=([350_400, 438_000], 100),
    ),
    rule(
        "TNUOS_ALF",
        "The annual load factor: the mean of the middle three of five years, the highest three of four, or "
        "three made up with the generic figure (CMP213 8.39 to 8.43).",
        _annual_load_factor,
        {
            "yearly_load_factors": Several(_YEARLY),
            "generic_alf": replace(
                LOAD_FACTORS["generic_alf"],
                meaning="Its fuel's; needed with under three years.",
                default=None,
            ),
        },
        example=([0.30, 0.45, 0.35, 0.60, 0.40],),
        undefined="there are fewer than three complete years; give the generic load factor too",
    ),
    rule(
        "TNUOS_FORECAST_PAYMENT",
        "What a generator owes, in £, for running above its forecast load factor in the hybrid method "
        "(CMP213 Annex 14.2).",
        _forecast_payment,
        {
            "forecast_alf": LOAD_FACTOR_FORECASTS["forecast_alf"],
            "actual_alf": needed(LOAD_FACTOR_FORECASTS["actual_alf"], "In the same year."),
            "year_round_gbp_per_kw": tariff("year_round", "Year Round tariff", "The part that is paid by load factor."),
            "tec_mw": replace(_TEC, meaning="Of the generator."),
        },
        example=(0.30, [0.40, 0.31], 10, 100),
    ),
    rule(
        "TNUOS_HVDC_FLOW",
        "The MW that loads an HVDC link as heavily as a boundary that it crosses (CMP213 5.10).",
        links.desired_flow_mw,
        {
            "boundary_flow_mw": BOUNDARY_FLOWS["boundary_flow_mw"],
            "boundary_rating_mva": replace(BOUNDARY_FLOWS["boundary_rating_mva"], above=0),
            "link_rating_mva": _RATING,
        },
        example=(6000, 10_000, 2000),
    ),
    rule(
        "TNUOS_LINK_EXPANSION_FACTOR",
        "An HVDC or island link's own expansion factor, from its costs (CMP213 5.11 and Annex 14.4).",
        _link_expansion_factor,
        {
            "cable_cost_gbp": needed(LINK_COSTS["cable_cost_gbp"]),
            "converter_cost_gbp": needed(LINK_COSTS["converter_cost_gbp"]),
            "rating_mva": _RATING,
            "length_km": needed(OFFSHORE_NETWORKS["length_km"], "Of the link."),
            "expansion_constant": EXPANSION_CONSTANT,
            "converter_share_excluded": replace(
                LINK_COSTS["converter_share_excluded"], meaning="The part of the converters that is left out."
            ),
            "annuity_factor": LINK_COSTS["annuity_factor"],
            "overhead_factor": LINK_COSTS["overhead_factor"],
        },
        example=(600_000_000, 400_000_000, 2000, 400, 15, [0, 0.5]),
    ),
    rule(
        "TNUOS_COUNTER_CORRELATION",
        "The counter-correlation factor of a link built smaller than the generation that uses it (CMP213 8.21).",
        links.counter_correlation_factor,
        {
            "minimum_demand_mw": COUNTER_CORRELATION["minimum_demand_mw"],
            "capacity_mva": needed(COUNTER_CORRELATION["capacity_mva"], "The link's rating."),
            "tec_mw": _TEC,
        },
        example=(20, 580, [800, 500]),
    ),
    rule(
        "TNUOS_OFFSHORE_TARIFF",
        "An offshore circuit or substation tariff in £/kW: those assets' share of the owner's revenue, over the "
        "larger of their rating and TEC (CMP213 4.419).",
        links.offshore_tariff_gbp_per_kw,
        {
            "revenue_gbp": OFFSHORE_NETWORKS["revenue_gbp"],
            "asset_value_gbp": replace(
                OFFSHORE_NETWORKS["substation_value_gbp"],
                label="Asset value",
                meaning="Of the circuits, or of the substation.",
            ),
            "total_value_gbp": replace(
                OFFSHORE_NETWORKS["circuit_value_gbp"],
                label="Total value",
                meaning="Of all the owner's assets.",
            ),
            "rating_mva": replace(_RATING, meaning="Of those assets."),
            "tec_mw": _TEC,
        },
        example=(25_000_000, 150_000_000, 250_000_000, 500, 400),
    ),
)
