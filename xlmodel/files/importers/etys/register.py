"""Generators and their capacity in one year, from the Transmission Entry Capacity register."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from datetime import datetime
from pathlib import Path
from unicodedata import normalize

from xlmodel.files.importers.etys import sheets
from xlmodel.files.importers.etys.sheets import Row, is_total, year_name
from xlmodel.files.importers.report import Report
from xlmodel.tables.problems import InputError
from xlmodel.tables.schema import Kind
from xlmodel.tables.spelling import squashed

SMALLEST_EMBEDDED_MW = 100

_FIELDS = (
    sheets.field("generator", Kind.NAME, "Project Name", "projectname"),
    sheets.field("connection_site", Kind.TEXT, "Connection Site", "connectionsite", default=None, header_required=True),
    sheets.field("connected_mw", Kind.NUMBER, "MW Connected", "mwconnected", default=None, header_required=True),
    sheets.field(
        "change_mw",
        Kind.NUMBER,
        "MW Increase / Decrease",
        "mwincreasedecrease",
        default=None,
        header_required=True,
    ),
    sheets.field(
        "effective",
        Kind.DATE,
        "MW Effective From",
        "mweffective(from|date)",
        default=None,
        header_required=True,
    ),
    sheets.field("customer", Kind.TEXT, "Customer Name", "customer(name)?", default=None),
    sheets.field("number", Kind.TEXT, "Project Number", "project(number|no)", default=None),
    sheets.field("status", Kind.TEXT, "Project Status", "projectstatus", default=None),
    sheets.field("agreement", Kind.TEXT, "Agreement Type", "agreementtype", default=None, header_required=True),
    sheets.field("plant", Kind.TEXT, "Plant Type", "planttype", default=None, header_required=True),
)

# A pattern, then fuel, plant type and carbon class. A mixed site takes the first that it has.
_PLANT = (
    ("interconnector", "interconnector", "interconnector", "carbon"),
    ("ccgt", "ccgt", "conventional", "carbon"),
    ("chp", "chp", "conventional", "carbon"),
    ("windoffshore|offshorewind", "offshore_wind", "intermittent", "low_carbon"),
    ("pump(ed)?storage", "pumped_storage", "pumped_storage", "carbon"),
    ("nuclear", "nuclear", "nuclear", "low_carbon"),
    ("windonshore|onshorewind", "onshore_wind", "intermittent", "low_carbon"),
    ("biomass|waste", "biomass", "conventional", "carbon"),
    ("coal", "coal", "conventional", "carbon"),
    ("thermal", "thermal", "conventional", "carbon"),
    ("ocgt|gasreciprocating|oil", "ocgt", "peaking", "carbon"),
    ("hydro$", "hydro", "hydro", "low_carbon"),
    ("tidal", "tidal", "intermittent", "low_carbon"),
    ("wave", "wave", "intermittent", "low_carbon"),
    ("pvarray|solar", "solar", "intermittent", "low_carbon"),
    ("energystorage|battery|laes", "battery", "pumped_storage", "carbon"),
)
_NAMED_AS_BATTERY = re.compile(r"^(?!.*\b(.cgt|pv|solar|wind)).*\b(bess|battery|energy storage)\b", re.IGNORECASE)


def read_register(path: Path, year: int, report: Report) -> list[Row]:
    wanted = 'the headings "Project Name" and "MW Connected"'
    table = sheets.only_table(path, lambda grid: sheets.headed(grid, _FIELDS, ["generator", "connected_mw"]), wanted)
    rows = [row for row in table.rows(_FIELDS) if row["connection_site"] or not is_total(row["generator"])]
    if not rows:
        raise InputError(f"{path.name} lists no projects; download it again")
    table.query_headings(_FIELDS, report)
    projects = _projects(rows, datetime(year + 1, 3, 31), report)
    report.read.append(
        f"{path.name}: {len(rows):,} rows, of which {len(projects):,} projects have "
        f"{sum(project['tec_mw'] for project in projects):,.0f} MW in effect by the end of {year_name(year)}."
    )
    report.leave(
        "These changes of capacity have no date, and are not counted; add any that apply to Generators",
        [f"{row['generator']}: {row['change_mw']:,g} MW" for row in rows if row["change_mw"] and not row["effective"]],
    )
    report.leave(
        "These rows lack a figure for MW Connected or for its change, which is taken as 0; check them",
        [f"{row['generator']} ({row['place']})" for row in rows if None in (row["connected_mw"], row["change_mw"])],
    )
    report.leave(
        "These rows add as much as is already connected; check that one capacity is not entered twice",
        [
            f"{row['generator']}: {row['connected_mw']:,g} MW ({row['place']})"
            for row in rows
            if row["connected_mw"] and row["connected_mw"] == row["change_mw"]
        ],
    )
    small = [p for p in projects if "embedded" in (p["agreement"] or "").lower() and p["tec_mw"] < SMALLEST_EMBEDDED_MW]
    report.assume(f"Embedded projects under {SMALLEST_EMBEDDED_MW} MW are left out", [_sized(p) for p in small])
    projects = [project for project in projects if project not in small]
    report.assume(
        "Projects that are not yet built are counted from their contracted dates",
        [f"{_sized(p)}, {p['status']}" for p in projects if p["status"] and squashed(p["status"]) != "built"],
    )
    return _as_generators(projects, report)


def _projects(rows: list[Row], year_end: datetime, report: Report) -> list[Row]:
    """Unrelated projects share names and sites, so only rows with one project number are stages of one."""
    stages: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    repeated = []
    for row in rows:
        number = re.sub(r"(?<=\d)-\d{1,2}$", "", row["number"] or "")
        project = number or f"{row['customer']} {row['plant']}"
        earlier = stages[name_key(row["generator"]), squashed(row["connection_site"] or ""), squashed(project)]
        if row["connected_mw"] and any(row["connected_mw"] == old["connected_mw"] for old in earlier):
            repeated.append(f"{row['generator']}: {row['connected_mw']:,g} MW ({row['place']})")
            row = row | {"connected_mw": None}
        earlier.append(row | {"tec_mw": _capacity_mw(row, year_end), "number": number})
    report.leave(
        "These stages repeat their project's connected capacity, which is counted once; check its TEC",
        repeated,
    )
    projects, added = [], []
    for own in stages.values():
        counted = [row for row in own if row["tec_mw"]]
        if (tec_mw := round(sum(row["tec_mw"] for row in counted), 6)) > 0:
            projects.append(counted[0] | {"tec_mw": tec_mw})
            added += [_sized(projects[-1])] * (len(counted) > 1)
    report.assume("The stages of a project are added together", added)
    return projects


def _capacity_mw(row: Row, year_end: datetime) -> float:
    """A row's date is that of its change or, if it has none, of its connection."""
    connected_mw, change_mw, effective = row["connected_mw"] or 0.0, row["change_mw"] or 0.0, row["effective"]
    if effective is None:
        return connected_mw
    if effective <= year_end:
        return connected_mw + change_mw
    return connected_mw if change_mw else 0.0


