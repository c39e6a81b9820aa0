"""The workbook that shows each cell function, as someone without the add-in finds it."""

import openpyxl
import pytest

from xlmodel_udfs import showcase
from xlmodel_udfs.functions import FUNCTIONS


def test_each_function_has_a_live_formula_and_an_answer_that_outlasts_it(tmp_path):
    exhibits = showcase.write_workbook(tmp_path / "functions.xlsx")
    book = openpyxl.load_workbook(tmp_path / "functions.xlsx")
    assert {exhibit.function for exhibit in exhibits} == set(FUNCTIONS)
    for exhibit in exhibits:
        sheet, area = book[exhibit.sheet], exhibit.area
        assert sheet.cell(area.top + 1, 1).value.text.startswith(f"={exhibit.function}(")
        assert "#VALUE!" not in exhibit.rows[0]
        if FUNCTIONS[exhibit.function].more:
            stored, wanted = [cell.value or None for cell in sheet[6]], [value or None for value in exhibit.rows[1]]
            assert area.top > 6 and stored == pytest.approx(wanted)
        else:
            assert sheet.cell(area.top + 1, 2).value == exhibit.rows[0][0]
