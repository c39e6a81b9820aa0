"""Regeneration changes nothing that is the user's."""

import io
import re
import shutil
import struct
import zlib

import openpyxl
import pytest
import xlsxwriter
from lxml import etree

from tests.support import problems_of, shared, xlmodel_command
from tests.workbook.books import (
    HEADERS,
    edit,
    parts,
    price_rows,
    prices,
    regenerate,
    substitute,
    table_rows,
    type_in,
)
from tests.workbook.soundness import assert_sound, schema_errors
from xlmodel.files import workbook

FEATURES = (
    "button chart checkbox comment conditional-format dynamic-array image-in-cell image pivot power-query text-box"
).split()
# Adding a sheet has to add to these.
LISTS = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
NOT_OURS = "Prices: an output needs this sheet's name, and xlmodel did not write the sheet; rename it"
MACROS = b"\xd0\xcf\x11\xe0 the user's macros"


def changed(before, after):
    return {name for name in before if before[name] != after.get(name)}


def entries(xml, path):
    return [etree.tostring(item, method="c14n") for item in etree.fromstring(xml).iterfind(path)]


def assert_only_added_to(before, after):
    assert changed(before, after) <= LISTS
    lists = [("xl/styles.xml", f"{{*}}{name}/*") for name in "numFmts fonts fills borders cellXfs dxfs".split()]
    lists += [("xl/workbook.xml", f"{{*}}{name}/*") for name in ("sheets", "definedNames", "pivotCaches")]
    for part, path in (*lists, ("[Content_Types].xml", "*"), ("xl/_rels/workbook.xml.rels", "*")):
        old = entries(before[part], path)
        assert entries(after[part], path)[: len(old)] == old


def picture():
    def chunk(content):
        return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))

    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0),
        b"IDAT" + zlib.compress(b"\0\0"),
        b"IEND",
    )
    return io.BytesIO(b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks)))


@pytest.fixture
def busy_book(tmp_path):
    """With macros, and some of everything else that XlsxWriter can make."""
    path = tmp_path / "busy.xlsm"
    (tmp_path / "macros.bin").write_bytes(MACROS)
    with xlsxwriter.Workbook(path) as made:
        made.add_vba_project(str(tmp_path / "macros.bin"))
        sheet = made.add_worksheet("O'Neill & Co")
        sheet.add_table("A1:B4", {"name": "mine", "data": [[1, 2], [3, 4], [5, 6]]})
        sheet.write_formula("D1", "=SUM(mine[Column1])", made.add_format({"num_format": "£0.0"}), 9)
        sheet.write_comment("A2", "Check this")
        sheet.write_url("D2", "https://example.com")
        sheet.conditional_format("A2:A4", {"type": "data_bar", "data_bar_2010": True})
        sheet.add_sparkline("D3", {"range": "A2:A4"})
        sheet.insert_image("F1", "dot.png", {"image_data": picture()})
        sheet.insert_button("F5", {"macro": "Go"})
        sheet.print_area("A1:D9")
        made.define_name("rate", "=0.056")
        chart = made.add_chart({"type": "pie"})
        chart.add_series({"values": [sheet.name, 1, 0, 3, 0]})
        made.add_chartsheet("Pie").set_chart(chart)
        made.add_worksheet("Hidden").hide()
    return path


@pytest.mark.parametrize("feature", FEATURES)
def test_each_feature_is_kept_byte_for_byte(feature, tmp_path):
    original = shared(f"feature-workbooks/{feature}.xlsx")
    path = shutil.copyfile(original, tmp_path / "book.xlsx")
    for count in (7, 2):
        regenerate(path, prices(count))
        assert_only_added_to(parts(original), parts(path))
    assert table_rows(path, "Prices") == [HEADERS, *price_rows(2)]
    # Most of these hold no text, and the audit then remarks that Excel will store ours another way.
    theirs = schema_errors(shutil.copyfile(original, tmp_path / "original.xlsx"))
    assert [error for error in schema_errors(path) if "inline-string" not in error and error not in theirs] == []
    assert_sound(path)


@pytest.mark.parametrize("feature", ["button", "chart", "comment", "conditional-format", "image", "text-box"])
def test_a_feature_on_an_output_sheet_is_kept(feature, tmp_path):
    path = shutil.copyfile(shared(f"feature-workbooks/{feature}.xlsx"), tmp_path / "book.xlsx")
    marker = '<definedNames><definedName name="xlmodel_output_prices">Sheet1!#REF!</definedName></definedNames>'
    substitute(path, "xl/workbook.xml", "</sheets>", f"</sheets>{marker}")
    before = parts(path)
    regenerate(path, prices(3), force=True)
    regenerate(path, prices(5), force=True)
    after, sheet, drawing = parts(path), "xl/worksheets/sheet1.xml", "xl/drawings/drawing1.xml"
    assert table_rows(path, "Sheet1") == [HEADERS, *price_rows(5)]
    assert all(re.search(r"(sheet|drawing)1\.xml", name) for name in changed(before, after) - LISTS)
    for kept in ("conditionalFormatting", "legacyDrawing", "AlternateContent"):
        assert entries(after[sheet], f"{{*}}{kept}") == entries(before[sheet], f"{{*}}{kept}")
    if drawing in before:
        assert set(entries(before[drawing], "*")) < set(entries(after[drawing], "*"))
    assert_sound(path)


