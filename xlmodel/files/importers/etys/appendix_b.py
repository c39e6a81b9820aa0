"""The tables of Appendix B to the Electricity Ten Year Statement, as published."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import combinations
from pathlib import Path

from xlmodel.files.importers.etys import sheets
from xlmodel.files.importers.etys.sheets import Field, Headed, Row, charging_year
from xlmodel.files.importers.report import Report
from xlmodel.tables.grid import Grid
from xlmodel.tables.problems import InputError, Problem, raise_if_any
from xlmodel.tables.schema import Kind
from xlmodel.tables.spelling import listed, squashed

OFFSHORE = "OFTO"
REMOVED, CHANGED, ADDED = "removed", "changed", "added"
_STATUSES = {"remov": REMOVED, "chang": CHANGED, "modif": CHANGED, "add": ADDED, "new": ADDED}
_OWNERS = {
    OFFSHORE: r"OFTO|Offshore",
    "SHET": r"\b(SHE(?!ET)|SSE)",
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
_SIGNS = (
    *_TRANSFORMER,
    *_LENGTHS,
    *_CHANGE,
    sheets.field("line_type", Kind.TEXT, "", "circuittype"),
    sheets.field("offshore", Kind.TEXT, "", "ofto|windfarm"),
)


@dataclass
class AppendixB:
    year: int | None = None  # the one that `circuits` describes
    site_names: list[Row] = field(default_factory=list)
    circuits: list[Row] = field(default_factory=list)  # lines and transformers
    changes: list[Row] = field(default_factory=list)
    hvdc: list[Row] = field(default_factory=list)
    offshore: list[Row] = field(default_factory=list)


def read_appendix_b(path: Path, report: Report) -> AppendixB:
    appendix, problems, unused = AppendixB(), [], []
    contents: dict[str, str] = {}
    hidden = sheets.hidden_sheets(path)
    for name, fetch in sheets.sheets_of(path).items():
        try:
            if name not in hidden and (content := _read_sheet(fetch(), appendix)):
                contents[name] = content
            else:
                unused.append(f"{name} (hidden)" if name in hidden else name)
        except InputError as error:
            problems += error.problems
    raise_if_any(problems)
    if not any(row["kind"] == "line" for row in appendix.circuits):
        raise InputError(
            f"{path.name}: no table of circuits was found, with the headings Node 1, Node 2, OHL Length, "
            "Cable Length and X; check that this is Appendix B of the Electricity Ten Year Statement"
        )
    for rows in (appendix.circuits, appendix.changes, appendix.hvdc):
        _refuse_copies(path, rows)
    _report(path, appendix, contents, unused, report)
    return appendix


def _read_sheet(grid: Grid, appendix: AppendixB) -> str:
    """Add the sheet's rows, and say what they were taken for. Nothing, if it has no table that we use."""
    if table := sheets.headed(grid, _SIGNS, ["from_node", "to_node"]):
        return _read_branches(table, appendix)
    if index := sheets.headed(grid, _SITE, ["site", "name"]):
        appendix.site_names += [row for row in index.rows(_SITE) if row["site"] and row["name"]]
        return "names of sites"
    numbered = re.match(r"b[235]\d", squashed(grid.sheet)) and len(grid.rows) > 2
    if numbered or any(sheets.headed(grid, _SIGNS, [name]) for name in ("to_node", "x_pct", "ohl_km")):
        message = 'no row has the headings "Node 1" and "Node 2"; correct them, or hide the sheet'
        raise InputError(Problem(message, sheet=grid.sheet))
    return ""


