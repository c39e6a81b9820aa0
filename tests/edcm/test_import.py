"""On sheets 913 and 935 the headings are in row 3, and the figures start in row 4."""

import pytest

import xlmodel
from tests.edcm.cases import SMALL, warnings_of
from tests.edcm.industry import REVENUE, industry_book
from tests.support import assert_matches_csv, problems_of, shared, xlmodel_command
from xlmodel.files.importers.edcm import import_edcm
from xlmodel.models import case_from_draft


@pytest.fixture
def book():
    return industry_book(SMALL)


@pytest.fixture
def imported(tmp_path):
    def saved_and_imported(book, **cells):
        """Cells are named as in `s935_B4`."""
        for place, value in cells.items():
            sheet, cell = place[1:].split("_")
            book[sheet][cell] = value
        book.save(tmp_path / "dno.xlsx")
        return import_edcm(tmp_path / "dno.xlsx")

    return saved_and_imported


def assert_gives_tariffs(found, folder=SMALL):
    results = xlmodel.run(case_from_draft(found.draft))
    assert_matches_csv(results["tariffs_unrounded"], folder / "expected/tariffs_unrounded.csv", 1e-6, 1e-8)
    assert warnings_of(results) == []


def items_under(report, words):
    (items,) = (items for sentence, items in report.items.items() if words in sentence)
    return items


def test_the_industry_workbook_through_the_command(tmp_path):
    out = tmp_path / "case.xlsx"
    ran = xlmodel_command("import", "edcm", shared("cases/edcm-small/industry-layout.xlsx"), "-o", out)
    assert ran.exit_code == 0 and "12 sites and 23 LRIC locations" in ran.output
    results = xlmodel.run(xlmodel.load(out))
    assert_matches_csv(results["tariffs"], SMALL / "expected/tariffs.csv", 0)
    assert results.case["sites"].equals(xlmodel.load(SMALL)["sites"])


def test_the_small_case(book, imported):
    found = imported(book)
    assert_gives_tariffs(found)
    assert found.report.assumed == found.report.left_for_you == []


@pytest.mark.parametrize("name", ["dno", "fcp", "surplus"])
def test_the_shared_cases(name, imported):
    folder = shared(f"cases/edcm-{name}")
    assert_gives_tariffs(imported(industry_book(folder)), folder)


def test_position_case_and_dress_do_not_matter(book, imported):
    book["935"]["J4"], book["935"]["C5"], book["935"]["D4"] = " n1001 ", "4,490", "void"
    book["935"].move_range("C3:C20", cols=30)
    book["935"].insert_rows(8, 2)
    book["935"]["A11"] = None
    book["11"].insert_cols(1)
    book["913"].title = "Load flow"
    assert_gives_tariffs(imported(book))


def test_an_older_versions_revenue_is_net_of_exit_charges(book, imported):
    net = {"s11_A6": "1113. General inputs", "s11_F8": f"{REVENUE}, less transmission exit (£/year)"}
    found = imported(book, **net, s11_F9=432_006_000 - 12_322_000)
    assert_gives_tariffs(found)
    assert found.report.assumed == ["The workbook's revenue is net of exit charges, so they were added back."]


def test_an_older_versions_missing_columns_are_left_for_the_user(book, imported):
    book["935"].delete_cols(27)
    book["935"].delete_cols(24)
    found = imported(book, s935_I4="Y", s935_I5="N", s935_AA3="Something new")
    assert items_under(found.report, "lacks these columns") == ["Residual band", "Annual import (kWh)"]
    assert items_under(found.report, "were not read") == ['"Something new" in table 935']
    assert found.draft.tables["sites"]["capitalised_om_share"].tolist()[:2] == [1, 0]
    assert "at least two Final Demand Sites" in problems_of(case_from_draft, found.draft)[0]


