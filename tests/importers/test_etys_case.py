import pytest

import xlmodel
from tests.importers import editions
from tests.importers.editions import appendix_g, column, imported, listed_under, register, write_csv, zones
from tests.support import problems_of, read_rows, xlmodel_command
from xlmodel.files.cases import save_inputs
from xlmodel.models import case_from_draft, model_named
from xlmodel.tables.model import Draft

FAR_FELL = [["Generator", "Node"], ["Far Fell", "sout"]]


@pytest.mark.parametrize(
    ("year", "expected"),
    [
        (2030, {"Northwick": 1200, "Middleham": 900}),
        (2031, {"Northwick": 1500, "Middleham": 800}),
        (2032, {"Northwick (P-0002)": 1500, "Northwick (P-0003)": 50, "Middleham": 800}),
    ],
)
def test_tec_is_that_in_effect_on_the_years_last_day(tmp_path, year, expected):
    result = imported(tmp_path, year=year, tec=register())
    unchanged = {"Glen Mor": 90.5, "Sandbank Offshore Wind Farm": 400, "Far Fell": 70}
    assert column(result, "generators", "tec_mw") == expected | unchanged
    assert listed_under(result, "Embedded projects") == ["Small Solar: 40 MW"]


@pytest.mark.parametrize("columns", [8, 7], ids=["with project numbers", "without"])
def test_projects_that_share_a_name_and_site_keep_their_own_plant(tmp_path, columns):
    generators = imported(tmp_path, year=2032, tec=[row[:columns] for row in register()]).draft.tables["generators"]
    named = generators[generators["generator"].str.startswith("Northwick")]
    assert named["generator"].is_unique
    assert dict(zip(named["plant_type"], named["tec_mw"], strict=True)) == {
        "conventional": 1500,
        "pumped_storage": 50,
    }


def test_a_generator_is_placed_by_name_and_a_near_miss_is_only_suggested(tmp_path):
    result = imported(tmp_path, tec=register())
    assert column(result, "generators", "node") == {
        "Glen Mor": "GLEN1-",
        "Northwick": "NORT41",
        "Middleham": "MIDD41",
        "Sandbank Offshore Wind Farm": "SOUT41",
        "Far Fell": None,
    }
    assert listed_under(result, "70 MW of generation matches no site") == [
        "Far Fell: 70 MW at Southovr 400kV Substation; perhaps SOUT41, SOUTHOVER"
    ]
    omitted = imported(tmp_path, tec=register(), omit_unmatched=True)
    assert "Far Fell" not in column(omitted, "generators", "node")
    assert listed_under(omitted, "and is left out")[0].startswith("Far Fell")


def test_a_total_is_no_project_and_a_stage_may_be_spelt_differently(tmp_path):
    rows = [*register(), ["Total", None, 2700.5, 250]]
    rows[3][0] = "NORTHWICK "
    tidy, untidy = (imported(tmp_path, year=2031, tec=tec) for tec in (register(), rows))
    assert column(untidy, "generators", "tec_mw") == column(tidy, "generators", "tec_mw")
    assert "lists no projects" in problems_of(imported, tmp_path, tec=rows[:1])[0]


def test_doubtful_rows_of_the_register_are_listed(tmp_path):
    rows = register()
    rows[1][2], rows[5][4], rows[7][6], rows[3][2] = "TBC", None, "Fusion", 1200
    result = imported(tmp_path, year=2031, tec=rows)
    assert listed_under(result, "lack a figure") == ["Glen Mor (tec.csv row 2)"]
    assert listed_under(result, "have no date") == ["Middleham: -100 MW"]
    assert listed_under(result, "a plant type") == ["Sandbank Offshore Wind Farm: Fusion"]
    assert listed_under(result, "counted once") == ["Northwick: 1,200 MW (tec.csv row 4)"]
    assert column(result, "generators", "tec_mw")["Northwick"] == 1500


