"""Tables and charts follow the results, and the user's references follow the tables."""

import re
import shutil
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from openpyxl.worksheet.table import TableColumn, TableFormula

from tests.support import problems_of, xlmodel_command
from tests.workbook.books import (
    HEADERS,
    PRICES,
    chart_ranges,
    edit,
    example,
    parts,
    price_rows,
    prices,
    regenerate,
    repack,
    results_of,
    substitute,
    table_rows,
    type_in,
)
from tests.workbook.soundness import assert_sound, schema_errors
from xlmodel import load
from xlmodel.tables.schema import Column, Kind, Table

PRICES_PART = "xl/worksheets/sheet3.xml"


def drawn(rows, sheet="Prices"):
    return [f"{sheet}!$B$5", f"{sheet}!$A$6:$A${5 + rows}", f"{sheet}!$B$6:$B${5 + rows}"]


def notes(name, rows):
    table = Table(name, "Notes.", (Column("note", Kind.TEXT, "Note", "A note."),))
    return table, pd.DataFrame({"note": rows})


def add_column(book):
    """A calculated column, and a totals row, as Excel would leave them."""
    sheet = book["Prices"]
    table = sheet.tables["prices"]
    formula = "prices[[#This Row],[Price (£/kW)]]*2+C{}"
    sheet["E5"], sheet["B9"] = "Double", "=SUBTOTAL(109,prices[Price (£/kW)])"
    for row in (6, 7, 8):
        sheet[f"E{row}"] = "=" + formula.format(row)
    calculated = TableFormula(attr_text=formula.format(6))
    table.tableColumns.append(TableColumn(id=9, name="Double", calculatedColumnFormula=calculated))
    table.tableColumns[1].totalsRowFunction = "sum"
    table.ref, table.autoFilter.ref, table.totalsRowCount, table.totalsRowShown = "A5:E9", "A5:E8", 1, None


@pytest.fixture
def analysis(tmp_path):
    """Formulas, names and a chart that point at three rows of prices."""
    path = tmp_path / "analysis.xlsx"
    with xlsxwriter.Workbook(path) as made:
        sheet = made.add_worksheet("Analysis")
        made.define_name("all_prices", "=prices[Price (£/kW)]")
        made.define_name("first_three", "=Prices!$B$6:$B$8")
        formulas = [
            "=SUM(prices[Price (£/kW)])",
            "=SUM(all_prices)",
            '=INDEX(prices[Price (£/kW)],MATCH("Zone 2",prices[Zone],0))',
            "=SUM(Prices!B:B)",
            "=Prices!B6",
            "=SUM(Prices!B6:B8)",
        ]
        sheet.write_column("A1", formulas)
        chart = made.add_chart({"type": "line"})
        chart.add_series({"values": "=Prices!$C$6:$C$8", "values_data": [0.5] * 3})
        sheet.insert_chart("C1", chart)
    regenerate(path, prices(3))
    return path


@pytest.mark.parametrize("count", [8, 2])
def test_the_table_and_its_chart_grow_and_shrink(book, count):
    regenerate(book, prices(count))
    assert table_rows(book, "Prices") == [HEADERS, *price_rows(count)]
    assert openpyxl.load_workbook(book)["Prices"].max_row == 5 + count
    assert chart_ranges(book) == [drawn(count)]
    assert_sound(book)


def test_a_table_with_no_rows_loses_its_chart_until_it_has_some(book):
    regenerate(book, prices(0))
    assert table_rows(book, "Prices") == [HEADERS, [None] * 4]
    assert chart_ranges(book) == []
    assert_sound(book)
    assert schema_errors(book) == []
    regenerate(book, prices(2))
    assert chart_ranges(book) == [drawn(2)]


def test_users_formulas_give_the_new_results_when_recalculated(analysis, book, case_book, resave):
    grown, shrunk = (analysis.with_stem(name) for name in ("grown", "shrunk"))
    for path, count in ((grown, 5), (shrunk, 2)):
        regenerate(shutil.copyfile(analysis, path), prices(count))
        assert b'fullCalcOnLoad="1"' in parts(path)["xl/workbook.xml"]
    edit(book, add_column)
    regenerate(book, prices(5))
    grown, shrunk, extended = resave(grown, shrunk, book)

    def column(path, sheet, letter):
        return [cell.value for cell in openpyxl.load_workbook(path, data_only=True)[sheet][letter]]

    assert column(grown, "Analysis", "A") == [150, 150, 20, 150, 10, 60]
    assert column(shrunk, "Analysis", "A") == [30, 30, 20, 30, 10, 30]
    assert sorted(chart_ranges(grown)) == [drawn(5), ["Prices!$C$6:$C$8"]]
    assert column(extended, "Prices", "E")[5:10] == [20.5, 40.5, 60.5, 80.5, 100.5]
    assert column(extended, "Prices", "B")[10] == 150


