"""Loading and saving cases and results, whether a path is a workbook or a folder."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from xlmodel.files import folder
from xlmodel.models import model_named, read_case
from xlmodel.tables.case import Case
from xlmodel.tables.grid import Source
from xlmodel.tables.model import Draft
from xlmodel.tables.problems import InputError
from xlmodel.tables.results import Results

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".xlam", ".xltx", ".xltm")


def load(path: str | PathLike[str], settings: Mapping[str, Any] | None = None) -> Case:
    """Read and check the case in a workbook or CSV folder. `settings` replace the file's own."""
    return read_case(open_source(Path(path)), settings)


def is_workbook(path: Path) -> bool:
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix in _OTHER_SPREADSHEETS:
        raise InputError(
            f"{path.name}: {suffix} files are not supported; in Excel choose File > Save As > "
            "Excel Workbook (.xlsx), or .xlsm if it has macros"
        )
    if suffix == ".csv":
        raise InputError(f"{path.name} is one table; name the folder that holds all the CSV files")
    return suffix in WORKBOOK_SUFFIXES


def open_source(path: Path) -> Source:
    if not path.exists():
        raise InputError(f"{path} does not exist; check the name and the folder")
    if is_workbook(path):
        from xlmodel.files import workbook

        return workbook.read(path)
    if not path.is_dir():
        raise InputError(f"{path.name} is not an .xlsx or .xlsm workbook or a folder of CSV files")
    return folder.read(path)


def save_inputs(draft: Draft, target: Path, results: Results | None = None, force: bool = False) -> None:
    """Write a new case. A workbook also gets the sheets of any `results`."""
    model = model_named(draft.model)
    in_workbook = is_workbook(target)
    if not force and (target.exists() if in_workbook else target.is_dir() and folder.read(target)):
        raise InputError(f"{target} already exists; choose another name, or add --force to replace it")
    if in_workbook:
        from xlmodel.files import workbook

        workbook.create(target, model, draft, results.pages() if results else [])
    else:
        folder.write_inputs(target, model, draft)


def save_results(results: Results, source: Path, target: Path | None = None, force: bool = False) -> Path:
    """Write the results of the case read from `source`, and say where they went."""
    target = target or (source if is_workbook(source) else source / "results")
    if is_workbook(target):
        from xlmodel.files import workbook

        workbook.write_results(results, source if is_workbook(source) else None, target, force)
    else:
        folder.write_results(target, results.pages())
    return target