def test_the_users_generators_prevail_and_only_interconnectors_are_added(tmp_path):
    own = [
        ["Project name", "Node", "Plant type", "TEC (MW)"],
        ["far fell", "sout", None, 75],
        ["Channel", "SOUT41", "Interconnector", 500],
        ["Northwick Power", "NORT41", "Conventional", 1200],
    ]
    result = imported(tmp_path, tec=register(), generators=own)
    generators = result.draft.tables["generators"][["node", "plant_type", "tec_mw", "connection_kv"]]
    assert generators.to_numpy()[-2:].tolist() == [
        ["SOUT41", "intermittent", 75, 400],
        ["SOUT41", "interconnector", 500, 400],
    ]
    assert listed_under(result, "name no generator") == ["Northwick Power (generators.csv row 4)"]
    assert "Add the interconnectors" not in str(result.report)
    assert "Northwick Power" in column(imported(tmp_path, generators=own), "generators", "node")


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ([FAR_FELL[0], ["Far Fell", "NOWH41"]], 'generators.csv row 2: "NOWH41" is not a node or site'),
        ([*FAR_FELL, ["FAR  FELL", "MIDD"]], "is also in generators.csv row 2"),
        ([["Generator", "Place"], ["Far Fell", "SOUT"]], 'fill in a column headed "Node"'),
    ],
)
def test_a_fault_in_the_users_generators_is_refused(tmp_path, own, expected):
    assert expected in problems_of(imported, tmp_path, tec=register(), generators=own)[0]


def test_a_missing_zone_stays_blank_unless_the_nearest_is_asked_for(tmp_path):
    table = [row for row in zones() if row[0] != "Glen Mor"] + [["NROT", 1, 1], ["GLEN", "n/a", "TBC"]]
    result = imported(tmp_path, zones=table)
    given = {"MIDD41": "2", "NORT1-": "1", "NORT1Q": "1", "NORT41": "1", "SOUT41": "3"}
    assert column(result, "nodes", "generation_zone") == given | {"GLEN1-": None}
    assert listed_under(result, "sites a generation zone") == ["GLEN GLEN MOR WIND FARM: perhaps 1"]
    assert listed_under(result, "name no site") == ["NROT (zones.csv row 5)"]
    result = imported(tmp_path, zones=table, nearest_zones=True)
    assert column(result, "nodes", "generation_zone") == given | {"GLEN1-": "1"}
    assert listed_under(result, "have no generation zone") == ["GLEN1-: zone 1"]


def test_a_nodes_own_zone_prevails_and_a_site_with_two_is_left(tmp_path):
    table = [
        ["Node", "Site", "Gen zone"],
        ["NORT1Q", None, 9],
        [None, "NORT", 1],
        [None, "MIDD", 2],
        [None, "MIDD", 3],
    ]
    result = imported(tmp_path, zones=table)
    found = column(result, "nodes", "generation_zone")
    assert [found[node] for node in ("NORT1Q", "NORT41", "MIDD41")] == ["9", "1", None]
    assert listed_under(result, "more than one zone") == ["MIDD41: generation zone 2 or 3"]


@pytest.mark.parametrize("name", ["case", "case.xlsx"])
def test_the_command_writes_an_unfinished_case_and_check_lists_its_blanks(tmp_path, name):
    book = editions.write_book(tmp_path / "b.xlsx", editions.appendix_b())
    command = [
        "import",
        "etys",
        book,
        "--tec",
        write_csv(tmp_path / "tec.csv", register()),
        "-o",
        tmp_path / name,
    ]
    done = xlmodel_command(*command, "--year", "2031/32")
    assert (done.exit_code, "not ready to run" in done.stdout) == (0, True)
    (report,) = tmp_path.rglob("*import-report.txt")
    assert "Far Fell: 70 MW" in report.read_text(encoding="utf-8-sig")
    checked = xlmodel_command("check", tmp_path / name)
    assert checked.exit_code == 2
    assert all(words in checked.stderr for words in ("Node is blank", "Generation zone is blank"))
    assert "Warning" not in checked.stderr
    assert "already exists" in xlmodel_command(*command).stderr
    assert "not a charging year" in xlmodel_command(*command, "--year", "2031/33").stderr


@pytest.fixture
def finished(tmp_path):
    """The first year, filled in as its report asks."""
    draft = imported(tmp_path, demand=appendix_g(), tec=register(), zones=zones(), generators=FAR_FELL).draft
    example = next(iter(model_named("tnuos").examples.values()))()
    volumes = {"gross_peak_mw": 800, "gross_hh_mw": 300, "nhh_twh": 0.5, "embedded_export_mw": 10}
    tables = draft.tables | {name: example.tables[name] for name in ("local_substation_tariffs", "demand_bands")}
    fills = {
        "expansion_factors": {"ohl_factor": 1.0, "cable_factor": 10.0},
        "generic_load_factors": {"alf": 0.4},
        "generation_zones": {"next_zone": ["2", None, "2"]},
        "demand_zones": volumes,
        "circuits": {"local_ohl_factor": [4.5, *[None] * 5]},
    }
    tables |= {name: tables[name].assign(**values) for name, values in fills.items()}
    save_inputs(Draft("tnuos", example.settings, tables), tmp_path / "first.xlsx")
    return tmp_path / "first.xlsx"


