"""Writing results around a user's work, in an open workbook."""

from dataclasses import replace
from datetime import datetime

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.excel.stand_in import Excel
from tests.excel.workbooks import cells_of, contents
from tests.support import problems_of
from xlmodel.excel import native, outputs, pen
from xlmodel.tables.results import Page
from xlmodel.tables.schema import Chart, Column, Kind, Table

NAME = Column("name", Kind.NAME, "Name", "A name.")
FIGURE, OTHER = (Column(name, Kind.NUMBER, name.title(), "A figure.") for name in ("figure", "other"))
RECORD = Page(Table("run", "The record.", (NAME,)), pd.DataFrame({"name": ["now"]}))
CHART = Chart("column", "Figures", "name", ("figure",), "Name", "Figure")
FIGURES = Table("figures", "Some figures.", (NAME, FIGURE), charts=(CHART,))


def write(book, count, table=FIGURES, record=RECORD, names=None):
    frame = pd.DataFrame({"name": names or [f"row {n}" for n in range(count)], "figure": 1.5, "other": 2.5})
    outputs.write_pages(book, [record, Page(table, frame[[column.name for column in table.columns]])])
    return book.sheets[outputs.owned_sheets(book)[table.name].sheet]


def body(sheet):
    return native.read_block(sheet.tables[0].range)[1:]


def test_text_stays_text(book):
    names = ["=1+1", "@SUM(A1)", "+1", "-1", "0110", "1/2", "1E5", "TRUE", "#N/A", "'quoted", "5%", " x "]
    for _ in range(2):
        sheet = write(book, len(names), names=names)
        assert [row[0] for row in body(sheet)] == names
        assert sheet.tables[0].range.api.HasFormula is False


def test_dates_and_flags_keep_their_type(sheet):
    row = [datetime(2027, 6, 30), True, 2**40, None]
    pen.put(sheet, 0, 0, [row])
    assert cells_of(sheet, "A1:D1") == [row]


def test_a_huge_table_goes_in_parts(sheet, monkeypatch):
    monkeypatch.setattr(pen, "CELLS_IN_A_TRANSFER", 4)
    rows = [[row, -row] for row in range(5)]
    pen.put(sheet, 1, 1, rows)
    assert cells_of(sheet) == rows


@settings(max_examples=5)
@given(st.lists(st.integers(0, 6), min_size=2, max_size=4))
def test_formulas_and_charts_follow_a_table_as_it_grows_and_shrinks(counts):
    with Excel() as excel:
        book = excel.app.books.add()
        sheet = write(book, 3)
        total = book.sheets[0].range("A1")
        total.formula = "=SUM(figures[Figure])"
        sheet.range("F6").value = "my note"
        sheet.charts.add(name="Mine")
        for count in counts:
            write(book, count)
            assert total.value == 1.5 * count and sheet.range("F6").value == "my note"
            assert [row[0] for row in cells_of(sheet, "A6:A13") if row[0]] == [f"row {n}" for n in range(count)]
            charts = contents(book)["Figures"]["charts"]
            assert charts.pop("Mine") == [] and len(charts) == bool(count)
            assert all(formula.endswith(f"$B${5 + count},1)") for (formula,) in charts.values())


def test_a_chart_that_still_fits_keeps_its_place(book):
    chart = write(book, 3).charts[0].api[0]
    chart.Left = 999
    assert write(book, 5).charts[0].api[0] is chart and chart.Left == 999


@pytest.mark.parametrize("kind", ["stacked", "bar", "line", "scatter", "waterfall", "fan"])
def test_each_kind_of_chart(book, kind):
    declared = replace(CHART, kind=kind, title="=Title", series=("figure", "other"))
    (chart,) = write(book, 2, replace(FIGURES, columns=(NAME, FIGURE, OTHER), charts=(declared,))).charts
    assert (chart.title, chart.category_axis.title, chart.value_axis.title) == (" =Title", "Name", "Figure")
    assert [series.api.Format.Fill.Visible for series in chart.series] == [kind != "waterfall", True]
    assert chart.legend.visible == (kind != "waterfall")


def test_a_users_column_totals_and_renaming_survive(book):
    sheet = write(book, 2)
    table = sheet.tables[0]
    table.resize(sheet.range("A5:C7"))
    pen.put(sheet, 4, 2, [["Mine"], ["first"], ["second"]])
    table.show_totals, table.name, sheet.name = True, "renamed", "My results"
    marker = book.names["xlmodel_output_figures"]
    marker.refers_to = marker.refers_to.replace("'Figures'", "Figures").replace(
        "Figures", "'My results'"
    )  # as Excel does
    write(book, 3, replace(FIGURES, columns=(NAME, OTHER, FIGURE)))
    assert book.sheet_names == ["Sheet1", "Run", "My results"] and table.show_totals
    assert cells_of(sheet, "A5:D8") == [
        ["Name", "Figure", "Mine", "Other"],
        ["row 0", 1.5, "first", 2.5],
        ["row 1", 1.5, "second", 2.5],
        ["row 2", 1.5, None, 2.5],
    ]


