"""Checks that the network can be solved."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlmodel.powerflow.topology import parts
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.spelling import likely, listed
from xlmodel.tnuos.backgrounds import balance_problems, scaling_changes
from xlmodel.tnuos.layout import lay_out, place_plant, rows_where
from xlmodel.tnuos.local import mits_sites
from xlmodel.tnuos.methodologies import METHODOLOGIES
from xlmodel.tnuos.prices import generic_factors

_MOST_DANGLING = 30  # beyond this the misspelt ends, not the parts that they leave, are the problem


# It copes with misspelt and repeated names, so that they and a part that is cut off are listed together.
@check()
def _network_is_connected(case: Case) -> Iterator[Problem]:
    if "nodes" not in case or "circuits" not in case:
        return
    nodes, circuits = case["nodes"], case["circuits"]
    layout = lay_out(nodes, circuits)
    for row in rows_where((layout.start == layout.end) & (layout.start >= 0)):
        yield Problem("the circuit joins a node to itself; correct or delete it", "circuits", row, "to_node")
    whole = (layout.start >= 0) & (layout.end >= 0)
    if (~whole).sum() > _MOST_DANGLING:
        return
    part = parts(layout.node_count, layout.start[whole], layout.end[whole])
    if not part.any():
        return
    ends = {*circuits["from_node"][~whole], *circuits["to_node"][~whole]}
    meant = [likely(name, layout.node_rows) or "" for name in ends]
    excused = {part[layout.node_rows[name]] for name in meant if name} | {np.bincount(part).argmax()}
    named = np.array([row for name, row in layout.node_rows.items() if name], dtype=np.intp)
    for number in sorted(set(part[named]) - excused):
        rows = np.flatnonzero(part == number)
        message = (
            f"{listed(nodes['node'][rows])} {'is' if len(rows) == 1 else 'are'} not joined to the rest of "
            "the network; add the missing circuit, or delete what is cut off"
        )
        yield Problem(message, "nodes", rows[0], "node")


@check("nodes.node", "nodes.site", "nodes.demand_mw", "nodes.mits", "circuits.from_node", "circuits.to_node")
def _there_is_a_mits(case: Case) -> Iterator[Problem]:
    nodes = case["nodes"]
    layout = lay_out(nodes, case["circuits"])
    first_rows: dict[int, int] = {}
    for row in rows_where(nodes["mits"].notna()):
        first = first_rows.setdefault(layout.site[row], row)
        if nodes["mits"][row] != nodes["mits"][first]:
            message = f'MITS differs from that of "{nodes["node"][first]}" at the same site; make them agree'
            yield Problem(message, "nodes", row, "mits")
    try:
        mits_sites(layout, nodes, case.settings["radial_sites_are_local"])
    except InputError as error:
        yield from error.problems


@check(
    "expansion_factors",
    "link_costs.circuit",
    "circuits.voltage_kv",
    "circuits.owner",
    "circuits.ohl_km",
    "circuits.cable_km",
    "circuits.expansion_factor",
)
def _lengths_have_factors(case: Case) -> Iterator[Problem]:
    circuits, factors = case["circuits"], case["expansion_factors"]
    has_length = circuits["ohl_km"].to_numpy() + circuits["cable_km"].to_numpy() > 0
    own_factor, generic = circuits["expansion_factor"].to_numpy(), generic_factors(circuits, factors)[:, 0]
    costed = set(case["link_costs"]["circuit"].tolist())
    for row in rows_where(has_length & np.isnan(own_factor) & np.isnan(generic)):
        if circuits["circuit"][row] in costed:
            continue
        owner = f' and owner "{circuits["owner"][row]}"' if circuits["owner"][row] else ""
        message = (
            f"Expansion factors has no row for {circuits['voltage_kv'][row]:g} kV{owner}; add one, or give "
            "the circuit its own factor"
        )
        yield Problem(message, "circuits", row, "voltage_kv")
    owners = {"", *circuits["owner"].tolist()}
    for row in rows_where(~factors["owner"].isin(owners)):
        message = "no circuit has this owner, so the row is ignored; check its spelling"
        yield Problem(message, "expansion_factors", row, "owner", warning=True)


@check(
    "nodes.demand_mw",
    "background_scaling",
    "generators.plant_type",
    "generators.tec_mw",
    "settings.methodology",
    "settings.variable_scaling_floor",
)
def _backgrounds_balance(case: Case) -> Iterator[Problem]:
    demand_mw = case["nodes"]["demand_mw"].sum()
    if demand_mw <= 0:
        message = f"demand adds up to {demand_mw:,.0f} MW, so no background can balance; enter demand as positive"
        yield Problem(message, "nodes", column="demand_mw")
        return
    tec_mw = place_plant(case["generators"], {}).tec_by_type_mw
    floor = case.settings["variable_scaling_floor"]
    names = METHODOLOGIES[case.settings["methodology"]].backgrounds
    yield from balance_problems(names, tec_mw, demand_mw, floor, scaling_changes(case))


CHECKS = (_network_is_connected, _lengths_have_factors, _there_is_a_mits, _backgrounds_balance)