def test_fixed_ranges_that_the_table_outgrows_are_named(analysis):
    assert regenerate(analysis, prices(3)).warnings == ()
    (warning,) = regenerate(analysis, prices(5)).warnings
    assert str(warning) == (
        'Prices: the table has grown to row 10, but fixed ranges stop at row 8 in the name "first_three", '
        "Analysis!A6, a chart; extend them, or refer to the table's columns as prices[heading]"
    )
    assert ["Warning", "Prices", warning.message] in [row[:3] for row in table_rows(analysis, "Run")]


def test_a_range_beside_the_table_is_named_but_not_our_own_chart(book):
    assert regenerate(book, prices(4)).warnings == ()
    type_in(book, "Prices", G1="=SUM(B6:B9)", H1="=SUM(Mine!B6:B9)", I1="=SUM(B6:B7)")
    (warning,) = regenerate(book, prices(5)).warnings
    assert "stop at row 9 in Prices!G1;" in warning.message


def test_workbooks_saved_by_libreoffice_are_read_and_regenerated(book, case_book, resave):
    xlmodel_command("run", case_book)
    names, charts = openpyxl.load_workbook(case_book).sheetnames, len(chart_ranges(case_book))
    book, case_book = resave(book, case_book)
    regenerate(book, prices(6))
    assert table_rows(book, "Prices") == [HEADERS, *price_rows(6)]
    assert chart_ranges(book) == [drawn(6)]
    assert_sound(book)

    case = load(case_book)
    assert case.fingerprint == example().fingerprint and not case.warnings
    assert xlmodel_command("run", case_book).exit_code == 0
    assert (openpyxl.load_workbook(case_book).sheetnames, len(chart_ranges(case_book))) == (names, charts)
    assert_sound(case_book)


def test_a_workbook_saved_by_openpyxl_gains_no_second_chart(book):
    edit(book, lambda opened: None)
    regenerate(book, prices(6))
    assert chart_ranges(book) == [drawn(6)]
    assert_sound(book)


@pytest.mark.parametrize("count", [6, 1])
def test_a_users_calculated_column_and_totals_follow_the_table(book, count):
    edit(book, add_column)
    regenerate(book, prices(count))
    header, *rows, totals = table_rows(book, "Prices")
    assert header == [*HEADERS, "Double"]
    assert [row[4][-2:] for row in rows] == [f"C{6 + n}"[-2:] for n in range(count)]
    assert totals[1] == "=SUBTOTAL(109,prices[Price (£/kW)])"
    assert openpyxl.load_workbook(book)["Prices"].max_row == 6 + count
    assert_sound(book)


def test_the_order_of_calculation_is_dropped_when_a_formula_goes(book):
    substitute(book, PRICES_PART, r'(<c r="B7"[^>]*>)', r"\1<f>1+1</f>")
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/calcChain"
    repack(book, parts(book) | {"xl/calcChain.xml": f'<calcChain xmlns="{main}"><c r="B7" i="3"/></calcChain>'})
    link = f'<Relationship Id="rId99" Type="{kind}" Target="calcChain.xml"/>'
    substitute(book, "xl/_rels/workbook.xml.rels", "(?=</Relationships>)", link)
    assert_sound(book)
    regenerate(book, prices(3), force=True)
    assert "xl/calcChain.xml" not in parts(book)
    assert_sound(book)


def test_a_column_that_lapses_is_emptied_and_the_others_stay_put(book):
    regenerate(book, prices(2, without=["rebate"]))
    assert table_rows(book, "Prices") == [HEADERS, ["Zone 1", 10, None, True], ["Zone 2", 20, None, False]]
    assert "so they are empty: Rebate (£/kW)" in openpyxl.load_workbook(book)["Prices"]["A3"].value
    regenerate(book, prices(2))
    assert table_rows(book, "Prices") == [HEADERS, *price_rows(2)]


def test_a_table_that_lapses_is_emptied_and_says_so(book):
    regenerate(book, results_of([]))
    assert table_rows(book, "Prices") == [HEADERS, [None] * 4]
    assert "does not apply to the latest run" in openpyxl.load_workbook(book)["Prices"]["A3"].value
    assert chart_ranges(book) == []
    assert_sound(book)


