"""What the user's formulas, names, charts and pivot tables point at. They are only ever read."""

from __future__ import annotations

import html
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from xlmodel.files.workbook.areas import Area, quoted, unquoted
from xlmodel.files.workbook.book_editor import BookEditor

_FORMULA = re.compile(
    rb"<(?:\w+:)?(f|formula[12]?|calculatedColumnFormula)(?: [^>]*)?(?<!/)>([^<]+)"
    rb"|<(?:\w+:)?worksheetSource ([^>]*)"
)
_CELL = re.compile(rb' r="([A-Z]{1,3}[0-9]{1,7})"[^<]*$')
_TEXT_OR_BRACKETS = re.compile(r'"[^"]*"|\[[^\]]*\]')
_ADDRESS = r"\$?[A-Z]{1,3}\$?[0-9]{1,7}"
_RANGE = re.compile(rf"(?:('(?:[^']|'')+'|(?<![\w.])[\w.]+)!|(?<![\w.!$]))({_ADDRESS}(?::{_ADDRESS})?)(?![\w.(!])")


class Reference(NamedTuple):
    place: str
    formula: str
    sheet: str = ""  # that it stands on, if any
    row: int | None = None
    awaits_refresh: bool = False  # a pivot table that Excel does not refresh on opening

    def areas(self) -> Iterator[tuple[str, Area]]:
        """The ranges that it gives by address, each with its sheet. One in another workbook matches no sheet."""
        for sheet, cells in _RANGE.findall(_TEXT_OR_BRACKETS.sub("_", self.formula)):
            yield unquoted(sheet) or self.sheet, Area.parse(cells)


def refers_to(book: BookEditor, sheet: str, table_name: str, ignored_parts: Collection[str]) -> bool:
    """Whether anything of the user's may point at this sheet or table."""
    sheets = "|".join(map(re.escape, (f"{sheet}!", f"{quoted(sheet)}!")))
    pattern = re.compile(rf"\b{re.escape(table_name)}\b|{sheets}", re.IGNORECASE)
    return any(pattern.search(found.formula) for found in references(book, ignored_parts))


def references(book: BookEditor, ignored_parts: Collection[str]) -> Iterator[Reference]:
    for defined in book.defined_names():
        if not (name := defined.get("name", "")).startswith(("xlmodel_", "_xlnm")):
            yield Reference(f'the name "{name}"', defined.text or "")
    sheets = {part.lower(): name for name, part in book.worksheets.items()}
    for part in book.package:
        if part.endswith(".xml") and part not in ignored_parts:
            with book.package.stream(part) as stream:
                content = stream.read()
            # Most sheets have no formula among their cells, which are slow to search.
            start = 0 if b"f>" in content else content.rfind(b"sheetData>") + 1
            for match in _FORMULA.finditer(content, start):
                yield _pivot_source(match) if match[3] else _formula(match, sheets.get(part.lower(), ""), part)


def _formula(match: re.Match[bytes], sheet: str, part: str) -> Reference:
    formula = html.unescape(match[2].decode(errors="replace"))
    cell = sheet and _CELL.search(match.string, max(0, match.start() - 200), match.start())
    if not cell:
        return Reference(sheet or ("a chart" if "chart" in part else "a table's column"), formula, sheet)
    return Reference(f"{sheet}!{cell[1].decode()}", formula, sheet, Area.parse(cell[1].decode()).top)


def _pivot_source(match: re.Match[bytes]) -> Reference:
    source = dict(re.findall(r'(\w+)="([^"]*)"', match[3].decode(errors="replace")))
    cells = f"{quoted(html.unescape(source.get('sheet', '')))}!{source.get('ref', '')}"
    refreshed = re.search(rb'refreshOnLoad="(1|true)"', match.string)
    return Reference("a pivot table", source.get("name", cells), awaits_refresh=not refreshed)
