import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.importers.editions import LINE, appendix_b, appendix_g, column, imported, listed_under
from tests.support import problems_of
from xlmodel.tables.problems import InputError

FIRST_YEAR = {
    "GLEN1-_NORT1-_1": ["line", 132, "SHET", 7.5, 30, 2, 150],
    "MIDD41_SOUT41_1": ["line", 400, "NGET", 2, 100, 5, 2500],
    "NORT1-_NORT1Q_1": ["line", 132, "SHET", 0.0001, 0, 0, None],
    "NORT1-_NORT41_1": ["transformer", 400, "SHET", 8, 0, 0, 240],
    "NORT41_MIDD41_1": ["line", 400, "NGET", 4, 200, 0, 2000],
    "NORT41_MIDD41_2": ["line", 400, "NGET", 4.4, 210, 0, 1500],
}


def circuits(result):
    frame = result.draft.tables["circuits"].set_index("circuit").drop(columns=["from_node", "to_node"])
    return {name: list(row) for name, row in frame.iterrows()}


def test_the_first_year_is_as_published_and_what_is_left_out_is_listed(tmp_path):
    result = imported(tmp_path)
    assert circuits(result) == FIRST_YEAR
    assert result.draft.settings["label"] == "ETYS network for 2030/31"
    assert listed_under(result, "to itself") == ["SOUT41 to SOUT41 (B-2-1c row 6)"]
    assert listed_under(result, "No circuit joins") == ["LOST11, LOST12"]
    assert listed_under(result, "placeholder") == ["NORT1- to NORT1Q (B-2-1a row 4)"]
    assert "NGET's transformers" in listed_under(result, "none was found")
    assert set(column(result, "nodes", "demand_mw").values()) == {None}


def test_changes_are_made_up_to_the_year_chosen(tmp_path):
    changed = {**FIRST_YEAR, "MIDD41_NORT41_1": ["line", 400, "NGET", 4.2, 210, 0, 3000]}
    del changed["NORT41_MIDD41_2"]
    assert circuits(imported(tmp_path, year=2031)) == changed
    del changed["MIDD41_SOUT41_1"]
    changed["MIDD41_EAST41_1"] = ["line", 400, "NGET", 1.2, 60, 0, 2500]
    changed["EAST41_SOUT41_1"] = ["line", 400, "NGET", 1.1, 50, 5, 2500]
    assert circuits(imported(tmp_path, year=2032)) == changed
    result = imported(tmp_path, year=2033)
    assert circuits(result) == changed | {"NORT41_SOUT41_1": ["hvdc", 525, None, None, 0, 400, None]}
    assert listed_under(result, "removals match no circuit") == ["MIDD41 to GONE41 (B-2-2c row 7)"]
    assert listed_under(result, "Give these HVDC links") == ["NORT41_SOUT41_1 (B-5-1 row 3)"]


def test_a_year_before_the_edition_is_refused(tmp_path):
    assert "starts at 2030/31" in problems_of(imported, tmp_path, year=2029)[0]


@settings(max_examples=12)
@given(st.randoms(use_true_random=False))
def test_sheets_and_columns_may_be_renamed_and_moved(tmp_path, random):
    spellings = {"Node 1": "From Node", "Node 2": "To node", "OHL Length (km)": "Overhead line length"}
    sheets = {}
    for number, (title, headings, *rows) in enumerate(random.sample(list(appendix_b().values()), 8)):
        order, margin = random.sample(range(len(headings)), len(headings)), [None] * random.randrange(3)
        headings = [random.choice((spellings.get(h, h), h.upper(), f" {h}\n")) for h in headings]
        table = [[*margin, *(row[at] for at in order), "note"] for row in (headings, *rows)]
        sheets[f"Table {number}"] = [
            [],
            title,
            *[[]] * random.randrange(4),
            *table,
            [],
            ["Source: the owner"],
        ]
    assert circuits(imported(tmp_path, sheets, year=2033)) == circuits(imported(tmp_path, year=2033))


def edited(sheet, row, at, value, sheets=appendix_b):
    content = sheets()
    content[sheet][row] = [*content[sheet][row][:at], value, *content[sheet][row][at + 1 :]]
    return content


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        (edited("B-2-1c", 1, 4, "X (ohms)"), 'B-2-1c!A2: no column is headed "X (% on 100 MVA)"'),
        (edited("B-2-1c", 1, 3, "Cable Length (m)"), 'no column is headed "Cable Length (km)"'),
        (edited("B-2-1c", 1, 5, "X"), "B-2-1c!F2: a second column could be"),
        (edited("B-2-1c", 2, 4, "four"), 'B-2-1c!E3: "four" is not a number'),
        (edited("B-2-1c", 2, 1, None), "B-2-1c!B3: Node 2 is blank"),
        (edited("B-2-2c", 2, 2, "soon"), 'B-2-2c row 3: "soon" is not a year'),
        (edited("B-2-2c", 2, 3, "Paused"), '"Paused" is not a status'),
        (appendix_b() | {"More": [["From", "To", *LINE[2:]]]}, 'More: no row has the headings "Node 1"'),
        (appendix_b() | {"Copy": appendix_b()["B-2-1c"]}, '"B-2-1c" and "Copy" list the same circuits'),
        (appendix_g(), "check that this is Appendix B"),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_place(tmp_path, sheets, expected):
    (problem,) = problems_of(imported, tmp_path, sheets)
    assert expected in problem


