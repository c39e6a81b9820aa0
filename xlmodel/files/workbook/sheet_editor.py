"""Changing some cells of a sheet, and keeping everything else on it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import groupby
from typing import Any

from lxml import etree

from xlmodel.files.limits import MOST_COLUMNS, MOST_TAGS
from xlmodel.files.workbook import markup
from xlmodel.files.workbook.areas import DIGITS, Area, column_number
from xlmodel.files.workbook.book_editor import BookEditor
from xlmodel.files.workbook.looks import Style
from xlmodel.files.workbook.markup import MAIN, Element, as_content, child, is_on
from xlmodel.tables.grid import cell_address, column_letters

_ORDER = (
    "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection protectedRanges "
    "scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr "
    "conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter "
    "rowBreaks colBreaks customProperties cellWatches ignoredErrors smartTags drawing legacyDrawing "
    "legacyDrawingHF drawingHF picture oleObjects controls AlternateContent webPublishItems tableParts"
).split()
_ROW_PROPERTIES = ("s", "customFormat", "ht", "customHeight", "hidden", "outlineLevel", "collapsed")
_LISTS = ("cols", "mergeCells", "dataValidations", "hyperlinks", "tableParts")  # which may not be left empty
_FORMULA = f"{{{MAIN}}}f"
USUAL_WIDTH = 9.14

# Given a row's number, its element and the cells above it, whether it holds nothing worth keeping.
Disposable = Callable[[int, Element, "SheetEditor"], bool]


class SheetEditor:
    """`cells` are those the sheet had, by row and column. What is `put` takes their place."""

    def __init__(self, book: BookEditor, name: str, disposable: Disposable | None = None) -> None:
        self.book = book
        self.name = name
        self.part = book.worksheets[name]
        self.cells: dict[tuple[int, int], Element] = {}
        self.rows: dict[int, dict[str, str]] = defaultdict(dict)
        self._new: dict[int, dict[int, str]] = defaultdict(dict)
        number = -1
        with book.package.stream(self.part) as stream:
            for element in markup.elements(stream, "row"):
                if element.getparent() is None:
                    self.root = element
                    break
                number = int(element.get("r") or number + 2) - 1
                if properties := {k: v for k, v in element.items() if k in _ROW_PROPERTIES}:
                    self.rows[number] = properties  # type: ignore[assignment]
                if not (disposable and disposable(number, element, self)):
                    self._keep(number, element)

    def value(self, row: int, column: int) -> Any:
        cell = self.cells.get((row, column))
        return None if cell is None else self.book.reader.value(cell)

    def formula(self, row: int, column: int) -> Element | None:
        cell = self.cells.get((row, column))
        formula = None if cell is None else cell.find(_FORMULA)
        return None if formula is None or markup.is_constant(formula) else formula

    def is_filled(self, row: int, column: int) -> bool:
        return self.value(row, column) is not None

    def filled(self) -> list[tuple[int, int]]:
        return [place for place in sorted(self.cells) if self.is_filled(*place)]

    def clear(self, row: int, column: int) -> Element | None:
        cell = self.cells.pop((row, column), None)
        if cell is not None and cell.find(_FORMULA) is not None:
            self.book.forget_calculation_order()
        return cell

    def put(self, row: int, column: int, value: Any, style: Style) -> None:
        self.clear(row, column)
        self.put_column(row, column, [value], style, {})

    def put_column(
        self, top: int, column: int, values: Sequence[Any], style: Style, exceptions: Mapping[int, Style]
    ) -> None:
        letters, rows, epoch = column_letters(column), self._new, self.book.epoch
        styles = [self.book.styles.number(style)] * len(values)
        for position, own in exceptions.items():
            styles[position] = self.book.styles.number(own)
        endings: dict[str, str] = {}
        for row, (value, number) in enumerate(zip(values, styles, strict=True), top):
            if type(value) is float:
                ending = f"><v>{value!r}</v></c>"
            elif type(value) is str:
                ending = endings.get(value) or endings.setdefault(value, _ending(value, epoch))
            else:
                ending = _ending(value, epoch)
            rows[row][column] = f'<c r="{letters}{row + 1}" s="{number}"{ending}'

    def set_height(self, row: int, points: float) -> None:
        self.rows[row] |= {"ht": f"{points:g}", "customHeight": "1"}

    def fit_row(self, row: int, points: float) -> None:
        """A height that Excel may change as the text does. One that the user chose is kept."""
        self.rows[row].setdefault("ht", f"{points:g}")

    def reset_row(self, row: int) -> None:
        """Show it, and let its height fit new contents unless the user chose one."""
        if properties := self.rows.get(row):
            properties.pop("hidden", None)
            if not is_on(properties.get("customHeight")):
                properties.pop("ht", None)

    def width(self, column: int) -> float:
        return float(self._columns.get(column, {}).get("width", USUAL_WIDTH))

    def set_width(self, column: int, width: float) -> None:
        self._columns[column] = self._columns.get(column, {}) | {"width": f"{width:g}", "customWidth": "1"}

    def section(self, name: str) -> Element:
        return markup.section(self.root, name, _ORDER)

    def add(self, list_name: str, name: str, /, **attributes: object) -> Element:
        return child(self.section(list_name), name, **attributes)

    def ranged(self, path: str, attribute: str = "ref") -> Iterator[tuple[Area, Element]]:
        """The elements at a path such as "mergeCells/mergeCell" that each cover one rectangle."""
        for element in self.root.findall("{*}" + path.replace("/", "/{*}")):
            if re.fullmatch(r"[A-Z]+\d+(:[A-Z]+\d+)?", text := element.get(attribute, "")):
                yield Area.parse(text), element

    def save(self) -> None:
        for (row, column), cell in self.cells.items():
            cell.set("r", cell_address(row, column))
            self._new[row].setdefault(column, etree.tostring(cell, encoding="unicode", with_tail=False))
        self._save_columns()
        for name in _LISTS:
            items = self.section(name)
            if not len(items):
                self.root.remove(items)
            elif name not in ("cols", "hyperlinks"):
                items.set("count", str(len(items)))
        last_column = max((max(cells) for cells in self._new.values()), default=0)
        self.section("dimension").set("ref", str(Area(0, 0, max(self._new, default=0), last_column)))
        self.section("sheetData").clear()
        rows = "".join(map(self._row, sorted({*self._new, *self.rows})))
        namespace = "" if self.root.prefix is None else f' xmlns="{MAIN}"'
        before, after = re.split(rb"<(?:[\w.-]+:)?sheetData\b[^>]*/>", markup.serialised(self.root), maxsplit=1)
        self.book.package.write(self.part, before + f"<sheetData{namespace}>{rows}</sheetData>".encode() + after)

    def _row(self, row: int) -> str:
        properties = self.rows.get(row, {}).items()
        attributes = "".join(f' {key}="{value}"' for key, value in properties if re.fullmatch(r"[\w.+-]+", value))
        cells = self._new.get(row, {})
        return f'<row r="{row + 1}"{attributes}>{"".join([cells[at] for at in sorted(cells)])}</row>'

    def _keep(self, row: int, element: Element) -> None:
        column = -1
        for cell in element.iterchildren(f"{{{MAIN}}}c"):
            address = cell.get("r")
            column = column_number(address.rstrip(DIGITS)) if address else column + 1
            self.cells[row, column] = deepcopy(cell)
        if len(self.cells) > MOST_TAGS // 2 or column >= MOST_COLUMNS:
            raise markup.Unacceptable(f'"{self.name}" holds too many cells of your own; move them to another sheet')

    @cached_property
    def _columns(self) -> dict[int, dict[str, str]]:
        """The properties of each. In the file, one element may stand for a run of columns."""
        columns: dict[int, dict[str, str]] = {}
        for run in self.root.findall("{*}cols/{*}col")[:MOST_COLUMNS]:
            properties = {str(key): str(value) for key, value in run.items()}
            first, last = int(properties.pop("min")), min(int(properties.pop("max")), MOST_COLUMNS)
            columns |= dict.fromkeys(range(max(first - 1, 0), last), properties)
        return columns

    def _save_columns(self) -> None:
        columns, runs = sorted(self._columns.items()), self.section("cols")
        del runs[:]
        for (_, properties), alike in groupby(enumerate(columns), lambda n: (n[1][0] - n[0], n[1][1])):
            numbers = [column + 1 for _, (column, _) in alike]
            child(runs, "col", min=numbers[0], max=numbers[-1], **properties)


def _ending(value: Any, epoch: datetime) -> str:
    """What follows a cell's address and style. Text is inline, which leaves the shared strings alone."""
    if value is None:
        return "/>"
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v></c>'
    if isinstance(value, date):
        value = (datetime.fromisoformat(value.isoformat()).replace(tzinfo=None) - epoch) / timedelta(days=1)
    if isinstance(value, int | float):
        return f"><v>{value}</v></c>"
    text = str(value)
    spaced = ' xml:space="preserve"' if text != text.strip() or "\n" in text else ""
    return f' t="inlineStr"><is><t{spaced}>{as_content(text)}</t></is></c>'
