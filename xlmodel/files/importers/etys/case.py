"""Putting NESO's files and the user's together as a TNUoS case."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from xlmodel.files.importers.etys.appendix_b import AppendixB, read_appendix_b
from xlmodel.files.importers.etys.circuits import make_circuits
from xlmodel.files.importers.etys.demand import place_demand, read_appendix_g
from xlmodel.files.importers.etys.generators import (
    complete_generators,
    gather_generators,
    generic_load_factors,
    place_generators,
)
from xlmodel.files.importers.etys.nodes import ZONES, complete_zones, make_nodes, read_zones
from xlmodel.files.importers.etys.register import read_register
from xlmodel.files.importers.etys.sheets import Row, rows_of, year_name
from xlmodel.files.importers.etys.sites import Sites
from xlmodel.files.importers.etys.users_files import read_base, read_generators
from xlmodel.files.importers.report import Imported, Report
from xlmodel.models import model_named
from xlmodel.tables.model import Draft, Model
from xlmodel.tables.problems import InputError
from xlmodel.tables.schema import Table
from xlmodel.tables.spelling import listed

# Kept beside the declared columns, to help whoever fills in the blanks.
_NOTES = ("site_name", "register_site", "register_plant")


def import_etys(
    appendix_b: Path,
    *,
    year: int | None = None,
    demand: Path | None = None,
    tec: Path | None = None,
    zones: Path | None = None,
    generators: Path | None = None,
    base: Path | None = None,
    omit_unmatched: bool = False,
    nearest_zones: bool = False,
) -> Imported:
    """Each option is that of `xlmodel import etys`."""
    model, report = model_named("tnuos"), Report()
    appendix = read_appendix_b(appendix_b, report)
    year = _chosen_year(year, appendix, report)
    earlier = read_base(base, report) if base else Draft("tnuos")
    old = {
        name: rows_of(earlier.tables.get(name, pd.DataFrame()))
        for name in ("nodes", "circuits", "generators", "generic_load_factors")
    }

    circuits = make_circuits(appendix, year, old["circuits"], report)
    sites = Sites(circuits, appendix)

    demand_rows = read_appendix_g(demand, year, report) if demand else old["nodes"]
    demand_mw = place_demand(demand_rows, sites, omit_unmatched, report)
    nodes = make_nodes(sites, demand_mw, read_zones(zones, report) if zones else [], old["nodes"], report)
    if not demand:
        _note_lack_of_demand(nodes, bool(demand_mw), report)

    register = read_register(tec, year, report) if tec else None
    own = read_generators(generators, model.tables["generators"], report) if generators else []
    plant = gather_generators(register, old["generators"], own, report)
    plant = place_generators(plant, sites, omit_unmatched, report)
    complete_generators(plant, circuits, report)
    complete_zones(nodes, circuits, nearest_zones, report)

    rows = {"nodes": nodes, "circuits": circuits, "generators": plant}
    rows["generic_load_factors"] = generic_load_factors(plant, old["generators"], old["generic_load_factors"], report)
    report.read.append(f"The case has {len(nodes):,} nodes, {len(circuits):,} circuits and {len(plant):,} generators.")
    return Imported(_draft(model, year, rows, earlier, report), report)


def _chosen_year(year: int | None, appendix: AppendixB, report: Report) -> int:
    change_years = [change["year"] for change in appendix.changes]
    first = appendix.year or (min(change_years) - 1 if change_years else year)
    if first is None:
        raise InputError("this Appendix B does not say which year it describes; give it with --year")
    if year is not None and year < first:
        raise InputError(f"this Appendix B starts at {year_name(first)}; choose --year {first} or later")
    if year is None:
        report.assumed.append(f"The year is Appendix B's first, {year_name(first)}; choose another with --year.")
    elif year > (last := max(change_years, default=first)):
        report.assumed.append(f"Appendix B plans no changes after {year_name(last)}, so none are made.")
    return year or first


def _note_lack_of_demand(nodes: list[Row], from_base: bool, report: Report) -> None:
    if from_base:
        report.assumed.append("Demand is that of the base case.")
        return
    report.left_for_you.append("Fill in each node's demand, or import again with --demand and Appendix G.")
    for row in nodes:
        row["demand_mw"] = None


def _draft(model: Model, year: int, rows: dict[str, list[Row]], base: Draft, report: Report) -> Draft:
    carried = {name: frame for name, frame in base.tables.items() if name not in rows}
    if base.settings:
        report.assumed.append(
            f"The settings and these tables are the base case's, and are not updated to {year_name(year)}: "
            f"{listed((model.tables[name].title for name in carried), 30) or 'none'}."
        )
    outlines = {name: outline for name, outline in _outlines(rows).items() if name not in carried}
    if not rows["generators"]:
        report.left_for_you.append("Fill in Generators, or import again with --tec and the TEC register.")
    settings: dict[str, Any] = {item.name: None for item in model.settings if item.required} | dict(base.settings)
    report.leave(
        "NESO's files lack these; fill them in, or import again with --base and a case that has them",
        [model.tables[name].title for name in outlines] + ["Settings"] * (None in settings.values()),
    )
    tables = {
        name: _frame(content, model.tables[name], base.tables.get(name, pd.DataFrame()))
        for name, content in (rows | outlines).items()
        if content
    }
    return Draft("tnuos", settings | {"label": f"ETYS network for {year_name(year)}"}, carried | tables)


def _outlines(rows: Mapping[str, list[Row]]) -> dict[str, list[Row]]:
    """The tables that NESO's files lack, with the rows that they will need."""
    lines = [row for row in rows["circuits"] if row["kind"] == "line" and (row["ohl_km"] or row["cable_km"])]
    voltages_kv = sorted({row["voltage_kv"] for row in lines} - {None}, reverse=True)
    outlines: dict[str, list[Row]] = {"expansion_factors": [{"voltage_kv": kv} for kv in voltages_kv]}
    for column in ZONES:
        zones = sorted({row[column] for row in rows["nodes"]} - {None}, key=lambda zone: (len(zone), zone))
        outlines[f"{column}s"] = [{"zone": zone} for zone in zones]
    return outlines | {"local_substation_tariffs": [], "demand_bands": []}


def _frame(rows: list[Row], table: Table, base: pd.DataFrame) -> pd.DataFrame:
    filled = {name for row in rows for name, value in row.items() if value is not None}
    names = [c.name for c in table.columns if c.required or c.header_required or c.name in filled]
    names += [name for name in dict.fromkeys((*base.columns, *_NOTES)) if name in filled and name not in names]
    return pd.DataFrame([[row.get(name) for name in names] for row in rows], columns=names, dtype=object)
