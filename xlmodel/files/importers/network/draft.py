"""A network from any source, as the tables of an LRIC case."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.edcm.lric.inputs import BRANCHES, CONNECTIONS, NODES, TAP_CHANGERS
from xlmodel.files.importers.report import Report
from xlmodel.models import case_from_draft
from xlmodel.powerflow.topology import parts
from xlmodel.tables.model import Draft
from xlmodel.tables.problems import InputError
from xlmodel.tables.schema import MOST_NODES, Table

Row = dict[str, Any]  # by the columns of the LRIC tables

_MONEY = ("reinforcement_cost_gbp", "meav_gbp")
_RATINGS = ("rating_winter_mva", "rating_summer_mva")
_MINIMUM = ("min_demand_mw", "min_demand_mvar")
_NOTES = ("asset_type", "length_km")  # kept beside the declared columns, to help with pricing
SAME_VOLTAGE_PU = 1e-6


@dataclass
class SourceNetwork:
    base_mva: float
    nodes: dict[str, Row] = field(default_factory=dict)
    branches: list[Row] = field(default_factory=list)
    connections: list[Row] = field(default_factory=list)
    tap_changers: list[Row] = field(default_factory=list)
    solved_pu: dict[str, complex] = field(default_factory=dict)  # pandapower's own voltages, by node

    def add_node(self, name: str, voltage_kv: float | None, **values: Any) -> str:
        if len(self.nodes) >= MOST_NODES:
            raise InputError(f"the network is over the limit of {MOST_NODES:,} nodes; split it")
        blank = {"slack": False, "voltage_pu": None, "shunt_mvar": 0.0, "shunt_mw": 0.0}
        self.nodes[name] = {"node": name, "voltage_kv": voltage_kv} | blank | values
        return name

    def add_branch(self, name: str, ends: tuple[str, str], rating_mva: float | None, **values: Any) -> Row:
        rating = rating_mva if rating_mva and 0 < rating_mva < 1e12 else None
        plain = {"b_pu": 0.0, "g_pu": 0.0, "tap_ratio": 1.0, "phase_shift_degrees": 0.0}
        named = {"branch": name, "from_node": ends[0], "to_node": ends[1]}
        self.branches.append(named | plain | dict.fromkeys(_RATINGS, rating) | values)
        return self.branches[-1]

    def add_connection(
        self, name: str, node: str, demand_type: str, mw: float, mvar: float | None, **values: Any
    ) -> None:
        named = {"connection": name, "node": node, "demand_type": demand_type, "edcm": False}
        self.connections.append(named | {"max_demand_mw": mw, "max_demand_mvar": mvar} | values)


def as_draft(network: SourceNetwork, source: str, report: Report) -> Draft:
    if not any(node["slack"] for node in network.nodes.values()):
        raise InputError(f"{source}: the network has no slack in service; give it an external grid or reference bus")
    _absorb_loops(network, report)
    _drop_unsupplied(network, report)
    tables = {
        NODES.name: _frame(list(network.nodes.values()), NODES),
        BRANCHES.name: _frame(network.branches, BRANCHES, (*_RATINGS, *_MONEY)),
        CONNECTIONS.name: _frame(network.connections, CONNECTIONS, ("max_demand_mvar", *_MINIMUM)),
    }
    if network.tap_changers:
        tables[TAP_CHANGERS.name] = _frame(network.tap_changers, TAP_CHANGERS)
    draft = Draft("lric", {"discount_rate": None, "base_mva": network.base_mva}, tables)
    report.read.append(
        f"The case has {len(network.nodes):,} nodes, {len(network.branches):,} branches and "
        f"{len(network.connections):,} connections, on a base of {network.base_mva:g} MVA."
    )
    if network.solved_pu:
        _compare_voltages(draft, network.solved_pu, report)
    _report_gaps(network, report)
    return draft


def _absorb_loops(network: SourceNetwork, report: Report) -> None:
    loops = [row for row in network.branches if row["from_node"] == row["to_node"]]
    network.branches = [row for row in network.branches if row["from_node"] != row["to_node"]]
    for row in loops:
        if row["in_service"]:
            ratio = cmath.rect(row["tap_ratio"], math.radians(row["phase_shift_degrees"]))
            circulating = abs(1 - 1 / ratio) ** 2 / complex(row["r_pu"], row["x_pu"]) if ratio != 1 else 0
            shunt = circulating + complex(row["g_pu"], row["b_pu"]) / 2 * (1 + abs(ratio) ** -2)
            network.nodes[row["from_node"]]["shunt_mw"] += shunt.real * network.base_mva
            network.nodes[row["from_node"]]["shunt_mvar"] += shunt.imag * network.base_mva
    names = [row["branch"] for row in loops]
    network.tap_changers = [row for row in network.tap_changers if row["branch"] not in names]
    report.assume("A branch with both ends at one node becomes part of that node's shunt", names)


def _drop_unsupplied(network: SourceNetwork, report: Report) -> None:
    numbers = {name: number for number, name in enumerate(network.nodes)}
    ends = [(numbers[row["from_node"]], numbers[row["to_node"]]) for row in network.branches if row["in_service"]]
    part = parts(len(numbers), *np.array(ends, dtype=int).reshape(-1, 2).T)
    supplied = np.isin(part, part[[node["slack"] for node in network.nodes.values()]])
    report.assume(
        "Loads and generators with no path to a slack are left out",
        [row["connection"] for row in network.connections if not supplied[numbers[row["node"]]]],
    )
    network.connections = [row for row in network.connections if supplied[numbers[row["node"]]]]


def _frame(rows: list[Row], table: Table, to_fill: tuple[str, ...] = ()) -> pd.DataFrame:
    """The columns that are needed or say something."""
    names = [
        column.name
        for column in table.columns
        if column.required
        or column.header_required
        or column.name in to_fill
        or any(row.get(column.name) not in (None, column.default) for row in rows)
    ]
    names += [name for name in _NOTES if any(row.get(name) for row in rows)]
    return pd.DataFrame([[row.get(name) for name in names] for row in rows], columns=names, dtype=object)


def _compare_voltages(draft: Draft, solved_pu: dict[str, complex], report: Report) -> None:
    from xlmodel.edcm.lric.network import PEAK, NetworkModel
    from xlmodel.powerflow.ac import newton

    # Any figures will do for what a load flow does not use.
    unused = {BRANCHES.name: (*_RATINGS, *_MONEY), CONNECTIONS.name: _MINIMUM}
    tables = {name: frame.assign(**dict.fromkeys(unused.get(name, ()), 1.0)) for name, frame in draft.tables.items()}
    try:
        model = NetworkModel(case_from_draft(Draft("lric", {**draft.settings, "discount_rate": 0.05}, tables)))
        voltage = dict(zip(model.node_names, newton.solve(model.network, model.schedule(PEAK)).voltage, strict=True))
    except (InputError, ArithmeticError):
        report.left_for_you.append(
            "The case could not be solved, so it was not compared with pandapower; run it to see why."
        )
        return
    gap, node = max((abs(voltage[node] - wanted), node) for node, wanted in solved_pu.items())
    if gap <= SAME_VOLTAGE_PU:
        report.read.append(f"With the taps as saved, every voltage is within {SAME_VOLTAGE_PU:f} pu of pandapower's.")
    else:
        report.left_for_you.append(
            f'The voltage at "{node}" is {gap:.6f} pu from pandapower\'s; find out why before using the case.'
        )


def _report_gaps(network: SourceNetwork, report: Report) -> None:
    report.assumed += [
        "The file's loads and generation are those of the maximum demand scenario, and all are CDCM.",
        "Each branch's one rating serves for both winter and summer.",
    ]
    report.left_for_you += [
        "In Settings, give the discount rate.",
        "In Branches, give each reinforcement cost and asset value: 0 for sole use and transmission assets.",
        "In Connections, give each one's power at minimum demand, and mark the EDCM sites.",
    ]
    report.leave("Give these branches ratings", [row["branch"] for row in network.branches if not row[_RATINGS[0]]])
    report.leave("Give these nodes a voltage", [name for name, row in network.nodes.items() if not row["voltage_kv"]])
