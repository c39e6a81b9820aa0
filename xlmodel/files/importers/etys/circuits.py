"""The Circuits table: Appendix B's rows for one year, made into one network that can be solved."""

from __future__ import annotations

from collections import Counter
from itertools import count

import numpy as np

from xlmodel.files.importers.etys.appendix_b import AppendixB
from xlmodel.files.importers.etys.base_circuits import inherit
from xlmodel.files.importers.etys.changes import circuits_in, described, route
from xlmodel.files.importers.etys.sheets import Row
from xlmodel.files.importers.etys.sites import Sites, site_of, voltage_of
from xlmodel.files.importers.report import Report
from xlmodel.powerflow.topology import parts

FILLER_RATING_MVA = 9999
LEAST_X_PCT = 0.0001
# In Appendix B overhead line has 0.3 to 0.4 ohms of reactance a km, and cable less.
LINE_LIKE_OHMS_PER_KM = 0.3
LONG_CABLE_KM = 5


def make_circuits(appendix: AppendixB, year: int, base: list[Row], report: Report) -> list[Row]:
    circuits = circuits_in(year, appendix, report)
    report.assume(
        "Rows that join a node to itself are left out",
        [described(row) for row in circuits if row["from_node"] == row["to_node"]],
    )
    circuits = [row for row in circuits if row["from_node"] != row["to_node"]]
    _add_voltages(circuits, report)
    _mend_placeholders(circuits, report)
    links = _hvdc_links(appendix, year, Sites(circuits, appendix), base, report)
    circuits = _main_network(circuits + links, report)
    inherit(circuits, base, report)
    _name(circuits, {old["circuit"] for old in base})
    _report_doubts(circuits, report)
    return sorted(circuits, key=lambda row: row["circuit"])


def _add_voltages(circuits: list[Row], report: Report) -> None:
    beside: dict[str, int] = {}  # for a node whose code has no voltage digit
    for row in circuits:
        ends = row["from_node"], row["to_node"]
        row["voltage_kv"] = max(filter(None, map(voltage_of, ends)), default=None)
        if row["kind"] == "line" and row["voltage_kv"]:
            beside |= dict.fromkeys(ends, row["voltage_kv"])
    for row in circuits:
        row["voltage_kv"] = row["voltage_kv"] or beside.get(row["from_node"]) or beside.get(row["to_node"])
    report.assumed.append(
        "A node's site is its first four characters and its voltage is the fifth (4 is 400 kV, 2 is 275, "
        "1 is 132, 3 is 33). A transformer takes its higher voltage. Ratings are those for winter."
    )


def _mend_placeholders(circuits: list[Row], report: Report) -> None:
    lengths, reactances = [], []
    for row in circuits:
        filler = row["rating_mva"] == FILLER_RATING_MVA
        internal = row["owner"] == "SHET" and site_of(row["from_node"]) == site_of(row["to_node"])
        if (row["ohl_km"], row["cable_km"]) == (0, 1) and (filler or internal):
            row["cable_km"] = 0.0
            lengths.append(described(row))
        if row["x_pct"] == 0:
            row["x_pct"] = LEAST_X_PCT
            reactances.append(described(row))
        if filler or row["rating_mva"] == 0:
            row["rating_mva"] = None
    report.assume(
        f"Exactly 1 km of cable, rated {FILLER_RATING_MVA} or within a SHET site, is a placeholder for 0",
        lengths,
    )
    report.assume(f"A reactance of zero is set to {LEAST_X_PCT}%", reactances)
    report.assumed.append(f"A rating of 0 or {FILLER_RATING_MVA} is a filler, and is left blank.")


