"""What can be found wrong with an LRIC case without a load flow. With no `nodes`, nothing is checked."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from xlmodel.edcm.lric import contingencies, demand_checks, rules, sections
from xlmodel.edcm.lric.faults import blanks, faults, network_check
from xlmodel.edcm.lric.inputs import BRANCHES, CONNECTIONS, INPUTS
from xlmodel.edcm.lric.outputs.workings import COMPOSED_COLUMNS
from xlmodel.edcm.lric.settings import DISCOUNT_RATE_PARTS
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import listed

if TYPE_CHECKING:
    from xlmodel.tables.case import Case

SMALLEST_IMPEDANCE_PU = 1e-7  # on 100 MVA; below it, rounding shows in the flows
_SECTIONS = ("branches.branch", "branch_sections", "unit_costs")
_TOPOLOGY = ("nodes.node", "nodes.slack", "branches.from_node", "branches.to_node", "branches.in_service")


@check("nodes")
def tables_come_together(case: Case) -> Iterator[Problem]:
    if "nodes" not in case:
        for table in INPUTS:
            if table.name in case:
                message = "this table is ignored, as there is no network; fill in Nodes, or clear this table"
                yield Problem(message, table.name, warning=True)
        return
    for table in (BRANCHES, CONNECTIONS):
        if table.name not in case and case.model.tables[table.name].optional:
            yield Problem(f"a network needs {table.title} as well as Nodes; fill it in", table.name)


@network_check("branch_sections.asset_type", "demand_data.substation")
def references_have_their_tables(case: Case) -> Iterator[Problem]:
    if (case["branch_sections"]["asset_type"] != "").any() and "unit_costs" not in case:
        yield Problem("Branch sections names asset types, but none is priced; list them here", "unit_costs")
    if "demand_data" in case and "substations" not in case:
        yield Problem("Demand data names substations, but none is listed; list them here", "substations")
    if "substations" in case and "demand_data" not in case:
        message = "this table is ignored, as Demand data is empty; fill that in, or clear this table"
        yield Problem(message, "substations", warning=True)


@network_check("settings.discount_rate", *(f"settings.{part.name}" for part in DISCOUNT_RATE_PARTS))
def discount_rate_is_given(case: Case) -> Iterator[Problem]:
    parts = {part.name: case.settings[part.name] for part in DISCOUNT_RATE_PARTS}
    given = [name for name, value in parts.items() if value is not None]
    if case.settings["discount_rate"] is not None:
        if given:
            message = f"this is used in place of {listed(given)}; clear it to build the rate from its parts"
            yield Problem(message, "settings", column="discount_rate", warning=True)
    elif not given:
        message = f'"discount_rate" has no value; give it one, or give all of {listed(parts)}'
        yield Problem(message, "settings", column="discount_rate")
    elif len(given) < len(parts):
        for name in (name for name in parts if name not in given):
            yield Problem(f'"{name}" is needed to build the discount rate; give it a value', "settings", None, name)
    elif not 0 < (rate := rules.cost_of_capital(**parts)) <= 0.5:
        message = f"its parts give a discount rate of {rate:.2%}, outside 0 to 50%; check them"
        yield Problem(message, "settings", column="discount_rate")


@network_check("settings.min_voltage_pu", "settings.max_voltage_pu")
def voltage_range_is_in_order(case: Case) -> Iterator[Problem]:
    if case.settings["min_voltage_pu"] >= case.settings["max_voltage_pu"]:
        message = "the lowest acceptable voltage must be below the highest; correct one of them"
        yield Problem(message, "settings", column="min_voltage_pu")


@network_check("nodes.slack", "nodes.voltage_pu", "nodes.angle_degrees")
def slacks_have_voltages(case: Case) -> Iterator[Problem]:
    nodes = case["nodes"]
    slack, given = nodes["slack"].to_numpy(bool), nodes["voltage_pu"].notna().to_numpy()
    if not slack.any():
        yield Problem("no node is a slack; set Slack to TRUE at each grid supply point", "nodes", None, "slack")
    yield from faults(slack & ~given, "nodes", "voltage_pu", "a slack needs a voltage; type one, such as 1")
    ignored = "this is ignored, as the node is not a slack; clear it, or set Slack to TRUE"
    yield from faults(~slack & given, "nodes", "voltage_pu", ignored, warning=True)
    yield from faults(~slack & (nodes["angle_degrees"] != 0), "nodes", "angle_degrees", ignored, warning=True)


@network_check("branch_sections", "unit_costs")
def sections_can_be_priced(case: Case) -> Iterator[Problem]:
    if "branch_sections" not in case:
        return
    parts, prices = case["branch_sections"], case["unit_costs"]
    unpriced = prices["cost_gbp_per_km"].isna() & prices["cost_gbp_each"].isna()
    yield from faults(unpriced, "unit_costs", "cost_gbp_per_km", "the asset type has no cost; type one, or 0")
    by_length = parts["asset_type"].isin(prices["asset_type"][prices["cost_gbp_per_km"] > 0])
    message = "this asset type is priced by the km; type the section's length"
    yield from faults(by_length & parts["length_km"].isna(), "branch_sections", "length_km", message)
    typed = parts["asset_type"] != ""
    left_out = ~typed & parts["branch"].isin(parts["branch"][typed])
    message = "this section adds nothing to its branch's cost; give it an asset type, if need be at no cost"
    yield from faults(left_out, "branch_sections", "asset_type", message, warning=True)


@network_check("branch_sections")
def sections_are_complete(case: Case) -> Iterator[Problem]:
    """A blank would pass for no impedance, or no limit. That suits switchgear, but not a length of line."""
    if "branch_sections" not in case:
        return
    parts = case["branch_sections"]
    for name in ("r_pu", "x_pu", "rating_winter_mva", "rating_summer_mva"):
        given = parts[name].notna()
        left_out = ~given & (parts["length_km"] > 0) & parts["branch"].isin(parts["branch"][given])
        message = "this is blank, so the branch's figure comes from its other sections alone; fill it in"
        yield from faults(left_out, "branch_sections", name, message, warning=True)


@network_check(*_SECTIONS)
def branches_are_complete(case: Case) -> Iterator[Problem]:
    typed, completed = case["branches"], sections.completed_branches(case)
    derived = sections.from_sections(case) if "branch_sections" in case else None
    for name in COMPOSED_COLUMNS:
        yield from blanks(case, completed[name].isna(), "branches", name, "fill it in, or use Branch sections")
        # Unit costs give both sums of money, and either may well be known better.
        if derived is not None and name != "meav_gbp":
            message = "this is used in place of the figure from Branch sections; clear it to use that"
            yield from faults(typed[name].notna() & derived[name].notna(), "branches", name, message, True)


@network_check(*_SECTIONS, "settings.base_mva")
def branches_can_carry_a_flow(case: Case) -> Iterator[Problem]:
    branches = sections.completed_branches(case)
    impedance = np.hypot(branches["r_pu"], branches["x_pu"]) * 100 / case.settings["base_mva"]
    message = (
        "the branch has zero impedance, or too little to solve; give a coupler a small reactance such as "
        "0.0001, or merge its two nodes"
    )
    yield from faults(impedance < SMALLEST_IMPEDANCE_PU, "branches", "x_pu", message)
    looped = (branches["from_node"] == branches["to_node"]) & (branches["to_node"] != "")
    yield from faults(looped, "branches", "to_node", "both ends are the same node; correct one of them")


def _unsupplied(case: Case, table: str, cure: str) -> Iterator[Problem]:
    from xlmodel.powerflow.topology import parts

    nodes, branches = pd.Index(case["nodes"]["node"]), case["branches"]
    closed = branches[branches["in_service"].to_numpy(bool)]
    island = parts(len(nodes), nodes.get_indexer(closed["from_node"]), nodes.get_indexer(closed["to_node"]))
    supplied = np.isin(island, island[case["nodes"]["slack"].to_numpy(bool)])
    names = case[table]["node"]
    for row in np.flatnonzero(~supplied[nodes.get_indexer(names)] & (names != "")).tolist():
        message = (
            f'node "{names.iloc[row]}" has no path to a slack through branches in service; add or close a '
            f"branch, or {cure}"
        )
        yield Problem(message, table, row, "node")


@network_check(*_TOPOLOGY, "connections.node")
def connections_are_supplied(case: Case) -> Iterator[Problem]:
    return _unsupplied(case, "connections", "remove the connection")


@network_check(*_TOPOLOGY, "substations.node", "settings.diversity_method")
def negative_loads_are_supplied(case: Case) -> Iterator[Problem]:
    if "demand_data" in case and case.settings["diversity_method"] == "negative_load_injection":
        yield from _unsupplied(case, "substations", "name another node for the negative load injection")


@network_check("tap_changers", "branches.branch", "branches.tap_ratio")
def tap_changers_can_settle(case: Case) -> Iterator[Problem]:
    if "tap_changers" not in case:
        return
    taps = case["tap_changers"]
    ratio = case["branches"].set_index("branch")["tap_ratio"].reindex(taps["branch"]).to_numpy()
    outside = (ratio < taps["min_tap_ratio"] - 1e-9) | (ratio > taps["max_tap_ratio"] + 1e-9)
    message = "the range must include the branch's tap ratio in Branches; correct the range or that ratio"
    yield from faults(outside, "tap_changers", "min_tap_ratio", message)
    message = "one step could jump the whole band and hunt; make the deadband at least half of the tap step"
    yield from faults(2 * taps["deadband_pu"] < taps["tap_step"], "tap_changers", "deadband_pu", message, True)


CHECKS = (
    tables_come_together,
    references_have_their_tables,
    discount_rate_is_given,
    voltage_range_is_in_order,
    slacks_have_voltages,
    sections_can_be_priced,
    sections_are_complete,
    branches_can_carry_a_flow,
    branches_are_complete,
    connections_are_supplied,
    negative_loads_are_supplied,
    tap_changers_can_settle,
    *contingencies.CHECKS,
    *demand_checks.CHECKS,
)
