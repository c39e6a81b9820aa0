import statistics

import numpy as np
import pytest

import xlmodel
from tests.edcm import cases as edcm
from tests.support import problems_of, read_rows
from tests.tnuos import cases as tnuos
from tests.tnuos.cases import EXPECTED, keyed, small, table
from xlmodel.studies.sweep.draws import drawn
from xlmodel.studies.sweep.scenarios import Items, Scenario

WIND, SPUR_WIND = "H014 intermittent 1", "S011 intermittent 13"
PROJECTS = table(
    "project table name probability first_year",
    ("Big", "generators", WIND, 0.25, 2028),
    ("Spur", "nodes", "S011", None, None),
)
UNCERTAIN = table(
    "item distribution low most_likely high relative",
    ("security_factor", "triangular", 1.5, 1.6, 2.0, False),
    ("demand_scale", "normal", 0.9, None, 1.1, False),
    ("Allowed revenue", "uniform", 1.0, None, 1.2, True),
)


def sweep(*arguments, **options):
    return xlmodel.sweep(*arguments, **{"workers": 1} | options)


def uncertain():
    return small().replace(tables={"planned_projects": PROJECTS, "sweep_uncertainties": UNCERTAIN})


def charges_in(results, scenario):
    frame = results["sweep_generator_charges"]
    return frame[frame["scenario"] == scenario].set_index("name")["annual_charge_gbp"].to_dict()


def charges_of(results):
    return keyed(results["generator_charges"])["annual_charge_gbp"].to_dict()


def test_a_grid_gives_each_combinations_reference_tariffs():
    results = sweep(small(), {"methodology": ["current", "Status quo"], "security_factor": [1.76, "2"]})
    assert len(results["sweep_outcomes"]) == 4
    for typed, methodology in (("current", "current"), ("Status quo", "status_quo")):
        wanted = read_rows(EXPECTED / methodology / "generator_charges.csv")
        found = charges_in(results, f"methodology={typed}, security_factor=1.76")
        assert found == pytest.approx({r["generator"]: float(r["annual_charge_gbp"]) for r in wanted}, abs=0.02)


def test_the_example_plants_tariff_is_its_share_of_the_elements():
    zones = sweep(small(), {"year": [2027]})["sweep_generation_tariffs"]
    for row, found in zip(
        read_rows(EXPECTED / "current" / "generation_tariffs.csv"), zones.to_dict("records"), strict=True
    ):
        peak, shared, not_shared, flat = (
            float(row[f"{name}_gbp_per_kw"])
            for name in ("peak_security", "year_round_shared", "year_round_not_shared", "adjustment")
        )
        assert found["intermittent_gbp_per_kw"] == pytest.approx(0.45 * shared + not_shared + flat, abs=1e-5)
        assert found["conventional_carbon_gbp_per_kw"] == pytest.approx(
            peak + 0.4 * (shared + not_shared) + flat, abs=1e-5
        )


def test_each_scenario_of_the_table_is_a_full_run_of_the_changed_case():
    scenarios = table(
        "scenario item value",
        ("Base", None, None),
        ("Early", "Year", "2027"),
        ("No spur", "Spur", "out"),
        ("Cold", "demand_scale", "110%"),
        ("Cold", "security factor", "1.9"),
    )
    case = small().replace(tables={"planned_projects": PROJECTS, "sweep_scenarios": scenarios})
    results, generators, nodes, circuits = sweep(case), case["generators"], case["nodes"], case["circuits"]
    wanted = {
        "Base": xlmodel.run(case),
        "Early": tnuos.run(case, generators=generators.query("generator != @WIND")),
        "No spur": tnuos.run(
            case,
            generators=generators.query("generator != @SPUR_WIND"),
            nodes=nodes.query("node != 'S011'"),
            circuits=circuits.query("circuit != 'C032'"),
        ),
        "Cold": tnuos.run(case, {"security_factor": 1.9}, nodes=nodes.assign(demand_mw=nodes["demand_mw"] * 1.1)),
    }
    for scenario, run in wanted.items():
        assert charges_in(results, scenario) == charges_of(run)


def test_a_project_that_is_not_yet_built_shows_as_out():
    outcomes = sweep(uncertain(), {"year": [2027, 2040]}, draws=8)["sweep_outcomes"]
    in_by_year = outcomes.groupby("year")[f"project {PROJECTS['project'][0]}"].any()
    assert in_by_year.to_dict() == {2027: False, 2040: True}


def test_a_failed_scenario_is_reported_and_the_rest_are_kept():
    results = sweep(small(), {"demand_scale": [1, 0.001, 1.1]})
    outcomes = results["sweep_outcomes"]["outcome"].tolist()
    assert outcomes[0] == outcomes[2] == "Calculated" and "cannot balance" in outcomes[1]
    assert '"demand_scale=0.001" failed' in str(results.warnings[-1])
    assert set(results["sweep_percentiles"]["runs"]) == {2}
    assert problems_of(sweep, small(), {"demand_scale": [0.001]})[0].startswith("every run failed")


def test_the_percentiles_are_those_of_the_runs():
    results = sweep(uncertain(), {"year": [2027, 2028]}, draws=15, name=WIND)
    runs = results["sweep_generator_charges"].query("name == @WIND")
    assert set(runs["scenario"]) == {"year=2028"} and 1 < len(runs) < 15
    deciles = statistics.quantiles(runs["annual_charge_gbp"], n=10, method="inclusive")
    (row,) = results["sweep_percentiles"].query("name == @WIND").to_dict("records")
    assert [row["p10"], row["p50"], row["p90"], row["runs"]] == pytest.approx([*deciles[::4], len(runs)])
    assert results["sweep_fan"][["name", "p50"]].values.tolist() == [["year=2028", row["p50"]]]


