"""Slacks, loads and generators."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd

from xlmodel.files.importers.network.pandapower_branches import Buses, unique_names
from xlmodel.files.importers.network.pandapower_file import label
from xlmodel.files.importers.report import Report

_LOADS = ("load", "motor", "storage", "asymmetric_load", "ward", "xward")
_GENERATORS = ("sgen", "asymmetric_sgen")


def add_injections(net: Any, buses: Buses, reactive_limits: bool, report: Report) -> None:
    network, names = buses.network, unique_names(net, ("ext_grid", "gen", *_GENERATORS, *_LOADS))
    live, left_out, slacks, holding = [], [], [], []
    for element in ("ext_grid", "gen", *_GENERATORS, *_LOADS):
        for row in net[element].itertuples():
            if row.in_service and row.bus in buses.node:
                live.append((element, row, names[element, row.Index], buses.node[row.bus]))
            else:
                left_out.append(names[element, row.Index])
    left_out += [
        label("shunt", row.Index, row.name)
        for row in net.shunt.itertuples()
        if not (row.in_service and row.bus in buses.node)
    ]
    for element, row, name, node in live:
        if _is_slack(element, row) and not network.nodes[node]["slack"]:
            network.nodes[node].update(slack=True, voltage_pu=row.vm_pu, angle_degrees=getattr(row, "va_degree", 0.0))
        slacks += [name] * _is_slack(element, row)
    for element, row, name, node in live:
        if _is_slack(element, row):
            continue
        limits = _limits(row) if reactive_limits and element in ("gen", "sgen") else {}
        if element == "gen" and not network.nodes[node]["slack"]:
            network.add_connection(
                name, node, "generation", row.p_mw * row.scaling, None, target_voltage_pu=row.vm_pu, **limits
            )
            holding.append(name)
            continue
        power = _power_mva(element, row, limits)
        exports = element not in _LOADS or (element == "storage" and power.real < 0)
        power = -power if exports and element in _LOADS else power
        network.add_connection(name, node, "generation" if exports else "load", power.real, power.imag)
        if element == "xward":
            source = buses.internal[element, row.Index]
            network.add_connection(f"{name} source", source, "generation", 0.0, None, target_voltage_pu=row.vm_pu)
    report.assume("External grids and slack generators become slack nodes", slacks)
    report.assume("Loads, generators and shunts that are out of service are left out", left_out)
    if not reactive_limits:
        report.assume("Generators that hold a voltage have no reactive limits, as in pandapower by default", holding)
    report.assume(
        "Unbalanced loads and generators take the sum of their phases",
        [name for element, _, name, _ in live if element.startswith("asymmetric")],
    )


def _is_slack(element: str, row: Any) -> bool:
    return element == "ext_grid" or (element == "gen" and bool(row.slack))


def _limits(row: Any) -> dict[str, float]:
    limits: dict[str, Any] = {f"{end}_mvar": getattr(row, f"{end}_q_mvar", None) for end in ("min", "max")}
    return {name: value for name, value in limits.items() if pd.notna(value) and math.isfinite(value)}


def _power_mva(element: str, row: Any, limits: dict[str, float]) -> complex:
    if element in ("ward", "xward"):
        return complex(row.ps_mw, row.qs_mvar)
    if element == "motor":
        mw = row.pn_mech_mw * row.loading_percent / row.efficiency_percent
        return complex(mw, mw * math.tan(math.acos(row.cos_phi))) * row.scaling
    if element.startswith("asymmetric"):
        return (
            sum(complex(getattr(row, f"p_{phase}_mw"), getattr(row, f"q_{phase}_mvar")) for phase in "abc")
            * row.scaling
        )
    mvar = 0.0 if element == "gen" else row.q_mvar
    mvar = min(max(mvar, limits.get("min_mvar", mvar)), limits.get("max_mvar", math.inf))
    return complex(row.p_mw, mvar) * row.scaling
