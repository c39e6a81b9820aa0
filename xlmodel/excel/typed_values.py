"""Values that the user has typed in their own column of an output table, which must stay beside the same row."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any

from xlmodel.excel import native, pen
from xlmodel.excel.old_table import OldTable
from xlmodel.files.workbook.layout import cell_values, headers
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import Page
from xlmodel.tables.schema import Column, Kind, Table
from xlmodel.tables.values import as_text, is_blank


def stranded(old: OldTable, page: Page) -> Iterator[Problem]:
    """A problem for each that the new results would leave beside another row, or none."""
    if not old.users_columns:
        return
    body = old.area._replace(top=old.area.top + 1)
    header_of = dict(zip(page.table.columns, headers(page.table), strict=True))
    naming = [column for column in _naming_columns(page.table) if header_of[column] in old.headers]
    positions = [old.headers.index(header_of[column]) for column in naming] or [0]
    after = [_name(cells) for cells in zip(*(cell_values(page.frame[c.name], c) for c in naming), strict=True)]
    for down, cells in enumerate(native.read_block(pen.block(old.sheet, body))):
        name = _name([cells[at] for at in positions])
        if name and after[down : down + 1] != [name]:
            for column in old.users_columns:
                if not is_blank(cells[column - body.left]) and (body.top + down, column) not in old.formulas:
                    message = (
                        f'your value belongs to the row of "{name}", which moves or goes; '
                        "keep it on another sheet, and look it up from here"
                    )
                    yield old.problem(body.top + down, column, message)


def _naming_columns(table: Table) -> Sequence[Column]:
    """Its key or, failing that, its columns up to the first figure."""
    leading = takewhile(lambda column: column.kind not in (Kind.NUMBER, Kind.FRACTION), table.columns[1:])
    return [table[name] for name in table.key if name in table] or [*table.columns[:1], *leading]


def _name(cells: Sequence[Any]) -> str:
    return ", ".join(as_text(cell) for cell in cells if not is_blank(cell))
