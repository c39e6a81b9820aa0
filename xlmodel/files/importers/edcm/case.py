"""Putting the case together, and saying where its tariffs will differ from the workbook's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from xlmodel.edcm.declarations.inputs import LOCATIONS, SITES
from xlmodel.edcm.tariffs.residual import BANDS, enough_sites
from xlmodel.files.cases import open_source
from xlmodel.files.importers.edcm import sites, system
from xlmodel.files.importers.edcm.locations import METHODS, Locations, Row
from xlmodel.files.importers.edcm.numbered import Numbered, numbered_tables
from xlmodel.files.importers.report import Imported, Report
from xlmodel.tables.model import Draft
from xlmodel.tables.problems import InputError, raise_if_any
from xlmodel.tables.schema import Table
from xlmodel.tables.spelling import listed

# Each needs one of its numbers.
_NEEDED = {
    "tariff data": (sites.TABLE,),
    "power flow data": tuple(METHODS),
    "financial information": (1101, 1113),
    "calendar": (1110, 1113),
    "diversity allowances": (1105,),
    "CDCM maximum load": (1122,),
    "CDCM assets": (1131,),
    "maximum network use factors": (1133,),
    "minimum network use factors": (1134,),
    "loss adjustment factors": (1135,),
}
_READ = {
    *(number for numbers in _NEEDED.values() for number in numbers),
    *(*system.SETTINGS_TABLES, system.OVERRIDE_TABLE, system.MASTER_TABLE),
}
_INPUT_NUMBERS, _BASELINE_TOTALS = range(900, 1200), range(1191, 1200)


def import_edcm(path: str | PathLike[str]) -> Imported:
    """The case in an industry EDCM workbook. Raises InputError with every cell that cannot be read."""
    path, report = Path(path), Report()
    tables = _input_tables(path)
    system.refuse_partial_model(tables)
    locations = Locations(next(tables[number] for number in METHODS if number in tables), report)
    settings = {"method": locations.method} | system.read_settings(tables, report)
    levels = system.read_levels(tables, report)
    system.report_further_rows(tables, report)
    site_rows = sites.read_sites(tables[sites.TABLE], locations, report)
    raise_if_any(problem for table in tables.values() for problem in table.problems)

    report.read[:0] = [
        f"Tables {listed(sorted(_READ & set(tables)), len(_READ))} of {path.name}.",
        f"{len(site_rows):,} sites and {len(locations.rows):,} {locations.method.upper()} locations.",
    ]
    _report_differences(site_rows, locations, settings, levels, report)
    report.leave(
        "These input tables were not read; type any LDNO figures into CDCM tariffs and LDNO discounts",
        [f"table {number}" for number in tables if number not in _READ and number not in _BASELINE_TOTALS],
    )
    frames = {
        "sites": _frame(site_rows, SITES),
        "locations": _frame(list(locations.rows.values()), LOCATIONS),
        "network_levels": levels,
    }
    return Imported(Draft("edcm", settings, frames), report)


def _input_tables(path: Path) -> dict[int, Numbered]:
    tables: dict[int, Numbered] = {}
    for sheet in open_source(path).values():
        for table in numbered_tables(sheet()):
            if table.number not in _INPUT_NUMBERS:
                continue
            first = tables.setdefault(table.number, table)
            if first is not table and table.number in _READ:
                place = first.place(first.top, None)
                table.fault(f"table {table.number} is also at {place}; delete one of them", table.top)
                raise InputError(table.problems)
    missing = [
        f"{' or '.join(map(str, numbers))} ({what})"
        for what, numbers in _NEEDED.items()
        if not any(number in tables for number in numbers)
    ]
    if missing:
        raise InputError(
            f"{path.name} is not in a layout that can be imported, as these tables were not found: "
            f'{listed(missing, len(missing))}. Each needs a title such as "935. Tariff data" in column A. '
            "For another layout, paste the figures into a workbook from `xlmodel new edcm BOOK --empty`"
        )
    if all(number in tables for number in METHODS):
        raise InputError(f"{path.name} has both table 913 (LRIC) and table 911 (FCP); delete one of them")
    return tables


def _frame(rows: Sequence[Row], table: Table) -> pd.DataFrame:
    frame = pd.DataFrame(rows)
    return frame[[column.name for column in table.columns if column.name in frame]]


def _report_differences(
    site_rows: Sequence[Row],
    locations: Locations,
    settings: Mapping[str, Any],
    levels: pd.DataFrame,
    report: Report,
) -> None:
    if locations.method == "lric":
        located = [site for site in site_rows if locations.spelling(site["location"] or "")]
        report.assume(
            "Each linked point counts once (6.2). The workbook misses or repeats some for these sites, so "
            "their Charge 1, and with it the residual, may differ from its own",
            [site["site"] for site in located if locations.is_averaged_differently(site["location"])],
        )
    banded = [site for site in site_rows if site["residual_band"]]
    counts = dict.fromkeys(BANDS, 0.0)
    for site in banded:
        counts[site["residual_band"]] += 1 - (site["days_not_connected"] or 0) / settings.get("days_in_year", 365)
    report.assume(
        "A band with fewer than two sites is merged (18.18), which the workbook does not do",
        [f"band {band}" for band, count in counts.items() if banded and not enough_sites(count)],
    )
    report.assume(
        "These sites' LDNO discounts are not made up by others (26.11), as they are in the workbook, so "
        "residual charges will differ from its own",
        [site["site"] for site in banded if site["ldno_factor"] != 1],
    )
    direct = levels.set_index("level").astype(float).fillna(0).loc["132kV/HV"]
    if not (direct["asset_rate_override_gbp_per_kw"] or direct["cdcm_max_load_kw"] * direct["cdcm_assets_gbp"]):
        report.leave(
            "These sites use 132kV/HV, whose asset rate is 0; type an override in Network levels",
            [site["site"] for site in site_rows if site["customer_category"] in ("0001", "1001")],
        )
