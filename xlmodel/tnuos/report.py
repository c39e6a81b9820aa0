"""The workings as output tables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tnuos import load_factors
from xlmodel.tnuos.declarations.inputs import PLANT_TYPES
from xlmodel.tnuos.revenue import settled_forecasts
from xlmodel.tnuos.rules import KW_PER_MW
from xlmodel.tnuos.rules.load_factors import YEARS_OF_HISTORY
from xlmodel.tnuos.workings import Workings

Tables = Iterator[tuple[str, pd.DataFrame]]


def frame(**columns: Any) -> pd.DataFrame:
    # Adding zero turns -0.0, which a sheet would show with its sign, into 0.0.
    return pd.DataFrame(
        {
            name: values + 0.0 if getattr(values, "dtype", None) == np.float64 else values
            for name, values in columns.items()
        }
    )


def zone_columns(zones: pd.DataFrame) -> dict[str, np.ndarray]:
    return {name: zones[name].to_numpy() for name in ("zone", "name")}


def output_tables(case: Case, work: Workings) -> dict[str, pd.DataFrame]:
    sections = (
        _generation_tables,
        _demand_tables,
        _zonal_tables,
        _network_tables,
        _link_tables,
        _load_factor_tables,
    )
    return {name: table for section in sections for name, table in section(case, work)}


def _generation_tables(case: Case, work: Workings) -> Tables:
    generators, zones, charges = case["generators"], zone_columns(case["generation_zones"]), work.charges
    peak_security, shared, not_shared = work.elements
    tariffs = frame(
        **zones,
        peak_security_gbp_per_kw=peak_security,
        year_round_shared_gbp_per_kw=shared,
        year_round_not_shared_gbp_per_kw=not_shared,
        adjustment_gbp_per_kw=charges.adjustment_gbp_per_kw,
    )
    yield "generation_tariffs", tariffs
    by_generator = frame(
        generator=generators["generator"].to_numpy(),
        node=generators["node"].to_numpy(),
        zone=zones["zone"][charges.zone],
        tec_mw=work.plant.tec_mw,
        chargeable_mw=charges.chargeable_mw,
        alf=np.where(work.plant.pays & work.methodology.uses_load_factors, work.load_factors.alf, np.nan),
        wider_gbp_per_kw=charges.wider_gbp_per_kw,
        local_circuit_gbp_per_kw=work.local.circuit,
        local_substation_gbp_per_kw=work.local.substation,
        offshore_local_gbp_per_kw=work.local.offshore,
        annual_charge_gbp=charges.annual_gbp,
    )
    yield "generator_charges", by_generator


def _demand_tables(case: Case, work: Workings) -> Tables:
    demand, bands = work.demand, work.bands
    tariffs = frame(
        **zone_columns(case["demand_zones"]),
        peak_security_gbp_per_kw=demand.peak_security_gbp_per_kw,
        year_round_gbp_per_kw=demand.year_round_gbp_per_kw,
        residual_gbp_per_kw=demand.residual_gbp_per_kw,
        hh_gbp_per_kw=demand.hh_gbp_per_kw,
        nhh_p_per_kwh=demand.nhh_p_per_kwh,
        embedded_export_gbp_per_kw=demand.embedded_export_gbp_per_kw,
    )
    yield "demand_tariffs", tariffs
    if bands is not None:
        yield "band_tariffs", frame(band=case["demand_bands"]["band"].to_numpy(), **asdict(bands))


def _zonal_tables(case: Case, work: Workings) -> Tables:
    sharing, shift_km = work.sharing, np.float64(work.re_referencing_km)
    generation = frame(
        **zone_columns(case["generation_zones"]),
        peak_security_km=work.generation_km.peak_security.km,
        year_round_km=work.generation_km.year_round.km,
        boundary_km=sharing.boundary_km,
        low_carbon_mw=sharing.low_carbon_mw,
        carbon_mw=sharing.carbon_mw,
        sharing_factor=sharing.factor,
        shared_km=sharing.shared_km,
        not_shared_km=sharing.not_shared_km,
        re_referencing_km=shift_km,
    )
    yield "generation_zonal_km", generation
    demand = frame(
        **zone_columns(case["demand_zones"]),
        peak_security_km=work.demand_km.peak_security.km,
        year_round_km=work.demand_km.year_round.km,
        re_referencing_km=-shift_km,
    )
    yield "demand_zonal_km", demand


def _network_tables(case: Case, work: Workings) -> Tables:
    transport = work.transport
    peak_security, year_round, both = (
        transport.peak_security,
        transport.year_round,
        len(transport.loadings) == 2,
    )
    nodal = frame(
        node=case["nodes"]["node"].to_numpy(),
        mits=transport.network.local.mits,
        peak_security_km=peak_security.km,
        wider_peak_security_km=peak_security.wider_km,
        year_round_km=year_round.km,
        wider_year_round_km=year_round.wider_km,
        local_km=transport.local_km,
        local_circuit_gbp_per_kw=work.local.circuit_by_node,
    )
    yield "nodal_km", nodal
    names = np.array([peak_security.background.name, year_round.background.name], dtype=object)
    flows = frame(
        circuit=case["circuits"]["circuit"].to_numpy(),
        peak_security_mw=peak_security.flows_mw if both else np.nan,
        year_round_mw=year_round.flows_mw,
        background=names[year_round.tagged.astype(int)],
        expanded_km=transport.lengths.wider_km,
    )
    yield "circuit_flows", flows
    scaling = frame(
        plant_type=list(PLANT_TYPES),
        tec_mw=work.plant.tec_by_type_mw,
        peak_security=peak_security.background.factors if both else np.nan,
        year_round=year_round.background.factors,
    )
    yield "scaling_factors", scaling


def _link_tables(case: Case, work: Workings) -> Tables:
    names, hvdc, links = case["circuits"]["circuit"].to_numpy(), work.hvdc, work.links
    if len(solved := hvdc.circuits):
        flow_mw, x_pct = work.transport.year_round.flows_mw[solved], hvdc.x_pct[solved]
        yield (
            "hvdc_flows",
            frame(circuit=names[solved], desired_flow_mw=hvdc.desired_flow_mw, x_pct=x_pct, flow_mw=flow_mw),
        )
    if hvdc.crossings:
        rows = [asdict(row) | {"circuit": names[row.circuit], "loading": row.loading} for row in hvdc.crossings]
        yield "boundary_flows", pd.DataFrame(rows)
    if (listed := np.isfinite(links.expansion_factor) | np.isfinite(links.counter_correlation_factor)).any():
        yield (
            "link_factors",
            frame(circuit=names[listed], **{name: values[listed] for name, values in vars(links).items()}),
        )
    if "offshore_networks" in case:
        networks, offshore = case["offshore_networks"], work.offshore
        unit_gbp_per_mw = networks["length_km"].to_numpy() * work.prices.expansion_constant_gbp_per_mwkm
        tariffs = frame(
            network=networks["network"].to_numpy(),
            tec_mw=offshore.tec_mw,
            circuit_gbp_per_kw=offshore.circuit_gbp_per_kw,
            substation_gbp_per_kw=offshore.substation_gbp_per_kw,
            expansion_factor=offshore.circuit_gbp_per_kw * KW_PER_MW / unit_gbp_per_mw,
            revenue_gbp=(offshore.circuit_gbp_per_kw + offshore.substation_gbp_per_kw) * offshore.tec_mw * KW_PER_MW,
        )
        yield "offshore_tariffs", tariffs


def _load_factor_tables(case: Case, work: Workings) -> Tables:
    method, found, pays = case.settings["load_factor_method"], work.load_factors, work.plant.pays
    derived = method != "specific" or any(table in case for table in load_factors.TABLES)
    if not derived or not work.methodology.uses_load_factors:
        return
    names = case["generators"]["generator"].to_numpy()[pays]
    years = {f"year_{YEARS_OF_HISTORY - at}": values for at, values in enumerate(found.yearly[pays].T)}
    yield (
        "load_factors",
        frame(
            generator=names,
            basis=found.basis[pays],
            **years,
            generic_alf=found.generic[pays],
            alf=found.alf[pays],
        ),
    )
    if method == "hybrid" and case["load_factor_forecasts"]["actual_alf"].notna().any():
        excess, payment_gbp, refund_gbp = (values[pays] for values in settled_forecasts(case, work))
        yield (
            "forecast_reconciliation",
            frame(generator=names, excess=excess, payment_gbp=payment_gbp, refund_gbp=refund_gbp),
        )