def _read_branches(table: Headed, appendix: AppendixB) -> str:
    owner, title = _owner(table), table.title.lower()
    links = sheets.headed(table.grid, _HVDC, ["from_node", "to_node"])
    if links and ({"planned", "existing"} & set(links.positions) or ("hvdc" in title and not owner)):
        rows = links.rows(_HVDC)
        appendix.hvdc += map(_dated_link, rows)
        return "HVDC links" if rows else ""
    if owner == OFFSHORE:
        offshore = sheets.headed(table.grid, _OFFSHORE, ["from_node", "to_node"]) or table
        appendix.offshore += [row for row in offshore.rows(_OFFSHORE) if row["from_node"] and row["to_node"]]
        return "offshore assets"
    lines = bool({"ohl_km", "cable_km", "line_type"} & set(table.positions)) or "circuit" in title
    changes = bool({"year", "status"} & set(table.positions)) or "changes" in title
    fixed = {"kind": "line"} if lines else {"kind": "transformer", "ohl_km": 0.0, "cable_km": 0.0}
    fields = (*_TRANSFORMER, *(_LENGTHS if lines else ()), *(_CHANGE if changes else ()))
    rows = [_codes_in_capitals(row) | fixed | {"owner": owner} for row in table.rows(fields)]
    if changes:
        appendix.changes += _dated_changes(rows)
    else:
        appendix.circuits += rows
        years = [charging_year(text) for text in re.findall(r"20\d\d ?[/-] ?\d+", table.title)]
        appendix.year = appendix.year or next(iter(years), None)
    return _content(owner, str(fixed["kind"]), changes) if rows else ""


def _codes_in_capitals(row: Row) -> Row:
    ends = ("from_node", "to_node")
    return row | {end: row[end].upper() for end in ends if re.fullmatch(r"\S{4}\d\S*", row[end])}


def _content(owner: str | None, kind: str, changes: bool) -> str:
    assets = "circuits" if kind == "line" else "transformers"
    return f"{'changes to ' * changes}{owner or 'an unnamed owner'}'s {assets}"


def _owner(table: Headed) -> str | None:
    """The first that the sheet's name or title mentions, or else that of the table's letter."""
    if "offshore" in table.positions:
        return OFFSHORE
    text = f"{table.grid.sheet} {table.title}"
    named = {match.start(): owner for owner, pattern in _OWNERS.items() if (match := re.search(pattern, text))}
    if named:
        return named[min(named)]
    lettered = re.match(r"b\d+([a-d])(csv)?$", squashed(table.grid.sheet))
    return _OWNER_BY_LETTER[lettered[1]] if lettered else None


def _refuse_copies(path: Path, rows: list[Row]) -> None:
    """A copied sheet would silently double its circuits."""
    routes: dict[str, set[tuple[str, ...]]] = defaultdict(set)
    for row in rows:
        routes[row["sheet"]].add((row["kind"], row["from_node"], row["to_node"]))
    for one, other in combinations(routes, 2):
        if 2 * len(routes[one] & routes[other]) > min(len(routes[one]), len(routes[other])):
            raise InputError(f'{path.name}: "{one}" and "{other}" list the same circuits; delete or hide one')


def _dated_changes(rows: list[Row]) -> list[Row]:
    problems = []
    for row in rows:
        year, status = row["year"], row["status"]
        row["year"] = charging_year(year)
        row["status"] = next((name for start, name in _STATUSES.items() if status.lower().startswith(start)), None)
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


def _report(path: Path, appendix: AppendixB, contents: dict[str, str], unused: list[str], report: Report) -> None:
    lines = sum(row["kind"] == "line" for row in appendix.circuits)
    report.read.append(
        f"{path.name}: {lines:,} circuits, {len(appendix.circuits) - lines:,} transformers, "
        f"{len(appendix.changes):,} planned changes and {len(appendix.hvdc):,} HVDC rows."
    )
    if unused:
        report.read.append(f"These sheets were not used: {listed(unused, 20)}.")
    report.assume(
        "Each sheet is what its headings and title suggest",
        [f"{name}: {content}" for name, content in contents.items()],
    )
    if appendix.offshore:
        report.assumed.append(
            "Offshore owners' assets are left out. They serve only to find where a wind farm comes ashore."
        )
    branches = appendix.circuits + appendix.changes
    report.leave(
        'These sheets have no ratings, by which placeholders are found; check the heading "Winter Rating"',
        sorted({row["sheet"] for row in branches} - {row["sheet"] for row in branches if row["rating_mva"]}),
    )
    usual = [
        _content(owner, kind, changes)
        for owner in _OWNERS
        for changes in (False, True)
        for kind in ("line", "transformer")
        if owner != OFFSHORE
    ]
    report.leave(
        "Appendix B usually has these tables, but none was found; check that the file is whole",
        [content for content in (*usual, "HVDC links") if content not in contents.values()],
    )
