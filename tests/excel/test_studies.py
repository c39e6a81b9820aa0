"""The study buttons, against the same studies written to a file."""

import shutil
from dataclasses import replace

import pandas as pd
import pytest

import xlmodel
from tests.excel.workbooks import assert_same_sheets, find, setting
from tests.tnuos.cases import small
from xlmodel.excel import native
from xlmodel.files.cases import save_inputs, save_results
from xlmodel.files.workbook.layout import cell_values

QUESTIONS = {
    "new_connection": pd.DataFrame({"type": ["intermittent"], "size_mw": 50.0, "node": None}),
    "sweep_scenarios": pd.DataFrame({"scenario": ["Low", "High"], "item": "demand_scale", "value": ["0.98", "1.02"]}),
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("studies") / "small.xlsx"
    save_inputs(small().replace(tables=QUESTIONS).entered, path)
    return path


@pytest.fixture
def live(excel, saved):
    return excel.open(saved)


def select(cell):
    native.show(cell.sheet)
    cell.select()


def test_each_study_equals_the_commands_and_leaves_the_others(excel, live, saved, tmp_path):
    case, headless = xlmodel.load(saved), shutil.copy(saved, tmp_path / "headless.xlsx")
    generator = case["generators"]["generator"][1]
    select(find(live.sheets["Generators"], generator).offset(0, 3))
    studies = {
        "explain": xlmodel.explain(case, generator),
        "compare_status_quo": xlmodel.compare(case, case.replace({"methodology": "status_quo"})),
        "connect": xlmodel.connect(case),
        "sweep": xlmodel.sweep(case),
    }
    for button, results in studies.items():
        save_results(results, headless)
        assert bool(excel.press(button)) == bool(results.warnings)
        assert native.active_sheet_name(live) == results.pages()[1].table.title
    assert_same_sheets(live, excel.open(headless))


def test_explain_takes_a_row_of_results_and_says_what_to_select(excel, live):
    excel.press("recalculate")
    tariffs = live.sheets["Demand tariffs"]
    for cell in (tariffs.range("A5"), tariffs.range("A500"), live.sheets["About"].range("A6")):
        select(cell)
        assert "select a cell in the row of a generator" in excel.press("explain")[0]
    select(tariffs.range("B7"))
    excel.press("explain")
    headline = find(live.sheets["Explain run"], "Headline").offset(0, 1).value
    assert tariffs.range("A7").value in headline


def test_compare_sets_unsaved_edits_against_a_file_and_links_no_fault_of_that_file(excel, live, saved, tmp_path):
    case = xlmodel.load(saved)
    setting(live, "security_factor").value = 1.5
    assert excel.press("compare_workbook", str(saved)) == []
    wanted = xlmodel.compare(case, case.replace({"security_factor": 1.5})).pages()[1]
    shown = live.sheets[wanted.table.title].tables[0].data_body_range.value
    assert [row[1] for row in shown] == cell_values(wanted.frame.iloc[:, 1], wanted.table.columns[1])
    draft = case.entered
    save_inputs(replace(draft, settings=draft.settings | {"security_factor": -1}), tmp_path / "bad.xlsx")
    assert "[bad.xlsx]Settings!" in excel.press("compare_workbook", str(tmp_path / "bad.xlsx"))[0]
    assert "Problems" not in live.sheet_names
    assert "already uses" in excel.press("compare_current")[0]


def test_a_study_with_no_question_says_what_to_fill_in(excel, live, example_file):
    for button, name in (("connect", "New connection"), ("sweep", "Sweep scenarios")):
        live.sheets[name].tables[0].data_body_range.clear_contents()
        assert name in excel.press(button)[0]
    excel.open(example_file("expansion"))
    assert "only a TNUoS workbook" in excel.press("compare_status_quo")[0]
