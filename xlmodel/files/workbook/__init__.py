"""Workbooks on disk. Reading, creating and regenerating each import only what they need."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlmodel.tables.grid import Source
    from xlmodel.tables.model import Draft, Model
    from xlmodel.tables.results import Page, Results


def read(path: Path) -> Source:
    """The sheets by name. Each is parsed only when it is asked for."""
    from xlmodel.files.workbook.book import Book
    from xlmodel.files.workbook.package import Package
    from xlmodel.files.workbook.reading import SheetReader

    return SheetReader(Book(Package.open(path))).source()


def create(path: Path, model: Model, draft: Draft, pages: Sequence[Page]) -> None:
    """Write a new workbook in place of any file at `path`. One with `pages` of results is an example."""
    from xlmodel.files.workbook import targets

    targets.create(path, model, draft, pages)


def write_results(results: Results, source: Path | None, target: Path, force: bool = False) -> None:
    """Put the results in `target`. `source` is the case's workbook, or None if it was a folder.

    Any warning about the user's own formulas is added to the results' warnings.
    """
    from xlmodel.files.workbook import targets

    targets.write_results(results, source, target, force)
