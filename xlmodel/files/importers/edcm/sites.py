"""The sites, from table 935."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import Any

from xlmodel.edcm.declarations.inputs import SITES
from xlmodel.edcm.tariffs.categories import CATEGORIES, EHV_LEVELS, FACTOR_COLUMNS, levels_used
from xlmodel.edcm.tariffs.inputs import CAPACITY_COLUMNS, VINTAGE_COLUMNS
from xlmodel.files.importers.edcm.locations import Locations, Row, is_spare
from xlmodel.files.importers.edcm.numbered import Numbered, is_unfilled, word
from xlmodel.files.importers.edcm.system import level_heading
from xlmodel.files.importers.report import Report
from xlmodel.tables.values import is_blank

TABLE = 935

_HEADINGS = {
    "site": "name",
    "location": "lriclocation|fcpnetworkgroup|(fcp)?location",
    "customer_category": "customercategory.*",
    "import_capacity_kva": "maximumimportcapacity(kva)?",
    "exempt_export_capacity_kva": "exemptexportcapacity(kva)?",
    "export_capacity_pre_2005_kva": "nonexemptpre2005exportcapacity(kva)?",
    "export_capacity_2005_2010_kva": "nonexempt20052010exportcapacity(kva)?",
    "export_capacity_post_2010_kva": "nonexemptpost2010exportcapacity(kva)?",
    "sole_use_assets_gbp": "soleuseassetmeav(gbp)?",
    "capitalised_om_share": ".*reductionforcapitalisedom",
    **dict(zip(FACTOR_COLUMNS, map(level_heading, EHV_LEVELS), strict=True)),
    "super_red_import_kw_per_kva": "superredkwimportdividedbykvacapacity",
    "super_red_import_kvar_per_kva": "superredkvarimportdividedbykvacapacity",
    "ldno_factor": "proportionexposedtoindirectcostallocation.*",
    "dsm_capacity_kva": "capacitysubjecttodsm(kva)?",
    "super_red_export_kwh": "superredunitsexported(kwh)?",
    "exit_credit_capacity_kw": "capacityeligibleforgspgenerationcredits(kw)?",
    "charge_1_credit_share": "proportioneligibleforcharge1credits",
    "residual_band": "demandchargingstatusandband",
    "annual_import_kwh": "finalconsumptionunitsperyear",
    "days_not_connected": "daysforwhichnotacustomer",
    "super_red_hours_not_connected": "hoursinsuperredforwhichnotacustomer",
    "previous_import_charge_gbp": "importchargeinpreviouschargingyear.*",
    "previous_export_charge_gbp": "exportchargeinpreviouschargingyear.*",
    "import_llfc": "llfcimport",
    "export_llfc": "llfcexport",
}
_LABELS_ONLY = ("previous_import_charge_gbp", "previous_export_charge_gbp", "import_llfc", "export_llfc")
_LATER_VERSIONS = ("capitalised_om_share", "residual_band", "annual_import_kwh")
_YES_OR_NO = {"y": 1.0, "yes": 1.0, "n": 0.0, "no": 0.0}  # how some versions state capitalised O&M
_WEIGHTING = re.compile(r"\[(ADDED|REMOVED|EXCLUDED)\]", re.IGNORECASE)


def read_sites(table: Numbered, locations: Locations, report: Report) -> list[Row]:
    columns = _columns(table, report)
    if table.problems:
        return []
    sites: dict[str, Row] = {}
    zeroed: dict[str, list[str]] = defaultdict(list)
    renamed, unknown, no_capacity = [], [], []
    for row in table.rows:
        if not _is_a_site(table, row, columns):
            continue
        site = {name: _value(table, row, at, name) for name, at in columns.items()}
        name = site["site"] or ""
        if marker := _WEIGHTING.search(name):
            message = f"{marker[0]} changes the site's weight in the totals; delete the row, or the marker"
            table.fault(message, row, columns["site"])
        if name in sites:
            site["site"] = f"{name} (row {table.grid.first_row + row + 1})"
            renamed.append(site["site"])
        for column in _needed(site):
            if site[column] is None and columns[column] is not None:
                site[column] = 0.0
                zeroed[column].append(f"{table.place(row, columns[column])}: {name}")
        if site["location"] and not locations.spelling(site["location"]):
            unknown.append(f"{table.place(row, columns['location'])}: {site['location']}")
        elif site["location"]:
            site["location"] = locations.spelling(site["location"])
        cells = [columns[column] for column in ("import_capacity_kva", *VINTAGE_COLUMNS)]
        no_capacity += [table.place(row, at) for at in cells if is_blank(table.cell(row, at))]
        sites[site["site"]] = site
    report.assume("Empty capacities are taken as VOID", no_capacity)
    report.assume("Names must differ, so these sites were renamed", renamed)
    for column, places in zeroed.items():
        record = report.leave if column == "ldno_factor" else report.assume
        record(f'"{SITES[column].label}" is 0 where empty, as in the workbook; check each', places)
    report.leave(
        "These locations are not listed, so the workbook gives their sites no Charge 1; correct each in "
        "Sites, or clear it",
        unknown,
    )
    return list(sites.values())


def _columns(table: Numbered, report: Report) -> dict[str, int | None]:
    columns = {name: table.find(pattern) for name, pattern in _HEADINGS.items()}
    absent = [name for name, at in columns.items() if at is None and name not in _LABELS_ONLY]
    for name in absent:
        if name not in _LATER_VERSIONS:
            table.lacks(SITES[name].label)
    report.leave(
        "This version of the workbook lacks these columns; fill them in on Sites where they apply",
        [SITES[name].header for name in absent],
    )
    unread = [
        f'"{heading}" in table {TABLE}'
        for at, heading in table.headings.items()
        if at not in columns.values() and word(heading) != "notused"
    ]
    report.leave("These columns are not known, and were not read; check that they do not matter", unread)
    return columns


def _is_a_site(table: Numbered, row: int, columns: dict[str, int | None]) -> bool:
    if not is_spare(table.cell(row, columns["site"])):
        return True
    capacities = [table.cell(row, columns[name]) for name in CAPACITY_COLUMNS]
    if any(cell and not is_unfilled(cell) and word(cell) != "void" for cell in capacities):
        table.fault("this row has a capacity but no name; name it, or clear the row", row, columns["site"])
    return False


def _value(table: Numbered, row: int, at: int | None, name: str) -> Any:
    text = word(table.cell(row, at))
    if text == "void" and name in CAPACITY_COLUMNS:
        return None
    if text in _YES_OR_NO and name == "capitalised_om_share":
        return _YES_OR_NO[text]
    return (table.read_unless_error if name in _LABELS_ONLY else table.read)(row, at, SITES[name])


def _needed(site: Row) -> list[str]:
    """The columns in which the workbook takes an empty cell for 0, but a case would ask for a figure."""
    needed = ["ldno_factor"]
    if site["import_capacity_kva"]:
        needed.append("super_red_import_kw_per_kva")
    if site["import_capacity_kva"] is not None and site["customer_category"] in CATEGORIES:
        used = levels_used([site["customer_category"]])[0]
        needed += [column for column, is_used in zip(FACTOR_COLUMNS, used, strict=True) if is_used]
    if any(site[column] for column in VINTAGE_COLUMNS):
        needed.append("charge_1_credit_share")
    if site["residual_band"]:
        needed.append("annual_import_kwh")
    return needed
