"""What makes Excel offer to repair a file. The schemas, and LibreOffice, let most of it pass."""

import posixpath
import re
from itertools import combinations

from lxml import etree
from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.escape import unescape
from openpyxl.worksheet.cell_range import CellRange
from openxml_audit import OpenXmlValidator

from tests.workbook.books import parts, repack


def shortened(path, most_rows, but="none"):
    """The parts, with only the first rows of each sheet `but` one."""
    later = re.compile(rb'<row r="(\d+)"[^>]*(?<!/)>.*?</row>', re.DOTALL)
    contents = parts(path)
    for name in contents:
        if name.startswith("xl/worksheets/") and not name.endswith(but):
            contents[name] = later.sub(lambda row: row[0] * (int(row[1]) <= most_rows), contents[name])
    return contents


def schema_errors(path):
    """openxml-audit's findings. It is slow, and a sheet's later rows are written as its first are."""
    short = repack(path.with_stem("audited"), shortened(path, 8))
    return [str(error) for error in OpenXmlValidator().validate(short).errors]


def assert_sound(path):
    contents = parts(path)
    trees = {name: etree.fromstring(xml) for name, xml in contents.items() if name.endswith((".xml", ".rels"))}
    _check_package(contents, trees)
    book, links = trees["xl/workbook.xml"], _links(trees, "xl/workbook.xml")
    sheets = book.findall("{*}sheets/{*}sheet")
    _check_names(book, sheets)
    strings = [_text(item) for item in trees.get("xl/sharedStrings.xml", ())]
    tables, formulas = [], set()
    for sheet in sheets:
        part = links[_link_id(sheet)]
        cells = _check_cells(trees[part], len(trees["xl/styles.xml"].find("{*}cellXfs")))
        formulas |= {(sheet.get("sheetId"), at) for at, cell in cells.items() if cell.find("{*}f") is not None}
        own = [trees[_links(trees, part)[_link_id(item)]] for item in trees[part].iter("{*}tablePart")]
        _check_ranges(trees[part], own)
        for table in own:
            _check_table(table, cells, strings)
        tables += own
    _assert_distinct(table.get("id") for table in tables)
    _assert_distinct(table.get("displayName").lower() for table in tables)
    sheet_id = None
    for entry in trees.get("xl/calcChain.xml", ()):
        sheet_id = entry.get("i", sheet_id)
        assert (sheet_id, coordinate_to_tuple(entry.get("r"))) in formulas


def _check_package(contents, trees):
    _assert_distinct(name.lower() for name in contents)
    types = trees["[Content_Types].xml"]
    overridden = [item.get("PartName")[1:] for item in types.iter("{*}Override")]
    _assert_distinct(overridden)
    assert {name for name in overridden if not name.endswith(".rels")} <= set(contents)
    extensions = {item.get("Extension") for item in types.iter("{*}Default")}
    for name in contents:
        assert name in overridden or name.rpartition(".")[2] in extensions
        if re.fullmatch(r"xl/(worksheets|tables|charts|drawings)/[^/]*\.xml", name):
            assert name in overridden
        if name in trees and not name.endswith(".rels"):
            links = _links(trees, name)
            assert {part for part in links.values() if part} <= set(contents)
            assert {_link_id(element) for element in trees[name].iter("{*}*")} - {None, ""} <= set(links)
        if name.startswith("xl/drawings/drawing"):
            _assert_distinct(shape.get("id") for shape in trees[name].iterfind("*/*/*/{*}cNvPr"))


def _check_names(book, sheets):
    _assert_distinct(sheet.get("name").lower() for sheet in sheets)
    _assert_distinct(sheet.get("sheetId") for sheet in sheets)
    for sheet in sheets:
        assert re.fullmatch(r"[^][:*?/\\]{1,31}", sheet.get("name")) and sheet.get("name") != "History"
    names = book.findall("{*}definedNames/{*}definedName")
    _assert_distinct((name.get("name").lower(), name.get("localSheetId")) for name in names)
    for name in names:
        assert 0 < len(name.text) <= 8192
        if name.get("name") == "_xlnm.Print_Titles":
            assert sheets[int(name.get("localSheetId"))].get("name").replace("'", "''") in name.text
    for view in book.iter("{*}workbookView"):
        assert int(view.get("activeTab", 0)) < len(sheets)


def _check_cells(sheet, style_count):
    numbers = [int(row.get("r")) for row in sheet.iterfind("{*}sheetData/{*}row")]
    assert numbers == sorted(set(numbers))
    assert all(float(row.get("ht", 0)) <= 409.5 for row in sheet.iterfind("{*}sheetData/{*}row"))
    found = sheet.findall("{*}sheetData/{*}row/{*}c")
    cells = {coordinate_to_tuple(cell.get("r")): cell for cell in found}
    assert len(cells) == len(found) and list(cells) == sorted(cells)
    for cell in found:
        assert int(cell.get("s", 0)) < style_count
        assert cell.get("t") or not re.search("nan|inf", cell.findtext("{*}v") or "")
    ends = [int(column.get(end)) for column in sheet.iterfind("{*}cols/{*}col") for end in ("min", "max")]
    assert all(last < first for last, first in zip(ends[1::2], ends[2::2], strict=False))
    return cells


def _check_ranges(sheet, tables):
    areas = [CellRange(item.get("ref")) for item in (*tables, *sheet.iter("{*}mergeCell"))]
    assert all(one.isdisjoint(other) for one, other in combinations(areas, 2))
    for name in ("cols", "mergeCells", "dataValidations", "hyperlinks"):
        assert all(map(len, sheet.iterfind(f"{{*}}{name}")))
    longest = {"prompt": 255, "error": 255, "promptTitle": 32, "errorTitle": 32}
    for rule in sheet.iterfind("{*}dataValidations/{*}dataValidation"):
        assert all(len(rule.get(key, "")) <= most for key, most in longest.items())
        assert len(rule.findtext("{*}formula1") or "") <= 257


def _check_table(table, cells, strings):
    area, columns = CellRange(table.get("ref")), table.findall("{*}tableColumns/{*}tableColumn")
    last_row = area.max_row - int(table.get("totalsRowCount", 0))
    assert last_row > area.min_row and len(columns) == area.size["columns"]
    for buttons in table.iterfind("{*}autoFilter"):
        assert CellRange(buttons.get("ref")).bounds == (*area.bounds[:3], last_row)
    _assert_distinct(column.get("id") for column in columns)
    _assert_distinct(column.get("name").lower() for column in columns)
    for at, column in enumerate(columns, area.min_col):
        cell = cells[area.min_row, at]
        header = strings[int(cell.findtext("{*}v"))] if cell.get("t") == "s" else _text(cell)
        assert header == unescape(column.get("name")) and 0 < len(header) <= 255


def _links(trees, part):
    folder, name = posixpath.split(part)
    return {
        link.get("Id"): None
        if link.get("TargetMode") == "External"
        else posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:]
        for link in trees.get(f"{folder}/_rels/{name}.rels", ())
    }


def _link_id(element):
    return element.get("{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id")


def _text(element):
    return unescape("".join(part.text or "" for part in element.iter("{*}t")))


def _assert_distinct(values):
    values = list(values)
    assert len(values) == len(set(values)), values
