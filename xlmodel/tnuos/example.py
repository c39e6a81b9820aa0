"""An illustrative case in the shape of Great Britain. It is not the real network."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from xlmodel.tables.model import Draft
from xlmodel.tnuos import example_data as data
from xlmodel.tnuos.rules.load_factors import HOURS_IN_YEAR

Row = dict[str, Any]

_SETTINGS = {
    "label": "Illustrative: an invented network, not NESO's tariffs",
    "methodology": "current",
    "expansion_constant_gbp_per_mwkm": 19.0,
    "security_factor": 1.75,
    "allowed_revenue_gbp": 6_000_000_000,
    "offshore_local_revenue_gbp": 700_000_000,
    "generation_cap_eur_per_mwh": 2.5,
    "error_margin": 0.3,
    "eur_per_gbp": 1.2,
    "generation_output_twh": 135,
    "pre_existing_local_revenue_gbp": 7_000_000,
    "agic_gbp_per_kw": 3.0,
}
_KM_PER_DEGREE, _DETOUR = 111.2, 1.15
_X_PCT_PER_KM = {400: 0.019, 275: 0.042, 132: 0.23}
_RATING_MVA = {400: 2800, 275: 1100, 132: 180}
_LARGEST_AT_132_KV_MW = 300
_LAST_HISTORY_YEAR = 2024
_HVDC_LINK, _ISLAND_LINK, _OFFSHORE_NETWORK = "Largsay to Deemarsh HVDC", "Farrasay link", "Aldersea Bank"


@dataclass(frozen=True)
class _Site:
    name: str
    latitude: float
    longitude: float
    generation_zone: int
    demand_zone: int
    kv: int

    def km_to(self, other: _Site) -> float:
        east = (self.longitude - other.longitude) * math.cos(math.radians(self.latitude))
        return round(math.hypot(self.latitude - other.latitude, east) * _KM_PER_DEGREE * _DETOUR, 1)

    def neighbour(self, name: str, km: float, bearing: float, kv: int) -> _Site:
        degrees, angle = km / _DETOUR / _KM_PER_DEGREE, math.radians(bearing)
        latitude = self.latitude + degrees * math.cos(angle)
        longitude = self.longitude + degrees * math.sin(angle) / math.cos(math.radians(self.latitude))
        return replace(self, name=name, latitude=round(latitude, 4), longitude=round(longitude, 4), kv=kv)


@dataclass
class _Grid:
    nodes: dict[str, Row] = field(default_factory=dict)
    circuits: list[Row] = field(default_factory=list)
    generators: list[Row] = field(default_factory=list)

    def node(self, site: _Site, kv: int, demand_mw: float = 0) -> str:
        """The site's busbar at this voltage, built with its transformers when first needed."""
        name = f"{site.name} {kv}"
        if name not in self.nodes:
            place = {key: value for key, value in vars(site).items() if key not in ("name", "kv")}
            self.nodes[name] = {"node": name, "site": site.name, "demand_mw": 0, **place}
            for number in (1, 2) if kv != site.kv else ():
                ends = self.node(site, site.kv), name
                self.circuit(f"{name} transformer {number}", *ends, "transformer", site.kv, x_pct=2.0)
        self.nodes[name]["demand_mw"] += demand_mw
        return name

    def circuit(self, name: str, start: str, end: str, kind: str, kv: int, **figures: float) -> None:
        ends = {"circuit": name, "from_node": start, "to_node": end}
        self.circuits.append(ends | {"kind": kind, "voltage_kv": kv, "ohl_km": 0, "cable_km": 0} | figures)

    def lines(self, start: _Site, end: _Site, count: int) -> None:
        kv, km = min(start.kv, end.kv), start.km_to(end)
        cable_km = 6 if "Fleetgate" in (start.name, end.name) else 0
        for number in range(1, count + 1):
            self.circuit(
                f"{start.name} to {end.name} {number}", self.node(start, kv), self.node(end, kv), "line", kv,
                x_pct=round(km * _X_PCT_PER_KM[kv], 4), ohl_km=round(km - cable_km, 1), cable_km=cable_km,
                rating_mva=_RATING_MVA[kv],
            )  # fmt: skip

    def generator(self, name: str, site: _Site, fuel: str, tec_mw: float, redundancy: bool) -> None:
        _, plant_type, carbon_class, generic_alf = data.FUELS[fuel]
        row: Row = {"generator": name, "node": self.node(site, site.kv), "plant_type": plant_type}
        row |= {"fuel": fuel, "carbon_class": carbon_class, "tec_mw": tec_mw}
        if generic_alf is not None:
            row |= {"connection_kv": site.kv, "substation_redundancy": redundancy}
            if name not in data.HISTORY:
                row["alf"] = round(generic_alf * (0.88 + 0.04 * (len(self.generators) * 3 % 7)), 3)
        if name == "Aldersea offshore wind":
            row["offshore_network"] = _OFFSHORE_NETWORK
        self.generators.append(row)


