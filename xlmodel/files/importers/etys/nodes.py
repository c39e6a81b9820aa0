"""The Nodes table, with zones from the user's table or the base case."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

from xlmodel.files.importers.etys import sheets
from xlmodel.files.importers.etys.sheets import Headed, Row
from xlmodel.files.importers.etys.sites import Sites, site_of
from xlmodel.files.importers.report import Report
from xlmodel.tables.grid import Grid
from xlmodel.tables.schema import Kind

ZONES = ("generation_zone", "demand_zone")
_FIELDS = (
    sheets.field("node", Kind.NAME, "Node", "node(code)?", default=None),
    sheets.field("site", Kind.NAME, "Site", "(site|substation)(code)?", default=None),
    sheets.field("site_name", Kind.NAME, "Site name", "(site|substation)name", default=None),
    sheets.field("generation_zone", Kind.NAME, "Generation zone", "gen(eration)?zone", default=None),
    sheets.field("demand_zone", Kind.NAME, "Demand zone", "dem(and)?zone", default=None),
)


def read_zones(path: Path, report: Report) -> list[Row]:
    wanted = 'a column headed "Site" or "Node" and one headed "Generation zone" or "Demand zone"'
    table = sheets.only_table(path, _zone_table, wanted, usual_sheet="nodes")
    rows = table.rows(_FIELDS)
    table.query_headings(_FIELDS, report)
    given = " and ".join(name.replace("_", " ") for name in ZONES if name in table.positions)
    report.read.append(f"{path.name}: {len(rows):,} rows of {given}.")
    return rows


def _zone_table(grid: Grid) -> Headed | None:
    pairs = ([place, zone] for place in ("node", "site", "site_name") for zone in ZONES)
    return next(filter(None, (sheets.headed(grid, _FIELDS, pair) for pair in pairs)), None)


def make_nodes(
    sites: Sites, demand_mw: Mapping[str, float], zones: list[Row], base: list[Row], report: Report
) -> list[Row]:
    earlier = {row["node"]: row for row in base}
    names = sorted({node for nodes in sites.nodes.values() for node in nodes} | set(demand_mw))
    nodes: list[Row] = [
        {"site": site_of(node), "site_name": sites.names.get(site_of(node))}
        | {name: value for name, value in earlier.get(node, {}).items() if value is not None}
        | {"node": node, "demand_mw": demand_mw.get(node, 0.0)}
        for node in names
    ]
    conflicts: set[str] = set()
    for column in ZONES:
        lookups = [_zones_by_place(rows, column, sites) for rows in (zones, base)]
        for row in nodes:
            found = (lookup[place] for lookup in lookups for place in _places(row["node"]) if place in lookup)
            given = next(found, set())
            row[column] = next(iter(given)) if len(given) == 1 else None
            if len(given) > 1:
                conflicts.add(f"{row['node']}: {column.replace('_', ' ')} {' or '.join(sorted(given))}")
    if zones or base:
        report.assumed.append("A node with no zone of its own takes that of its site.")
    report.leave("These nodes' sites are given more than one zone; choose in Nodes", sorted(conflicts))
    known = set(sites.nodes) | set(sites.names)
    report.leave(
        "These rows of your table of zones name no site in Appendix B; check their spelling",
        [
            f"{row['node'] or row['site'] or row['site_name']} ({row['place']})"
            for row in zones
            if not _sites_in(row, sites) & known and row["node"] not in sites
        ],
    )
    return nodes


def _places(node: str) -> list[tuple[str, str]]:
    """Where to look for a node's zone: its own row, its site's row, then its site's other nodes."""
    return [("node", node), ("site", site_of(node)), ("beside", site_of(node))]


def _sites_in(row: Row, sites: Sites) -> set[str]:
    if row.get("node"):
        return {site_of(row["node"].upper())}
    text = row.get("site") or row.get("site_name") or ""
    code = next((code for code in (text, text.upper()) if code in sites.nodes or code in sites.names), None)
    return {code} if code else sites.codes_named(text)


def _zones_by_place(rows: list[Row], column: str, sites: Sites) -> dict[tuple[str, str], set[str]]:
    zones: dict[tuple[str, str], set[str]] = defaultdict(set)
    for row in rows:
        if row.get(column) is not None:
            if node := row.get("node"):
                zones["node", node if node in sites else node.upper()].add(row[column])
            for site in _sites_in(row, sites):
                zones["beside" if node else "site", site].add(row[column])
    return zones


def complete_zones(nodes: list[Row], circuits: list[Row], take_nearest: bool, report: Report) -> None:
    """A blank zone stays blank unless the user asks, or the node is only a junction of HVDC legs."""
    substations = {row[end] for row in circuits if row["kind"] != "hvdc" for end in ("from_node", "to_node")}
    legs = Counter(row[end] for row in circuits if row["kind"] == "hvdc" for end in ("from_node", "to_node"))
    junctions = {node for node, count in legs.items() if count > 2} - substations
    for column in ZONES:
        zone = column.replace("_", " ")
        nearest = _nearest_zones({row["node"]: row[column] for row in nodes if row[column]}, circuits)
        taken = []
        blank: dict[str, str] = {}
        for row in nodes:
            if row[column]:
                continue
            site, near = f"{row['site']} {row['site_name'] or ''}".strip(), nearest.get(row["node"])
            if near and (take_nearest or row["node"] in junctions):
                row[column] = near
                taken.append(f"{row['node']}: zone {near}")
            else:
                blank.setdefault(row["site"], f"{site}: perhaps {near}" if near else site)
        report.assume(f"These nodes have no {zone}, and take the one that is fewest circuits away", taken)
        options = "--zones or --nearest-zones" if nearest and not take_nearest else "--zones"
        report.leave(f"Give these sites a {zone} in Nodes, or import again with {options}", list(blank.values()))


def _nearest_zones(zones: dict[str, str], circuits: list[Row]) -> dict[str, str]:
    links = [(row["from_node"], row["to_node"]) for row in circuits]
    links += [(end, start) for start, end in links]
    while reached := {end: zones[start] for start, end in links if start in zones and end not in zones}:
        zones = zones | reached
    return zones
