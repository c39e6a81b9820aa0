"""Ordinary workbooks give what clean ones do, and nothing unreadable becomes a number."""

from datetime import date, datetime, time

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.support import problems_of, xlmodel_command
from tests.workbook.books import (
    edit,
    example,
    parts,
    regenerate,
    repack,
    results_of,
    substitute,
    table_rows,
    type_in,
)
from xlmodel import load
from xlmodel.files import workbook
from xlmodel.tables.grid import Unreadable
from xlmodel.tables.reading import read_table
from xlmodel.tables.schema import Column, Kind, Table

SHEET = "xl/worksheets/sheet1.xml"
PROJECTS = "Expansion projects"
PERIODS = Table(
    "periods",
    "When.",
    (Column("day", Kind.DATE, "Day", "The day."), Column("start", Kind.TIME, "Start", "The time.")),
)


def cost_cell(path):
    return f"{'ABCDEFGHIJ'[table_rows(path, PROJECTS)[0].index('Cost (£)')]}6"


def cost_as(path, xml):
    """Put this XML in place of the first project's cost."""
    cell, number = cost_cell(path), openpyxl.load_workbook(path).sheetnames.index(PROJECTS) + 1
    substitute(path, f"xl/worksheets/sheet{number}.xml", f'<c r="{cell}".*?</c>', f'<c r="{cell}"{xml}</c>')
    return f"{PROJECTS}!{cell}"


def rows_of(tmp_path, xml):
    path = tmp_path / "raw.xlsx"
    with xlsxwriter.Workbook(path) as made:
        made.add_worksheet().write("A1", "shared")
    substitute(path, SHEET, "<sheetData>.*</sheetData>", f"<sheetData>{xml}</sheetData>")
    return [list(row) for row in workbook.read(path)["Sheet1"]().rows]


def test_a_workbook_typed_untidily_gives_the_same_case(tmp_path):
    def typed(name, value):
        if name == "cost_gbp":
            return f"£{value:,.2f}\u00a0"
        if name == "voltage_kv":
            return f" {value:g}"
        return value.upper().replace("_", " ") if name in ("work", "circuit_type") and value else value

    draft, book = example().entered, openpyxl.Workbook()
    book.active["A1"] = "=1/0"
    settings = book.create_sheet("SETTINGS ")
    for row in (["Inputs for 2027"], [], ["Value", "Name"]):
        settings.append(row)
    for name, value in draft.settings.items():
        settings.append([f"{value:.4%}" if name == "expansion_cost_of_capital" else value, name.upper()])
    for name, frame in draft.tables.items():
        sheet, columns = book.create_sheet(name.upper()), list(frame.columns)[::-1]
        sheet.append([None, "Draft: do not circulate"])
        sheet.merge_cells("B1:E1")
        sheet.append([])
        sheet.append([None, "Checked by", None, *(f" {column.title()}\n" for column in columns)])
        for record in frame.to_dict("records"):
            cells = [None if record[c] != record[c] else typed(c, record[c]) for c in columns]
            sheet.append([None, "#N/A", None, *cells])
            sheet.append([" "])
        sheet.row_dimensions[4].hidden = True
    book.save(tmp_path / "untidy.xlsx")
    case = load(tmp_path / "untidy.xlsx")
    assert case.fingerprint == example().fingerprint and not case.warnings
    assert xlmodel_command("run", tmp_path / "untidy.xlsx").exit_code == 0


def test_a_workbook_saved_by_openpyxl_gives_the_same_case(case_book):
    edit(case_book, lambda opened: None)
    assert load(case_book).fingerprint == example().fingerprint


@pytest.mark.parametrize(("from_1904", "serial"), [(False, 46477), (True, 45015)])
def test_both_date_systems_are_read_and_written(tmp_path, from_1904, serial):
    path = tmp_path / "dates.xlsx"
    with xlsxwriter.Workbook(path, {"date_1904": from_1904}) as made:
        sheet = made.add_worksheet("Mine")
        day, clock = (made.add_format({"num_format": code}) for code in ('[$-809]d" of "mmmm', "[h]:mm"))
        sheet.write_row("A1", ["Day", "Start"])
        sheet.write("A2", serial, day)
        sheet.write("B2", 0.6875, clock)
        sheet.write_row("A3", [serial, 0.6875])
        sheet.write_row("A4", ["31/03/2027", "16:30"])
    entered = read_table(workbook.read(path)["Mine"](), PERIODS)
    assert entered.frame.values.tolist() == [[datetime(2027, 3, 31), 16.5]] * 3
    regenerate(path, results_of([(PERIODS, entered.frame)]))
    opened = openpyxl.load_workbook(path)
    assert (opened.epoch == CALENDAR_MAC_1904) == from_1904
    assert opened["Periods"]["A6"].value == datetime(2027, 3, 31)
    assert opened["Periods"]["B6"].value.total_seconds() == 16.5 * 3600


