"""Each function from a cell's formula, through its VBA wrapper and xlwings' server, and back."""

import math

import pytest

from tests.excel.stand_in import PYTHON, Excel
from tests.excel.windows import ERROR_BASE
from xlmodel import models
from xlmodel.excel import native, pen
from xlmodel.files.workbook.areas import Area
from xlmodel.files.workbook.layout import cell_values, headers
from xlmodel.tables.grid import Grid
from xlmodel_udfs import reference, small, solved
from xlmodel_udfs.functions import FUNCTIONS

VALUE, NOT_AVAILABLE = ERROR_BASE + 2015, ERROR_BASE + 2042


def annuity(rate, years):
    """By adding up the payments, which is not how the models do it."""
    return 1 / sum((1 + rate) ** -year for year in range(1, years + 1))


# Each small function's arguments (a list is a column) and its answers, worked from the methodologies.
WORKED = {
    "TNUOS_WIDER_TARIFF": (
        (3, 20, 15, -2, 0.4, ["intermittent", "conventional"], ["low_carbon", "carbon"]),
        [20 * 0.4 + 15 - 2, 3 + 20 * 0.4 + 15 * 0.4 - 2],
    ),
    "TNUOS_LOCATIONAL_TARIFF": (([500, -100], 18, 1.76), [15.84, -3.168]),
    "TNUOS_LOCAL_CIRCUIT_TARIFF": ((50, 18, 1.76, [True, False]), [1.584, 0.9]),
    "TNUOS_SHARING_FACTOR": (([3000, 1000, 500], 1000), [0.5, 1, 1]),
    "TNUOS_CHARGEABLE_CAPACITY": (([-4, 4], 500, 450), [450, 500]),
    "TNUOS_HH_TARIFF": (([2, -3], 1.5), [3.5, 0]),
    "TNUOS_NHH_TARIFF": ((5, 4000, 1500, 2), [5 * 2_500_000 * 100 / 2e9]),
    "TNUOS_EMBEDDED_EXPORT_TARIFF": (([2, -6], 1.5, 2.75), [6.25, 0]),
    "TNUOS_LOAD_FACTOR": (([350_400, 438_000], 100), [0.4, 0.5]),
    "TNUOS_ALF": (([0.9, 0.30, 0.45, 0.35, 0.60, 0.43],), [(0.45 + 0.35 + 0.43) / 3]),
    "TNUOS_FORECAST_PAYMENT": ((0.30, [0.40, 0.31], 10, 100), [1.5 * (0.40 - 0.32) * 10 * 100_000, 0]),
    "TNUOS_HVDC_FLOW": ((6000, 10_000, 2000), [1200]),
    "TNUOS_LINK_EXPANSION_FACTOR": (
        (6e8, 4e8, 2000, 400, 15, [0, 0.5], 0.066, 0.018),
        [1e9 * 0.084 / 800_000 / 15, 8e8 * 0.084 / 800_000 / 15],
    ),
    "TNUOS_COUNTER_CORRELATION": ((20, 580, [800, 500]), [0.75, 1]),
    "TNUOS_OFFSHORE_TARIFF": ((25e6, 150e6, 250e6, 500, [400, 600]), [15e6 / 500_000, 15e6 / 600_000]),
    "TNUOS_ANNUITY_FACTOR": ((0.0625, 50), [annuity(0.0625, 50)]),
    "TNUOS_PROJECT_COST": ((6e7, 100, 0, 3000, 0, 45, 0.05, 0.02), [200 * (annuity(0.05, 45) + 0.02)]),
    "TNUOS_SMOOTHED_CONSTANT": ((20, 18, 0.03, 0.13), [0.13 * 20 + 0.87 * 18 * 1.03]),
    "EDCM_POWER_FACTOR": (([-4000, 4000], -3000), [0.8, 1]),
    "EDCM_SUPER_RED_RATE": (([4, -1], 0.8, 250), [2, 0]),
    "EDCM_CAPACITY_RATE": ((7.3,), [2]),
    "EDCM_EXPORT_SUPER_RED_RATE": ((1, 4, 1, 6000, 10_000, 250), [-100 * 5 * 0.6 / 250]),
    "EDCM_FIXED_CHARGE": ((365_000, 0.004, 0.006), [1000]),
    "EDCM_CAPPED_FACTOR": (([0.1, 1.2, 3], 0.273, 2.246), [0.273, 1.2, 2.246]),
    "EDCM_CAPACITY_USED": (([400, 0], 300, 100), [1000, 0]),
    "EDCM_EXCEEDED_CAPACITY": (([1000, 700], 800), [200, 0]),
    "LRIC_DISCOUNT_RATE": ((0.6, 0.03, 0.054, 0.25), [0.6 * 0.03 + 0.4 * 0.072]),
    "LRIC_ANNUITY_RATE": ((0.056,), [annuity(0.056, 40)]),
    "LRIC_SECURITY_FACTOR": ((20, [36, 15]), [1.8, 1]),
    "LRIC_YEARS_TO_REINFORCEMENT": (([30, 30 * 1.01**15], 30 * 1.01**10), [10, -5]),
    "LRIC_BRANCH_INCREMENTAL_COST": (
        (1e6, 20, 19.5, 0.056),
        [1e6 * (1.056**-19.5 - 1.056**-20) * annuity(0.056, 40)],
    ),
}
SOLVED = {
    "tnuos": {
        "TNUOS_DC_FLOWS": "circuit_flows",
        "TNUOS_MARGINAL_KM": "nodal_km",
        "TNUOS_GENERATION_TARIFFS": "generation_tariffs",
        "TNUOS_GENERATOR_CHARGES": "generator_charges",
        "TNUOS_DEMAND_TARIFFS": "demand_tariffs",
    },
    "expansion": {"TNUOS_EXPANSION_CONSTANTS": "expansion_result"},
    "edcm": {"EDCM_SITE_TARIFFS": "tariffs", "EDCM_ANNUAL_CHARGES": "annual_charges"},
    "lric": {
        "LRIC_AC_FLOWS": "branch_flows",
        "LRIC_CHARGE_1": "nodal_charges",
        "LRIC_NETWORK_USE_FACTORS": "network_use_factors",
    },
}


