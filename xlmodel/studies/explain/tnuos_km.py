"""TNUoS tariff elements, in £/kW, traced to the circuits whose flows cause them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlmodel.studies.explain.tree import Part, largest_first
from xlmodel.tables.case import Case
from xlmodel.tnuos.layout import rows_in
from xlmodel.tnuos.rules.generation import local_circuit_tariff_gbp_per_kw
from xlmodel.tnuos.transport import Loading, circuit_contributions_km, local_contributions_km
from xlmodel.tnuos.workings import Workings
from xlmodel.tnuos.zones import boundary_lengths_km

PER_KW = "£/kW"


@dataclass(frozen=True)
class Tracer:
    case: Case
    work: Workings

    def element(self, label: str, gbp_per_kw: float, paragraph: str, parts: list[Part]) -> Part:
        prices = self.work.prices
        formula = (
            f"Marginal km × expansion constant {prices.expansion_constant_gbp_per_mwkm:.6g} "
            f"× security factor {prices.security_factor:g} ÷ 1,000"
        )
        return Part(label, gbp_per_kw, formula, paragraph, gbp_per_kw, PER_KW, parts)

    def weighted(self, loading: Loading, weights: np.ndarray, wider: bool = True) -> list[Part]:
        """The circuits behind a weighted mean of nodes' marginal km."""
        km = circuit_contributions_km(self.work.transport, loading, weights, wider)
        return self._circuits(loading, km, self.work.prices.gbp_per_kw(km))

    def generation_elements(self, zone: int) -> list[Part]:
        work = self.work
        peak_security, shared, not_shared = (element[zone] for element in work.elements)
        at_peak = self.weighted(work.transport.peak_security, work.generation_km.peak_security.weights_of(zone))
        unshared = self._year_round(zone, 1 - work.sharing.factor) + self.re_referencing(1)
        return [
            self.element("Peak Security", peak_security, "8.33", at_peak),
            self.element("Year Round shared", shared, "4.138", self._year_round(zone, work.sharing.factor)),
            self.element("Year Round not shared", not_shared, "4.138", unshared),
        ]

    def sharing(self, zone: int) -> Part:
        """The zone's Year Round km, boundary by boundary."""
        sharing, name = self.work.sharing, self.case["generation_zones"]["zone"][zone]
        formula = "Over the boundaries on the way to the centre"
        parts = [
            Part(label, km[zone], formula, "4.138", parts=self._boundaries(zone, share))
            for label, km, share in (
                ("Shared", sharing.shared_km, sharing.factor),
                ("Not shared", sharing.not_shared_km, 1 - sharing.factor),
            )
        ]
        total_km, formula = (
            self.work.generation_km.year_round.km[zone],
            "Its nodes' km, weighted by their output",
        )
        return Part(f"Zone {name}: Year Round marginal km", total_km, formula, "8.12", parts=parts)

    def re_referencing(self, sign: int) -> list[Part]:
        km = sign * self.work.re_referencing_km
        formula = "The same km for every zone, which give generation its share of locational revenue"
        return [Part("Re-referencing", self.work.prices.gbp_per_kw(km), formula, "8.48", km, "km")] if km else []

    def local_circuit(self, node: int) -> Part:
        work, prices = self.work, self.work.prices
        redundancy = work.transport.network.local.redundancy[node]
        km = local_contributions_km(work.transport, node)
        each = local_circuit_tariff_gbp_per_kw(
            km, prices.expansion_constant_gbp_per_mwkm, prices.security_factor, redundancy
        )
        formula = "Local km × expansion constant ÷ 1,000, with no security factor for want of redundancy"
        if work.transport.network.local.mits[node]:
            formula = "None, as the site is on the MITS"
        elif redundancy:
            formula = "Local km × expansion constant × security factor ÷ 1,000"
        tariff = work.local.circuit_by_node[node]
        circuits = self._circuits(work.transport.year_round, km, each)
        return Part("Local circuit", tariff, formula, "Annex 17", tariff, PER_KW, circuits)

    def _year_round(self, zone: int, share: np.ndarray) -> list[Part]:
        """A boundary's length is one zone's km less the next's, so its share weights both zones' nodes."""
        mean, zones = self.work.generation_km.year_round, self.case["generation_zones"]
        counted = self.work.sharing.paths[zone] * share
        next_zone = rows_in(zones["next_zone"], zones["zone"])
        by_zone = np.array([counted @ boundary_lengths_km(alone, next_zone) for alone in np.eye(len(zones))])
        return self.weighted(self.work.transport.year_round, mean.node_weights * by_zone[mean.zone_of_node])

    def _boundaries(self, zone: int, share: np.ndarray) -> list[Part]:
        zones, sharing = self.case["generation_zones"], self.work.sharing
        counted_km, parts = sharing.paths[zone] * sharing.boundary_km * share, []
        for near in largest_first(counted_km):
            far = zones["next_zone"][near]
            label = f"From zone {zones['zone'][near]} to " + (f"zone {far}" if far else "the centre")
            formula = (
                f"{share[near]:.1%} of its length; behind it are {sharing.low_carbon_mw[near]:,.0f} MW of "
                f"low-carbon and {sharing.carbon_mw[near]:,.0f} MW of carbon plant"
            )
            parts.append(Part(label, counted_km[near], formula, "4.128", sharing.boundary_km[near], "km"))
        return parts

    def _circuits(self, loading: Loading, km: np.ndarray, gbp_per_kw: np.ndarray) -> list[Part]:
        names, starts, ends = (self.case["circuits"][name].tolist() for name in ("circuit", "from_node", "to_node"))
        parts = []
        for row in largest_first(km):
            flow_mw = loading.flows_mw[row]
            start, end = (starts[row], ends[row]) if flow_mw >= 0 else (ends[row], starts[row])
            formula = f"Growth in flow per MW × expanded length; {abs(flow_mw):,.0f} MW flows from {start} to {end}"
            parts.append(Part(names[row], gbp_per_kw[row], formula, "8.10", km[row], "km", is_cause=True))
        return parts
