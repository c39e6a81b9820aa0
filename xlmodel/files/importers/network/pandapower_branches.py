"""Buses, switches and branches. pandapower works out each branch's per-unit figures."""

from __future__ import annotations

import copy
import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.files.importers.network.draft import Row, SourceNetwork
from xlmodel.files.importers.network.pandapower_file import label
from xlmodel.files.importers.network.pandapower_limits import SWITCHED
from xlmodel.files.importers.report import Report
from xlmodel.powerflow.topology import parts
from xlmodel.tables.problems import InputError
from xlmodel.tables.values import as_text, trimmed

OPEN_POINT_X_PU = 0.0001  # on 100 MVA
SWITCH_RATING_MVA = 9999.0
WINDINGS = ("hv", "mv", "lv")
_FREE = {"reinforcement_cost_gbp": 0.0, "meav_gbp": 0.0}
_BRANCH_ELEMENTS = ("line", "trafo", "trafo3w", "impedance", "xward", "switch")


def unique_names(net: Any, elements: tuple[str, ...]) -> dict[tuple[str, int], str]:
    """Each one's own name, with its table and index if it is blank or shared."""
    given = {
        (element, index): "" if pd.isna(name) else trimmed(as_text(name))
        for element in elements
        for index, name in net[element]["name"].items()
    }
    plain = {key: f"{key[0]} {key[1]}" for key in given}
    uses = Counter(name or plain[key] for key, name in given.items())
    return {
        key: (name if uses[name] == 1 else f"{name} ({plain[key]})") if name else plain[key]
        for key, name in given.items()
    }


class Buses:
    """The node of each bus in service. Buses joined by a closed switch with no impedance share one."""

    def __init__(self, net: Any, network: SourceNetwork, report: Report) -> None:
        self.network = network
        self.node: dict[int, str] = {}
        self.internal: dict[tuple[str, int], str] = {}  # of a three-winding transformer or an extended ward
        names, live, switches = unique_names(net, ("bus",)), net.bus.index[net.bus["in_service"]], net.switch
        ideal = switches[
            (switches["et"] == "b") & switches["closed"] & ~(switches["z_ohm"] > 0)
            & switches["bus"].isin(live) & switches["element"].isin(live)
        ]  # fmt: skip
        groups = parts(len(live), live.get_indexer(ideal["bus"]), live.get_indexer(ideal["element"]))
        first: dict[int, str] = {}
        for bus, group in zip(live, groups.tolist(), strict=True):
            if group not in first:
                first[group] = network.add_node(names["bus", bus], float(net.bus.at[bus, "vn_kv"]))
            self.node[bus] = first[group]
        report.assume(
            "Buses joined by a closed switch are one node",
            [f"{names['bus', bus]} is part of {node}" for bus, node in self.node.items() if node != names["bus", bus]],
        )
        report.assume(
            "Buses out of service are left out, with all that they join",
            [names["bus", bus] for bus in net.bus.index.difference(live)],
        )

    def add_node(self, name: str, voltage_kv: float) -> str:
        while name in self.network.nodes:
            name += "+"
        return self.network.add_node(name, float(voltage_kv))


