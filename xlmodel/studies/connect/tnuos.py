"""A new generator or load on the transmission network."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.studies.connect.pricing import HOURS_A_DAY, KW_PER_MW, NAME, Pricing, Proposal, mean, pounds
from xlmodel.studies.inputs import LOAD
from xlmodel.studies.variants import unused_name, with_row
from xlmodel.tables.case import Case
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Column, Kind
from xlmodel.tables.spelling import did_you_mean
from xlmodel.tnuos.declarations.outputs import tariff
from xlmodel.tnuos.rules.demand import KWH_PER_GWH, PENCE_PER_POUND
from xlmodel.tnuos.rules.generation import wider_tariff_gbp_per_kw

LOW_CARBON = ("intermittent", "nuclear", "hydro")
_FROM_ITS_CHARGES = ("wider_gbp_per_kw", "local_circuit_gbp_per_kw", "local_substation_gbp_per_kw")


class TnuosPricing(Pricing):
    columns = (
        Column("site", Kind.NAME, "Site", "The substation."),
        Column("zone", Kind.NAME, "Zone", "Its generation zone, or a load's demand zone."),
        tariff("wider", "Wider", "With the generator connected."),
        tariff("local_circuit", "Local circuit", "With the generator connected."),
        tariff("local_substation", "Local substation", "With the generator connected."),
        tariff("hh", "Half-hourly", "With the load connected."),
        pounds("band", "Band charge", "The load's share of the residual."),
        tariff("own_effect", "Its own effect", "How far connecting moves the wider or half-hourly tariff."),
        pounds("demand_change", "Change for demand", "What existing demand pays in all, after less before."),
    )

    def __init__(self, base: Results) -> None:
        super().__init__(base)
        work, generators = base.workings, self.case["generators"]
        self._rows = dict(work.transport.network.layout.node_rows)
        self._name = unused_name(NAME, generators["generator"])
        self._elements = (*work.elements, np.full(len(work.elements[0]), work.charges.adjustment_gbp_per_kw))
        self._hh_gbp_per_kw, self._demand_gbp = work.demand.hh_gbp_per_kw, _demand_gbp(base)
        self._mean_alf = {
            plant_type: mean(work.load_factors.alf[rows], work.plant.paying_tec_mw[rows])
            for plant_type, rows in generators.groupby("plant_type").indices.items()
        }
        self._method = self.case.settings["load_factor_method"]
        self._pays_on_load_factor = work.methodology.uses_load_factors and self._method != "background"
        self._fuel = unused_name(NAME, [*generators["fuel"], *self.case["generic_load_factors"]["fuel"]])
        nodes = self.case["nodes"]
        self._sites = np.where(nodes["site"] == "", nodes["node"], nodes["site"])
        self._voltage_kv = _node_voltages_kv(self.case)

    def places(self) -> tuple[str, str]:
        return "nodes", "node"

    def candidates(self, proposal: Proposal) -> list[str]:
        """At each substation, the first by name of the nodes of its highest voltage."""
        nodes = pd.DataFrame({"site": self._sites, "kv": self._voltage_kv, "node": self.case["nodes"]["node"]})
        ordered = nodes.sort_values(["site", "kv", "node"], ascending=[True, False, True])
        return ordered.drop_duplicates("site")["node"].tolist()

    def completed(self, proposal: Proposal) -> Proposal:
        kind, load_factor = proposal["type"], proposal["load_factor"]
        given = {name: proposal[name] for name in ("type", "size_mw", "node")}
        if kind == LOAD:
            return given | self._band(proposal["band"], load_factor)
        needs_one = load_factor is None and self._pays_on_load_factor and kind != "interconnector"
        if needs_one and (load_factor := self._mean_alf.get(kind)) is None:
            message = f"the case has no {kind.replace('_', ' ')} plant to take a load factor from; give one"
            raise InputError(Problem(message, column="load_factor"))
        tariffs = self.case["local_substation_tariffs"]
        offered_kv = np.unique(tariffs["voltage_kv"][tariffs["redundancy"] == proposal["substation_redundancy"]])
        nearest_kv = min(offered_kv, key=lambda kv: abs(kv - self._voltage_kv[self._rows[given["node"]]]), default=None)
        return given | {
            "load_factor": load_factor,
            "carbon_class": proposal["carbon_class"] or ("low_carbon" if kind in LOW_CARBON else "carbon"),
            "connection_kv": proposal["connection_kv"] or nearest_kv,
            "substation_redundancy": proposal["substation_redundancy"],
        }

    def _band(self, band: str | None, load_factor: float | None) -> dict[str, Any]:
        if band is None:
            return {}
        if band not in (bands := self.case["demand_bands"]["band"].tolist()):
            cure = did_you_mean(band, bands, "name one that is, or leave it blank")
            raise InputError(Problem(f'band "{band}" is not in Demand bands; {cure}', column="band"))
        if load_factor is None:
            raise InputError(Problem("a load in a band needs a load factor; give one", column="load_factor"))
        return {"band": band, "load_factor": load_factor}

    def connected(self, proposal: Proposal) -> Case:
        return self.case.replace(tables=self._load(proposal) if proposal["type"] == LOAD else self._generator(proposal))

    def _generator(self, proposal: Proposal) -> dict[str, pd.DataFrame]:
        renamed = {"type": "plant_type", "size_mw": "tec_mw", "load_factor": "alf"}
        row = {renamed.get(name, name): value for name, value in proposal.items()}
        tables = {}
        if self._method == "generic" and row["alf"] is not None:
            row["fuel"] = self._fuel
            generic = {"fuel": self._fuel, "alf": row["alf"]}
            tables["generic_load_factors"] = with_row(self.case["generic_load_factors"], generic)
        if self._method == "hybrid" and row["alf"] is not None:
            forecast = {"generator": self._name, "forecast_alf": row["alf"]}
            tables["load_factor_forecasts"] = with_row(self.case["load_factor_forecasts"], forecast)
        tables["generators"] = with_row(self.case.entered.tables["generators"], {"generator": self._name} | row)
        return tables

    def _load(self, proposal: Proposal) -> dict[str, pd.DataFrame]:
        """It is metered half-hourly, and takes its whole size at Triad."""
        nodes, zones, bands = (self.case[name].copy() for name in ("nodes", "demand_zones", "demand_bands"))
        row = self._rows[proposal["node"]]
        nodes.loc[row, "demand_mw"] += proposal["size_mw"]
        zones.loc[zones["zone"] == nodes["demand_zone"][row], ["gross_peak_mw", "gross_hh_mw"]] += proposal["size_mw"]
        if "band" not in proposal:
            return {"nodes": nodes, "demand_zones": zones}
        joined = [self._annual_kwh(proposal) / KWH_PER_GWH, 1]
        bands.loc[bands["band"] == proposal["band"], ["consumption_gwh", "site_count"]] += joined
        return {"nodes": nodes, "demand_zones": zones, "demand_bands": bands}

    def _annual_kwh(self, proposal: Proposal) -> float:
        hours = self.case.settings["days_in_year"] * HOURS_A_DAY
        return proposal["size_mw"] * KW_PER_MW * proposal["load_factor"] * hours

    def price(self, proposal: Proposal, results: Results) -> dict[str, Any]:
        row = self._rows[proposal["node"]]
        place = {"site": self._sites[row], "demand_change_gbp": _demand_gbp(results) - self._demand_gbp}
        if proposal["type"] == LOAD:
            paid = self._load_pays(proposal, results, row)
            return place | paid | {"demand_change_gbp": place["demand_change_gbp"] - paid["annual_charge_gbp"]}
        charges, work = results["generator_charges"].iloc[-1], results.workings
        peak_security, shared, not_shared, flat = (each[work.charges.zone[-1]] for each in self._elements)
        weights = tuple(weight[-1] for weight in work.charges.weights)
        unmoved = wider_tariff_gbp_per_kw(peak_security, shared, not_shared, flat * work.plant.pays[-1], weights)
        paid = {name: charges[name] for name in ("zone", "annual_charge_gbp", *_FROM_ITS_CHARGES)}
        return place | paid | {"own_effect_gbp_per_kw": charges["wider_gbp_per_kw"] - unmoved}

    def _load_pays(self, proposal: Proposal, results: Results, row: int) -> dict[str, Any]:
        work = results.workings
        zone = work.demand_km.zone_of_node[row]
        hh = work.demand.hh_gbp_per_kw[zone]
        paid = {
            "zone": self.case["demand_zones"]["zone"][zone],
            "annual_charge_gbp": hh * proposal["size_mw"] * KW_PER_MW,
            "hh_gbp_per_kw": hh,
            "own_effect_gbp_per_kw": hh - self._hh_gbp_per_kw[zone],
        }
        if "band" in proposal and work.bands is not None:
            band = results["band_tariffs"].set_index("band").loc[proposal["band"]].fillna(0)
            paid["band_gbp"] = (
                band["gbp_per_site_per_day"] * self.case.settings["days_in_year"]
                + band["p_per_kwh"] * self._annual_kwh(proposal) / PENCE_PER_POUND
            )
            paid["annual_charge_gbp"] += paid["band_gbp"]
        return paid

    def caveats(self, proposal: Proposal) -> Iterator[str]:
        if proposal["type"] == LOAD and "band" not in proposal and self.case.settings["methodology"] == "current":
            yield "the load has no band, so its charge leaves out the residual, which is usually most of it"
        if proposal["type"] != LOAD and proposal["load_factor"] is not None:
            if not self._pays_on_load_factor:
                yield "its load factor makes no difference under this methodology and load factor method"
            elif self._method == "generic":
                yield "the load factor method is generic, so its load factor stands for that of its fuel"


def _demand_gbp(results: Results) -> float:
    demand = results.workings.demand
    return demand.locational_gbp + demand.embedded_export_gbp + demand.residual_gbp


def _node_voltages_kv(case: Case) -> np.ndarray:
    """The highest of a node's AC lines. A node with none ranks lowest at its site."""
    lines = case["circuits"][case["circuits"]["kind"] == "line"]
    ends = pd.concat([lines.set_index(end)["voltage_kv"] for end in ("from_node", "to_node")])
    return case["nodes"]["node"].map(ends.groupby(level=0).max()).fillna(0).to_numpy(float)
