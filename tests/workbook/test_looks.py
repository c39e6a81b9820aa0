"""What new workbooks hold, and how their sheets and charts are laid out."""

import math

import openpyxl
import pandas as pd
import pytest
from lxml import etree

from tests.support import xlmodel_command
from tests.workbook.books import example, parts, regenerate, repack, results_of
from tests.workbook.soundness import assert_sound, schema_errors, shortened
from xlmodel import load
from xlmodel.files.workbook import looks
from xlmodel.files.workbook.layout import lay_out
from xlmodel.tables.model import MODEL_NAMES
from xlmodel.tables.results import Page
from xlmodel.tables.schema import Chart, Column, Kind, Table

NAME = Column("name", Kind.TEXT, "Name", "Its name.")
NUMBERS = tuple(Column(name, Kind.NUMBER, name.title(), "A figure.") for name in ("longitude", *"abcd"))
FRAME = pd.DataFrame(
    [["P", -4.2, 57.5, math.nan, 3.0, math.nan], ["Q", 0.5, math.nan, 51.2, 52.0, 1.0]],
    columns=["name", "longitude", *"abcd"],
)


def charted(kind, x, series):
    chart = Chart(kind, "The title", x, tuple(series), "Across", "Up")
    return Table(f"{kind}_{x}", "A chart.", (NAME, *NUMBERS), charts=(chart,))


def only_chart(path):
    (xml,) = (xml for name, xml in parts(path).items() if name.startswith("xl/charts/") and b"The title" in xml)
    return etree.fromstring(xml)


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_each_example_is_sound_when_new_and_when_regenerated(model, tmp_path):
    path = tmp_path / "book.xlsx"
    assert xlmodel_command("new", model, path).exit_code == 0
    new = parts(path)
    assert load(path).fingerprint == example(model).fingerprint
    assert xlmodel_command("run", path).exit_code == 0
    # Only the time of the run differs, so one audit serves for both.
    assert all(b"Calculated at" in xml for name, xml in parts(path).items() if xml != new[name])
    assert schema_errors(path) == []
    assert_sound(path)

    opened = openpyxl.load_workbook(repack(path, shortened(path, 4, but="sheet1.xml")))
    about, *sheets = (sheet for sheet in opened if sheet.sheet_state == "visible")
    assert about["A3"].value == "Illustrative example"
    links = {cell.hyperlink.location for cell in about["A"] if cell.hyperlink}
    assert links == {f"'{sheet.title}'!A1" for sheet in sheets}
    colours = [opened[name].sheet_properties.tabColor.rgb[2:] for name in ("Settings", "Run")]
    assert colours == [looks.AMBER, looks.GREEN]
    assert all(sheet.print_title_rows and sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in sheets)


def test_a_users_own_case_is_not_called_illustrative(case_book):
    assert "Illustrative example" not in [cell.value for cell in openpyxl.load_workbook(case_book)["About"]["A"]]


def test_an_empty_workbook_is_sound_and_asks_to_be_filled_in(tmp_path):
    path = tmp_path / "book.xlsx"
    xlmodel_command("new", "expansion", path, "--empty")
    assert_sound(path)
    assert "the table has no rows; fill it in" in xlmodel_command("check", path).stderr


@pytest.mark.parametrize(
    ("kind", "x", "series", "element"),
    [
        ("column", "name", "ab", "barChart"),
        ("stacked", "name", "ab", "barChart"),
        ("bar", "name", "a", "barChart"),
        ("line", "name", "ab", "lineChart"),
        ("fan", "name", "abc", "lineChart"),
        ("waterfall", "name", "abcd", "barChart"),
        ("scatter", "c", "a", "scatterChart"),
        ("scatter", "longitude", "ab", "scatterChart"),
    ],
)
def test_every_kind_of_chart_is_valid_and_labelled(book, kind, x, series, element):
    regenerate(book, results_of([(charted(kind, x, series), FRAME)], "study"))
    chart = only_chart(book)
    assert len(chart.findall(f".//{{*}}{element}/{{*}}ser")) == len(series)
    assert {text.text for text in chart.iter("{*}t")} == {"The title", "Across", "Up"}
    assert schema_errors(book) == []


def test_a_waterfalls_base_is_unseen(book):
    regenerate(book, results_of([(charted("waterfall", "name", "abcd"), FRAME)], "study"))
    unfilled = [series.find("{*}spPr/{*}noFill") is not None for series in only_chart(book).iter("{*}ser")]
    assert unfilled == [True, False, False, False]


def test_an_axis_is_formatted_for_the_rows_drawn(book):
    money = Column("a", Kind.NUMBER, "Amount", "", decimals=2)
    table = Table("mixed", "", (NAME, money), charts=(Chart("column", "The title", "name", ("a",), "Across", "Up", 1),))
    regenerate(book, results_of([(table, pd.DataFrame({"name": ["tariff", "charge"], "a": [1.5, 9e7]}))], "study"))
    assert only_chart(book).find(".//{*}valAx/{*}numFmt").get("formatCode") == "General"


def test_a_map_leaves_out_blanks_and_is_framed_round_its_points(book):
    regenerate(book, results_of([(charted("scatter", "longitude", "ab"), FRAME)], "study"))
    chart = only_chart(book)
    points = [[point.findtext("{*}v") for point in values.iter("{*}pt")] for values in chart.iter("{*}yVal")]
    assert points == [["57.5"], ["51.2"]]
    ends = [[axis.find(f"{{*}}{end}").get("val") for end in ("min", "max")] for axis in chart.iter("{*}scaling")]
    assert ends == [["-5", "1"], ["51", "58"]]


def test_columns_and_rows_fit_what_they_hold():
    money = Column("money", Kind.NUMBER, "Money", "", "£", decimals=2)
    frame = pd.DataFrame({"name": ["word " * 40, "x"], "money": [-7_610_050_861.5, -0.001]})
    layout = lay_out(Page(Table("fit", "", (NAME, money)), frame))
    assert layout.columns[1].width >= len("-7,610,050,861.50") + 2
    assert layout.columns[1].exceptions[1].number_format == "#,##0.00;#,##0.00"  # not -0.00
    assert layout.columns[0].style.wrap and layout.tall_rows() == {0: 4 * looks.LINE_POINTS}