class Branches:
    """`rows` holds the branch made of each (element, index, winding) that is closed at both ends."""

    def __init__(self, source: str, net: Any, options: dict[str, Any], buses: Buses) -> None:
        self._source, self._net, self.buses, self._network = source, net, buses, buses.network
        self._options = options
        self._names = unique_names(net, _BRANCH_ELEMENTS)
        opened = net.switch[~net.switch["closed"]]
        self._open = {(SWITCHED[row.et], row.element, row.bus): row.Index for row in opened.itertuples()}
        self._stubs: list[str] = []
        self.rows: dict[tuple[str, int, str], Row] = {}
        self._matrices, self._lookups = _per_unit_model(net, options.get("trafo_model", "t"))

    def add_all(self, report: Report) -> None:
        self._add_lines()
        self._add_transformers()
        self._add_equivalents()
        self._add_bus_switches()
        self._add_shunts()
        report.assume("A branch open at one end stays charged, up to a node of its own", self._stubs)
        report.assume(
            "A three-winding transformer is three branches, which meet at a node of its highest voltage",
            [node for (element, _), node in self.buses.internal.items() if element == "trafo3w"],
        )
        report.assume(
            f"Switches that remain are branches with no cost, rated {SWITCH_RATING_MVA:g} MVA; "
            f"an open one has {OPEN_POINT_X_PU} pu of reactance on 100 MVA",
            [row["branch"] for row in self._network.branches if row.get("asset_type") == "switch"],
        )

    def _figures(self, element: str, winding: int = 0) -> Iterator[tuple[Any, Row]]:
        from pandapower.pypower import idx_brch as at

        table = self._net[element]
        first = self._lookups["branch"].get(element, [0])[0] + winding * len(table)
        for row, values in zip(table.itertuples(), self._matrices["branch"].real[first:], strict=False):
            if np.any(abs(values[[at.BR_R_ASYM, at.BR_X_ASYM, at.BR_G_ASYM, at.BR_B_ASYM]]) > 1e-12):
                raise InputError(
                    f"{self._source}: {label(element, row.Index, row.name)} differs between its two ends, "
                    "which cannot be represented; make it symmetrical"
                )
            columns = {"r_pu": at.BR_R, "x_pu": at.BR_X, "b_pu": at.BR_B, "g_pu": at.BR_G}
            columns |= {"tap_ratio": at.TAP, "phase_shift_degrees": at.SHIFT}
            if row.in_service and not np.isfinite(values[list(columns.values())]).all():
                raise InputError(
                    f"{self._source}: {label(element, row.Index, row.name)} has a missing or impossible "
                    "figure, so its impedance cannot be worked out; correct it"
                )
            yield row, {name: float(values[column]) + 0.0 for name, column in columns.items()}

    def _add_lines(self) -> None:
        for row, figures in self._figures("line"):
            voltage_kv = self._net.bus.at[row.from_bus, "vn_kv"]
            kind = {"cs": "cable", "ol": "overhead line"}.get(getattr(row, "type", ""), "line")
            notes = {"asset_type": f"{voltage_kv:g} kV {kind}", "length_km": row.length_km * row.parallel}
            rating_mva = math.sqrt(3) * voltage_kv * row.max_i_ka * row.df * row.parallel
            self._add("line", row, (row.from_bus, row.to_bus), rating_mva, figures | notes)

    def _add_transformers(self) -> None:
        for row, figures in self._figures("trafo"):
            figures["asset_type"] = f"{row.vn_hv_kv:g}/{row.vn_lv_kv:g} kV transformer"
            self._add("trafo", row, (row.hv_bus, row.lv_bus), row.sn_mva * row.df * row.parallel, figures)
        for number, winding in enumerate(WINDINGS):
            for row, figures in self._figures("trafo3w", number):
                star = self._internal_node("trafo3w", row.Index, row.hv_bus, "star point")
                bus, rating_mva = getattr(row, f"{winding}_bus"), getattr(row, f"sn_{winding}_mva")
                figures["asset_type"] = f"{getattr(row, f'vn_{winding}_kv'):g} kV winding"
                self._add(
                    "trafo3w",
                    row,
                    (bus, star) if winding == "hv" else (star, bus),
                    rating_mva,
                    figures,
                    winding,
                )

    def _add_equivalents(self) -> None:
        for row, figures in self._figures("impedance"):
            self._add("impedance", row, (row.from_bus, row.to_bus), row.sn_mva, figures)
        for row, figures in self._figures("xward"):
            if row.in_service and row.bus in self.buses.node:
                ends = row.bus, self._internal_node("xward", row.Index, row.bus, "source")
                self._add("xward", row, ends, SWITCH_RATING_MVA, figures | _FREE)

    def _internal_node(self, element: str, index: int, bus: int, role: str) -> str:
        if (element, index) not in self.buses.internal:
            name, voltage_kv = f"{self._names[element, index]} {role}", self._net.bus.at[bus, "vn_kv"]
            self.buses.internal[element, index] = self.buses.add_node(name, voltage_kv)
        return self.buses.internal[element, index]

    def _add(
        self, element: str, row: Any, ends: tuple[Any, Any], rating_mva: float, values: Row, winding: str = ""
    ) -> None:
        """Each end is a bus, or the name of an internal node."""
        name = f"{self._names[element, row.Index]} {winding.upper()}".strip()
        nodes = [end if isinstance(end, str) else self.buses.node.get(end) for end in ends]
        loose = [at for at in (0, 1) if nodes[at] is None or (element, row.Index, ends[at]) in self._open]
        charged = row.in_service and len(loose) == 1 and bool(values["b_pu"] or values["g_pu"])
        if None in nodes and not (charged and element == "line"):
            return
        if charged:
            (at,) = loose
            stub = self.buses.add_node(f"{name} open end", self._net.bus.at[ends[at], "vn_kv"])
            if node := nodes[at]:
                self._add_switch(self._open[element, row.Index, ends[at]], (stub, node), None)
            nodes[at] = stub
            self._stubs.append(name)
        in_service = bool(row.in_service and (charged or not loose))
        branch = self._network.add_branch(
            name, (str(nodes[0]), str(nodes[1])), float(rating_mva), in_service=in_service, **values
        )
        if in_service and not loose:
            self.rows[element, row.Index, winding] = branch

    def _add_bus_switches(self) -> None:
        resistance_share = self._options.get("switch_rx_ratio", 2)
        direction = complex(resistance_share, 1) / math.hypot(resistance_share, 1)
        for row in self._net.switch[self._net.switch["et"] == "b"].itertuples():
            start, end = self.buses.node.get(row.bus), self.buses.node.get(row.element)
            if start and end and start != end:
                base_ohms = self._net.bus.at[row.bus, "vn_kv"] ** 2 / self._network.base_mva
                self._add_switch(row.Index, (start, end), direction * row.z_ohm / base_ohms if row.closed else None)

    def _add_switch(self, index: int, ends: tuple[str, str], closed_pu: complex | None) -> None:
        impedance = closed_pu or 1j * OPEN_POINT_X_PU * self._network.base_mva / 100
        self._network.add_branch(
            self._names["switch", index], ends, SWITCH_RATING_MVA, r_pu=float(impedance.real),
            x_pu=float(impedance.imag), in_service=closed_pu is not None, asset_type="switch", **_FREE,
        )  # fmt: skip

    def _add_shunts(self) -> None:
        from pandapower.pypower.idx_bus import BS, GS

        for bus, node in self.buses.node.items():
            values = self._matrices["bus"][self._lookups["bus"][bus]]
            self._network.nodes[node]["shunt_mw"] += float(values[GS])
            self._network.nodes[node]["shunt_mvar"] += float(values[BS])


def _per_unit_model(net: Any, trafo_model: str) -> tuple[Any, Any]:
    """The matrices, and where each element is in them. Nothing is switched, so each keeps its own row."""
    from pandapower import create_ext_grid
    from pandapower.converter.pypower import to_ppc
    from pandapower.pd2ppc import _pd2ppc

    whole = copy.deepcopy(net)
    for element in ("switch", "ext_grid", "gen"):
        whole[element] = whole[element].iloc[:0]
    whole.bus["in_service"] = True
    create_ext_grid(whole, whole.bus.index[0])
    to_ppc(whole, trafo_model=trafo_model, check_connectivity=False, init="flat", mode="pf")
    matrices, _ = _pd2ppc(whole)  # again, with the options just set: to_ppc drops the conductances
    return matrices, whole._pd2ppc_lookups
