"""The whole calculation, stage by stage."""

from __future__ import annotations

from dataclasses import dataclass

from xlmodel.tables.case import Case
from xlmodel.tnuos.backgrounds import backgrounds_of
from xlmodel.tnuos.demand import BandTariffs, DemandTariffs, band_tariffs, demand_tariffs
from xlmodel.tnuos.generation import (
    Elements,
    GeneratorCharges,
    LocalTariffs,
    charge_generators,
    local_tariffs,
    zonal_elements,
)
from xlmodel.tnuos.history import winter_peaks_mw
from xlmodel.tnuos.hvdc import SolvedLinks, solve_links
from xlmodel.tnuos.layout import Plant, lay_out, place_plant
from xlmodel.tnuos.links import LinkFactors, circuit_lengths, link_factors
from xlmodel.tnuos.load_factors import LoadFactors, load_factors
from xlmodel.tnuos.local import mits_sites
from xlmodel.tnuos.methodologies import METHODOLOGIES, Methodology
from xlmodel.tnuos.network import Network, build_network
from xlmodel.tnuos.offshore import Offshore, offshore_tariffs
from xlmodel.tnuos.prices import Prices, prices_of
from xlmodel.tnuos.rules.generation import re_referencing_km
from xlmodel.tnuos.transport import Transport, solve_transport
from xlmodel.tnuos.zones import Sharing, ZonalKm, demand_zonal_km, generation_zonal_km, share_year_round


@dataclass(frozen=True)
class Workings:
    """Every intermediate value. Arrays follow the rows of the case's tables."""

    methodology: Methodology
    prices: Prices
    plant: Plant
    hvdc: SolvedLinks
    links: LinkFactors
    transport: Transport
    generation_km: ZonalKm
    demand_km: ZonalKm
    sharing: Sharing
    re_referencing_km: float
    elements: Elements
    load_factors: LoadFactors
    offshore: Offshore
    local: LocalTariffs
    charges: GeneratorCharges
    demand: DemandTariffs
    bands: BandTariffs | None


def work_out(case: Case, like: Network | None = None) -> Workings:
    """Calculate a case. `like` is an earlier run's network, which saves time if it is the same."""
    settings, nodes, circuits, generators = case.settings, case["nodes"], case["circuits"], case["generators"]
    methodology, prices = METHODOLOGIES[settings["methodology"]], prices_of(case)

    layout = lay_out(nodes, circuits)
    plant = place_plant(generators, layout.node_rows)
    backgrounds = backgrounds_of(case, plant)
    hvdc = solve_links(case, layout, backgrounds[-1].injections_mw)
    mits = mits_sites(layout, nodes, settings["radial_sites_are_local"])
    network = build_network(layout, hvdc.x_pct, mits, like)
    links = link_factors(case, layout, plant, prices)
    lengths = circuit_lengths(circuits, case["expansion_factors"], prices, links)
    transport = solve_transport(network, lengths, backgrounds, plant, nodes["demand_mw"].to_numpy())

    generation_km = generation_zonal_km(transport, plant, nodes, case["generation_zones"])
    demand_km = demand_zonal_km(transport, nodes, case["demand_zones"])
    sharing = share_year_round(generation_km, plant, case["generation_zones"], methodology)
    shift_km = _re_referencing_km(case, plant, generation_km, demand_km) if methodology.re_referenced else 0.0

    elements = zonal_elements(generation_km, sharing, prices, shift_km)
    alfs = load_factors(case, backgrounds[-1].factors[plant.plant_type])
    offshore = offshore_tariffs(case, plant)
    local = local_tariffs(transport, plant, prices, generators, case["local_substation_tariffs"], offshore)
    zone = generation_km.zone_of_node[plant.node]
    charges = charge_generators(settings, plant, zone, elements, alfs.alf, local, winter_peaks_mw(case))

    demand_gbp = settings["allowed_revenue_gbp"] - settings["offshore_local_revenue_gbp"] - charges.annual_gbp.sum()
    peak_security, year_round = map(prices.gbp_per_kw, (demand_km.peak_security.km, demand_km.year_round.km - shift_km))
    demand = demand_tariffs(settings, case["demand_zones"], peak_security, year_round, demand_gbp)
    banded = methodology.revenue_split == "cap"
    bands = band_tariffs(case["demand_bands"], demand.residual_gbp, settings["days_in_year"]) if banded else None
    return Workings(
        methodology, prices, plant, hvdc, links, transport, generation_km, demand_km, sharing, shift_km,
        elements, alfs, offshore, local, charges, demand, bands,
    )  # fmt: skip


def _re_referencing_km(case: Case, plant: Plant, generation: ZonalKm, demand: ZonalKm) -> float:
    zones, tec_mw = case["demand_zones"], plant.paying_tec_mw
    net_mw = zones["gross_peak_mw"].to_numpy() - zones["embedded_export_mw"].to_numpy()
    generation_mwkm = generation.year_round.km[generation.zone_of_node[plant.node]] @ tec_mw
    share = case.settings["generation_share"]
    return re_referencing_km(generation_mwkm, tec_mw.sum(), demand.year_round.km @ net_mw, net_mw.sum(), share)
