"""What the user supplies beside NESO's files: an existing case, and a table of generators."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from xlmodel.files.cases import open_source
from xlmodel.files.importers.etys import sheets
from xlmodel.files.importers.etys.register import name_key
from xlmodel.files.importers.etys.sheets import WHERE, Row
from xlmodel.files.importers.report import Report
from xlmodel.models import read_unchecked
from xlmodel.tables.model import Draft
from xlmodel.tables.problems import InputError, raise_if_any
from xlmodel.tables.schema import Kind, Table

_NAME = sheets.field("generator", Kind.NAME, "Generator", "generator|projectname")


def read_base(path: Path, report: Report) -> Draft:
    """A TNUoS case, which may have blanks anywhere but in the names of its rows."""
    case, problems = read_unchecked(open_source(path))
    if case.model.name != "tnuos":
        raise InputError(f"{path.name} is a case of the {case.model.name} model; --base needs a TNUoS case")
    problems += case.located(
        p for p in case.reading_problems() if not p.unfinished or p.column in case.model.tables[p.table].key
    )
    raise_if_any(problems)
    report.read.append(f"{path.name}: the base case, with {len(case)} tables.")
    report.leave("Reading the base case gave these warnings", [str(problem) for problem in problems])
    return case.entered


def read_generators(path: Path, declared: Table, report: Report) -> list[Row]:
    """Any columns of the Generators table, by generator."""
    found = sheets.only_table(
        path,
        lambda grid: sheets.headed(grid, [_NAME], ["generator"]),
        'a column headed "Generator"',
        usual_sheet="generators",
    )
    columns = tuple(
        replace(column, label="Project name")
        if column.name == "generator"
        else replace(column, default=None, header_required=False)
        for column in declared.columns
    )
    warnings: list[str] = []
    rows = sheets.read_rows(found.grid, replace(declared, columns=columns), warnings)
    if not any(value is not None for row in rows for name, value in row.items() if name not in ("generator", *WHERE)):
        raise InputError(f'{path.name} says nothing of any generator; fill in a column headed "Node"')
    first_places: dict[str, str] = {}
    for row in rows:
        if (first := first_places.setdefault(name_key(row["generator"]), row["place"])) != row["place"]:
            raise InputError(f'{row["place"]}: "{row["generator"]}" is also in {first}; delete one of them')
    report.read.append(f"{path.name}: {len(rows):,} generators, whose values replace any others.")
    report.leave("Reading your table of generators gave these warnings", warnings)
    return rows