def test_a_filter_is_cleared_so_that_no_result_is_hidden(book):
    def filter_rows(opened):
        opened["Prices"].tables["prices"].autoFilter.add_filter_column(0, ["Zone 1"])
        opened["Prices"].row_dimensions[7].hidden = True

    edit(book, filter_rows)
    regenerate(book, prices(4))
    sheet = openpyxl.load_workbook(book)["Prices"]
    assert not sheet.row_dimensions[7].hidden and not sheet.tables["prices"].autoFilter.filterColumn


def test_a_renamed_sheet_is_followed(book):
    contents = parts(book)
    names = contents["xl/workbook.xml"].replace(b'"Prices"', b'"Jo\'s"').replace(b"'Prices'", b"'Jo''s'")
    repack(book, contents | {"xl/workbook.xml": names})
    regenerate(book, prices(4))
    assert openpyxl.load_workbook(book).sheetnames == ["Mine", "Run", "Jo's"]
    assert table_rows(book, "Jo's") == [HEADERS, *price_rows(4)]


def test_a_changed_heading_stops_the_run(book):
    substitute(book, PRICES_PART, r"Rebate \(£/kW\)", "Discount")
    (problem,) = problems_of(regenerate, book, prices(3))
    assert problem.startswith("Prices!C5: a heading of this table has been changed")


@pytest.mark.parametrize("lapsed", [False, True])
def test_a_deleted_table_is_made_again_if_it_applies(book, lapsed):
    def delete(opened):
        del opened["Prices"].tables["prices"]
        opened["Prices"].delete_rows(5, 4)

    edit(book, delete)
    if lapsed:
        regenerate(book, results_of([]))
        assert_sound(book)
    regenerate(book, prices(2))
    assert table_rows(book, "Prices") == [HEADERS, *price_rows(2)]
    assert_sound(book)


def test_sheets_are_known_once_hidden_names_are_removed_and_a_users_column_is_kept(book):
    def inspect_document(opened):
        add_column(opened)
        opened["Prices"]["E6"] = "typed"
        opened.defined_names.clear()

    edit(book, inspect_document)
    regenerate(book, prices(4))
    assert table_rows(book, "Prices")[1] == [*price_rows(1)[0], "typed"]
    assert_sound(book)


def test_a_table_that_lapses_is_emptied_once_hidden_names_are_removed(case_book):
    xlmodel_command("run", case_book)
    assert table_rows(case_book, "Expansion result")[1][0] is not None
    edit(case_book, lambda opened: opened.defined_names.clear())
    regenerate(case_book, results_of([]))
    _, only_row = table_rows(case_book, "Expansion result")
    assert set(only_row) == {None}
    assert_sound(case_book)


def test_studies_and_runs_leave_each_others_sheets_alone(book):
    regenerate(book, results_of([notes("explanation", ["why"])], "explain"))
    regenerate(book, results_of([notes("movements", ["what"])], "compare"))
    assert table_rows(book, "Prices") == [HEADERS, *price_rows(3)]
    regenerate(book, prices(4))
    assert table_rows(book, "Explanation") == [["Note"], ["why"]]
    assert table_rows(book, "Movements") == [["Note"], ["what"]]
    opened = openpyxl.load_workbook(book)
    assert opened["Explain"].sheet_properties.tabColor.rgb != opened["Run"].sheet_properties.tabColor.rgb
    assert_sound(book)


@pytest.mark.parametrize("referred_to", [False, True])
def test_a_studys_columns_start_afresh_unless_something_points_at_them(tmp_path, referred_to):
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as made:
        made.add_worksheet().write("A1", "=Prices!D6" if referred_to else "=1")
    regenerate(path, prices(2, record_name="sweep"))
    regenerate(path, prices(2, without=["rebate"], record_name="sweep"))
    assert table_rows(path, "Prices")[0] == [h for h in HEADERS if referred_to or "Rebate" not in h]
    assert_sound(path)


def test_a_very_wide_table_keeps_its_marker_within_what_excel_allows(book):
    columns = tuple(Column(f"c{n}", Kind.NUMBER, f"Scenario {n}", "") for n in range(950))
    frame = pd.DataFrame([range(950)], columns=[column.name for column in columns], dtype=float)
    wide = results_of([(replace(PRICES, name="wide", columns=columns, charts=()), frame)], "sweep")
    regenerate(book, wide)
    assert_sound(book)
    regenerate(book, results_of([], "sweep"))
    assert set(table_rows(book, "Wide")[1]) == {None}


def test_a_later_format_is_not_written_to(book):
    substitute(book, "xl/workbook.xml", r'(name="xlmodel_format"[^>]*>)1', r"\g<1>2")
    assert re.search("later xlmodel; upgrade", *problems_of(regenerate, book, prices(3)))