@pytest.mark.parametrize("code", ['0.0 "days"', r"0\ \M\W", "[Red]0.00", "0.00E+00", "[$£-809]#,##0_);(#,##0)"])
def test_letters_in_a_number_format_do_not_make_a_date(tmp_path, code):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as made:
        made.add_worksheet().write("A1", 42.5, made.add_format({"num_format": code}))
    assert workbook.read(tmp_path / "book.xlsx")["Sheet1"]().rows == [[42.5]]


def test_a_formula_gives_its_stored_value(case_book):
    cost_as(case_book, "><f>1000*7</f><v>7000</v>")
    case = load(case_book)
    assert case["expansion_projects"]["cost_gbp"][0] == 7000 and not case.warnings


def test_a_stored_value_is_doubted_while_the_workbook_awaits_recalculation(case_book):
    cost_as(case_book, "><f>1000*7</f><v>7000</v>")
    xlmodel_command("run", case_book)
    (warning,) = load(case_book).warnings
    assert f"the formulas in {cost_cell(case_book)} may be out of date" in warning.message


@pytest.mark.parametrize(
    ("xml", "words"),
    [
        ("><f>1000*7</f>", "the formula has no stored value; open the workbook in Excel"),
        ("><f>1000*7</f><v/>", "the formula has no stored value"),
        (' t="e"><f>1/0</f><v>#DIV/0!</v>', "the cell shows the error #DIV/0!"),
        (' t="e"><v>#N/A</v>', "the cell shows the error #N/A"),
        (' t="b"><v>1</v>', "true is not a number"),
        ("><v>seven</v>", "the cell is damaged"),
        (' t="s"><v>99999</v>', "the cell is damaged"),
        ("><v>1e999</v>", "inf is too large"),
    ],
)
def test_an_unusable_cell_is_named_and_nothing_is_written(case_book, xml, words):
    place = cost_as(case_book, xml)
    before, result = case_book.read_bytes(), xlmodel_command("run", case_book)
    assert result.exit_code == 2 and f"{place}: {words}" in result.stderr
    assert case_book.read_bytes() == before


def test_the_zero_that_a_library_stores_for_a_formula_is_refused(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as made:
        sheet = made.add_worksheet()
        sheet.write_row("A1", ["=6*7", 0])
        sheet.write_array_formula("C1:D1", "{=A1:B1}")
    (row,) = workbook.read(tmp_path / "book.xlsx")["Sheet1"]().rows
    assert [isinstance(cell, Unreadable) for cell in row] == [True, False, True, True]


def test_every_bad_cell_is_listed_at_once(case_book):
    cell = cost_cell(case_book)
    type_in(case_book, PROJECTS, **{cell: "=A1", f"{cell[0]}8": date(2027, 1, 1), f"{cell[0]}9": time(9)})
    places = [problem.partition(":")[0] for problem in problems_of(load, case_book)]
    assert places == [f"{PROJECTS}!{cell[0]}{row}" for row in (6, 8, 9)]


def test_a_totals_row_is_not_an_input(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as made:
        columns = [{"header": "Node", "total_string": "Total"}, {"header": "MW", "total_function": "sum"}]
        made.add_worksheet().add_table("A1:B3", {"total_row": True, "columns": columns, "data": [["A", 5]]})
    assert workbook.read(tmp_path / "book.xlsx")["Sheet1"]().rows == [["Node", "MW"], ["A", 5], [None, None]]


def test_a_value_merged_down_several_rows_gets_a_warning(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as made:
        sheet = made.add_worksheet()
        sheet.merge_range("A1:C2", "A title")
        sheet.write_column("A3", ["Node", "A", "B"])
        sheet.merge_range("B4:B5", "Zone 1")
    (warning,) = workbook.read(tmp_path / "book.xlsx")["Sheet1"]().warnings
    assert warning.startswith("the cells B4:B5 are merged")


def test_cells_are_read_however_a_program_spells_them(tmp_path):
    xml = (
        '<row><c t="s"><v>0</v></c><c/><c t="str"><f>A1</f><v>a_x000D_b</v></c></row>'
        '<row r="3"><c r="B3" t="inlineStr"><is><r><t>ri</t></r><r><t>ch</t></r><rPh><t>no</t></rPh></is></c>'
        '<c t="d"><v>2027-03-31T00:00:00Z</v></c><c t="str"><f>""</f><v></v></c><c t="n"><v>1E-3</v></c></row>'
    )
    assert rows_of(tmp_path, xml) == [
        ["shared", None, "a\rb"],
        [],
        [None, "rich", datetime(2027, 3, 31), None, 0.001],
    ]


def test_a_strict_workbook_is_read_but_not_written_to(case_book):
    usual, strict = (
        b"schemas.openxmlformats.org/spreadsheetml/2006/main",
        b"purl.oclc.org/ooxml/spreadsheetml/main",
    )
    repack(case_book, {name: xml.replace(usual, strict) for name, xml in parts(case_book).items()})
    assert load(case_book).fingerprint == example().fingerprint
    assert "Strict Open XML workbook; in Excel choose File > Save As" in xlmodel_command("run", case_book).stderr