def example() -> Draft:
    grid = _Grid()
    sites = _build_main_system(grid)
    _connect_plant(grid, sites)
    _build_links(grid, sites)
    nodes, generators = pd.DataFrame(grid.nodes.values()), pd.DataFrame(grid.generators)
    tables = {
        "nodes": nodes,
        "circuits": pd.DataFrame(grid.circuits),
        "generators": generators,
        **_tariff_tables(nodes),
        **_link_tables(grid),
        **_load_factor_tables(generators),
    }
    return Draft("tnuos", _SETTINGS, tables)


def _build_main_system(grid: _Grid) -> dict[str, _Site]:
    """The main substations, each with a 132 kV ring through two more supply points."""
    sites = {}
    for name, latitude, longitude, generation_zone, demand_zone, kv, demand_mw, joined_to in data.SITES:
        site = sites[name] = _Site(name, latitude, longitude, generation_zone, demand_zone, kv)
        grid.node(site, kv)
        for other in joined_to:
            grid.lines(sites[other], site, 2)
        ring_mw = min(demand_mw // 5, 70)
        grid.node(site, 132, demand_mw - 2 * ring_mw)
        east = site.neighbour(f"{name} East", 5 + len(sites) % 5, 70, 132)
        west = site.neighbour(f"{name} West", 4 + len(sites) % 7, 290, 132)
        for start, end in ((site, east), (east, west), (west, site)):
            grid.lines(start, end, 1)
        for supply_point in (east, west):
            grid.node(supply_point, 132, ring_mw)
    return sites


def _connect_plant(grid: _Grid, sites: dict[str, _Site]) -> None:
    """Small plant on a spur has one circuit at 132 kV, and large plant two at the main voltage."""
    for fuel, stations in data.PLANT.items():
        for site_name, tec_mw, spur_km in stations:
            site, name = sites[site_name], f"{site_name} {data.FUELS[fuel][0]}"
            single = bool(spur_km) and tec_mw <= _LARGEST_AT_132_KV_MW
            if spur_km:
                own_name = f"{site_name} {'Moor' if fuel == 'Onshore wind' else 'Works'}"
                site = site.neighbour(own_name, spur_km, 180 if single else 0, 132 if single else site.kv)
                grid.lines(site, sites[site_name], 1 if single else 2)
            grid.generator(name, site, fuel, tec_mw, redundancy=not single)


def _build_links(grid: _Grid, sites: dict[str, _Site]) -> None:
    """An HVDC link beside the AC network, whose reactance is solved, and a radial one to an island."""
    north, south = (grid.node(sites[name], 400) for name in ("Largsay", "Deemarsh"))
    grid.circuit(_HVDC_LINK, north, south, "hvdc", 600, cable_km=380, rating_mva=2200)
    island = _Site("Farrasay", 59.05, -3.05, generation_zone=1, demand_zone=1, kv=132)
    ends = grid.node(island, 132, demand_mw=25), grid.node(sites["Northwick"], 275)
    grid.circuit(_ISLAND_LINK, *ends, "hvdc", 320, x_pct=2.0, cable_km=80, rating_mva=300)
    grid.generator("Farrasay wind farm", island, "Onshore wind", 340, redundancy=False)


def _tariff_tables(nodes: pd.DataFrame) -> dict[str, pd.DataFrame]:
    demand_mw = nodes.groupby("demand_zone")["demand_mw"].sum()
    demand_zones = []
    for zone, (name, export_mw) in enumerate(data.DEMAND_ZONES, 1):
        peak_mw = round(demand_mw[zone] * 0.95)
        hh_mw = round(peak_mw * (0.3 + 0.02 * (zone % 5)))
        demand_zones.append((zone, name, peak_mw, hh_mw, round((peak_mw - hh_mw) * 0.00074, 3), export_mw))
    substations = [
        (kv, from_mw, redundancy, tariff)
        for kv, from_mw, *tariffs in data.SUBSTATION_TARIFFS
        for redundancy, tariff in zip((False, True), tariffs, strict=True)
    ]
    return {
        "expansion_factors": _table(
            "voltage_kv ohl_factor cable_factor", [(400, 1.0, 10.0), (275, 1.2, 11.5), (132, 2.9, 22.5)]
        ),
        "generation_zones": _table(
            "zone name next_zone", [(zone, *row) for zone, row in enumerate(data.GENERATION_ZONES, 1)]
        ),
        "local_substation_tariffs": _table("voltage_kv from_mw redundancy gbp_per_kw", substations),
        "demand_zones": _table("zone name gross_peak_mw gross_hh_mw nhh_twh embedded_export_mw", demand_zones),
        "demand_bands": _table("band consumption_gwh site_count", data.BANDS),
    }


def _link_tables(grid: _Grid) -> dict[str, pd.DataFrame]:
    def is_north(node: str, last_zone: int) -> bool:
        return bool(grid.nodes[node]["generation_zone"] <= last_zone)

    crossings = [
        (boundary, row["circuit"])
        for boundary, last_zone in data.BOUNDARIES.items()
        for row in grid.circuits
        if is_north(row["from_node"], last_zone) != is_north(row["to_node"], last_zone)
    ]
    return {
        "boundary_circuits": _table("boundary circuit", crossings),
        "link_costs": _table(
            "circuit cable_cost_gbp converter_cost_gbp",
            [(_HVDC_LINK, 600e6, 350e6), (_ISLAND_LINK, 80e6, 70e6)],
        ),
        "counter_correlation": _table("circuit minimum_demand_mw", [(_ISLAND_LINK, 10)]),
        "offshore_networks": _table(
            "network revenue_gbp circuit_value_gbp substation_value_gbp other_value_gbp circuit_rating_mva length_km",
            [(_OFFSHORE_NETWORK, 95e6, 840e6, 260e6, 120e6, 1800, 70)],
        ),
    }


def _load_factor_tables(generators: pd.DataFrame) -> dict[str, pd.DataFrame]:
    tec_mw = generators.set_index("generator")["tec_mw"]
    history = [
        (name, year, round(load_factor * tec_mw[name] * HOURS_IN_YEAR), tec_mw[name])
        for name, yearly in data.HISTORY.items()
        for year, load_factor in enumerate(yearly, _LAST_HISTORY_YEAR + 1 - len(yearly))
    ]
    generic = [(fuel, alf) for fuel, (*_, alf) in data.FUELS.items() if alf is not None]
    return {
        "output_history": _table("generator year output_mwh tec_mw", history),
        "generic_load_factors": _table("fuel alf", generic),
    }


def _table(columns: str, rows: Any) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=columns.split())