def test_draws_follow_their_distributions_and_their_seed():
    case = uncertain()

    def draws(count, seed=1, case=case, changes=None):
        return [each.changes for each in drawn(case, Items(case), [Scenario("", changes or {})], count, seed)]

    many = draws(4000)
    found = {name: np.array([each[name] for each in many]) for name in many[0]}
    assert found["project Big"].mean() == pytest.approx(0.25, abs=0.02)
    assert found["security_factor"].mean() == pytest.approx((1.5 + 1.6 + 2) / 3, abs=0.01)
    assert np.percentile(found["demand_scale"], [10, 90]) == pytest.approx([0.9, 1.1], abs=0.01)
    assert np.percentile(found["allowed_revenue_gbp"] / 416_367_000, [0, 100]) == pytest.approx([1, 1.2], abs=0.001)
    assert abs(np.corrcoef(found["demand_scale"], found["security_factor"])[0, 1]) < 0.05
    assert draws(5) == many[:5] == draws(5, case=case.replace(tables={"sweep_uncertainties": UNCERTAIN[::-1]}))
    assert draws(5, seed=2) != many[:5]
    assert all(each["project Big"] for each in draws(20, changes={"project Big": True}))


def test_edcm_sweeps_by_site_and_a_site_takes_its_connection_with_it():
    results = sweep(edcm.plain(), {"super_red_hours": [250, 500]})
    assert results["sweep_tariffs"]["import_super_red_p_per_kwh"].tolist() == [
        1,
        1,
        0.5,
        0.5,
    ]  # £2 ÷ 0.8 ÷ hours

    case = edcm.example("edcm-network")
    site = case["sites"].set_index("site").loc[name := case["planned_projects"]["name"][0]]
    without = tnuos.run(
        case,
        sites=case["sites"][case["sites"]["site"] != name],
        **{
            table: case[table][case[table]["connection"] != site["location"]]
            for table in ("connections", "demand_data")
        },
    )
    found = sweep(case, {name: ["out"]})["sweep_tariffs"].set_index("name")["annual_charge_gbp"]
    assert found.to_dict() == pytest.approx(edcm.by_site(without, "annual_charges")["total_gbp"].to_dict())


def test_faults_in_the_sheets_are_named_by_cell():
    def faults(name, frame, **options):
        return [
            fault.split(": ")[0] for fault in problems_of(sweep, uncertain().replace(tables={name: frame}), **options)
        ]

    scenarios = table("scenario item value", ("A", "securty_factor", "2"), ("A", "Big", "maybe"), ("B", "year", None))
    assert faults("sweep_scenarios", scenarios) == [
        "Sweep scenarios!B2",
        "Sweep scenarios!C3",
        "Sweep scenarios!C4",
    ]
    assert faults("planned_projects", PROJECTS.assign(name=["Nobody", "S011"]), draws=2) == ["Planned projects!C2"]
    wrong = UNCERTAIN.assign(item=["security_factor", "methodology", "agic_gbp_per_kw"], low=[0.5, 0, 2])
    assert faults("sweep_uncertainties", wrong, draws=2) == [
        f"Sweep uncertainties!{cell}" for cell in ("C2", "A3", "E4")
    ]


@pytest.mark.parametrize(
    "vary, options, words",
    [
        (None, {}, "nothing to sweep"),
        (None, {"draws": 5}, "nothing is uncertain"),
        ({"security_factor": [0.5]}, {}, "must be at least 1"),
        ({"securty_factor": [2]}, {}, 'did you mean "security_factor"'),
        ({"security_factor": [2]}, {"name": "Nobody"}, "nothing called"),
        ({"security_factor": [2]}, {"workers": 0}, "one or more"),
        ({"year": range(2000, 2100), "security_factor": range(1, 5000)}, {}, "the limit is"),
    ],
)
def test_a_bad_question_gets_its_cure(vary, options, words):
    assert words in problems_of(sweep, small(), vary, **options)[0]


def test_a_site_on_two_nodes_takes_both_its_connections():
    case = edcm.example("edcm-network")
    projects = table("project table name", ("Mill", "sites", "Ashby Paper Mill"))
    connections = case["connections"]
    without = tnuos.run(
        case,
        sites=case["sites"].query("site != 'Ashby Paper Mill'"),
        connections=connections[~connections["connection"].isin(["Ashby Paper Mill North", "Ashby Paper Mill South"])],
    )
    found = sweep(case.replace(tables={"planned_projects": projects}), {"Mill": "out"})["sweep_tariffs"]
    wanted = edcm.by_site(without, "annual_charges")["total_gbp"].to_dict()
    assert found.set_index("name")["annual_charge_gbp"].to_dict() == pytest.approx(wanted)


def test_demand_scale_spares_a_generator_whose_type_comes_from_demand_data():
    case = edcm.example("edcm-network")
    typed = tnuos.edited(case["connections"], max_demand_mw={"Scarth Hydro": 4.0})
    found = [
        sweep(case.replace(tables={"connections": each}), {"demand_scale": 1.1})["sweep_tariffs"]["annual_charge_gbp"]
        for each in (typed, tnuos.edited(typed, demand_type={"Scarth Hydro": ""}))
    ]
    assert found[0].tolist() == found[1].tolist()


def test_values_may_be_an_array_or_one_number():
    grid = {"security_factor": np.array([1.5, 2]), "year": np.int64(2027)}
    assert sweep(small(), grid)["sweep_outcomes"]["security_factor"].tolist() == [1.5, 2]
    assert "has no value" in problems_of(sweep, small(), {"year": None})[0]
