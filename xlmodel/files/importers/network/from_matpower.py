"""A MATPOWER case as nodes, branches and connections. Its branch model is the same as ours."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from xlmodel.files.importers.network.draft import Row, SourceNetwork
from xlmodel.files.importers.network.matpower_file import MATRICES, read_matrices
from xlmodel.files.importers.report import Report
from xlmodel.tables.problems import InputError, Problem, raise_if_any
from xlmodel.tables.values import as_text, trimmed

_COLUMNS = {
    "bus": "bus_i type Pd Qd Gs Bs area Vm Va baseKV".split(),
    "gen": "bus Pg Qg Qmax Qmin Vg mBase status".split(),
    "branch": "fbus tbus r x b rateA rateB rateC ratio angle status".split(),
}
_UNUSED = {"area", "Vm", "Qmax", "Qmin", "mBase", "rateB", "rateC"}
_NO_BEARING_ON_FLOWS = ("version", "gencost", "dclinecost", "areas", "gentype", "genfuel", "internal")
_PQ, _PV, _REFERENCE, _ISOLATED = 1, 2, 3, 4


def read_matpower(name: str, data: bytes, report: Report) -> SourceNetwork:
    everything = read_matrices(name, data)
    fields = {key: value for key, value in everything.items() if value is not None}
    buses, generators, branches = (_rows(name, fields, matrix) for matrix in _COLUMNS)
    base_mva = np.ravel(fields.get("baseMVA", []))
    if len(base_mva) != 1 or not 0 < base_mva[0] < np.inf:
        raise InputError(f"{name}: baseMVA is missing or is not a positive number; correct it")
    _check(name, fields, buses, generators, branches)
    report.read.append(f"{name}: {len(buses):,} buses, {len(branches):,} branches and {len(generators):,} generators.")

    used = {*MATRICES, "bus_name", *fields.keys() & {"branch_g"}, *_NO_BEARING_ON_FLOWS}
    report.leave(
        "These parts of the file are not imported; check that they do not affect the flows",
        [key for key, value in everything.items() if key not in used and np.size(value)],
    )

    network = SourceNetwork(float(base_mva[0]))
    nodes = _add_buses(network, buses, fields.get("bus_name", []))
    report.assume(
        "Isolated buses (type 4) are left out, with all that they join",
        [as_text(bus["bus_i"]) for bus in buses if bus["type"] == _ISOLATED],
    )
    # pandapower's export adds the conductances, which MATPOWER's own format lacks.
    conductances = np.ravel(fields.get("branch_g", np.zeros(len(branches)))).tolist()
    if len(conductances) != len(branches):
        raise InputError(f"{name}: branch_g does not match the branches; import pandapower's JSON file instead")
    for number, (row, g_pu) in enumerate(zip(branches, conductances, strict=True), 1):
        if row["fbus"] in nodes and row["tbus"] in nodes:
            network.add_branch(
                f"branch {number}", (nodes[row["fbus"]], nodes[row["tbus"]]), row["rateA"],
                r_pu=row["r"], x_pu=row["x"], b_pu=row["b"], g_pu=g_pu, tap_ratio=row["ratio"] or 1.0,
                phase_shift_degrees=row["angle"], in_service=row["status"] > 0,
            )  # fmt: skip
    _add_generators(network, generators, {bus["bus_i"]: bus["type"] for bus in buses}, nodes, report)
    raise_if_any(
        Problem(f'{name}: reference bus "{node}" has no generator in service; give it one, or change its type')
        for node, row in network.nodes.items()
        if row["slack"] and row["voltage_pu"] is None
    )
    return network


def _rows(name: str, fields: dict[str, Any], matrix: str) -> list[Row]:
    values, columns = fields.get(matrix), _COLUMNS[matrix]
    if values is None or values.ndim != 2 or values.shape[1] < len(columns):
        raise InputError(
            f'{name}: there is no "{matrix}" matrix of at least {len(columns)} columns; '
            "check that it is a MATPOWER case"
        )
    rows = [dict(zip(columns, row, strict=False)) for row in values.tolist()]
    raise_if_any(
        Problem(f"{name}: {column} in row {number} of {matrix} is not a number; correct it")
        for number, row in enumerate(rows, 1)
        for column, value in row.items()
        if column not in _UNUSED and not np.isfinite(value) and (column, value) != ("rateA", np.inf)
    )
    return rows


def _check(name: str, fields: dict[str, Any], buses: list[Row], generators: list[Row], branches: list[Row]) -> None:
    known = Counter(bus["bus_i"] for bus in buses)
    faults = [f"bus {bus:g} is listed twice; delete one" for bus, count in known.items() if count > 1]
    faults += [
        f"bus {bus['bus_i']:g} has type {bus['type']:g}; use 1, 2, 3 or 4"
        for bus in buses
        if bus["type"] not in (_PQ, _PV, _REFERENCE, _ISOLATED)
    ]
    faults += [
        f"row {number} of {matrix} names bus {row[end]:g}, which is not listed; correct it"
        for matrix, rows, ends in (("gen", generators, ["bus"]), ("branch", branches, ["fbus", "tbus"]))
        for number, row in enumerate(rows, 1)
        for end in ends
        if row[end] not in known
    ]
    faults += [
        f"row {number} of dcline cannot be represented; replace it with a load and a generator"
        for number, row in enumerate(fields.get("dcline", []), 1)
        if len(row) > 2 and row[2]
    ]
    faults += [
        f"{key} cannot be represented; remove it"
        for key, values in fields.items()
        if (key.endswith("_asym") or key in ("svc", "tcsc", "ssc", "vsc")) and np.any(values)
    ]
    raise_if_any(Problem(fault, sheet=name) for fault in faults)


def _add_buses(network: SourceNetwork, buses: list[Row], labels: list[str]) -> dict[float, str]:
    names = [trimmed(label) for label in labels]
    if len(set(names) - {""}) != len(buses) or len(names) != len(buses):  # not one name each
        names = [as_text(bus["bus_i"]) for bus in buses]
    nodes = {}
    for name, bus in zip(names, buses, strict=True):
        if bus["type"] != _ISOLATED:
            slack = {"slack": True, "angle_degrees": bus["Va"]} if bus["type"] == _REFERENCE else {}
            nodes[bus["bus_i"]] = network.add_node(
                name, bus["baseKV"] or None, shunt_mw=bus["Gs"], shunt_mvar=bus["Bs"], **slack
            )
            if bus["Pd"] or bus["Qd"]:
                network.add_connection(f"load {name}", name, "load", bus["Pd"], bus["Qd"])
    return nodes


def _add_generators(
    network: SourceNetwork,
    generators: list[Row],
    types: dict[float, float],
    nodes: dict[float, str],
    report: Report,
) -> None:
    running = {f"gen {n}": row for n, row in enumerate(generators, 1) if row["status"] > 0 and row["bus"] in nodes}
    # The last at a bus prevails, as in MATPOWER.
    targets = {row["bus"]: row["Vg"] for row in running.values()}
    by_type: dict[float, list[str]] = {_PQ: [], _PV: [], _REFERENCE: []}
    for name, row in running.items():
        node, kind = nodes[row["bus"]], types[row["bus"]]
        by_type[kind].append(name)
        if kind == _REFERENCE:
            network.nodes[node]["voltage_pu"] = targets[row["bus"]]
        elif kind == _PV:
            network.add_connection(name, node, "generation", row["Pg"], None, target_voltage_pu=targets[row["bus"]])
        else:
            network.add_connection(name, node, "generation", row["Pg"], row["Qg"])
    report.assume("Generators at a reference bus become its slack", by_type[_REFERENCE])
    report.assume("Generators that hold a voltage have no reactive limits, as in MATPOWER by default", by_type[_PV])
    report.assume(
        "Generators that are out of service are left out",
        [f"gen {number}" for number, row in enumerate(generators, 1) if row["status"] <= 0],
    )
