"""The tables of Appendix B to the Electricity Ten Year Statement, as published."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlmodel.files.importers.etys import sheets
from xlmodel.files.importers.etys.sheets import Field, Headed, Row, charging_year
from xlmodel.files.importers.report import Report
from xlmodel.tables.problems import InputError, Problem, raise_if_any
from xlmodel.tables.schema import Kind
from xlmodel.tables.spelling import listed, squashed

OFFSHORE = "OFTO"
REMOVED, CHANGED, ADDED = "removed", "changed", "added"
_STATUSES = {"remov": REMOVED, "chang": CHANGED, "modif": CHANGED, "add": ADDED, "new": ADDED}
_OWNERS = {
    OFFSHORE: r"OFTO|Offshore",
    "SHET": r"\b(SHE|SSE|SHETL?\b|SSEN)",
    "SPT": r"\bSPT|\bSP Transmission",
    "NGET": r"NGET|National Grid Electricity",
}
_OWNER_BY_LETTER = {"a": "SHET", "b": "SPT", "c": "NGET", "d": OFFSHORE}


def _number(name: str, label: str, pattern: str, needed: bool = True, unit: str = "") -> Field:
    return sheets.field(name, Kind.NUMBER, label, pattern, unit=unit, default=None, header_required=needed)


_ENDS = (
    sheets.field("from_node", Kind.NAME, "Node 1", "node1|fromnode"),
    sheets.field("to_node", Kind.NAME, "Node 2", "node2|tonode"),
)
_RATING = _number("rating_mva", "Rating", "(winter)?rating(mva)?", needed=False)
_TRANSFORMER = (*_ENDS, _number("x_pct", "X (% on 100 MVA)", "x((on)?100mva(base)?)?", unit="%"), _RATING)
_LENGTHS = (
    _number("ohl_km", "OHL Length (km)", "(ohl|overheadline)(length)?(km)?"),
    _number("cable_km", "Cable Length (km)", "cable(length)?(km)?"),
)
_CHANGE = (
    sheets.field("year", Kind.NAME, "Year", "year"),
    sheets.field("status", Kind.TEXT, "Status", "status"),
)
_HVDC = (
    *_ENDS,
    sheets.field("link", Kind.TEXT, "Name", "(interconnector|link)?name", default=None),
    sheets.field("planned", Kind.NAME, "Planned from year", "planned(from)?(year)?", default=None),
    sheets.field("existing", Kind.FLAG, "Existing", "existing", default=None),
    _number("voltage_kv", "Rated Voltage (kV)", "rated(dc)?voltage(kv)?", needed=False),
    _number("cable_km", "Length (km)", "length(km)?"),
    _RATING,
)
_SITE = (
    sheets.field("site", Kind.NAME, "Site Code", "sitecode", default=None),
    sheets.field("name", Kind.TEXT, "Site Name", "sitename", default=None),
)
_OFFSHORE = (
    *(replace(end, column=replace(end.column, default=None)) for end in _ENDS),
    sheets.field("station", Kind.TEXT, "Station", "station|site|windfarm", default=None),
)
_SIGNS = (*_TRANSFORMER, *_LENGTHS, *_CHANGE, sheets.field("offshore", Kind.TEXT, "", "ofto|windfarm"))


@dataclass
class AppendixB:
    year: int | None = None  # the one that `circuits` describes
    site_names: list[Row] = field(default_factory=list)
    circuits: list[Row] = field(default_factory=list)  # lines and transformers
    changes: list[Row] = field(default_factory=list)
    hvdc: list[Row] = field(default_factory=list)
    offshore: list[Row] = field(default_factory=list)


def read_appendix_b(path: Path, report: Report) -> AppendixB:
    appendix, problems, used, unused = AppendixB(), [], [], []
    for name, fetch in sheets.sheets_of(path).items():
        grid = fetch()
        try:
            if index := sheets.headed(grid, _SITE, ["site", "name"]):
                appendix.site_names += [row for row in index.rows(_SITE) if row["site"] and row["name"]]
            elif table := sheets.headed(grid, _SIGNS, ["from_node", "to_node"]):
                _read_branches(table, appendix)
            elif re.match(r"b[235]\d", squashed(name)) and len(grid.rows) > 2:
                raise InputError(
                    Problem('no row has the headings "Node 1" and "Node 2"; correct them', sheet=name)
                )
            else:
                unused.append(name)
                continue
            used.append(name)
        except InputError as error:
            problems += error.problems
    raise_if_any(problems)
    if not any(row["kind"] == "line" for row in appendix.circuits):
        raise InputError(
            f"{path.name}: no table of circuits was found, with the headings Node 1, Node 2, OHL Length, "
            "Cable Length and X; check that this is Appendix B of the Electricity Ten Year Statement"
        )
    _report(path, appendix, used, unused, report)
    return appendix


def _read_branches(table: Headed, appendix: AppendixB) -> None:
    owner = _owner(table)
    links = sheets.headed(table.grid, _HVDC, ["from_node", "to_node"])
    if links and {"planned", "existing"} & set(links.positions):
        appendix.hvdc += [_dated_link(row) for row in links.rows(_HVDC)]
    elif owner == OFFSHORE:
        offshore = sheets.headed(table.grid, _OFFSHORE, ["from_node", "to_node"]) or table
        appendix.offshore += [row for row in offshore.rows(_OFFSHORE) if row["from_node"] and row["to_node"]]
    else:
        lines = bool({"ohl_km", "cable_km"} & set(table.positions)) or "circuit" in table.title.lower()
        changes = bool({"year", "status"} & set(table.positions)) or "changes" in table.title.lower()
        fixed = {"kind": "line"} if lines else {"kind": "transformer", "ohl_km": 0.0, "cable_km": 0.0}
        fields = (*_TRANSFORMER, *(_LENGTHS if lines else ()), *(_CHANGE if changes else ()))
        rows = [row | fixed | {"owner": owner} for row in table.rows(fields)]
        if changes:
            appendix.changes += _dated_changes(rows)
        else:
            appendix.circuits += rows
            years = [charging_year(text) for text in re.findall(r"20\d\d ?/ ?\d+", table.title)]
            appendix.year = appendix.year or next(iter(years), None)


def _owner(table: Headed) -> str | None:
    if "offshore" in table.positions:
        return OFFSHORE
    text = f"{table.grid.sheet} {table.title}"
    lettered = re.match(r"b\d+([a-d])(csv)?$", squashed(table.grid.sheet))
    named = (owner for owner, pattern in _OWNERS.items() if re.search(pattern, text))
    return next(named, _OWNER_BY_LETTER[lettered[1]] if lettered else None)


def _dated_changes(rows: list[Row]) -> list[Row]:
    problems = []
    for row in rows:
        year, status = row["year"], row["status"]
        row["year"] = charging_year(year)
        row["status"] = next(
            (name for start, name in _STATUSES.items() if status.lower().startswith(start)), None
        )
        if row["year"] is None:
            problems.append(Problem(f'"{year}" is not a year; type it as 2027', sheet=row["place"]))
        if row["status"] is None:
            message = f'"{status}" is not a status; type Addition, Change or Removed'
            problems.append(Problem(message, sheet=row["place"]))
    raise_if_any(problems)
    return rows


def _dated_link(row: Row) -> Row:
    """An existing link's year is 0, and that of one with no date is None."""
    existing = row["existing"] or squashed(row["planned"] or "") == "existing"
    year = 0 if existing else charging_year(row["planned"])
    return row | {"year": year, "kind": "hvdc", "ohl_km": 0.0, "x_pct": None, "owner": None}


def _report(path: Path, appendix: AppendixB, used: list[str], unused: list[str], report: Report) -> None:
    lines = sum(row["kind"] == "line" for row in appendix.circuits)
    report.read.append(
        f"{path.name}: {lines:,} circuits, {len(appendix.circuits) - lines:,} transformers, "
        f"{len(appendix.changes):,} planned changes and {len(appendix.hvdc):,} HVDC rows, from {len(used)} sheets."
    )
    if unused:
        report.read.append(
            f"These sheets hold no circuits or sites, and were not used: {listed(unused, 20)}."
        )
    if appendix.offshore:
        report.assumed.append(
            "Offshore owners' assets are left out. They serve only to find where a wind farm comes ashore."
        )