def _as_generators(projects: list[Row], report: Report) -> list[Row]:
    generators = []
    for project, unique_name in zip(projects, _unique_names(projects), strict=True):
        name, site = project["generator"], project["connection_site"]
        kinds = [squashed(part) for part in (project["plant"] or "").split(";")]
        matches = [plant for pattern, *plant in _PLANT if any(re.match(pattern, kind) for kind in kinds)]
        battery = bool(matches) and matches[-1][0] == "battery" and _NAMED_AS_BATTERY.search(name)
        fuel, plant_type, carbon_class = matches[-1 if battery else 0] if matches else (None, None, None)
        generators.append(
            {
                "generator": unique_name,
                "plant_type": plant_type,
                "fuel": fuel,
                "carbon_class": carbon_class,
                "tec_mw": project["tec_mw"],
                "register_site": site,
                "register_plant": project["plant"],
            }
        )
    report.assumed.append(
        "Wind, solar and marine plant is intermittent; OCGT, gas engines and oil are peaking; batteries "
        "count as pumped storage; other thermal plant is conventional. Wind, solar, marine, hydro and "
        "nuclear are low carbon."
    )
    report.assume(
        "A mixed site takes one fuel: generation before storage, unless it is named only as a battery",
        [f"{row['generator']}: {row['fuel']}" for row in generators if row["fuel"] and ";" in row["register_plant"]],
    )
    return generators


def _unique_names(projects: list[Row]) -> list[str]:
    """Projects that share a name take their site, or else their number, or else their row."""
    names = [project["generator"] for project in projects]
    for detail in ("connection_site", "number", "place"):
        uses = Counter(map(name_key, names))
        names = [
            name if uses[name_key(name)] == 1 or not project[detail] else f"{project['generator']} ({project[detail]})"
            for name, project in zip(names, projects, strict=True)
        ]
    return names


def name_key(name: str) -> str:
    """Punctuation counts: the register has projects whose names differ only by brackets."""
    return " ".join(normalize("NFKC", name).casefold().split())


def _sized(project: Row) -> str:
    return f"{project['generator']}: {project['tec_mw']:,g} MW"