def test_a_hidden_sheet_is_not_used(tmp_path):
    result = imported(tmp_path, appendix_b() | {"Old": appendix_b()["B-2-1c"]}, hidden=["Old"])
    assert circuits(result) == FIRST_YEAR
    assert "Old (hidden)" in str(result.report)


def test_a_title_that_mentions_offshore_does_not_lose_its_circuits(tmp_path):
    sheets = edited("B-2-1c", 0, 0, "NGET Circuits for 2030/31 (excluding Offshore)")
    assert circuits(imported(tmp_path, sheets)) == FIRST_YEAR


def test_a_figure_that_is_not_known_is_left_blank_and_listed(tmp_path):
    result = imported(tmp_path, edited("B-2-1c", 4, 2, "TBC"))
    assert column(result, "circuits", "ohl_km")["MIDD41_SOUT41_1"] is None
    assert listed_under(result, "Fill in the reactance") == ["MIDD41_SOUT41_1 (B-2-1c row 5)"]


def test_an_hvdc_end_is_found_by_name_or_else_listed(tmp_path):
    assert "NORT41_SOUT41_1" in circuits(imported(tmp_path, edited("B-5-1", 2, 4, "SOUTHOVER"), year=2033))
    result = imported(tmp_path, edited("B-5-1", 2, 4, "Far Hub"), year=2033)
    assert listed_under(result, "No other circuit reaches") == ["Far Hub"]


def test_demand_goes_to_the_nodes_of_its_site(tmp_path):
    result = imported(tmp_path, year=2032, demand=appendix_g())
    demand_mw = {node: mw for node, mw in column(result, "nodes", "demand_mw").items() if mw}
    assert demand_mw == {"NORT1-": -20.5, "MIDD41": 560.5, "SOUT41": 1150, "EAST41": 50}


def test_demand_with_no_site_is_kept_unless_omitted(tmp_path):
    demand = edited("demand", 8, 1, 12, appendix_g)
    kept, omitted = (imported(tmp_path, demand=demand, omit_unmatched=omit) for omit in (False, True))
    assert column(kept, "nodes", "demand_mw")["EAST40"] == 12
    assert "EAST40" not in column(omitted, "nodes", "demand_mw")
    assert listed_under(kept, "move it") == listed_under(omitted, "and is left out") == ["EAST40: 12.0 MW"]


def test_reactive_power_and_totals_are_not_demand(tmp_path):
    rows = [
        [None, "2030/31", "2030/31"],
        ["Node", "MVAr", "MW"],
        ["SOUT40", 7, 100],
        ["Grand total", 7, 100],
        [None, 1, 30],
    ]
    result = imported(tmp_path, demand=rows)
    assert sum(column(result, "nodes", "demand_mw").values()) == 100
    assert listed_under(result, "have no node") == ["30.0 MW (demand.csv row 5)"]


@pytest.mark.parametrize(
    ("demand", "year", "expected"),
    [
        (appendix_g(), 2034, "no demand for 2034/35; choose --year from 2030/31, 2031/32"),
        (edited("demand", 2, 2, "30/31", appendix_g), 2030, "demand!C4: a second column"),
        (edited("demand", 7, 1, "N/A", appendix_g), 2030, "demand!B8"),
        ([["Node", "30/31"]], 2030, "no row names a node"),
        (appendix_b(), 2030, "check that it is the right file"),
    ],
)
def test_unclear_demand_is_refused(tmp_path, demand, year, expected):
    (problem,) = problems_of(imported, tmp_path, demand=demand, year=year)
    assert expected in problem


@given(st.data())
def test_any_damaged_cell_is_read_or_refused_and_never_crashes(tmp_path, data):
    sheets = appendix_b()
    sheet = data.draw(st.sampled_from(list(sheets)))
    row = data.draw(st.integers(0, len(sheets[sheet]) - 1))
    value = data.draw(st.sampled_from([None, "TBC", "x y", "#REF!", 0, -1, 2031, True]))
    try:
        result = imported(tmp_path, edited(sheet, row, data.draw(st.integers(0, 7)), value), year=2033)
    except InputError as error:
        assert sheet in str(error)
    else:
        assert len(circuits(result)) >= 3


def test_a_code_in_small_letters_is_the_same_node(tmp_path):
    sheets = appendix_b()
    sheets["B-2-1c"][2][0], sheets["B-2-2c"][2][0] = "nort41", "Midd41"
    untidy = imported(tmp_path, sheets, year=2031).draft.tables["circuits"]
    assert untidy.equals(imported(tmp_path, year=2031).draft.tables["circuits"])


def test_a_sheet_with_no_ratings_is_listed(tmp_path):
    sheets = appendix_b()
    sheets["B-2-1a"][1] = [*sheets["B-2-1a"][1][:-1], "Wintr Rating (MVA)"]
    assert listed_under(imported(tmp_path, sheets), "have no ratings") == ["B-2-1a"]
