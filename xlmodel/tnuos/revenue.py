"""Who pays what, and the reconciliations."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlmodel.tables.case import Case
from xlmodel.tables.model import Reconciliation
from xlmodel.tables.spelling import in_words
from xlmodel.tnuos.generation import revenue_limit_gbp
from xlmodel.tnuos.load_factors import forecasts
from xlmodel.tnuos.rules import KW_PER_MW
from xlmodel.tnuos.rules.demand import KWH_PER_GWH, KWH_PER_TWH, PENCE_PER_POUND
from xlmodel.tnuos.rules.generation import wider_tariff_gbp_per_kw
from xlmodel.tnuos.rules.load_factors import forecast_excess, reconciliation_payment_gbp
from xlmodel.tnuos.workings import Workings

PENNY = 0.01
KILOWATT_IN_MW = 0.001


def revenue(case: Case, work: Workings) -> dict[str, float]:
    charges, demand = work.charges, work.demand
    wider_kw, local_kw = charges.chargeable_mw * KW_PER_MW, work.plant.tec_mw * KW_PER_MW
    names = ("peak_security_gbp", "year_round_shared_gbp", "year_round_not_shared_gbp")
    from_generation = {
        name: (element[charges.zone] * weight) @ wider_kw
        for name, element, weight in zip(names, work.elements, charges.weights, strict=True)
    } | {
        "adjustment_gbp": charges.adjustment_gbp_per_kw * wider_kw.sum(),
        "local_circuit_gbp": work.local.circuit @ local_kw,
        "local_substation_gbp": work.local.substation @ local_kw,
        "offshore_networks_gbp": work.local.offshore @ local_kw,
        "other_offshore_gbp": case.settings["offshore_local_revenue_gbp"],
    }
    from_demand = {
        "demand_locational_gbp": demand.locational_gbp,
        "embedded_export_gbp": demand.embedded_export_gbp,
        "demand_residual_gbp": demand.residual_gbp,
    }
    totals = {"generation_gbp": sum(from_generation.values()), "demand_gbp": sum(from_demand.values())}
    totals["total_gbp"] = sum(totals.values())
    if work.methodology.revenue_split == "cap":
        totals["generation_limit_gbp"] = revenue_limit_gbp(case.settings)
    return from_generation | from_demand | totals


def settled_forecasts(case: Case, work: Workings) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each generator's excess over its forecast load factor, its payment and its refund (Annex 14.2)."""
    plant, zone = work.plant, work.charges.zone
    excess = forecast_excess(forecasts(case, "forecast_alf"), forecasts(case, "actual_alf"))
    peak_security, shared, not_shared = (element[zone] for element in work.elements)
    at_none, at_full = (
        wider_tariff_gbp_per_kw(
            peak_security,
            shared,
            not_shared,
            0.0,
            work.methodology.weights(alf, plant.intermittent, plant.carbon),
        )
        for alf in (0.0, 1.0)
    )
    payment_gbp = reconciliation_payment_gbp(np.nan_to_num(excess), at_full - at_none, plant.paying_tec_mw)
    return excess, payment_gbp, payment_gbp.sum() * plant.paying_tec_mw / plant.paying_tec_mw.sum()


def reconciliations(case: Case, work: Workings) -> Iterator[Reconciliation]:
    settings, dc = case.settings, work.transport.network.dc
    allowed_gbp = settings["allowed_revenue_gbp"]
    generation_gbp = work.charges.annual_gbp.sum() + settings["offshore_local_revenue_gbp"]
    billed_gbp = generation_gbp + _billed_to_demand_gbp(case, work)
    yield Reconciliation("Tariffs times volumes, against allowed revenue", billed_gbp, allowed_gbp, PENNY, "£")
    if work.methodology.revenue_split == "share":
        share_gbp = settings["generation_share"] * allowed_gbp
        yield Reconciliation("Generators' charges, against their share", generation_gbp, share_gbp, PENNY, "£")
    elif work.charges.adjustment_gbp_per_kw < 0:
        wider_gbp = work.charges.wider_gbp_per_kw @ work.charges.chargeable_mw * KW_PER_MW
        capped_gbp = wider_gbp + settings["pre_existing_local_revenue_gbp"]
        label = "Generators' capped charges, against the limit"
        yield Reconciliation(label, capped_gbp, revenue_limit_gbp(settings), PENNY, "£")
    demand_mw = case["nodes"]["demand_mw"].to_numpy().sum()
    for loading in work.transport.loadings:
        background, name = loading.background, in_words(loading.background.name)
        label = f"{name}: generation, against demand"
        yield Reconciliation(label, background.output_mw.sum(), demand_mw, KILOWATT_IN_MW, "MW")
        mismatch_mw = np.abs(dc.outflows(loading.flows_mw) - background.injections_mw).max()
        yield Reconciliation(f"{name}: worst power mismatch at a node", mismatch_mw, 0.0, KILOWATT_IN_MW, "MW")
    if len(work.hvdc.circuits):
        miss_mw = np.abs(work.transport.year_round.flows_mw[work.hvdc.circuits] - work.hvdc.desired_flow_mw).max()
        yield Reconciliation("HVDC: worst miss of a desired flow", miss_mw, 0.0, KILOWATT_IN_MW, "MW")


def _billed_to_demand_gbp(case: Case, work: Workings) -> float:
    """Each final tariff times the volume that it is billed on."""
    zones, demand = case["demand_zones"], work.demand
    billed_gbp = (
        demand.hh_gbp_per_kw @ zones["gross_hh_mw"].to_numpy() * KW_PER_MW
        + demand.nhh_p_per_kwh @ zones["nhh_twh"].to_numpy() * KWH_PER_TWH / PENCE_PER_POUND
        - demand.embedded_export_gbp_per_kw @ zones["embedded_export_mw"].to_numpy() * KW_PER_MW
    )
    if work.bands is not None:
        bands = case["demand_bands"]
        site_days = bands["site_count"].to_numpy() * case.settings["days_in_year"]
        kwh = bands["consumption_gwh"].to_numpy() * KWH_PER_GWH
        billed_gbp += np.nansum(work.bands.gbp_per_site_per_day * site_days)
        billed_gbp += np.nansum(work.bands.p_per_kwh * kwh) / PENCE_PER_POUND
    return billed_gbp
