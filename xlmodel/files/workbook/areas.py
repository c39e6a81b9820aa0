"""Rectangles of cells, and how formulas spell them."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from xlmodel.tables.grid import cell_address, column_letters

DIGITS = "0123456789"
_AREA = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})(?::\$?([A-Z]{1,3})\$?([0-9]{1,7}))?")


class Area(NamedTuple):
    """Rows and columns are counted from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> Area:
        match = _AREA.fullmatch(text)
        if not match:
            raise ValueError(f"{text[:40]!r} is not a range")
        first, top, last, bottom = match.groups()
        return cls(int(top) - 1, column_number(first), int(bottom or top) - 1, column_number(last or first))

    def __str__(self) -> str:
        first, last = cell_address(self.top, self.left), cell_address(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"

    def on(self, sheet: str) -> str:
        """As a formula refers to it: 'Demand tariffs'!$A$5:$D$19."""
        first = f"${column_letters(self.left)}${self.top + 1}"
        last = f"${column_letters(self.right)}${self.bottom + 1}"
        return f"{quoted(sheet)}!{first}" + ("" if first == last else f":{last}")

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: Area) -> bool:
        rows_meet = self.top <= other.bottom and other.top <= self.bottom
        return rows_meet and self.left <= other.right and other.left <= self.right


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    """Column A is 0."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"{letters[:40]!r} is not a column")
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def unquoted(sheet: str) -> str:
    return sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet


def split_reference(formula: str) -> tuple[str, Area | None]:
    """The sheet and cells that a defined name refers to. Deleted cells give None."""
    sheet, _, cells = formula.removeprefix("=").rpartition("!")
    if not cells:  # the reference ends in #REF!
        sheet = sheet.rpartition("!")[0]
    return unquoted(sheet), Area.parse(cells) if _AREA.fullmatch(cells) else None