def evaluated(sheet, formula):
    """The rows that a formula spills, and its reason. Errors are COM's numbers."""
    cell = sheet.range("AA1")
    cell.formula2 = formula
    values = (cell.api.SpillingToRange if cell.api.HasSpill else cell.api).Value2
    sheet.range("Z1").formula2 = "=XLMODEL_REASON(AA1)"
    reason = sheet.range("Z1").api.Value2
    sheet.range("Z1:AA1").clear_contents()
    return [list(row) for row in values] if isinstance(values, tuple) else [[values]], reason or ""


def placed(sheet, arguments):
    """Put each argument in a column of its own, where whole numbers become floats. Gives the ranges."""
    ranges = []
    for column, given in enumerate(arguments):
        values = given if isinstance(given, list) else [given]
        pen.put(sheet, 0, column, [[value] for value in values])
        ranges.append(str(Area(0, column, len(values) - 1, column)))
    return ranges


def model_arguments(book, function):
    words = []
    for given in function.example():
        if isinstance(given, Grid):
            if given.sheet not in book.sheet_names:
                pen.put(book.sheets.add(given.sheet), 0, 0, given.rows)
            words.append(Area(0, 0, len(given.rows) - 1, len(given.rows[0]) - 1).on(given.sheet))
        else:
            words.append(f'"{given}"')
    return ",".join(words)


@pytest.fixture
def solves(monkeypatch):
    cases, run = [], models.run
    monkeypatch.setattr(models, "run", lambda case: cases.append(case) or run(case))
    solved._solutions.clear()
    return cases