def _hvdc_links(appendix: AppendixB, year: int, sites: Sites, base: list[Row], report: Report) -> list[Row]:
    links = [dict(row) for row in appendix.hvdc if row["year"] is not None and row["year"] <= year]
    moved = {
        node: found
        for row in links
        for node in (row["from_node"], row["to_node"])
        if node not in sites and (found := sites.node_for_code(node) or sites.node_named(node))
    }
    # A junction of several legs has no code, so it takes the name that the base case gave it.
    for row in links:
        ends = route(row)[1]
        for old in base:
            if old["kind"] == "hvdc" and old.get("cable_km") == row["cable_km"] and len(ends & route(old)[1]) == 1:
                (here,), (there,) = ends - route(old)[1], route(old)[1] - ends
                if here not in sites and there not in sites:
                    moved.setdefault(here, there)
    for row in links:
        row.update({end: moved.get(row[end], row[end]) for end in ("from_node", "to_node")})
    report.assume("HVDC links are all cable", [f"{row['link'] or 'Link'}: {described(row)}" for row in links])
    report.assume("HVDC ends that are not nodes are placed", [f"{old} at {new}" for old, new in moved.items()])
    legs = Counter(node for row in links for node in route(row)[1] if node not in sites)
    report.leave(
        "No other circuit reaches these ends of HVDC links; join each to the network, or delete its link",
        sorted(node for node in legs if legs[node] == 1),
    )
    report.leave(
        "HVDC links with no year are left out; add them to Circuits if they will be built",
        [described(row) for row in appendix.hvdc if row["year"] is None],
    )
    return links


def _main_network(circuits: list[Row], report: Report) -> list[Row]:
    ends = np.array([(row["from_node"], row["to_node"]) for row in circuits], dtype=object).reshape(-1, 2)
    nodes, numbers = np.unique(ends.ravel(), return_inverse=True)
    start, end = numbers.reshape(-1, 2).T
    part = parts(len(nodes), start, end)
    main = np.bincount(part, minlength=1).argmax()
    fragments = [", ".join(nodes[part == number]) for number in np.unique(part) if number != main]
    report.leave(
        "No circuit joins these groups of nodes to the main network, so they are left out; check that none is needed",
        fragments,
    )
    return [row for row, number in zip(circuits, part[start], strict=True) if number == main]


def _name(circuits: list[Row], taken: set[str]) -> None:
    for row in circuits:
        if "circuit" not in row:
            names = (f"{row['from_node']}_{row['to_node']}_{number}" for number in count(1))
            row["circuit"] = next(name for name in names if name not in taken)
            taken.add(row["circuit"])


def _report_doubts(circuits: list[Row], report: Report) -> None:
    def named(rows: list[Row]) -> list[str]:
        return [f"{row['circuit']} ({row['place']})" for row in rows]

    links = [row for row in circuits if row["kind"] == "hvdc"]
    report.leave(
        "Give these HVDC links a reactance (or boundaries) and an expansion factor (or costs)",
        named([row for row in links if "inherited" not in row]),
    )
    pairs = Counter(route(row) for row in links)
    report.leave(
        "These HVDC links join the same nodes; check that they are not one project under two names",
        named([row for row in links if pairs[route(row)] > 1]),
    )
    needed = ("voltage_kv", "ohl_km", "cable_km")
    report.leave(
        "Fill in the reactance, length or voltage that Appendix B does not give for these circuits",
        named(
            [
                row
                for row in circuits
                if any(row[name] is None for name in needed) or (row["x_pct"] is None and row["kind"] != "hvdc")
            ]
        ),
    )
    report.leave(
        "The model cannot use a negative reactance; add each of these to the circuit that it compensates",
        named([row for row in circuits if (row["x_pct"] or 0) < 0]),
    )
    report.leave(
        "These are kept as cable, as published, but have the reactance of overhead line; check them",
        named([row for row in circuits if row["kind"] == "line" and _looks_overhead(row)]),
    )


def _looks_overhead(row: Row) -> bool:
    if row["ohl_km"] or (row["cable_km"] or 0) < LONG_CABLE_KM:
        return False
    ohms = (row["x_pct"] or 0) / 100 * (row["voltage_kv"] or 0) ** 2 / 100
    return ohms / row["cable_km"] > LINE_LIKE_OHMS_PER_KM