@pytest.mark.parametrize(
    ("cells", "words", "items"),
    [
        ({"s935_J5": "N1005"}, "Each linked point counts once", ["Works 002"]),
        ({"s913_D9": "N1004"}, "Each linked point counts once", ["Works 004"]),
        ({"s935_X4": 2}, "is merged", ["band 1"]),
        ({"s935_S4": 0.5}, "LDNO discounts are not made up", ["Works 001"]),
        ({"s935_S14": None}, '"LDNO factor" is 0 where empty', ["935!S14: LDNO site 011"]),
        ({"s935_W13": None}, '"Share eligible for Charge 1 credits" is 0', ["935!W13: Generator 010"]),
        ({"s935_B5": "Works 001"}, "were renamed", ["Works 001 (row 5)"]),
        ({"s935_J4": "N9"}, "are not listed", ["935!J4: N9"]),
        ({"s935_E4": None}, "taken as VOID", ["935!E4"]),
        ({"s913_D4": "N9"}, "links name no location", ["913!D4: N9"]),
        ({"s913_B26": "n1001"}, "repeat a name", ["913!B26: n1001"]),
        ({"s913_E4": None}, "Empty charges and flows are 0", ["913!E4"]),
        ({"s11_C9": None}, "fill them in on Settings", ["Direct operating costs (£/year)"]),
        ({"s11_G29": 0}, "use 132kV/HV", ["Works 002", "LDNO site 011"]),
    ],
)
def test_what_may_change_a_tariff_is_reported(book, imported, cells, words, items):
    assert items_under(imported(book, **cells).report, words) == items


def test_a_ring_of_eight_is_averaged_as_the_workbook_does(book, imported):
    found = imported(book, s913_D19="N1009", s935_J10="N1012")
    assert_gives_tariffs(found)
    assert found.report.assumed == []


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"s935_H4": "#VALUE!"}, "935!H4: the cell shows the error #VALUE!"),
        ({"s11_C9": "#VALUE!"}, "11!C9: the cell shows the error #VALUE!"),
        ({"s935_K4": 1010}, '935!K4: "1010" is not a choice'),
        ({"s935_B4": "Works [ADDED]"}, "935!B4: [ADDED] changes the site's weight"),
        ({"s935_B4": None}, "935!B4: this row has a capacity but no name"),
        ({"s935_T3": None}, '935!A1: table 935 has no column for "DSM capacity"'),
        (
            {"s11_A70": "1190. Master?", "s11_B72": "Master?", "s11_A73": "Enter", "s11_B73": False},
            "11!B73: this",
        ),
        ({"s11_A70": "1110. Calendar", "s11_B72": "Days"}, "11!A70: table 1110 is also at 11!A11"),
        ({"s11_A70": "911. FCP data", "s11_B72": "Location"}, "dno.xlsx has both table 913"),
    ],
)
def test_what_cannot_be_imported_is_named(book, imported, cells, expected):
    (problem,) = problems_of(imported, book, **cells)
    assert problem.startswith(expected)


def test_an_unknown_layout_is_refused_naming_the_tables_not_found(book, tmp_path):
    del book["913"]
    book["11"]["A31"] = "Assets"
    book.save(tmp_path / "other.xlsx")
    ran = xlmodel_command("import", "edcm", tmp_path / "other.xlsx", "-o", tmp_path / "case")
    assert ran.exit_code == 2 and not (tmp_path / "case").exists()
    assert "not found: 913 or 911 (power flow data), 1131 (CDCM assets)." in ran.output


def test_the_workbook_being_imported_is_never_replaced(book, tmp_path):
    book.save(source := tmp_path / "dno.xlsx")
    before = source.read_bytes()
    ran = xlmodel_command("import", "edcm", source, "-o", tmp_path / ".." / tmp_path.name / "dno.xlsx", "--force")
    assert ran.exit_code == 2 and "which is being imported" in ran.output
    assert source.read_bytes() == before


@pytest.mark.parametrize("broken", ["#REF!", "=Elsewhere!A1"], ids=["error", "no stored value"])
def test_a_row_of_broken_links_is_not_a_spare_row(book, imported, broken):
    problems = problems_of(imported, book, **{f"s935_{column}4": broken for column in "BCDEFG"}, s913_B5=broken)
    assert {"935!B4", "913!B5"} <= {problem.partition(":")[0] for problem in problems}


def test_a_broken_override_and_a_second_row_of_figures_are_reported(book, imported):
    sheet = book["11"]
    top = next(cell.row for cell in sheet["A"] if str(cell.value).startswith("1132."))
    row = next(row for row in range(top + 1, top + 5) if sheet.cell(row, 1).value and sheet.cell(row, 2).value)
    report = imported(book, **{f"s11_B{row}": "#REF!"}, s11_A10="Last year", s11_C10=41_000_000).report
    assert items_under(report, "cannot be read")[0].startswith(f"11!B{row}: the cell shows the error #REF!")
    assert items_under(report, "one row of figures") == ["11!A10"]


def test_a_loss_factor_at_the_gsp_other_than_1_is_reported(book, imported):
    top = next(cell.row for cell in book["11"]["A"] if str(cell.value).startswith("1135."))
    (left,) = imported(book, **{f"s11_B{top + 3}": 1.02}).report.left_for_you
    assert f"taken as 1, but 11!B{top + 3} has 1.02" in left
