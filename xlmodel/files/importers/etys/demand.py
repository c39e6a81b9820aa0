"""Peak demand by node, from Appendix G or from the base case."""

from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path

from xlmodel.files.importers.etys import sheets
from xlmodel.files.importers.etys.sheets import Headed, Row, charging_year, year_name
from xlmodel.files.importers.etys.sites import Sites
from xlmodel.files.importers.report import Report
from xlmodel.tables.grid import Grid
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.schema import Kind
from xlmodel.tables.spelling import listed, squashed
from xlmodel.tables.values import as_text

_NODE = sheets.field("node", Kind.NAME, "Node", "node(code|name)?", default=None)
_ROWS_OF_HEADINGS = 3  # the years may stand above the row that says "Node"


def read_appendix_g(path: Path, year: int, report: Report) -> list[Row]:
    wanted = 'a column headed "Node" and columns headed by years such as 26/27'
    table = sheets.only_table(path, _demand_table, wanted)
    if str(year) not in table.positions:
        years = listed((year_name(int(name)) for name in sorted(table.positions) if name != "node"), 20)
        message = f"there is no demand for {year_name(year)}; choose --year from {years}, or leave out --demand"
        raise InputError(Problem(message, sheet=table.grid.sheet))
    demand = sheets.field(str(year), Kind.NUMBER, f"Demand in {year_name(year)}", "", unit="MW")
    everything = [row | {"demand_mw": row[str(year)]} for row in table.rows([_NODE, demand])]
    rows = [row for row in everything if row["node"] and not sheets.is_total(row["node"])]
    if not rows:
        raise InputError(Problem("no row names a node; check that the file is whole", sheet=table.grid.sheet))
    total_mw = sum(row["demand_mw"] for row in rows)
    report.read.append(f'{path.name}: {total_mw:,.0f} MW of demand in {len(rows):,} rows of "{table.grid.sheet}".')
    places = {row["place"] for row in rows}
    report.leave(
        "These figures have no node and are not the total of the rest, so are left out; check them",
        [
            f"{row['demand_mw']:,.1f} MW ({row['place']})"
            for row in everything
            if row["place"] not in places and row["demand_mw"] and abs(row["demand_mw"] - total_mw) > 1
        ],
    )
    return rows


def _demand_table(grid: Grid) -> Headed | None:
    table = sheets.headed(grid, [_NODE], ["node"])
    if table is None:
        return None
    headings = grid.rows[max(0, table.top + 1 - _ROWS_OF_HEADINGS) : table.top + 1]
    other_units = {
        at
        for row in headings
        for at, cell in enumerate(row)
        if isinstance(cell, str) and squashed(cell) in ("mvar", "mva", "kw", "gw")
    }
    for row in reversed(headings):
        years = [
            (str(year), at)
            for at, cell in enumerate(row)
            if at not in other_units and (year := charging_year(re.sub(r"\(?MW\)?", "", as_text(cell))))
        ]
        if years:
            return sheets.with_columns(grid, table.top, [*table.positions.items(), *table.repeats, *years])
    return None


def place_demand(rows: list[Row], sites: Sites, omit_unmatched: bool, report: Report) -> dict[str, float]:
    """Demand by node. Unless omitted, that with no node gets one of its own, which no circuit reaches."""
    demand_mw: dict[str, float] = defaultdict(float)
    moved, unmatched, unmatched_mw = [], [], 0.0
    for row in rows:
        code, mw = row["node"], row.get("demand_mw")
        if not mw:
            continue
        node = sites.node_for_code(code)
        if node is None:
            unmatched.append(f"{code}: {mw:,.1f} MW")
            unmatched_mw += mw
        elif node != code:
            moved.append(f"{code} at {node}: {mw:,.1f} MW")
        if node or not omit_unmatched:
            demand_mw[node or code] += mw
    report.assume(
        "Demand whose code is not a node goes to the best-connected node at its site and voltage, or at the "
        "site's highest voltage",
        moved,
    )
    nowhere = f"{unmatched_mw:,.1f} MW of demand is at sites that are not in the network"
    if omit_unmatched:
        report.assume(f"{nowhere}, and is left out", unmatched)
    else:
        report.leave(f"{nowhere}; move it to other rows of Nodes, and delete these", unmatched)
    return demand_mw
