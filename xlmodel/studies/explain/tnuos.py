"""What a TNUoS generator, node, zone or band pays, from the run's own workings."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlmodel.studies.explain.tnuos_km import PER_KW, Tracer
from xlmodel.studies.explain.tree import Part, Tree
from xlmodel.studies.figures import POUNDS_A_YEAR
from xlmodel.tables.results import Results
from xlmodel.tnuos.rules import KW_PER_MW
from xlmodel.tnuos.workings import Workings


def generator(results: Results, row: int) -> list[Tree]:
    work: Workings = results.workings
    name, charges = results.case["generators"]["generator"][row], work.charges
    label = f"{name}: annual charge"
    if not work.plant.pays[row]:
        formula = "Nothing: it is an interconnector, or is marked as not chargeable"
        return [Tree(Part(label, charges.annual_gbp[row], formula), POUNDS_A_YEAR)]
    tracer, zone = Tracer(results.case, work), charges.zone[row]
    elements = [
        _paid_in_part(element, weight[row])
        for element, weight in zip(tracer.generation_elements(zone), charges.weights, strict=True)
    ]
    chargeable_mw, tec_mw = charges.chargeable_mw[row], work.plant.tec_mw[row]
    wider = _tariff(
        f"Wider, in zone {results.case['generation_zones']['zone'][zone]}",
        charges.wider_gbp_per_kw[row],
        f"The tariff × chargeable capacity of {chargeable_mw:,.6g} MW",
        "8.53",
        [*_in_force(work, elements), _flat_element(work)],
    )
    local_parts = [
        tracer.local_circuit(work.plant.node[row]),
        _tariff(
            "Local substation",
            work.local.substation[row],
            "By voltage, redundancy and the site's TEC",
            "Annex 17",
        ),
    ]
    if offshore := work.local.offshore[row]:
        local_parts.append(_tariff("Offshore local", offshore, "Its share of the offshore owner's revenue", "4.419"))
    local = _tariff("Local", work.local.total[row], f"The tariff × TEC of {tec_mw:,.6g} MW", "8.17", local_parts)
    parts = [wider.times(chargeable_mw * KW_PER_MW), local.times(tec_mw * KW_PER_MW)]
    return [
        Tree(Part(label, charges.annual_gbp[row], "Wider + local", "8.53", parts=parts), POUNDS_A_YEAR),
        *_sharing(tracer, zone),
    ]


def generation_zone(results: Results, row: int) -> list[Tree]:
    name = results.case["generation_zones"]["zone"][row]
    tracer = Tracer(results.case, results.workings)
    tariff = replace(_zonal_tariff(tracer, row), label=f"Generation zone {name}: wider tariff at 100% load factor")
    return [Tree(tariff, PER_KW), *_sharing(tracer, row)]


def node(results: Results, row: int) -> list[Tree]:
    work: Workings = results.workings
    tracer, name = Tracer(results.case, work), results.case["nodes"]["node"][row]
    parts = [_zonal_tariff(tracer, work.generation_km.zone_of_node[row]), tracer.local_circuit(row)]
    formula = "Wider + local circuit; a generator also pays a local substation tariff"
    paid = _tariff(f"{name}: generation tariff", sum(part.amount for part in parts), formula, "8.53", parts)
    alone = (np.arange(len(work.transport.local_km)) == row).astype(float)
    backgrounds = {"Peak Security": work.transport.peak_security, "Year Round": work.transport.year_round}
    own = [
        tracer.element(label, work.prices.gbp_per_kw(loading.wider_km[row]), "8.10", tracer.weighted(loading, alone))
        for label, loading in backgrounds.items()
    ]
    formula = "What its wider km would cost, before they are averaged over its zone"
    cost = _tariff(f"{name}: its own marginal cost", sum(p.amount for p in own), formula, "8.10", _in_force(work, own))
    return [Tree(paid, PER_KW), Tree(cost, PER_KW)]


def demand_zone(results: Results, row: int) -> list[Tree]:
    work: Workings = results.workings
    tracer, demand, km = Tracer(results.case, work), work.demand, work.demand_km
    name = f"Demand zone {results.case['demand_zones']['zone'][row]}"
    peak_security = tracer.weighted(work.transport.peak_security, km.peak_security.weights_of(row), wider=False)
    year_round = tracer.weighted(work.transport.year_round, km.year_round.weights_of(row), wider=False)
    elements = [
        tracer.element("Peak Security", demand.peak_security_gbp_per_kw[row], "8.25", peak_security),
        tracer.element("Year Round", demand.year_round_gbp_per_kw[row], "8.25", year_round + tracer.re_referencing(-1)),
    ]
    elements = _in_force(work, elements)
    if work.methodology.revenue_split == "cap":
        credit = results.case.settings["agic_gbp_per_kw"]
        agic = _tariff("Avoided GSP infrastructure credit", credit, "As given in Settings")
        hh_parts, export_parts = _floored(elements), _floored([*elements, agic])
    else:
        formula = "Demand's revenue less its locational charges ÷ net peak demand"
        hh_parts = export_parts = [
            *elements,
            _tariff("Residual", demand.residual_gbp_per_kw, formula, "8.30"),
        ]
    hh, nhh, export = (
        demand.hh_gbp_per_kw[row],
        demand.nhh_p_per_kwh[row],
        demand.embedded_export_gbp_per_kw[row],
    )
    formula = "Half-hourly tariff × the rest of the zone's peak demand ÷ its energy from 4 pm to 7 pm"
    in_brief = [replace(part, parts=()) for part in export_parts]
    return [
        Tree(_tariff(f"{name}: half-hourly tariff", hh, "Paid on demand at Triad", "8.26", hh_parts), PER_KW),
        Tree(Part(f"{name}: non-half-hourly tariff", nhh, formula), "p/kWh"),
        Tree(
            _tariff(f"{name}: embedded export tariff", export, "Paid for export at Triad", "", in_brief),
            PER_KW,
        ),
    ]


def band(results: Results, row: int) -> list[Tree]:
    work: Workings = results.workings
    bands, settings = results.case["demand_bands"], results.case.settings
    label = f"Band {bands['band'][row]}: residual"
    if work.bands is None:
        return [Tree(Part(label, 0.0, "Nothing: only the current methodology has bands"), POUNDS_A_YEAR)]
    share = bands["consumption_gwh"][row] / bands["consumption_gwh"].sum()
    totals = {
        "Allowed revenue": settings["allowed_revenue_gbp"],
        "Less generators' charges": -work.charges.annual_gbp.sum(),
        "Less other offshore local revenue": -settings["offshore_local_revenue_gbp"],
        "Less locational demand charges": -work.demand.locational_gbp,
        "Payments for embedded export": -work.demand.embedded_export_gbp,
    }
    formula = f"The total × the band's {share:.4%} of consumption"
    parts = [Part(name, gbp * share, formula, "8.30", gbp + 0.0, POUNDS_A_YEAR) for name, gbp in totals.items()]
    daily = work.bands.gbp_per_site_per_day[row]
    tariff = (work.bands.p_per_kwh[row], "p/kWh") if np.isnan(daily) else (daily, "£/site/day")
    root = Part(label, work.bands.revenue_gbp[row], "Its share of what other charges leave", "8.30", *tariff, parts)
    return [Tree(root, POUNDS_A_YEAR)]


def _tariff(label: str, gbp_per_kw: float, formula: str, paragraph: str = "", parts: list[Part] | None = None) -> Part:
    return Part(label, gbp_per_kw, formula, paragraph, gbp_per_kw, PER_KW, parts or ())


def _zonal_tariff(tracer: Tracer, zone: int) -> Part:
    work = tracer.work
    weights = work.methodology.weights(1.0, False, False)
    elements = [
        _paid_in_part(element, float(weight))
        for element, weight in zip(tracer.generation_elements(zone), weights, strict=True)
    ]
    parts = [*_in_force(work, elements), _flat_element(work)]
    label = f"Wider, in zone {tracer.case['generation_zones']['zone'][zone]}"
    formula = "For conventional plant with a load factor of 100%"
    return _tariff(label, sum(part.amount for part in parts), formula, "8.53", parts)


def _sharing(tracer: Tracer, zone: int) -> list[Tree]:
    return [Tree(tracer.sharing(zone), "km")] if tracer.work.methodology.splits_year_round else []


def _paid_in_part(element: Part, weight: float) -> Part:
    share = "" if weight == 1 else f"; it pays {weight * 100:.4g}% of this"
    return replace(element.times(weight), formula=element.formula + share)


def _in_force(work: Workings, elements: list[Part]) -> list[Part]:
    """Without Peak Security, which comes first, where there is only one background."""
    return elements if len(work.methodology.backgrounds) == 2 else elements[1:]


def _flat_element(work: Workings) -> Part:
    tariff = work.charges.adjustment_gbp_per_kw
    if work.methodology.revenue_split == "cap":
        formula = "The limit on generators' charges less what they would pay ÷ their capacity; at most zero"
        return _tariff("Adjustment", tariff, formula, "8.51")
    return _tariff("Residual", tariff, "Generation's share of revenue less its other charges ÷ its capacity", "8.51")


def _floored(parts: list[Part]) -> list[Part]:
    shortfall = -sum(part.amount for part in parts)
    return [*parts, _tariff("Floor", shortfall, "The tariff may not be negative")] if shortfall > 0 else parts