def test_every_function_is_tested():
    assert set(FUNCTIONS) == {*WORKED, *(name for names in SOLVED.values() for name in names)}


@pytest.mark.parametrize("name", WORKED)
def test_a_small_function(sheet, name):
    arguments, answers = WORKED[name]
    ranges = placed(sheet, arguments)
    formula = f"={name}({','.join(ranges)})"
    rows, reason = evaluated(sheet, formula)
    assert ([value for (value,) in rows], reason) == (pytest.approx(answers, rel=1e-12), "")
    if name != "TNUOS_ALF":
        single_row = f"={name}({','.join(cells.partition(':')[0] for cells in ranges)})"
        assert evaluated(sheet, single_row) == ([rows[0]], "")
        sheet.range("A1").clear_contents()
        (first, *others), reason = evaluated(sheet, formula)
        assert first == [VALUE] and "Sheet1!A1: " in reason and "is blank" in reason
        assert others == (rows[1:] if isinstance(arguments[0], list) else [[VALUE]] * len(others))
    sheet.range("A1").formula = "=1/0"
    rows, reason = evaluated(sheet, formula)
    assert rows[0] == [VALUE] and reason.startswith("Sheet1!A1: the cell shows the error #DIV/0!")


@pytest.mark.parametrize("model_name", SOLVED)
def test_model_functions_spill_the_models_own_tables_from_one_solve(book, sheet, model_name, request):
    draft = models.model_named(model_name).examples[model_name]()
    pages = {page.table.name: page for page in models.run(models.case_from_draft(draft)).pages()}
    solves = request.getfixturevalue("solves")
    for name, table in SOLVED[model_name].items():
        page, arguments = pages[table], model_arguments(book, FUNCTIONS[name])
        columns = [cell_values(page.frame[column.name], column) for column in page.table.columns]
        wanted = [["" if value is None else value for value in row] for row in zip(*columns, strict=True)]
        assert wanted and evaluated(sheet, f"={name}({arguments})")[0] == [headers(page.table), *wanted]
    assert len(solves) == 1
    inputs = book.sheets[FUNCTIONS[name].example()[1].sheet]
    for entry, words in (("=NA()", "the cell shows the error #N/A"), (None, "is blank")):
        inputs.range("A2").value = entry
        for name in SOLVED[model_name]:
            rows, reason = evaluated(sheet, f"={name}({arguments})")
            assert rows == [[VALUE]] and f"{inputs.name}!A2: " in reason and words in reason


def test_options_pick_a_figure_and_change_a_setting(book, sheet, solves):
    start = "=TNUOS_EXPANSION_CONSTANTS(" + model_arguments(book, FUNCTIONS["TNUOS_EXPANSION_CONSTANTS"])
    (heading, *rows), _ = evaluated(sheet, f"{start})")
    assert evaluated(sheet, f'{start},"column","{heading[2].upper()}")')[0] == [[row[2]] for row in rows]
    key = rows[0][0]
    assert evaluated(sheet, f'{start},"row",{key:g})')[0] == [row for row in rows if row[0] == key]
    assert len(solves) == 1
    assert evaluated(sheet, f'{start},"expansion_overhead_factor",9%)')[0][1:] != rows
    assert solves[1].settings["expansion_overhead_factor"] == 0.09
    for options, error, words in (
        ('"row","nowhere"', NOT_AVAILABLE, '"nowhere" is not a row'),
        ('"column","nothing"', NOT_AVAILABLE, '"nothing" is not a column'),
        ('"colum","x"', VALUE, 'did you mean "column"'),
        ('"row"', VALUE, "options come in pairs"),
        ('"expansion_overhead_factor",9', VALUE, "if you mean 9%"),
    ):
        shown, reason = evaluated(sheet, f"{start},{options})")
        assert shown == [[error]] and words in reason


