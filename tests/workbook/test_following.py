"""What a user has put in and around a table of results still means the same, or they are told."""

import shutil

import openpyxl
import pandas as pd
import pytest
from openpyxl.chart import Reference, Series
from openpyxl.formatting.rule import CellIsRule
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import TableColumn, TableFormula

from tests.support import problems_of, shared, xlmodel_command
from tests.workbook.books import (
    HEADERS,
    PRICES,
    chart_ranges,
    edit,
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
from tests.workbook.soundness import assert_sound
from xlmodel.tables.schema import Column, Kind, Table


def zones(*numbers):
    rows = [price_rows(number)[-1] for number in numbers]
    return results_of([(PRICES, pd.DataFrame(rows, columns=[column.name for column in PRICES.columns]))])


def add_column(path, cells, declared=None, total=None, sheet_name="Prices"):
    """A column at the right of the table, from its header down."""

    def change(book):
        sheet = book[sheet_name]
        (table,) = sheet.tables.values()
        at = len(table.tableColumns) + 1
        for row, value in enumerate([*cells, total], 5):
            sheet.cell(row, at, value)
        table.tableColumns.append(TableColumn(id=at, name=f"Column{at}", calculatedColumnFormula=declared))
        last = f"A5:{'ABCDEFG'[at - 1]}"
        table.autoFilter.ref, table.ref = f"{last}{4 + len(cells)}", f"{last}{4 + len(cells) + bool(total)}"
        table.totalsRowCount = 1 if total else None

    edit(path, change)


def last_column(path, sheet="Prices"):
    return [row[-1] for row in table_rows(path, sheet)]


def warnings_of(path, results):
    return [str(warning) for warning in regenerate(path, results).warnings]


def test_typed_values_follow_their_rows(book):
    add_column(book, ["Last year", 11, None, "agreed"])
    regenerate(book, zones(4, 3, 2, 5, 1))
    assert last_column(book) == ["Last year", None, "agreed", None, None, 11]
    regenerate(book, zones(1, 3))
    assert last_column(book) == ["Last year", 11, "agreed"]
    assert openpyxl.load_workbook(book)["Prices"].max_row == 7
    assert_sound(book)


def test_a_row_is_known_by_as_many_columns_as_it_takes(book):
    names = (Column("node", Kind.NAME, "Node", ""), Column("year", Kind.INTEGER, "Year", ""))
    table = Table("flows", "Flows.", (*names, Column("mw", Kind.NUMBER, "Flow", "")))

    def flows(*rows):
        return results_of([(table, pd.DataFrame(rows, columns=["node", "year", "mw"]))])

    regenerate(book, flows(("A", 2026, 1.0), ("A", 2027, 2.0)))
    add_column(book, ["Note", None, "later"], sheet_name="Flows")
    regenerate(book, flows(("A", 2027, 5.0), ("B", 2027, 6.0)))
    assert last_column(book, "Flows") == ["Note", "later", None]


@pytest.mark.parametrize(
    ("first", "results", "fate"),
    [(None, (1, 3), "is no longer in the results"), ("=B6", (2, 1, 3), "moves, and formulas share the column")],
)
def test_a_typed_value_that_cannot_follow_stops_the_run_unless_forced(book, first, results, fate):
    add_column(book, ["Note", first, "agreed", None])
    before = book.read_bytes()
    (problem,) = problems_of(regenerate, book, zones(*results))
    assert problem.startswith(f'Prices!E7: your value belongs to the row of "Zone 2", which {fate};')
    assert book.read_bytes() == before
    regenerate(book, zones(*results), force=True)
    assert "agreed" not in last_column(book)
    assert_sound(book)


def test_a_sum_under_a_users_column_is_not_taken_into_the_table(book):
    add_column(book, ["Double", "=B6*2", "=B7*2", "=B8*2"])
    type_in(book, "Prices", E9="=SUM(E6:E8)")
    (problem,) = problems_of(regenerate, book, prices(4))
    assert problem.startswith("Prices!E9: the results now need A5:E9")


def test_a_formula_in_every_row_is_filled_down_though_the_table_does_not_record_it(book):
    add_column(book, ["Double", "=B6*$H$1", "=B7*$H$1", "=B8*$H$1"])
    add_column(book, ["Odd", "=B6", "=C7", "=B8"])
    regenerate(book, prices(4))
    assert table_rows(book, "Prices")[4][4:] == ["=B9*$H$1", None]


def test_array_formulas_stay_so_in_new_rows_and_in_the_totals(book):
    formula = "SUM(IF(prices[Capped],1,0))"
    cells = ["Count", *(ArrayFormula(f"E{row}", f"={formula}") for row in (6, 7, 8))]
    add_column(book, cells, TableFormula(array=True, attr_text=formula), ArrayFormula("E9", f"={formula}"))
    regenerate(book, prices(5))
    assert [cell.ref for cell in last_column(book)[1:]] == ["E6", "E7", "E8", "E9", "E10", "E11"]
    assert_sound(book)


def test_headings_that_only_libreoffice_allows_become_text(book):
    for heading in (None, None, 2026):
        add_column(book, [heading, 1, 2, 3])
    regenerate(book, prices(4))
    assert table_rows(book, "Prices")[:2] == [[*HEADERS, "Column", "Column 2", "2026"], [*price_rows(1)[0], 1, 1, 1]]
    assert_sound(book)


def test_a_table_that_has_been_cleared_is_written_again(book):
    def clear(opened):
        for row in opened["Prices"]["A1:D8"]:
            for cell in filter(lambda cell: cell.value is not None, row):
                cell.value = None

    edit(book, clear)
    regenerate(book, prices(2))
    assert table_rows(book, "Prices") == [HEADERS, *price_rows(2)]
    assert len(chart_ranges(book)) == 1
    assert_sound(book)


def test_a_conditional_format_on_a_whole_column_grows_with_it(book):
    def highlight(opened):
        for cells in ("B6:B8", "C6:C7", "H6:H8"):
            opened["Prices"].conditional_formatting.add(cells, CellIsRule("lessThan", ["0"]))

    edit(book, highlight)
    regenerate(book, prices(6))
    formats = openpyxl.load_workbook(book)["Prices"].conditional_formatting
    assert [str(rules.sqref) for rules in formats] == ["B6:B11", "C6:C7", "H6:H8"]


def test_our_chart_pasted_on_another_output_sheet_is_the_users(book):
    contents = parts(book)
    links = contents["xl/drawings/_rels/drawing1.xml.rels"].replace(b"chart1", b"chart9")
    copies = {"xl/drawings/drawing9.xml": contents["xl/drawings/drawing1.xml"]}
    copies |= {"xl/charts/chart9.xml": contents["xl/charts/chart1.xml"], "xl/drawings/_rels/drawing9.xml.rels": links}
    repack(book, contents | copies)
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/drawing"
    link = f'<Relationship Id="rId9" Type="{kind}" Target="../drawings/drawing9.xml"/>'
    substitute(book, "xl/worksheets/_rels/sheet2.xml.rels", "(?=</Relationships>)", link)
    substitute(book, "xl/worksheets/sheet2.xml", "(?=<tableParts)", '<drawing r:id="rId9"/>')
    regenerate(book, prices(3))
    assert {name: parts(book).get(name) for name in copies} == copies


def test_our_chart_with_a_series_of_the_users_is_kept_beside_a_new_one(book):
    edit(book, lambda opened: opened["Prices"]._charts[0].series.append(Series(Reference(opened["Mine"], 2, 1, 2, 3))))
    regenerate(book, prices(3))
    assert sorted(ranges[-1] for ranges in chart_ranges(book)) == ["Mine!$B$1:$B$3", "Prices!$B$6:$B$8"]
    assert_sound(book)


def test_a_reference_to_a_row_that_moves_is_named(book):
    type_in(book, "Mine", B1="=Prices!B7", B2="=Prices!B6", B3='="Prices!B7"&[1]Prices!B7&LOG10(B7)')
    type_in(book, "Mine", A5="=Prices!A8", B5="=Prices!B8")  # the name moves with the figure
    type_in(book, "Prices", G7="=B7*2", G1="=$B$7")
    assert warnings_of(book, zones(1, 4, 2, 3)) == [
        'Prices: rows have moved ("Zone 2" was in row 7 and is now in row 8), so fixed references now give other '
        "figures in Mine!B1, Prices!G1; look each row up by its name in the table prices"
    ]
    assert warnings_of(book, zones(1, 4, 2, 3)) == []
    assert '"Zone 4" was in row 7 and has gone' in warnings_of(book, results_of([]))[0]


def test_a_headline_that_a_setting_pushes_down_is_named(case_book):
    xlmodel_command("run", case_book)
    type_in(case_book, "About", D1="=Run!D11")
    assert "rows have moved" not in xlmodel_command("run", case_book).stderr
    moved = xlmodel_command("run", case_book, "--set", "expansion_asset_life_years=40").stderr
    assert "was in row 11 and is now in row 12), so fixed references now give other figures in About!D1" in moved


def test_a_range_with_room_to_spare_is_named_once_it_has_none(book):
    type_in(book, "Mine", B1="=SUM(Prices!B6:B10)")
    assert warnings_of(book, prices(5)) == []
    regenerate(book, prices(3))
    assert "fixed ranges stop at row 10 in Mine!B1;" in warnings_of(book, prices(6))[0]


def test_references_are_named_when_the_totals_move(book):
    add_column(book, ["Note", None, None, None], total="=SUM(prices[Price (£/kW)])")
    type_in(book, "Mine", B1="=SUM(Prices!E6:E8)", B2="=Prices!E9")
    counted, moved = warnings_of(book, prices(2))
    assert "the totals have moved up to row 8, so fixed ranges now count them too in Mine!B1;" in counted
    assert '"Total" was in row 9 and is now in row 8' in moved and "Mine!B2" in moved


@pytest.mark.parametrize("on_opening", [False, True])
def test_a_pivot_table_of_results_is_said_to_need_refreshing(tmp_path, on_opening):
    path = shutil.copyfile(shared("feature-workbooks/pivot.xlsx"), tmp_path / "book.xlsx")
    regenerate(path, prices(3))
    assert warnings_of(path, prices(3)) == []
    cache = next(name for name in parts(path) if "pivotCacheDefinition" in name and name.endswith(".xml"))
    substitute(path, cache, "worksheetSource [^>]*?(?=/?>)", 'worksheetSource name="prices"')
    substitute(path, cache, r'( refreshOnLoad="\w+")|(?=\Z)', "")
    substitute(path, cache, "(?<=pivotCacheDefinition) ", f' refreshOnLoad="{on_opening:d}" ')
    assert ["Refresh All" in warning for warning in warnings_of(path, prices(3))] == [True] * (not on_opening)


def test_the_contents_follow_a_renamed_sheet(case_book):
    xlmodel_command("run", case_book)
    listed = [cell.value for cell in openpyxl.load_workbook(case_book)["About"]["A"]]
    contents = parts(case_book)
    names = contents["xl/workbook.xml"].replace(b"Expansion result", b"Answer")
    repack(case_book, contents | {"xl/workbook.xml": names})
    xlmodel_command("run", case_book)
    cells = openpyxl.load_workbook(case_book)["About"]["A"]
    assert [cell.value for cell in cells] == ["Answer" if name == "Expansion result" else name for name in listed]
    assert cells[listed.index("Expansion result")].hyperlink.location == "'Answer'!A1"
