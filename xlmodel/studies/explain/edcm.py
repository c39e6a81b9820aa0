"""What an EDCM site pays, from the run's own workings."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlmodel.edcm.tariffs.categories import EHV_LEVELS
from xlmodel.edcm.tariffs.sides import Component, Side
from xlmodel.studies.explain import lric
from xlmodel.studies.explain.lric import PER_KVA
from xlmodel.studies.explain.tree import Part, Tree, largest_first
from xlmodel.studies.figures import POUNDS_A_YEAR
from xlmodel.tables.results import Results

_ON_SHARED_ASSETS = ("network_rates", "direct_cost")


def site(results: Results, row: int) -> list[Tree]:
    work = results.workings.tariffs
    sides = [(work.imports, work.sites.has_import, "21.1"), (work.exports, work.sites.has_export, "21.2")]
    parts = [_side(results, row, side, paragraph) for side, has, paragraph in sides if has[row] or side.annual_gbp[row]]
    total = work.imports.annual_gbp[row] + work.exports.annual_gbp[row]
    formula = "Import + export, on forecast volumes and with no capacity exceeded"
    return [Tree(Part(f"{work.sites.name[row]}: annual charge", total, formula, "21", parts=parts), POUNDS_A_YEAR)]


def location(results: Results, row: int) -> list[Tree]:
    name = results.case["locations"]["location"][row]
    parts = [_summed(reach.title(), _points(results, name, reach)) for reach in ("local", "remote")]
    return [Tree(_summed(f"{name}: Charge 1", parts), PER_KVA)]


def _summed(label: str, parts: list[Part]) -> Part:
    total = sum(part.amount for part in parts)
    return Part(label, total, "The sum of its parts", "6.2", total, PER_KVA, parts)


def _side(results: Results, row: int, side: Side, paragraph: str) -> Part:
    volumes = side.volumes
    paid_on = {
        "fixed": f"{volumes.days[row]:g} days",
        "capacity": f"{volumes.capacity_kva[row]:,.6g} kVA × {volumes.days[row]:g} days",
        "super_red": f"{volumes.super_red_kwh[row]:,.0f} kWh",
    }
    parts = []
    for name, component in side.components().items():
        rate, elements = component.rate[row], _elements(results, row, side.name, name, component)
        label, formula = f"{side.name.title()} {component.label.lower()}", f"The rate × {paid_on[name]}"
        part = Part(label, rate, formula, paragraph, rate, component.unit, elements)
        parts.append(part.times(component.gbp_per_unit_rate[row]))
    return Part(side.name.title(), side.annual_gbp[row], "Fixed + capacity + super-red", paragraph, parts=parts)


def _elements(results: Results, row: int, side: str, name: str, component: Component) -> list[Part]:
    work, parts = results.workings.tariffs, []
    for key, element in component.elements.items():
        rate = element.rate[row]
        if abs(rate) < 1e-12:
            continue
        part = Part(element.label, rate, element.formula, element.paragraph, rate, component.unit)
        if key == "charge_1":
            reaches = ("local", "remote") if side == "export" else ("local",) if name == "capacity" else ("remote",)
            part = _traced_to_points(results, row, part, reaches)
        elif key in _ON_SHARED_ASSETS:
            part = _in_proportion(part, _levels(results, row), work.shared.adjusted_gbp_per_kva[row])
        parts.append(part)
    return parts


def _in_proportion(element: Part, parts: list[Part], total: float) -> Part:
    """The element is proportional to `total`, which the run found and which the parts should make up."""
    return replace(element, parts=[part.times(element.amount / total) for part in parts] if total else [])


def _traced_to_points(results: Results, row: int, element: Part, reaches: tuple[str, ...]) -> Part:
    work = results.workings.tariffs
    if work.charge_1.points is None and element.paragraph == "6.3":
        formula = "Its own group's Charge 1 on capacity; those of the groups above on its flow in phase with theirs"
        return replace(element, formula=formula, paragraph="Schedule 17")
    parts = [point for reach in reaches for point in _points(results, work.sites.location[row], reach)]
    total = sum(getattr(work.charge_1, f"{reach}_gbp_per_kva_year")[row] for reach in reaches)
    return _in_proportion(element, parts, total)


def _points(results: Results, name: str, reach: str) -> list[Part]:
    """The linked points that give a location its local or remote Charge 1."""
    work = results.workings
    if (points := work.tariffs.charge_1.points) is None:
        return _fcp_groups(results, name, reach)
    charge = getattr(points, f"{reach}_gbp_per_kva_year")
    linked = points.linked_set == points.linked_set[points.location == name]
    parts = []
    for at in largest_first(linked * points.weight * charge):
        causes, source = [], "As given in Locations"
        if work.lric is not None:
            connected = results["connection_demands"].iloc[at]
            causes = lric.branches(work.lric, connected["node"], connected["demand_type"], reach == "local")
            source = f"For {connected['demand_type']} at node {connected['node']}"
        weight = points.weight[at]
        formula = source if weight == 1 else f"{source}; {weight:.1%} of the linked points' flow"
        label = f"{reach.title()} Charge 1 at {points.location[at]}"
        parts.append(Part(label, charge[at], formula, "6.2", charge[at], PER_KVA, causes).times(weight))
    return parts


def _fcp_groups(results: Results, name: str, reach: str) -> list[Part]:
    groups = results.case["locations"].set_index("location")
    chain = [name]
    while len(chain) < 3 and groups["parent_location"][chain[-1]]:
        chain.append(groups["parent_location"][chain[-1]])
    charges = groups["charge_1_gbp_per_kva_year"].clip(lower=0)
    return [
        Part(
            f"Charge 1 of {group}",
            charges[group],
            "As given in Locations",
            "Schedule 17",
            charges[group],
            PER_KVA,
        )
        for group in (chain[:1] if reach == "local" else chain[1:])
    ]


def _levels(results: Results, row: int) -> list[Part]:
    shared = results.workings.tariffs.shared
    average, given, used = shared.average_gbp_per_kva[row], shared.factors[row], shared.adjusted_factors[row]
    parts = []
    for at in largest_first(average * used):
        limited = "" if np.isclose(given[at], used[at]) else f", limited from {given[at]:.4g}"
        formula = f"Average assets of £{average[at]:,.2f}/kVA × network use factor {used[at]:.4g}{limited}"
        assets = average[at] * used[at]
        parts.append(Part(f"Shared assets at {EHV_LEVELS[at]}", assets, formula, "18.10", assets, "£/kVA"))
    return parts
