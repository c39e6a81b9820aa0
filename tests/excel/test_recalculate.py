"""Recalculate and Check inputs, from the ribbon to the sheets of the example workbooks."""

import shutil

import pytest

from tests.excel.windows import Com, ComError
from tests.excel.workbooks import assert_same_sheets, cells_of, contents, find, setting
from tests.support import xlmodel_command
from xlmodel import models
from xlmodel.excel import native, output_sheet, outputs, pen
from xlmodel.excel.reading import open_source, sheet_grid
from xlmodel.files.cases import load
from xlmodel.tables.grid import ShownAsPercent, Unreadable
from xlmodel.tables.model import MODEL_NAMES

EXAMPLES = [(model, example) for model in MODEL_NAMES for example in models.model_named(model).examples]


def settings_of(app):
    return app.screen_updating, app.enable_events, app.calculation, app.display_alerts, app.status_bar


@pytest.fixture
def expansion(excel, example_file):
    return excel.open(example_file("expansion"))


@pytest.mark.parametrize(("model", "example"), EXAMPLES)
def test_its_sheets_equal_the_commands(excel, example_file, tmp_path, model, example):
    inputs = example_file(model, example, calculated=False)
    headless = shutil.copy(inputs, tmp_path / "headless.xlsx")
    result = xlmodel_command("run", headless)
    live = excel.open(inputs)
    messages = excel.press("recalculate")
    assert result.exit_code == 0 and bool(messages) == ("Warning" in result.stderr)
    assert_same_sheets(live, excel.open(headless))


@pytest.mark.parametrize(("model", "example"), EXAMPLES)
def test_it_refreshes_each_example_workbook_in_place(excel, example_file, model, example):
    book = excel.open(example_file(model, example))
    before = contents(book)
    for owned in outputs.owned_sheets(book).values():
        pen.block(book.sheets[owned.sheet], owned.area._replace(top=owned.area.bottom)).clear_contents()
    assert contents(book) != before
    excel.press("recalculate")
    assert contents(book) == before


def test_unsaved_edits_count_and_each_table_moves_once(excel, expansion, example_file, tmp_path):
    setting(expansion, "expansion_overhead_factor").value = 0.03
    own = expansion.sheets.add("Mine", after=expansion.sheet_names[-1])
    own.range("A1").formula = "='Expansion result'!B6*2"
    before, state = own.range("A1").value, settings_of(excel.app)
    Com.log.clear()
    assert excel.press("recalculate") == []
    log = list(Com.log)
    results = models.run(load(example_file("expansion"), {"expansion_overhead_factor": 0.03}))
    assert own.range("A1").value == 2 * results["expansion_result"].iloc[0, 1] != before
    assert find(expansion.sheets["Run"], results.case.fingerprint)
    blocks = [value for _, member, value in log if member == "Value" and value and len(value[0]) > 1]
    assert [len(block) for block in blocks[1:]] == [len(frame) for frame in results.values()]
    assert any(value and "Writing sheets" in value for _, member, value in log if member == "StatusBar")
    assert (settings_of(excel.app), native.active_sheet_name(expansion)) == (state, "Mine")


def test_bad_input_leaves_the_old_results_marked_until_it_is_mended(excel, expansion):
    results, cell = expansion.sheets["Expansion result"], setting(expansion, "expansion_overhead_factor")
    before, place = cells_of(results), cell.address.replace("$", "")
    cell.value = 1.8
    (message,) = excel.press("recalculate")
    assert "marked as out of date" in message and f"Settings!{place}: " in message
    after = cells_of(results)
    assert "OUT OF DATE" in after[2][0] and after[3:] == before[3:]
    assert native.active_sheet_name(expansion) == "Problems"
    link = expansion.sheets["Problems"].range("A6")
    assert link.formula == f"""=HYPERLINK("#'Settings'!{place}","Settings!{place}")"""
    cell.clear_contents()
    assert excel.press("check") == ["No problems found."]
    assert "Problems" not in expansion.sheet_names and cells_of(results) == after
    assert not [name for name in expansion.names if "problems" in name.name]
    assert excel.press("recalculate") == []
    assert cells_of(results)[:5] == before[:5]


