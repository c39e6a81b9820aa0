"""Each fault is named by its sheet and cell, with all the others."""

import shutil

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlmodel
from tests.support import problems_of, xlmodel_command
from tests.tnuos.cases import SMALL, edited, example, extended, small, table, warnings_of

NODES, CIRCUITS, GENERATORS = small()["nodes"], small()["circuits"], small()["generators"]
ZONES, DEMAND = small()["generation_zones"], small()["demand_zones"]
WIND = "H014 intermittent 1"

FAULTS = {
    'Circuits!C41: node "IDLE" is not in Nodes; did you mean "IDLE1"?': {
        "circuits": edited(CIRCUITS, to_node={"C040": "IDLE"})
    },
    'Generators!B2: node "Nowhere" is not in Nodes': {"generators": edited(GENERATORS, node={WIND: "Nowhere"})},
    'Nodes!D2: zone "9" is not in Generation zones': {"nodes": edited(NODES, generation_zone={"H014": "9"})},
    "Circuits!A3: ": {"circuits": edited(CIRCUITS, circuit={"C002": "C001"})},
    "Circuits!G2: ": {"circuits": edited(CIRCUITS, x_pct={"C001": 0})},
    "Circuits!G2: Reactance (%) is blank": {"circuits": edited(CIRCUITS, x_pct={"C001": None})},
    "Circuits!G32: this link has no reactance": {"circuits": edited(CIRCUITS, x_pct={"C031": None})},
    "Circuits!C2: the circuit joins a node to itself": {"circuits": edited(CIRCUITS, to_node={"C001": "H014"})},
    "nodes.csv!A20: S031, S03X are not joined": {"circuits": CIRCUITS.query("circuit != 'C035'")},
    "Generation zones!C2: the next zones run in a loop": {"generation_zones": edited(ZONES, next_zone={"3": "1"})},
    "Generation zones!C5: the next zones run in a loop": {"generation_zones": edited(ZONES, next_zone={"4": "4"})},
    "Generation zones!A6: no node is in this zone": {"generation_zones": extended(ZONES, {"zone": "5"})},
    "Circuits!E18: Expansion factors has no row for 220 kV": {"circuits": edited(CIRCUITS, voltage_kv={"C017": 220})},
    "Generators!H2: Local substation tariffs has no row for 33 kV": {
        "generators": edited(GENERATORS, connection_kv={WIND: 33})
    },
    "Generators!I2: Substation redundancy is blank": {
        "generators": edited(GENERATORS, substation_redundancy={WIND: None})
    },
    'Nodes!H3: MITS differs from that of "H014"': {"nodes": edited(NODES, mits={"H014": True, "H011": False})},
    "Nodes!H1: no site is on the MITS": {"nodes": NODES.assign(mits=False)},
    "Nodes!C1: demand adds up to -": {"nodes": NODES.assign(demand_mw=-NODES["demand_mw"])},
    "background cannot balance: fixed plant gives 0 MW": {
        "generators": GENERATORS.assign(plant_type="intermittent", alf=0.4)
    },
    "Generators!J1: no generator with any TEC pays": {"generators": GENERATORS.assign(chargeable=False)},
    "Demand zones!D2: half-hourly demand is more than": {"demand_zones": edited(DEMAND, gross_hh_mw={"1": 1e5})},
    "Demand zones!E2: ": {"demand_zones": edited(DEMAND, nhh_twh={"1": 0})},
    "Demand bands: the current methodology needs this table": {"demand_bands": None},
    'Generators!K2: network "Bank" is not in Offshore networks': {
        "generators": edited(GENERATORS, offshore_network={WIND: "Bank"})
    },
    "needs Converter cost (£)": {"link_costs": table("circuit cable_cost_gbp", ("C031", 1e6))},
    "no generator depends on this route alone": {
        "counter_correlation": table("circuit minimum_demand_mw", ("C021", 0))
    },
}


@pytest.mark.parametrize("expected", FAULTS)
def test_one_fault_gives_one_problem(expected):
    (problem,) = problems_of(small().replace, tables=FAULTS[expected])
    assert expected in problem


def test_a_floor_above_demand_cannot_balance():
    problems = problems_of(small().replace, {"variable_scaling_floor": 1})
    assert "background cannot balance: at the floor" in problems[0]