def test_a_finished_case_runs_and_is_the_base_of_a_later_year(tmp_path, finished):
    assert all(item.holds for item in xlmodel.run(xlmodel.load(finished)).reconciliations)
    result = imported(tmp_path, year=2031, demand=appendix_g(), tec=register(), base=finished)
    assert column(result, "generators", "node")["Far Fell"] == "SOUT41"
    assert column(result, "generators", "tec_mw")["Northwick"] == 1500
    assert column(result, "circuits", "local_ohl_factor")["GLEN1-_NORT1-_1"] == 4.5
    assert listed_under(result, "replaces the base case's") == ["NORT41_MIDD41_2: x_pct 4.2 for 4.4"]
    results = xlmodel.run(case_from_draft(result.draft))
    assert all(item.holds for item in results.reconciliations)
    assert len(results["generation_tariffs"]) == 3


def test_a_base_alone_gives_itself_back(tmp_path, finished):
    again, first = case_from_draft(imported(tmp_path, base=finished).draft), xlmodel.load(finished)
    assert again.replace({"label": first.settings["label"]}).fingerprint == first.fingerprint


def test_a_generator_that_is_moved_takes_its_new_nodes_voltage(tmp_path, finished):
    result = imported(tmp_path, base=finished, generators=[FAR_FELL[0], ["Far Fell", "GLEN"]])
    assert column(result, "generators", "connection_kv")["Far Fell"] == 132


def test_a_base_with_a_nameless_row_or_of_another_model_is_refused(tmp_path):
    xlmodel_command("new", "expansion", tmp_path / "other")
    assert "needs a TNUoS case" in problems_of(imported, tmp_path, base=tmp_path / "other")[0]
    save_inputs(imported(tmp_path).draft, tmp_path / "base")
    rows = read_rows(tmp_path / "base" / "nodes.csv")
    write_csv(tmp_path / "base" / "nodes.csv", [list(rows[0]), ["", *list(rows[0].values())[1:]]])
    assert problems_of(imported, tmp_path, base=tmp_path / "base") == ["nodes.csv!A2: Node is blank; fill it in"]


def test_the_users_own_table_is_never_replaced_by_the_cases(tmp_path):
    book = editions.write_book(tmp_path / "b.xlsx", editions.appendix_b())
    table = write_csv(tmp_path / "nodes.csv", zones())
    before = table.read_bytes()
    ran = xlmodel_command("import", "etys", book, "--zones", table, "-o", tmp_path, "--force")
    assert ran.exit_code == 2 and "which is being imported" in ran.output
    assert table.read_bytes() == before


def test_a_new_plant_type_does_not_keep_the_old_ones_fuel_and_carbon_class(tmp_path):
    own = [
        ["Generator", "Plant type", "Carbon class"],
        ["Glen Mor", "pumped storage", None],
        ["Middleham", "conventional", "carbon"],
        ["Northwick", "conventional", None],
    ]
    result = imported(tmp_path, tec=register(), generators=own)
    generators = result.draft.tables["generators"][["fuel", "carbon_class"]]
    assert generators.to_numpy()[:3].tolist() == [[None, None], ["ccgt", "carbon"], [None, "carbon"]]
    assert listed_under(result, "a carbon class") == ["Glen Mor: Wind Onshore"]


def test_a_misspelt_optional_heading_is_queried(tmp_path):
    table, tec = zones(), register()
    table[0][2], tec[0][7] = "Demnd zone", "Projet Number"
    result = imported(tmp_path, zones=table, tec=tec)
    assert listed_under(result, "columns of zones.csv") == ['C1: "Demnd zone"; did you mean "Demand zone"?']
    assert listed_under(result, "columns of tec.csv") == ['H1: "Projet Number"; did you mean "Project Number"?']


def test_capacity_that_may_be_entered_twice_is_queried(tmp_path):
    rows = [*register(), ["Twice", "Middleham GSP", 60, 60, "2030/06/01", "Direct Connection", "Nuclear", "P-0008"]]
    result = imported(tmp_path, tec=rows)
    assert column(result, "generators", "tec_mw")["Twice"] == 120
    assert listed_under(result, "entered twice") == ["Twice: 60 MW (tec.csv row 10)"]
