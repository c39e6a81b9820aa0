"""Checks on connections, their raw demand data and the substations above them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.lric.demand import POWER_COLUMNS, Hierarchy
from xlmodel.edcm.lric.faults import blanks, faults, network_check
from xlmodel.tables.problems import Problem

if TYPE_CHECKING:
    from xlmodel.tables.case import Case

_HIERARCHY = (
    "demand_data",
    "substations",
    "connections.connection",
    "connections.demand_type",
    "connections.edcm",
)


@network_check("connections.connection", "connections.target_voltage_pu", "demand_data.connection")
def connections_are_complete(case: Case) -> Iterator[Problem]:
    connections = case["connections"]
    raw = connections["connection"].isin(case["demand_data"]["connection"])
    holds_voltage = connections["target_voltage_pu"].notna()
    for name in ("demand_type", *POWER_COLUMNS):
        needed = ~raw & ~(holds_voltage & name.endswith("mvar"))
        yield from blanks(case, needed, "connections", name, "fill it in, or use Demand data")


@network_check("nodes.node", "nodes.slack", "connections")
def target_voltages_can_be_held(case: Case) -> Iterator[Problem]:
    connections, nodes, table = case["connections"], case["nodes"], "connections"
    target = connections["target_voltage_pu"]
    holds = target.notna()
    for name in ("min_mvar", "max_mvar"):
        message = "this is ignored, as there is no target voltage; give one, or clear this"
        yield from faults(~holds & connections[name].notna(), table, name, message, warning=True)
    if not holds.any():
        return
    message = "only a generator can hold a voltage; set its demand type to generation, or clear this"
    yield from faults(holds & (connections["demand_type"] != "generation"), table, "target_voltage_pu", message)
    at_slack = holds & connections["node"].isin(nodes["node"][nodes["slack"].to_numpy(bool)])
    message = "this is ignored, as the node is a slack and holds its own voltage; clear it"
    yield from faults(at_slack, table, "target_voltage_pu", message, warning=True)
    differs = holds & (target != target.groupby(connections["node"]).transform("first"))
    message = "another generator at this node has a different target; give them the same one"
    yield from faults(differs, table, "target_voltage_pu", message)
    message = "the lowest reactive export is above the highest; correct one of them"
    yield from faults(connections["min_mvar"] > connections["max_mvar"], table, "min_mvar", message)
    for name in ("max_demand_mvar", "min_demand_mvar"):
        message = "this is ignored, as the target voltage decides the reactive power; clear one of them"
        yield from faults(holds & (connections[name].abs() > 0), table, name, message, warning=True)


@network_check(*_HIERARCHY)
def demand_data_is_complete(case: Case) -> Iterator[Problem]:
    if "demand_data" not in case:
        return
    tree, data, connections = Hierarchy(case), case["demand_data"], case["connections"]
    undecided = (connections["demand_type"].to_numpy()[tree.connection] == "") & (
        data["import_mwh"] + data["export_mwh"]
    ).isna()
    both_ways = (data["peak_demand_mw"] > 0) & (data["export_capacity_mw"] > 0)
    cure = "fill it in to decide the site's dominant mode, or give its demand type in Connections"
    yield from blanks(case, undecided & both_ways, "demand_data", "import_capacity_mw", cure)
    for name, other in (("import_mwh", "export_mwh"), ("export_mwh", "import_mwh")):
        yield from blanks(case, data[other].notna(), "demand_data", name, "give both yearly figures or neither")
    for name in ("peak_demand_mw", "peak_demand_mvar"):
        yield from blanks(case, tree.is_load, "demand_data", name, "fill it in, as this is modelled as a load")
    cure = "fill it in, as this is modelled as generation"
    yield from blanks(case, ~tree.is_load, "demand_data", "export_capacity_mw", cure)

    for name in POWER_COLUMNS:
        derived = np.zeros(len(connections), dtype=bool)
        derived[tree.connection] = tree.is_load | name.endswith("mw")
        message = "this is used in place of the figure from Demand data; clear it to use that"
        yield from faults(derived & connections[name].notna(), "connections", name, message, warning=True)


@network_check(*_HIERARCHY, "settings.diversity_method")
def substations_form_a_hierarchy(case: Case) -> Iterator[Problem]:
    if "demand_data" not in case:
        return
    tree, substations, table = Hierarchy(case), case["substations"], "substations"
    in_loop = tree.parent[tree.gsp] == np.arange(len(substations))
    if in_loop.any():
        message = "the substation is supplied from itself; leave this blank at the grid supply point"
        yield from faults(in_loop, table, "supplied_from", message)
        return
    method, is_gsp = case.settings["diversity_method"], tree.parent < 0
    has_load = tree.beneath(tree.direct(tree.is_load)) > 0
    observed = is_gsp | (method != "single")
    yield from blanks(case, has_load & observed, table, "max_demand_mw", "fill it in to diversify the load below")
    yield from blanks(case, has_load & is_gsp, table, "min_demand_mw", "fill it in for a grid supply point")
    if method == "negative_load_injection":
        yield from blanks(case, has_load, table, "node", "name the node for its negative load injection")
    message = "the minimum demand is above the maximum; correct one of them"
    yield from faults(substations["min_demand_mw"] > substations["max_demand_mw"], table, "min_demand_mw", message)
    unmatched = observed & substations["max_demand_mw"].notna() & (tree.beneath(tree.peak_load_mw()) == 0)
    message = "no load in Demand data is below this substation, so the model will fall short; add it, or clear this"
    yield from faults(unmatched, table, "max_demand_mw", message, warning=True)
    for name in ("min_demand_mw", "max_generation_mw"):
        message = "this is ignored, as only a grid supply point's is used; clear it"
        yield from faults(~is_gsp & substations[name].notna(), table, name, message, warning=True)


CHECKS = (
    target_voltages_can_be_held,
    connections_are_complete,
    substations_form_a_hierarchy,
    demand_data_is_complete,
)