def test_a_table_of_one_row_and_whole_columns(book, sheet):
    function = FUNCTIONS["TNUOS_EXPANSION_CONSTANTS"]
    arguments = model_arguments(book, function).split(",")
    projects = function.example()[1]
    whole, _ = evaluated(sheet, f"={function.name}({','.join(arguments)})")
    arguments[1] = f"'{projects.sheet}'!A:Z"
    assert evaluated(sheet, f"={function.name}({','.join(arguments)})")[0] == whole
    arguments[1] = f"'{projects.sheet}'!A1:Z2"
    rows, _ = evaluated(sheet, f"={function.name}({','.join(arguments)})")
    assert rows[0] == whole[0] and len(rows) == len(whole) and rows != whole


@pytest.mark.parametrize(
    ("formula", "rows"),
    [
        ("=EDCM_EXCEEDED_CAPACITY({900,700},800)", [[100, 0]]),
        ("=EDCM_EXCEEDED_CAPACITY({900,700},{800;600})", [[100, 0], [300, 100]]),
        ("=EDCM_EXCEEDED_CAPACITY(A:A,800)", [[100], [200]]),
        ("=EDCM_EXCEEDED_CAPACITY(A1:A50,B1)", [[100], [200]]),
        ('=EDCM_EXCEEDED_CAPACITY("1,000",800)', [[200]]),
        ("=EDCM_CAPACITY_USED(400,,300)", [[1000]]),
        ("=EDCM_CAPACITY_USED(400,300,C1,TRUE)", [[800]]),
        ("=TNUOS_ALF({0.3,0.6},0.3)", [[pytest.approx(0.4)]]),
        ("=TNUOS_ALF({0.1,0.2,0.3;0.4,0.5,0.6})", [[VALUE]]),
        ("=SUM(EDCM_EXCEEDED_CAPACITY({900,-1},800))", [[VALUE]]),
        ("=EDCM_EXCEEDED_CAPACITY(NA(),800)", [[VALUE]]),
        ("=EDCM_EXCEEDED_CAPACITY(TRUE,800)", [[VALUE]]),
        ("=EDCM_EXCEEDED_CAPACITY((A1,A2),800)", [[VALUE]]),
        ("=EDCM_EXCEEDED_CAPACITY({1;2;3},{1;2})", [[VALUE]]),
        ("=LRIC_YEARS_TO_REINFORCEMENT(0,40)", [[NOT_AVAILABLE]]),
        ("=TNUOS_ALF({0.3,0.6})", [[NOT_AVAILABLE]]),
    ],
)
def test_the_ways_in_which_arguments_are_written(sheet, formula, rows):
    placed(sheet, ([900, 1000], 800))
    shown, reason = evaluated(sheet, formula)
    assert shown == rows
    assert bool(reason) == (rows[0][0] in (VALUE, NOT_AVAILABLE))


def test_years_mean_the_same_in_a_row_and_a_column(sheet):
    years = [0.9, 0.2, 0.3, 0.4, 0.5, None]
    pen.put(sheet, 0, 0, [[year] for year in years])
    pen.put(sheet, 9, 0, [years])
    for five, six in (("A2:A6", "A1:A6"), ("B10:F10", "A10:F10")):
        assert evaluated(sheet, f"=TNUOS_ALF({five})")[0] == [[pytest.approx(0.4)]]
        shown, reason = evaluated(sheet, f"=TNUOS_ALF({six})")
        assert shown == [[VALUE]] and "just the five years" in reason


def test_the_manuals_formula_gives_the_workbooks_figures_even_with_a_totals_row(excel, example_file):
    book = excel.open(example_file("expansion"))
    sheet, results = book.sheets.add(), book.sheets["Expansion result"].tables[0].range
    wanted = [["" if cell is None else cell for cell in row] for row in native.read_block(results)]
    assert evaluated(sheet, reference.MODEL_FORMULA)[0] == wanted
    projects = book.sheets["Expansion projects"].tables[0]
    projects.show_totals = True
    assert projects.range.rows[-1][0].value == "Total"
    assert evaluated(sheet, reference.MODEL_FORMULA)[0] == wanted
    whole_columns = reference.MODEL_FORMULA.replace("expansion_projects[#All]", "'Expansion projects'!A:Z")
    assert evaluated(sheet, whole_columns)[0] == wanted