@pytest.mark.parametrize("names", [["new", "row 0", "row 1"], ["row 0"]])
def test_a_typed_value_is_never_left_beside_another_row(book, names):
    sheet = write(book, 2)
    sheet.tables[0].resize(sheet.range("A5:C7"))
    pen.put(sheet, 4, 2, [["Mine"], [None], [99]])
    sheet.range("C6").formula = "=B6*2"
    before = contents(book)
    (problem,) = problems_of(write, book, len(names), names=names)
    assert problem.startswith('Figures!C7: your value belongs to the row of "row 1"') and contents(book) == before


def test_what_no_longer_applies_is_emptied_and_says_so(book):
    sheet = write(book, 2)
    write(book, 2, replace(FIGURES, columns=(NAME,), charts=()))
    assert body(sheet) == [["row 0", None], ["row 1", None]] and "Figure" in sheet.range("A3").value
    study = Page(replace(RECORD.table, name="explain_run"), RECORD.frame)
    explanation = write(book, 1, replace(FIGURES, name="explanation"), study)
    outputs.write_pages(book, [RECORD])
    assert body(sheet) == [[None, None]] and "does not apply" in sheet.range("A3").value
    assert body(explanation) == [["row 0", 1.5]]


def test_a_studys_columns_start_afresh_unless_a_formula_reads_them(book):
    study = Page(replace(RECORD.table, name="sweep_run"), RECORD.frame)
    turned = replace(FIGURES, columns=(OTHER, NAME), charts=())
    write(book, 2, record=study)
    assert body(write(book, 1, turned, study)) == [[2.5, "row 0"]]
    book.sheets[0].range("A1").formula = "=Figures!A6"
    assert body(write(book, 1, record=study)) == [[None, "row 0", 1.5]]


def test_sheets_are_known_again_once_their_hidden_names_are_gone(book):
    write(book, 4)
    for name in [name.name for name in book.names]:
        book.names[name].delete()
    assert body(write(book, 1)) == [["row 0", 1.5]] and book.sheet_names == ["Sheet1", "Run", "Figures"]


def test_a_deleted_table_comes_back_but_a_sheet_put_to_other_use_is_not_taken(book):
    sheet = write(book, 4)
    sheet.tables[0].api.Delete()
    assert body(write(book, 1)) == [["row 0", 1.5]]
    sheet.tables[0].api.Delete()
    pen.put(sheet, 4, 0, [["My own", "work"]])
    assert "did not write the sheet" in problems_of(write, book, 1)[0]


def test_a_hidden_or_filtered_sheet_is_written_in_full(book):
    sheet = write(book, 3)
    sheet.tables[0].range.api.AutoFilter(1, "row 1")
    sheet.visible = False
    write(book, 3, replace(FIGURES, charts=()), names=["a", "b", "c"])
    assert [row[0] for row in body(sheet)] == ["a", "b", "c"] and not sheet.visible


def test_new_sheets_go_before_a_hidden_last_one(book):
    book.sheets.add("Hidden", after="Sheet1").api.Visible = 2
    write(book, 1)
    assert book.sheet_names == ["Sheet1", "Run", "Figures", "Hidden"]


def test_a_formula_that_spills_into_the_way_is_not_blocked(book):
    write(book, 2).range("C4").formula2 = "={1;2;3}"
    wider = replace(FIGURES, columns=(NAME, FIGURE, OTHER))
    assert problems_of(write, book, 2, wider)[0].startswith("Figures!C5: ")


def added_row(sheet):
    sheet.tables[0].resize(sheet.range("A5:B8"))
    sheet.range("A8").value = "mine"


@pytest.mark.parametrize(
    ("change", "place"),
    [
        (lambda sheet: setattr(sheet.range("B10"), "value", "mine"), "Figures!B10"),
        (lambda sheet: setattr(sheet.range("B7"), "formula", "=1+1"), "Figures!B7"),
        (lambda sheet: setattr(sheet.range("B5"), "value", "Renamed"), "Figures!B5"),
        (lambda sheet: sheet.range("A10:B10").merge(), "Figures!A8"),
        (lambda sheet: sheet.tables.add(sheet.range("B10:C11")), "Figures!B10"),
        (lambda sheet: sheet.api.Protect(), "Figures"),
        (added_row, "Figures!A8"),
    ],
)
def test_nothing_is_written_if_the_users_work_is_in_the_way(book, change, place):
    change(write(book, 2))
    before = contents(book)
    later = replace(RECORD, frame=pd.DataFrame({"name": ["later"]}))
    assert problems_of(write, book, 6, record=later)[0].startswith(f"{place}: ")
    assert contents(book) == before


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            lambda book: setattr(book.sheets.add("FIGURES").range("A1"), "value", 1),
            "FIGURES: an output needs this sheet's name",
        ),
        (lambda book: book.names.add("Figures", "=1"), "Name Manager"),
        (lambda book: book.api.Protect("", True), "Protect Workbook"),
    ],
)
def test_a_users_sheet_or_name_is_never_taken(book, change, words):
    change(book)
    before = contents(book)
    assert words in problems_of(write, book, 2)[0]
    assert contents(book) == before
