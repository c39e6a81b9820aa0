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
    from xlmodel.files.workbook.reading import SheetReader

    return SheetReader(Book.open(path)).source()