def test_money_is_not_cut_to_four_places(sheet):
    placed(sheet, (1.23456789,))
    sheet.range("A1").number_format = "$#,##0.00"
    assert evaluated(sheet, "=EDCM_EXCEEDED_CAPACITY(A1,0)")[0] == [[1.23456789]]


def test_an_error_that_xlwings_does_not_know_is_not_taken_for_a_number(sheet):
    placed(sheet, ([None, 5],))
    sheet.range("A1").formula2 = "={1;2}"
    shown, reason = evaluated(sheet, "=TNUOS_HH_TARIFF(A1,0)")
    assert shown == [[VALUE]] and "#SPILL!" in reason


def test_a_percentage_in_a_column_already_in_per_cent_is_refused(sheet, monkeypatch):
    pen.put(sheet, 0, 0, [["circuit", "x_pct"], ["Label only", 1.5], ["Scaled", 0.015]])
    sheet.range("B2").number_format = '0.0"%"'
    sheet.range("B3").number_format = "0.0%_)"
    monkeypatch.setattr(small, "MOST_REASONS", 100)
    shown, reason = evaluated(sheet, "=TNUOS_DC_FLOWS(D1,D1,A1:B3,D1,D1,D1,D1,D1,D1)")
    assert shown == [[VALUE]] and "Sheet1!B3: the cell shows 1.5% but holds" in reason and "B2" not in reason


def test_a_reason_follows_its_cell(sheet):
    sheet.range("A1").formula2 = "=LRIC_ANNUITY_RATE({0.05;5.6})"
    sheet.range("B1").formula2 = "=XLMODEL_REASON(A2)"
    assert "if you mean 5.6%" in sheet.range("B1").value
    sheet.range("A1").formula2 = "=LRIC_ANNUITY_RATE({0.05;0.056})"
    assert sheet.range("B1").value is None
    sheet.range("A1").formula2 = "=LRIC_ANNUITY_RATE(5.6)"
    sheet.range("A1").value = 1
    sheet.range("B1").formula2 = "=XLMODEL_REASON(A1)"
    assert sheet.range("B1").value is None


def test_every_workbook_starts_the_same_server_whatever_it_says(excel):
    for name in ("xlwings.conf", "xlmodel.conf"):
        sheet = excel.app.books.add().sheets.add(name)
        pen.put(sheet, 0, 0, [["INTERPRETER_WIN", "other.exe"], ["UDF Modules", "other"]])
        assert math.isclose(evaluated(sheet, "=EDCM_CAPACITY_RATE(7.3)")[0][0][0], 2)
    assert set(excel.outside.commands) == {
        f'''cmd.exe /K ""{PYTHON}" -B -P -c "import xlwings; xlwings.serve('$(CLSID)')""'''
    }


@pytest.mark.parametrize(
    ("mac", "missing", "words"),
    [
        (True, "", "need Excel for Windows"),
        (False, ".exe", "addin doctor"),
        (False, ".dll", "Could not load"),
    ],
)
def test_without_a_server_the_cell_shows_an_error_and_why(mac, missing, words):
    with Excel(mac=mac) as excel:
        excel.outside.files = {file for file in excel.outside.files if not file.endswith(missing)}
        shown, reason = evaluated(excel.app.books.add().sheets[0], "=EDCM_CAPACITY_RATE(7.3)")
    assert shown == [[VALUE]] and words in reason


def test_an_addin_older_than_the_package_says_so(sheet, monkeypatch):
    monkeypatch.delitem(FUNCTIONS, "EDCM_CAPACITY_RATE")
    assert "xlmodel addin install" in evaluated(sheet, "=EDCM_CAPACITY_RATE(7.3)")[1]
