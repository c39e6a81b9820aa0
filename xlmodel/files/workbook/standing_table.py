"""The rules for an output table that is already on a sheet, whether in a file or open in Excel."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import pandas as pd

from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.layout import (
    CURRENT,
    NOT_APPLICABLE,
    NOTE_START,
    SheetLayout,
    headers,
    in_place_of,
    lay_out,
)
from xlmodel.files.workbook.markers import Owned
from xlmodel.tables.grid import cell_address
from xlmodel.tables.problems import Problem
from xlmodel.tables.results import RUN, Page
from xlmodel.tables.schema import Table
from xlmodel.tables.spelling import listed

NOT_OURS = "an output needs this sheet's name, and xlmodel did not write the sheet; rename it"


def with_lapsed(pages: Sequence[Page], owned: Mapping[str, Owned]) -> list[Page]:
    """The pages, and one with no columns for each table that the same command wrote before but does not now."""
    record_name, current = pages[0].table.name, {page.table.name for page in pages}
    lapsed = [name for name, old in owned.items() if old.record_name == record_name and name not in current]
    return [*pages, *(Page(Table(name, "", ()), pd.DataFrame()) for name in lapsed)]


class StandingTable(ABC):
    """Its `area` has the header and rows but no totals row. A new sheet's has no columns."""

    owned: Owned
    area: Area
    is_excel_table: bool
    has_header: bool
    has_totals: bool

    @property
    @abstractmethod
    def headers(self) -> list[str]:
        """As they stand on the sheet."""

    @cached_property
    def users_columns(self) -> list[int]:
        """Those that the user has added to the table, by their column on the sheet."""
        return [at for at, header in enumerate(self.headers, self.area.left) if not self._wrote(header)]

    def faults(self, page: Page) -> list[Problem]:
        """What stops our columns being told from the user's, so that old results might be left standing."""
        if not self.has_header:
            message = "the table's header row is switched off; switch it on under Table Design"
            return [self.problem(self.area.top, self.area.left, message)]
        if not self.is_excel_table and self.headers and not any(map(self._wrote, self.headers)):
            return [Problem(NOT_OURS, sheet=self.owned.sheet)]
        if self.users_columns and len(set(filter(self._wrote, self.headers))) < len(self.owned.digests):
            message = (
                "a heading of this table has been changed or deleted, and this column may hold old results; "
                "restore the heading, or move the column out of the table"
            )
            return [self.problem(self.area.top, column, message) for column in self.users_columns]
        wanted = {header.casefold() for header in headers(page.table)}
        return [
            self.problem(self.area.top, at, "a column of results needs this heading; rename your column")
            for at in self.users_columns
            if self.headers[at - self.area.left].casefold() in wanted
        ]

    def kept_headers(self, page: Page, record_name: str, is_depended_on: Callable[[], bool]) -> list[str]:
        """A model's columns never move. A study's are laid out afresh unless something may depend on them."""
        if not self.headers or not all(self.headers):
            return self.headers if self.users_columns else []
        unchanged = record_name == RUN.name or headers(page.table) in ([], self.headers)
        return self.headers if unchanged or self.users_columns or self.has_totals or is_depended_on() else []

    def layout_of(self, page: Page, record_name: str, kept: list[str]) -> SheetLayout:
        """The page under the headers that are kept. One with no columns no longer applies."""
        current = headers(page.table)
        unused = [h for at, h in enumerate(kept, self.area.left) if h not in current and at not in self.users_columns]
        note = CURRENT
        if not current:
            note = NOT_APPLICABLE
        elif unused:
            note = f"{NOTE_START}. These do not apply to the latest run, so they are empty: {listed(unused, 4)}."
        return lay_out(page if kept in ([], current) else in_place_of(page, kept), record_name, note)

    def problem(self, row: int, column: int, message: str) -> Problem:
        return Problem(message, sheet=self.owned.sheet, cell=cell_address(row, column))

    def _wrote(self, header: str) -> bool:
        return self.owned.wrote(header) or not self.owned.digests
