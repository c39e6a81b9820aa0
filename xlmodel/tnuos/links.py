"""Circuit lengths, with the rules for single links: their own costs, counter-correlation and redundancy."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.powerflow.topology import parts
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import in_words, listed
from xlmodel.tnuos.declarations.options import LINK_COSTS
from xlmodel.tnuos.layout import Layout, Plant, lay_out, place_plant, rows_in, rows_where
from xlmodel.tnuos.prices import Lengths, Prices, expanded_km, factors_in_force
from xlmodel.tnuos.rules import links as rules


@dataclass(frozen=True)
class LinkFactors:
    """For each circuit; NaN where the rule does not apply to it."""

    annual_cost_gbp: np.ndarray
    expansion_factor: np.ndarray
    counter_correlation_factor: np.ndarray


def link_factors(case: Case, layout: Layout, plant: Plant, prices: Prices) -> LinkFactors:
    circuits = case["circuits"]
    annual_gbp, expansion, counter_correlation = np.full((3, len(circuits)), np.nan)
    if "link_costs" in case:
        rows = rows_in(case["link_costs"]["circuit"], circuits["circuit"])
        annual_gbp[rows], expansion[rows] = _from_costs(case["link_costs"], circuits, rows, prices)
    if "counter_correlation" in case:
        rows, capacity_mva, tec_mw = _counter_correlated(case, layout, plant)
        minimum_mw = case["counter_correlation"]["minimum_demand_mw"].to_numpy()
        counter_correlation[rows] = rules.counter_correlation_factor(minimum_mw, capacity_mva, tec_mw)
    return LinkFactors(annual_gbp, expansion, counter_correlation)


def circuit_lengths(
    circuits: pd.DataFrame, factors: pd.DataFrame, prices: Prices, links: LinkFactors | None = None
) -> Lengths:
    own_factor, multiplier = circuits["expansion_factor"].to_numpy(), np.ones(len(circuits))
    if links is not None:
        own_factor = np.where(np.isnan(links.expansion_factor), own_factor, links.expansion_factor)
        multiplier = np.nan_to_num(links.counter_correlation_factor, nan=1.0)
    wider_km, local_km = (
        km * multiplier for km in expanded_km(circuits, factors_in_force(factors, prices), own_factor)
    )
    share = np.nan_to_num(circuits["share_without_redundancy"].to_numpy())
    return Lengths(
        rules.length_without_redundancy_km(wider_km, share, prices.security_factor),
        local_km,
        rules.length_without_redundancy_km(local_km, share, prices.security_factor),
    )


def _from_costs(
    costs: pd.DataFrame, circuits: pd.DataFrame, rows: np.ndarray, prices: Prices
) -> tuple[np.ndarray, np.ndarray]:
    cost = {name: costs[name].to_numpy() for name in costs}
    rating_mva = circuits["rating_mva"].to_numpy()[rows]
    length_km = (circuits["ohl_km"].to_numpy() + circuits["cable_km"].to_numpy())[rows]
    cable_gbp, converters_gbp = cost["cable_cost_gbp"], cost["converter_cost_gbp"]
    capital_gbp = np.where(
        cost["treatment"] == "pseudo_ac",
        rules.pseudo_ac_cost_gbp(cable_gbp, converters_gbp, cost["ac_fixed_share"]),
        rules.link_cost_gbp(cable_gbp, converters_gbp, cost["converter_share_excluded"]),
    )
    annual_gbp = rules.annual_cost_gbp(capital_gbp, cost["annuity_factor"], cost["overhead_factor"])
    factor = rules.link_expansion_factor(annual_gbp, rating_mva, length_km, prices.expansion_constant_gbp_per_mwkm)
    as_onshore = cost["treatment"] == "onshore_equivalent"
    onshore_factor = np.nan_to_num(rules.onshore_equivalent_factor(cost["onshore_capacity_mva"], rating_mva), nan=1.0)
    return np.where(as_onshore, np.nan, annual_gbp), np.where(as_onshore, onshore_factor, factor)


def _counter_correlated(case: Case, layout: Layout, plant: Plant) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The table's circuits, with their capacity and TEC. NaN where a blank cannot be worked out."""
    table, circuits, route = case["counter_correlation"], case["circuits"], layout.route
    rows = rows_in(table["circuit"], circuits["circuit"])
    capacity_mva, tec_mw = table["capacity_mva"].to_numpy(copy=True), table["tec_mw"].to_numpy(copy=True)
    for row, circuit in enumerate(rows):
        others = route != route[circuit]
        if np.isnan(capacity_mva[row]):
            capacity_mva[row] = circuits["rating_mva"].to_numpy()[~others].sum()
        if np.isnan(tec_mw[row]):
            part = parts(layout.site_count, layout.site[layout.start[others]], layout.site[layout.end[others]])
            mainland = np.bincount(part[layout.site], case["nodes"]["demand_mw"].to_numpy()).argmax()
            tec_mw[row] = plant.tec_mw[part[layout.site[plant.node]] != mainland].sum() or np.nan
    return rows, capacity_mva, tec_mw