def test_only_the_current_methodology_needs_the_cap_and_bands():
    (problem,) = problems_of(small().replace, {"error_margin": None})
    assert 'needs "error_margin"' in problem
    case = small().replace({"error_margin": None, "methodology": "status_quo"}, {"demand_bands": None})
    assert "band_tariffs" not in xlmodel.run(case)


@pytest.mark.parametrize(
    ("changes", "tables", "expected"),
    [
        ({"generation_output_twh": 16_190}, {}, "check that this is in TWh"),
        ({}, {"demand_zones": edited(DEMAND, nhh_twh={"1": 500})}, "check that it is in TWh"),
        ({}, {"nodes": edited(NODES, demand_mw={"H011": 2500})}, "only by running plant at"),
        (
            {"methodology": "status_quo"},
            {"generation_zones": ZONES.assign(sharing_factor=1)},
            "ignores sharing",
        ),
    ],
)
def test_doubtful_input_is_warned_of(changes, tables, expected):
    (warning,) = warnings_of(small(), changes, **tables)
    assert expected in warning


def test_revenue_in_millions_is_warned_of():
    (warning,) = xlmodel.run(small().replace({"allowed_revenue_gbp": 416})).warnings
    assert "in pounds, not millions" in warning.message


def test_a_folders_faults_are_listed_together_and_nothing_is_written(tmp_path):
    folder = shutil.copytree(SMALL, tmp_path / "case")
    for name, old, new in [
        ("circuits", "C017,H014,H034", "C017,H014,H0344"),
        ("circuits", "C002,", "C001,"),
        ("circuits", "8.3313", "0"),
        ("circuits", "C040,H011,IDLE1", "C040,H011,H021"),
        ("nodes", "H014,H01,0.0,1,1", "H014,H01,0.0,9,1"),
        ("generation_zones", "Zone 3,", "Zone 3,1"),
        ("generators", ",0.76,", ",#DIV/0!,"),
        ("settings", "floor,0.1", "floor,1"),
    ]:
        file = folder / f"{name}.csv"
        file.write_text(file.read_text("utf-8").replace(old, new, 1), "utf-8")
    places = [problem.partition(": ")[0] for problem in problems_of(xlmodel.load, folder)]
    assert places == [
        "settings.csv!B7", "nodes.csv!D2", "nodes.csv!A24", "circuits.csv!A3", "circuits.csv!F4",
        "circuits.csv!C18", "generators.csv!F2", "generation_zones.csv!C2",
    ]  # fmt: skip
    assert xlmodel_command("run", folder).exit_code == 2
    assert not (folder / "results").exists()


def test_a_workbooks_error_cell_and_uncalculated_formula_are_named(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "case.xlsx"
    for file in SMALL.glob("*.csv"):
        sheet = book.create_sheet(file.stem.replace("_", " ").capitalize())
        for line in file.read_text("utf-8").splitlines():
            sheet.append([cell or None for cell in line.split(",")])
    book["Nodes"]["C3"], book["Circuits"]["G18"] = "#REF!", "=100+8.5"
    book.save(path)
    before = path.read_bytes()
    result = xlmodel_command("run", path)
    assert result.exit_code == 2
    assert "Nodes!C3" in result.stderr and "Circuits!G18" in result.stderr
    assert path.read_bytes() == before


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=120)
@given(st.data())
def test_a_spoilt_cell_or_column_gives_problems_or_results_that_reconcile(data):
    name = data.draw(st.sampled_from(list(example())))
    frame = example()[name].astype(object)
    column, row = data.draw(st.sampled_from(list(frame))), data.draw(st.integers(0, len(frame) - 1))
    value = data.draw(st.sampled_from([None, 0, -1, 1e6, "x", frame[column][0], "drop column", "drop row"]))
    if value == "drop column":
        frame = frame.drop(columns=column)
    elif value == "drop row":
        frame = frame.drop(index=row)
    else:
        frame.loc[row, column] = value
    try:
        case = example().replace(tables={name: frame})
    except xlmodel.InputError as error:
        assert all(problem.sheet for problem in error.problems)
        return
    results = xlmodel.run(case)
    assert all(item.holds for item in results.reconciliations)
    assert pd.notna(results["generator_charges"]["annual_charge_gbp"]).all()