def test_results_that_cannot_be_marked_are_named(excel, expansion):
    expansion.sheets["Expansion result"].api.Protect()
    (message,) = excel.press("recalculate")
    assert "could not be marked: Expansion result." in message and "Unprotect Sheet" in message
    assert "OUT OF DATE" in expansion.sheets["Run"].range("A3").value


def test_check_lists_every_problem_and_spares_a_sheet_of_that_name(excel, expansion):
    projects = expansion.sheets["Expansion projects"]
    top = projects.tables[0].range.row + 1
    projects.range(f"A{top}:A{top + 7}").number_format = "General"
    projects.range(f"A{top}:A{top + 7}").formula = "=1/0"
    (message,) = excel.press("check")
    assert "There are 2 more." in message
    listed = cells_of(expansion.sheets["Problems"], "A6:C13")
    assert [row[0] for row in listed] == [f"Expansion projects!A{row}" for row in range(top, top + 8)]
    expansion.sheets["Problems"].delete()
    expansion.sheets.add("Problems").range("A1").value = "mine"
    (message,) = excel.press("check")
    assert "could not be written" in message and cells_of(expansion.sheets["Problems"]) == [["mine"]]


def test_a_failure_in_excel_restores_its_settings_and_marks_the_results(excel, expansion, monkeypatch):
    def refuse(*arguments):
        raise ComError("refused")

    excel.app.calculation = "manual"
    state = settings_of(excel.app)
    monkeypatch.setattr(output_sheet.charts, "refresh", refuse)
    with pytest.raises(ComError):
        excel.press("recalculate")
    assert settings_of(excel.app) == state
    assert "OUT OF DATE" in expansion.sheets["Run"].range("A3").value


def test_a_workbook_that_is_no_model_is_left_alone(excel, book):
    (message,) = excel.press("recalculate")
    assert "not an xlmodel case" in message and book.sheet_names == ["Sheet1"]


def test_formulas_are_calculated_before_they_are_read(excel, book):
    sheet = book.sheets.add("Settings")
    pen.put(sheet, 0, 0, [["name", "value", 1], ["model", "expansion", None], ["format_version", None, None]])
    sheet.range("B3").formula = "=C1"
    excel.app.calculation = "manual"
    sheet.range("C1").value = 2
    assert "later xlmodel" in excel.press("check")[0]


def test_cells_are_read_as_they_are(sheet):
    pen.put(sheet, 2, 1, [["name", "figure"], ["=1+1", 1.23456789], ["0110", None], [True, 5]])
    sheet.range("C4").number_format = "$#,##0.00"
    sheet.range("C5").formula = "=NA()"
    sheet.tables.add(sheet.range("B3:C6")).show_totals = True
    grid = sheet_grid(sheet)
    assert grid.address(0, 0) == "B3" and isinstance(grid.rows[2].pop(), Unreadable)
    assert grid.rows[1:] == [["=1+1", 1.23456789], ["0110"], [True, 5], [None, None]]


def test_a_figure_too_large_for_its_format_is_still_read(sheet, monkeypatch):
    def overflowing(self, member, *arguments, get=Com._get):
        if member == "Value":
            raise ComError("Overflow")
        return get(self, member, *arguments)

    pen.put(sheet, 0, 0, [["revenue", 4e9]])
    monkeypatch.setattr(Com, "_get", overflowing)
    assert sheet_grid(sheet).rows == [["revenue", 4e9]]


def test_percentages_are_found_in_a_column_already_in_per_cent(book):
    pen.put(book.sheets.add("Settings"), 0, 0, [["name", "value"], ["model", "tnuos"]])
    circuits = book.sheets.add("Circuits")
    pen.put(circuits, 0, 0, [["circuit", "x_pct"], *([name, 0.5] for name in "abcde")])
    circuits.range("B3").number_format = "0.0%_)"
    circuits.range("B5").number_format = '0.0"%"'
    rows = open_source(book)["Circuits"]().rows
    assert [name for name, figure in rows if isinstance(figure, ShownAsPercent)] == ["b"]