def test_a_button_on_an_output_sheet_keeps_its_position(book):
    corner = "<xdr:col>7</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>3</xdr:row><xdr:rowOff>0</xdr:rowOff>"
    drawing = "http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"
    anchor = f'<anchor xmlns:xdr="{drawing}"><from>{corner}</from><to>{corner}</to></anchor>'
    control = f'<controls><control shapeId="1025"><controlPr>{anchor}</controlPr></control></controls>'
    substitute(book, "xl/worksheets/sheet3.xml", "<tableParts", f"{control}<tableParts")
    regenerate(book, prices(4))
    assert control.encode() in parts(book)["xl/worksheets/sheet3.xml"]


def test_a_busy_workbook_with_macros_is_kept_byte_for_byte(busy_book):
    before = parts(busy_book)
    for count in (3, 7, 0):
        regenerate(busy_book, prices(count))
        assert_only_added_to(before, parts(busy_book))
    assert parts(busy_book)["xl/vbaProject.bin"] == MACROS
    assert_sound(busy_book)


def test_a_copy_as_xlsx_has_no_macros_and_the_source_is_untouched(busy_book):
    before, copy = busy_book.read_bytes(), busy_book.with_name("copy.xlsx")
    workbook.write_results(prices(3), busy_book, copy)
    assert busy_book.read_bytes() == before
    assert not re.search(b"macroEnabled|vbaProject", parts(copy)["[Content_Types].xml"])
    assert "xl/vbaProject.bin" not in parts(copy)
    assert_sound(copy)


def test_a_second_run_changes_only_the_record(case_book):
    inputs = parts(case_book)
    xlmodel_command("run", case_book)
    first = parts(case_book)
    # The first sheet gains links to the results.
    assert changed(inputs, first) == LISTS | {"xl/worksheets/sheet1.xml"}
    xlmodel_command("run", case_book)
    second = parts(case_book)
    assert set(second) == set(first)
    assert all(b"Calculated at" in second[name] for name in changed(first, second))


@pytest.mark.parametrize("name", ["Prices", "PRICES"])
@pytest.mark.parametrize("force", [False, True])
def test_a_users_sheet_with_an_outputs_name_is_never_overwritten(name, force, tmp_path):
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as made:
        made.add_worksheet(name).add_table("A5:B6", {"name": "prices"})
    before = path.read_bytes()
    assert problems_of(regenerate, path, prices(3), force) == [NOT_OURS.replace("Prices", name)]
    assert path.read_bytes() == before


def test_nor_is_one_made_in_place_of_ours(book):
    def replace_sheet(opened):
        del opened["Prices"]
        opened.create_sheet("Prices")["B7"] = 99

    edit(book, replace_sheet)
    assert problems_of(regenerate, book, prices(3), True) == [NOT_OURS]


def test_a_users_name_that_a_table_needs_is_not_taken(tmp_path):
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as made:
        made.add_worksheet()
        made.define_name("Prices", "=Sheet1!$A$1")
    (problem,) = problems_of(regenerate, path, prices(3))
    assert '"prices" already names a table or range of yours' in problem


def test_cells_beside_and_below_a_table_are_kept(book):
    type_in(book, "Prices", F6="=B6*2", G1="Checked by finance", A20="A footnote")
    regenerate(book, prices(9))
    sheet = openpyxl.load_workbook(book)["Prices"]
    assert [sheet[at].value for at in ("F6", "G1", "A20")] == ["=B6*2", "Checked by finance", "A footnote"]
    assert_sound(book)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("B10", "the results now need A5:D11, which would overwrite this cell"),
        ("C7", "your formula stands among"),
    ],
)
def test_a_cell_in_the_way_stops_the_run_unless_forced(book, cell, words):
    type_in(book, "Prices", **{cell: "=1+1"})
    before = book.read_bytes()
    (problem,) = problems_of(regenerate, book, prices(6))
    assert problem.startswith(f"Prices!{cell}: {words}") and "--force" in problem
    assert book.read_bytes() == before
    regenerate(book, prices(6), force=True)
    assert table_rows(book, "Prices") == [HEADERS, *price_rows(6)]


def test_merged_cells_in_the_way_stop_even_a_forced_run(book):
    edit(book, lambda opened: opened["Prices"].merge_cells("B10:F10"))
    (problem,) = problems_of(regenerate, book, prices(6), True)
    assert problem.startswith("Prices!B10: the results need A5:D11, which would cover your merged cells")


def test_another_case_at_the_target_is_not_replaced_without_force(case_book, tmp_path):
    target = tmp_path / "out.xlsx"
    for life in (40, 45):  # an untouched copy may be replaced
        assert (
            xlmodel_command("run", case_book, "-o", target, "--set", f"expansion_asset_life_years={life}").exit_code
            == 0
        )
    assert xlmodel_command("new", "expansion", target, "--empty", "--force").exit_code == 0
    before = target.read_bytes()
    refused = xlmodel_command("run", case_book, "-o", target)
    assert refused.exit_code == 2 and "holds other inputs" in refused.stderr
    assert target.read_bytes() == before
    assert xlmodel_command("run", case_book, "-o", target, "--force").exit_code == 0
