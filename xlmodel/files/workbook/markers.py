"""The hidden defined names by which xlmodel knows its own sheets.

Names survive saving by Excel and LibreOffice, follow a sheet that is renamed or a table that is
moved, and can be read and written through xlwings. Only those of the whole workbook count: a
copy of a sheet gets local ones, and is the user's.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from xlmodel.files.workbook.areas import Area, split_reference

OUTPUT = "xlmodel_output_"  # and a table's name: refers to the table, with its header
COLUMNS = "xlmodel_columns_"  # and a table's name: its record's name, rows, and a digest of each header
INDEX = "xlmodel_index"  # refers to the list of sheets on the first sheet
FORMAT = "xlmodel_format"  # the format version
COPY = "xlmodel_copy"  # a digest of a copy of a case, as it was written
_MOST_DIGESTS = 850  # Excel takes a formula of over 8,192 characters for damage


@dataclass(frozen=True)
class Owned:
    """An output sheet as it was last written."""

    sheet: str
    area: Area | None  # None if its cells have been deleted
    record_name: str
    rows: int
    digests: frozenset[str]

    def wrote(self, header: str) -> bool:
        return digest(header) in self.digests


def digest(header: str) -> str:
    return f"{zlib.crc32(header.encode(errors='replace')):08x}"[:6]


def markers_for(table_name: str, sheet: str, area: Area, record_name: str, headers: Iterable[str]) -> dict[str, str]:
    """The names to define for an output sheet, each with its formula (without the "=")."""
    digests = list(map(digest, headers))
    recorded = digests if len(digests) <= _MOST_DIGESTS else []
    words = ",".join(f'"{word}"' for word in (record_name, area.bottom - area.top, *recorded))
    return {OUTPUT + table_name: area.on(sheet), COLUMNS + table_name: f"{{{words}}}"}


def owned_sheets(names: Mapping[str, str], sheets: Iterable[str]) -> dict[str, Owned]:
    """By table name, given the formula of each of the workbook's names and the sheets that exist."""
    present = set(sheets)
    owned = {}
    for name, formula in names.items():
        if name.startswith(OUTPUT):
            table_name = name.removeprefix(OUTPUT)
            sheet, area = split_reference(formula)
            words = re.findall(r'"(\w+)"', names.get(COLUMNS + table_name, ""))
            record_name, rows, *digests = words if words[1:] and words[1].isdecimal() else ["", "0"]
            if sheet in present:
                owned[table_name] = Owned(sheet, area, record_name, int(rows), frozenset(digests))
    return owned
