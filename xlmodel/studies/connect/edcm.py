"""A new generator or load at extra high voltage."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.edcm.declarations.columns import tariff_columns
from xlmodel.edcm.lric.rules import LOAD_POWER_FACTOR
from xlmodel.edcm.tariffs.categories import FACTOR_COLUMNS
from xlmodel.studies.connect.pricing import HOURS_A_DAY, KW_PER_MW, NAME, Pricing, Proposal, mean
from xlmodel.studies.inputs import LOAD
from xlmodel.studies.variants import unused_name, with_row
from xlmodel.tables.case import Case
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.results import Results

_MVAR_PER_MW = float(np.tan(np.arccos(LOAD_POWER_FACTOR)))
_CDCM_AVERAGE_FACTOR = 1.0


class EdcmPricing(Pricing):
    """A load has the power factor of an LRIC increment, and a generator has unity."""

    columns = tariff_columns()

    def __init__(self, base: Results) -> None:
        super().__init__(base)
        case, sites = self.case, self.case["sites"]
        self._chained = "nodes" in case
        self._name = unused_name(NAME, [*sites["site"], *case["connections"]["connection"]])
        connections = case["connections"].set_index("connection")
        self._site_places = sites["location"].map(connections["node"]) if self._chained else sites["location"]
        if self._chained:
            loads = base["connection_demands"].query("demand_type == 'load'")
            self._minimum_over_maximum = (
                mean(loads["min_demand_mw"] / loads["max_demand_mw"], loads["max_demand_mw"]) or 0.0
            )

    def places(self) -> tuple[str, str]:
        return ("nodes", "node") if self._chained else ("locations", "location")

    def candidates(self, proposal: Proposal) -> list[str]:
        if self._chained:
            return self.case["nodes"]["node"][~self.case["nodes"]["slack"]].tolist()
        locations = self.case["locations"]
        suited = locations["demand_type"] != ("generation" if proposal["type"] == LOAD else "load")
        return locations["location"][suited | ~suited.any()].tolist()

    def completed(self, proposal: Proposal) -> Proposal:
        usual = self._usual_load(proposal["size_mw"]) if proposal["type"] == LOAD else self._usual_generator(proposal)
        usual["customer_category"] = self._neighbours(proposal["node"])["customer_category"].mode()[0]
        filled = {name: value if proposal[name] is None else proposal[name] for name, value in usual.items()}
        for name in (name for name, value in filled.items() if value is None):
            raise InputError(Problem("the case has no site of this type to take it from; give one", column=name))
        return {name: proposal[name] for name in ("type", "size_mw", "node", "sole_use_assets_gbp")} | filled

    def _usual_load(self, size_mw: float) -> dict[str, Any]:
        sites = self.case["sites"]
        banded = sites[(sites["residual_band"] > 0) & (sites["import_capacity_kva"] > 0)]
        kw = banded["import_capacity_kva"] * LOAD_POWER_FACTOR
        hours = self.case.settings["days_in_year"] * HOURS_A_DAY
        shares = {
            "load_factor": mean(banded["annual_import_kwh"] / kw / hours, kw),
            "super_red_share": mean(banded["super_red_import_kw_per_kva"] / LOAD_POWER_FACTOR, kw),
        }
        nearest = (kw - size_mw * KW_PER_MW).abs().sort_values(kind="stable").index[:1]
        return shares | {"residual_band": next(iter(banded["residual_band"][nearest].tolist()), None)}

    def _usual_generator(self, proposal: Proposal) -> dict[str, Any]:
        sites = self.case["sites"]
        alike = sites[(sites["charge_1_credit_share"] > 0) == (proposal["type"] == "conventional")]
        kw = alike.filter(like="export_capacity").sum(axis=1)
        share = mean(alike["super_red_export_kwh"].fillna(0) / kw / self.case.settings["super_red_hours"], kw)
        # An intermittent generator earns no credit, so the figure has no effect.
        return {"super_red_share": 0.0 if share is None and proposal["type"] == "intermittent" else share}

    def _neighbours(self, place: str) -> pd.DataFrame:
        """The sites at this place; failing that, at its voltage; failing that, all."""
        choices = [self._site_places == place]
        if self._chained:
            voltage_kv = self.case["nodes"].set_index("node")["voltage_kv"]
            choices.append(self._site_places.map(voltage_kv) == voltage_kv[place])
        return next((self.case["sites"][rows] for rows in choices if rows.any()), self.case["sites"])

    def connected(self, proposal: Proposal) -> Case:
        site = {
            "site": self._name,
            "location": self._name if self._chained else proposal["node"],
            "customer_category": proposal["customer_category"],
            "sole_use_assets_gbp": proposal["sole_use_assets_gbp"],
            "ldno_factor": 1.0,
            **(self._importing(proposal) if proposal["type"] == LOAD else self._exporting(proposal)),
        }
        tables = {"sites": with_row(self.case.entered.tables["sites"], site)}
        if self._chained:
            tables["connections"] = with_row(self.case.entered.tables["connections"], self._connection(proposal))
        return self.case.replace(tables=tables)

    def _importing(self, proposal: Proposal) -> dict[str, Any]:
        kw, hours = proposal["size_mw"] * KW_PER_MW, self.case.settings["days_in_year"] * HOURS_A_DAY
        kw_per_kva = proposal["super_red_share"] * LOAD_POWER_FACTOR
        return {
            "import_capacity_kva": kw / LOAD_POWER_FACTOR,
            "super_red_import_kw_per_kva": kw_per_kva,
            "super_red_import_kvar_per_kva": kw_per_kva * _MVAR_PER_MW,
            "residual_band": proposal["residual_band"],
            "annual_import_kwh": kw * hours * proposal["load_factor"],
            **({} if self._chained else dict.fromkeys(FACTOR_COLUMNS, _CDCM_AVERAGE_FACTOR)),
        }

    def _exporting(self, proposal: Proposal) -> dict[str, Any]:
        kw = proposal["size_mw"] * KW_PER_MW
        return {
            "export_capacity_post_2010_kva": kw,
            "super_red_export_kwh": kw * proposal["super_red_share"] * self.case.settings["super_red_hours"],
            "charge_1_credit_share": float(proposal["type"] == "conventional"),
        }

    def _connection(self, proposal: Proposal) -> dict[str, Any]:
        """The super-red share runs at maximum demand, unless it is intermittent.

        At minimum demand a generator exports in full, and a load falls as the network's other loads do.
        """
        is_load, size_mw = proposal["type"] == LOAD, proposal["size_mw"]
        at_peak_mw = 0.0 if proposal["type"] == "intermittent" else size_mw * proposal["super_red_share"]
        off_peak_mw = at_peak_mw * self._minimum_over_maximum if is_load else size_mw
        return {
            "connection": self._name,
            "node": proposal["node"],
            "demand_type": "load" if is_load else "generation",
            "edcm": True,
            "max_demand_mw": at_peak_mw,
            "max_demand_mvar": at_peak_mw * _MVAR_PER_MW * is_load,
            "min_demand_mw": off_peak_mw,
            "min_demand_mvar": off_peak_mw * _MVAR_PER_MW * is_load,
        }

    def price(self, proposal: Proposal, results: Results) -> dict[str, Any]:
        work, tariff = results.workings.tariffs, results["tariffs"].iloc[-1]
        side = "import" if proposal["type"] == LOAD else "export"
        components = {column.name: tariff[column.name] for column in self.columns if column.name.startswith(side)}
        return components | {"annual_charge_gbp": work.imports.annual_gbp[-1] + work.exports.annual_gbp[-1]}

    def caveats(self, proposal: Proposal) -> Iterator[str]:
        if not self._chained:
            factors = ", and its network use factors are 1" * (proposal["type"] == LOAD)
            yield f"the case has no network, so Charge 1 stays as typed whatever connects{factors}"
        if not proposal["sole_use_assets_gbp"]:
            yield "it has no sole use assets, so its fixed charge leaves them out"
