"""An invented distributor with three grid supply points.

The Carrick group's demands come from raw maxima, and each 132kV circuit from its sections, so that the
example shows both ways of entering them. Everything else is typed straight in.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pandas as pd

from xlmodel.edcm.lric import example_data as data
from xlmodel.edcm.lric.inputs import INPUTS
from xlmodel.tables.model import Draft

Rows = Iterator[tuple[str, dict[str, Any]]]  # each with the name of its table

_MVAR_PER_MW = 0.3
_MIN_DEMAND_SHARE = 0.35
_COINCIDENCE = 0.8


def example() -> Draft:
    rows = [*_nodes(), *_circuits(), *_transformers(), *_connections(), *_substations(), *_unit_costs()]
    tables = {}
    for table in INPUTS:
        frame = pd.DataFrame([row for name, row in rows if name == table.name])
        if len(frame):
            tables[table.name] = frame[[column.name for column in table.columns if column.name in frame]]
    return Draft("lric", {"discount_rate": 0.042}, tables)


def _kv(node: str) -> int:
    return int(node.split()[-1].removesuffix("kV"))


def _nodes() -> Rows:
    ends = [str(node) for row in (*data.CIRCUITS, *data.TRANSFORMERS) for node in row[:2]]
    for node in sorted(set(ends), key=lambda node: (-_kv(node), node)):
        slack = node in data.GRID_SUPPLY_POINTS
        figures = {"voltage_kv": _kv(node), "slack": slack, "voltage_pu": 1.02 if slack else None}
        yield "nodes", {"node": node} | figures


def _circuits() -> Rows:
    for start, end, count, km, kind in data.CIRCUITS:
        name = "-".join(node.rpartition(" ")[0] for node in (start, end))
        for number in range(1, count + 1):
            branch = f"{name} {number}" if count > 1 else name
            row = {"branch": branch, "from_node": start, "to_node": end, "in_service": True}
            if kind == "132kV line":
                yield from _sections(branch, km)
            else:
                cost = 0 if kind.endswith("sole use") else round(km * data.CONDUCTORS[kind].gbp_per_km)
                row |= _conductor(kind.removesuffix(", sole use"), km)
                row |= {"reinforcement_cost_gbp": cost, "meav_gbp": cost}
            yield "branches", row


def _conductor(kind: str, km: float) -> dict[str, Any]:
    r, x, b, winter, summer, _ = data.CONDUCTORS[kind]
    impedances = {"r_pu": round(r * km, 6), "x_pu": round(x * km, 6), "b_pu": round(b * km, 6)}
    return impedances | {"rating_winter_mva": winter, "rating_summer_mva": summer}


def _sections(branch: str, km: float) -> Rows:
    for section, kind, length in (("Overhead", "132kV line", km - 0.5), ("Underground", "132kV cable", 0.5)):
        row = {"branch": branch, "section": section, "asset_type": kind, "length_km": length}
        yield "branch_sections", row | _conductor(kind, length)


def _unit_costs() -> Rows:
    for kind in ("132kV line", "132kV cable"):
        yield "unit_costs", {"asset_type": kind, "cost_gbp_per_km": data.CONDUCTORS[kind].gbp_per_km}


def _transformers() -> Rows:
    for start, end, mva, cost in data.TRANSFORMERS:
        for number in (1, 2):
            branch = f"{end.rpartition(' ')[0]} {'GT' if _kv(start) == 132 else 'T'}{number}"
            ends = {"branch": branch, "from_node": start, "to_node": end, "in_service": True}
            impedances = {"r_pu": round(0.6 / mva, 6), "x_pu": round(16 / mva, 6), "b_pu": 0}
            ratings = {"rating_winter_mva": round(1.2 * mva, 1), "rating_summer_mva": mva}
            yield "branches", ends | impedances | ratings | {"reinforcement_cost_gbp": cost, "meav_gbp": cost}
            band = {"target_voltage_pu": 1.02 if _kv(end) == 33 else 1.01, "deadband_pu": 0.01}
            taps = {"tap_step": 0.0125, "min_tap_ratio": 0.85, "max_tap_ratio": 1.1}
            yield "tap_changers", {"branch": branch} | band | taps


def _connections() -> Rows:
    for site in data.EDCM_SITES:
        generates = site.export_kva > site.import_kva
        row = {"connection": site.connection, "node": site.node, "edcm": True}
        row |= {"demand_type": "generation" if generates else "load"} | data.PARTICULARS.get(site.connection, {})
        if generates:
            yield from _generator(row, site.export_kva / 1000, site.peak_mw)
        else:
            yield from _load(row, site.peak_mw)
    for node, peak_mw in data.CDCM_PEAK_MW.items():
        name = f"{node.rpartition(' ')[0]} CDCM demand"
        yield from _load({"connection": name, "node": node, "edcm": False, "demand_type": "load"}, peak_mw)


def _load(row: dict[str, Any], mw: float) -> Rows:
    mvar = round(mw * _MVAR_PER_MW, 3)
    if substation := data.SUBSTATION_ABOVE.get(row["node"]):
        raw = {"peak_demand_mw": mw, "peak_demand_mvar": mvar}
        yield "demand_data", {"connection": row["connection"], "substation": substation} | raw
    else:
        low_mw, low_mvar = round(mw * _MIN_DEMAND_SHARE, 3), round(mvar * _MIN_DEMAND_SHARE, 3)
        row |= {"max_demand_mw": mw, "max_demand_mvar": mvar}
        row |= {"min_demand_mw": low_mw, "min_demand_mvar": low_mvar}
    yield "connections", row


def _generator(row: dict[str, Any], capacity_mw: float, firm_mw: float) -> Rows:
    if substation := data.SUBSTATION_ABOVE.get(row["node"]):
        raw = {"export_capacity_mw": capacity_mw, "f_factor": round(firm_mw / capacity_mw, 2)}
        yield "demand_data", {"connection": row["connection"], "substation": substation} | raw
    else:
        row |= {"max_demand_mw": firm_mw, "min_demand_mw": round(capacity_mw * _COINCIDENCE, 3)}
        if "target_voltage_pu" not in row:
            row |= {"max_demand_mvar": 0, "min_demand_mvar": 0}
    yield "connections", row


def _substations() -> Rows:
    return (("substations", row) for row in data.SUBSTATIONS)
