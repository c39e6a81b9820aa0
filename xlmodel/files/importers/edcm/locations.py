"""The locations, from table 913 (LRIC) or 911 (FCP)."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Any

from xlmodel.edcm.declarations.inputs import LOCATIONS
from xlmodel.edcm.tariffs.charge_1 import MOST_LINKED_POINTS
from xlmodel.files.importers.edcm.numbered import Numbered, is_unfilled, word
from xlmodel.files.importers.report import Report

METHODS = {913: "lric", 911: "fcp"}
Row = dict[str, Any]

_RUN = "maximumdemandrun"
_FIGURES = {
    "lric": {
        "local_charge_1_gbp_per_kva_year": "localcharge1(gbpkvayear)?",
        "remote_charge_1_gbp_per_kva_year": "(remote|network)charge1(gbpkvayear)?",
        "active_power_kw": f"{_RUN}kw",
        "reactive_power_kvar": f"{_RUN}kvar",
    },
    "fcp": {
        "charge_1_gbp_per_kva_year": "charge1(gbpkvayear)?",
        "load_kw": f"{_RUN}loadkw",
        "load_kvar": f"{_RUN}loadkvar",
        "generation_kw": f"{_RUN}generationkw",
        "generation_kvar": f"{_RUN}generationkvar",
    },
}
# The workbook calculates nothing from these labels, so any other is left blank.
_DEMAND_TYPES = {"demand": "load", "load": "load", "generation": "generation"}


class Locations:
    """The table's rows by name in lower case, which is how the workbook looks them up."""

    def __init__(self, table: Numbered, report: Report) -> None:
        self.method = METHODS[table.number]
        self.rows: dict[str, Row] = {}
        self._next: dict[str, str] = {}  # each point's linked point, or its parent
        self._read(table, report)
        if self.method == "lric":
            self._group()
        else:
            for key, parent in self._next.items():
                self.rows[key]["parent_location"] = self.rows[parent]["location"]

    def spelling(self, name: str) -> str | None:
        return self.rows.get(name.casefold(), {}).get("location")

    def is_averaged_differently(self, name: str) -> bool:
        """The workbook takes eight steps along the links, which may miss points or count some twice."""
        key: str | None = name.casefold()
        group = self.rows[name.casefold()].get("linked_group")
        visits: Counter[str] = Counter()
        while key is not None and visits.total() < MOST_LINKED_POINTS:
            visits[key] += 1
            key = self._next.get(key)
        members = sum(row.get("linked_group") == group for row in self.rows.values()) if group else 1
        return len(visits) < members or len(set(visits.values())) > 1

    def _read(self, table: Numbered, report: Report) -> None:
        patterns = {"location": "location(name|id|nameid)?", **_FIGURES[self.method]}
        columns = {name: table.find(pattern) for name, pattern in patterns.items()}
        link_at, type_at = table.find("(linked|parent)location.*"), table.find("demandorgeneration")
        for name in (name for name, at in columns.items() if at is None):
            table.lacks(LOCATIONS[name].label)
        if link_at is None:
            table.lacks("Linked location" if self.method == "lric" else "Parent location")
        name_at = columns.pop("location")
        links, repeated, zeroed = {}, [], []
        for row in table.rows:
            if is_spare(table.cell(row, name_at)):
                continue
            name = table.read(row, name_at, LOCATIONS["location"]) or ""
            if name.casefold() in self.rows:
                repeated.append(f"{table.place(row, name_at)}: {name}")
                continue
            figures = {column: table.read(row, at, LOCATIONS[column]) for column, at in columns.items()}
            zeroed += [table.place(row, columns[column]) for column in figures if figures[column] is None]
            values = {"location": name} | {column: value or 0.0 for column, value in figures.items()}
            if self.method == "lric":
                values["demand_type"] = _DEMAND_TYPES.get(word(table.cell(row, type_at)))
            self.rows[name.casefold()] = values
            if link := table.read(row, link_at, LOCATIONS["location"]):
                links[name.casefold()] = link, table.place(row, link_at)
        self._next = {key: link.casefold() for key, (link, _) in links.items() if self.spelling(link)}
        unknown = [f"{place}: {link}" for link, place in links.values() if not self.spelling(link)]
        report.assume("Empty charges and flows are 0, as in the workbook", zeroed)
        report.leave("These locations repeat a name, so the workbook never uses them; they are left out", repeated)
        report.leave("These links name no location, so they are left out; restore any that matter", unknown)

    def _group(self) -> None:
        """Each chain or ring becomes one linked group, named after its first point."""
        neighbours = defaultdict(set)
        for key, linked in self._next.items():
            if key != linked:
                neighbours[key].add(linked)
                neighbours[linked].add(key)
        for first, row in self.rows.items():
            waiting = [first] if first in neighbours else []
            while waiting:
                if "linked_group" not in self.rows[key := waiting.pop()]:
                    self.rows[key]["linked_group"] = row["location"]
                    waiting += neighbours[key]


def is_spare(name: Any) -> bool:
    return is_unfilled(name) or word(name) == "notused"