LEAST_LIKELY_GBP = 10_000  # a smaller cost or revenue is probably in millions
_NEEDED_FOR = {
    "own_costs": ("cable_cost_gbp", "converter_cost_gbp"),
    "pseudo_ac": ("cable_cost_gbp", "converter_cost_gbp", "ac_fixed_share"),
    "onshore_equivalent": (),
}
_ONLY_FOR = {
    "converter_share_excluded": "own_costs",
    "ac_fixed_share": "pseudo_ac",
    "onshore_capacity_mva": "onshore_equivalent",
}


def warn_if_in_millions(gbp: float, table: str, row: int, column: str) -> Iterator[Problem]:
    if 0 < gbp < LEAST_LIKELY_GBP:
        message = f"this is only £{gbp:,g}; check that it is in pounds, not millions"
        yield Problem(message, table, row, column, warning=True)


@check("link_costs")
def _treatments_have_their_figures(case: Case) -> Iterator[Problem]:
    for row, link in enumerate(case["link_costs"].to_dict("records") if "link_costs" in case else ()):
        treatment = f'the treatment "{in_words(link["treatment"])}"'
        for column in _NEEDED_FOR[link["treatment"]]:
            if np.isnan(link[column]):
                yield Problem(f"{treatment} needs {LINK_COSTS[column].header}; fill it in", "link_costs", row, column)
            elif column.endswith("_gbp"):
                yield from warn_if_in_millions(link[column], "link_costs", row, column)
        for column, user in _ONLY_FOR.items():
            if link[column] > 0 and link["treatment"] != user:
                message = f'{treatment} ignores {LINK_COSTS[column].label}; clear it, or choose "{in_words(user)}"'
                yield Problem(message, "link_costs", row, column, warning=True)


@check("link_costs.circuit", "circuits.circuit", "circuits.rating_mva", "circuits.ohl_km", "circuits.cable_km")
def _costed_links_have_a_size(case: Case) -> Iterator[Problem]:
    circuits = case["circuits"]
    for row in rows_in(case["link_costs"]["circuit"], circuits["circuit"]):
        if not circuits["rating_mva"][row] > 0:
            yield Problem("a circuit in Link costs needs a rating; fill it in", "circuits", row, "rating_mva")
        if not circuits["ohl_km"][row] + circuits["cable_km"][row] > 0:
            yield Problem("a circuit in Link costs needs a length; fill it in", "circuits", row, "cable_km")
        if not np.isnan(circuits["expansion_factor"][row]):
            message = "this is ignored, because Link costs gives the circuit's factor; clear one of them"
            yield Problem(message, "circuits", row, "expansion_factor", warning=True)


@check("counter_correlation", "nodes", "circuits", "generators")
def _counter_correlation_can_be_worked_out(case: Case) -> Iterator[Problem]:
    if "counter_correlation" not in case:
        return
    layout = lay_out(case["nodes"], case["circuits"])
    rows, capacity_mva, tec_mw = _counter_correlated(case, layout, place_plant(case["generators"], layout.node_rows))
    for row in rows_where(~(capacity_mva > 0)):
        message = "a circuit between these sites has no rating; fill in the capacity here, or the rating there"
        yield Problem(message, "counter_correlation", row, "capacity_mva")
    for row in rows_where(np.isnan(tec_mw)):
        message = "no generator depends on this route alone, so the TEC that uses it is unknown; fill it in"
        yield Problem(message, "counter_correlation", row, "tec_mw")
    for row, circuit in enumerate(rows):
        beside = np.setdiff1d(np.flatnonzero(layout.route == layout.route[circuit]), rows)
        if len(beside):
            names = listed(case["circuits"]["circuit"][beside])
            message = f"the factor does not apply to {names}, between the same sites; add a row for each"
            yield Problem(message, "counter_correlation", row, "circuit", warning=True)


CHECKS = (_treatments_have_their_figures, _costed_links_have_a_size, _counter_correlation_can_be_worked_out)
