"""A case or its results as a folder of CSV files."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pandas as pd

from xlmodel.files.csv_file import read_csv, write_csv
from xlmodel.files.saving import replacing
from xlmodel.tables.frames import frame_as_grid
from xlmodel.tables.grid import Source
from xlmodel.tables.model import Draft, Model
from xlmodel.tables.problems import InputError
from xlmodel.tables.results import Page
from xlmodel.tables.spelling import squashed


def read(folder: Path) -> Source:
    return {path.stem: partial(read_csv, path) for path in _csv_files(folder)}


def write_inputs(folder: Path, model: Model, draft: Draft) -> None:
    """Write the case, and remove any input table left by an earlier one, which would join it."""
    settings = {"model": model.name} | dict(draft.settings)
    frames = {"settings": pd.DataFrame({"name": list(settings), "value": pd.Series(settings).to_numpy()})}
    for table in model.inputs:
        if table.name in draft.tables:
            frames[table.name] = draft.tables[table.name]
        elif not table.optional:
            frames[table.name] = pd.DataFrame(columns=[column.name for column in table.columns])
    pages = [Page(model.tables[name], frame) for name, frame in frames.items()]
    _write(folder, pages, replaced={squashed(table.name) for table in model.inputs} | {"settings"})


def write_results(folder: Path, pages: Sequence[Page]) -> None:
    """Write the pages, and remove those that the last run's record lists and this run lacks."""
    record = folder / f"{pages[0].table.name}.csv"
    rows = read_csv(record).rows if record.is_file() else []
    _write(folder, pages, replaced={squashed(row[1]) for row in rows if row[:1] == ["Output"] and row[1:]})


def _csv_files(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder} could not be read: {error.strerror}; check the path") from error
    return [p for p in paths if p.suffix.lower() == ".csv" and p.name[0] not in ".~" and p.is_file()]


def _write(folder: Path, pages: Sequence[Page], replaced: set[str]) -> None:
    if folder.is_file():
        raise InputError(f"{folder} is a file; name a folder, or a workbook ending in .xlsx or .xlsm")
    targets = [folder / f"{page.table.name}.csv" for page in pages]
    with replacing(targets) as scratch:
        for path, page in zip(scratch, pages, strict=True):
            write_csv(path, frame_as_grid(page.frame, page.table).rows)
    for path in _csv_files(folder):
        if squashed(path.stem) in replaced and not any(path.samefile(target) for target in targets):
            try:
                path.unlink()
            except OSError as error:
                raise InputError(f"{path} is out of date but could not be removed; delete it") from error
