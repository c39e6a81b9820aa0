import numpy as np
import pytest

import xlmodel
from tests.edcm import cases as edcm
from tests.support import DATA, problems_of, read_rows
from tests.tnuos import cases as tnuos
from tests.tnuos.cases import EXPECTED, edited, extended, keyed, small
from xlmodel.studies.compare.causes import CAUSES

WIND = "H014 intermittent 1"


def charges(case):
    return keyed(xlmodel.run(case)["generator_charges"])["annual_charge_gbp"]


def movements(before, after, figure="Annual charge"):
    results = xlmodel.compare(before, after)
    assert results.reconciliations and all(item.holds for item in results.reconciliations)
    frame = results["compare_movements"]
    np.testing.assert_allclose(frame[list(CAUSES)].sum(axis=1), frame["change"], atol=1e-6)
    return frame[frame["figure"] == figure].set_index("name")


def causes_that_moved(frame):
    return [cause for cause in CAUSES if frame[cause].abs().max() > 0]


def test_each_cause_is_the_difference_between_two_full_runs():
    case = small()
    changes = [
        {"tables": {"generators": edited(case["generators"], tec_mw={WIND: 1500})}},
        {"tables": {"nodes": edited(case["nodes"], demand_mw={"H081": 1400})}},
        {"tables": {"circuits": edited(case["circuits"], ohl_km={"C017": 300})}},
        {"settings": {"security_factor": 2}},
        {"settings": {"methodology": "cmp213_original"}},
    ]
    cases = [case]
    for change in changes:
        cases.append(cases[-1].replace(**change))
    found = movements(case, cases[-1])
    for cause, earlier, later in zip(CAUSES, cases, cases[1:], strict=False):
        np.testing.assert_allclose(found[cause], charges(later) - charges(earlier), atol=1e-6)
    assert causes_that_moved(found) == list(CAUSES)

    results = xlmodel.compare(case, cases[-1], WIND)
    assert results["compare_inputs"].values.tolist() == [
        ["generation", "Generators", WIND, "changed", "TEC (MW)", "723", "1500"],
        ["demand", "Nodes", "H081", "changed", "Demand (MW)", "936.3", "1400"],
        ["network", "Circuits", "C017", "changed", "Overhead line (km)", "108.5", "300"],
        ["parameters", "Settings", "Security factor", "changed", "", "1.76", "2"],
        ["method", "Settings", "Methodology", "changed", "", "Current", "CMP213 original"],
    ]
    drawn = results["compare_waterfall"]["value"].tolist()
    assert drawn == pytest.approx([charges(case)[WIND], *found.loc[WIND, list(CAUSES)], charges(cases[-1])[WIND]])


def test_a_change_of_methodology_moves_from_one_reference_to_the_other():
    found = movements(small(), small().replace({"methodology": "status_quo"}))
    assert causes_that_moved(found) == ["method"]
    for column, methodology in (("before", "current"), ("after", "status_quo")):
        wanted = [
            float(row["annual_charge_gbp"]) for row in read_rows(EXPECTED / methodology / "generator_charges.csv")
        ]
        np.testing.assert_allclose(found[column], wanted, atol=0.02)


def test_what_only_the_earlier_methodology_needs_goes_with_the_method():
    after = small().replace({"methodology": "status_quo", "agic_gbp_per_kw": None}, {"demand_bands": None})
    assert causes_that_moved(movements(small(), after)) == ["method"]
    assert causes_that_moved(movements(after, small())) == ["method"]
    assert not xlmodel.compare(small(), after).warnings


def test_a_new_generator_at_a_new_node_is_generation_and_its_spur_is_network():
    case = small()
    farm = case["generators"].iloc[0].to_dict() | {"generator": "New", "tec_mw": 900}
    spur = case["circuits"].iloc[16].to_dict() | {"circuit": "Spur", "from_node": "Far", "to_node": "H014"}
    after = case.replace(
        tables={
            "nodes": extended(case["nodes"], {"node": "Far", "demand_mw": 0, "generation_zone": 1, "demand_zone": 1}),
            "circuits": extended(case["circuits"], spur),
            "generators": extended(case["generators"], farm | {"node": "Far"}),
        }
    )
    at_the_old_node = charges(case.replace(tables={"generators": extended(case["generators"], farm)}))
    found = movements(case, after)
    assert causes_that_moved(found) == ["generation", "network"]
    assert np.isnan(found["before"]["New"])
    assert found["generation"]["New"] == pytest.approx(at_the_old_node["New"])
    assert causes_that_moved(movements(after, case)) == ["generation", "network"]


def test_a_step_that_cannot_run_alone_counts_under_the_next_and_says_so():
    case = small()
    factors = extended(case["expansion_factors"], {"voltage_kv": 220, "ohl_factor": 2, "cable_factor": 9})
    circuits = edited(case["circuits"], voltage_kv={"C017": 220})
    after = case.replace(tables={"circuits": circuits, "expansion_factors": factors})
    assert causes_that_moved(movements(case, after)) == ["parameters"]
    assert "network cannot be run alone, so it counts under parameters" in str(xlmodel.compare(case, after).warnings[0])


def test_the_order_of_rows_is_no_change():
    case = small()
    results = xlmodel.compare(case, case.replace(tables={name: case[name][::-1] for name in case}))
    assert results["compare_inputs"].empty
    assert results["compare_movements"]["change"].abs().max() < 1e-4


@pytest.mark.parametrize("seed", range(3))
def test_the_causes_add_up_between_unrelated_networks(seed):
    before, after = tnuos.random_case(seed), tnuos.random_case(seed + 10, sites=24)
    np.testing.assert_allclose(movements(before, after)["change"], charges(after) - charges(before), atol=1e-6)


def test_edcm_sites_are_generation_or_demand_and_charge_1_is_network():
    before = edcm.plain()
    steps = {
        "generation": edcm.plain(edcm.generator("G")),
        "demand": edcm.plain(sites=[edcm.site("A", import_capacity_kva=20_000), edcm.site("B")]),
        "network": edcm.plain(locations=[edcm.location("North", local=7.3)]),
        "parameters": edcm.plain(settings={"direct_cost_gbp": 12e6}),
    }
    for cause, after in steps.items():
        assert causes_that_moved(movements(before, after)) == [cause]
    # £3.65 more for each kVA is 1p a day.
    capacity = movements(before, steps["network"], "Import capacity charge")
    assert capacity["network"].tolist() == pytest.approx([1, 1])
    elsewhere = edcm.plain(
        edcm.generator("G", location="South"), locations=[edcm.location("North"), edcm.location("South")]
    )
    assert causes_that_moved(movements(before, elsewhere)) == ["generation"]


def test_a_chained_case_tells_demand_from_network():
    case = edcm.example("edcm-network")
    branches = case["branches"].assign(rating_winter_mva=lambda frame: frame["rating_winter_mva"] * 0.9)
    connections = case["connections"].copy()
    connections.loc[connections["demand_type"] == "load", "max_demand_mw"] *= 1.05
    after = case.replace(tables={"branches": branches, "connections": connections})
    assert causes_that_moved(movements(case, after)) == ["demand", "network"]


def test_lric_cases_compare_and_different_models_do_not():
    case = xlmodel.load(DATA / "lric-example")
    assert causes_that_moved(movements(case, case.replace({"growth_rate": 0.02}), "Charge 1")) == ["parameters"]
    assert "compare two of one model" in problems_of(xlmodel.compare, case, small())[0]
    assert "did you mean" in problems_of(xlmodel.compare, small(), small(), "H014 intermitent 1")[0]


def test_a_generator_is_generation_even_if_only_demand_data_says_so():
    case = edcm.example("edcm-network")
    untyped = edited(case["connections"], demand_type={"Scarth Hydro": ""})
    before = case.replace(tables={"connections": untyped})
    substations = case["substations"].assign(max_generation_mw=case["substations"]["max_generation_mw"] / 2)
    connections = edited(untyped, max_demand_mw={"Scarth Hydro": 4.0})
    results = xlmodel.compare(before, before.replace(tables={"connections": connections, "substations": substations}))
    assert causes_that_moved(results["compare_movements"]) == ["generation"]
    assert results["compare_inputs"][["cause", "table"]].values.tolist() == [
        ["generation", "Connections"],
        ["generation", "Substations"],
    ]


def test_names_that_differ_only_in_capitals_are_told_apart():
    generators = small()["generators"]
    case = small().replace(
        tables={"generators": generators.assign(generator=["AB", "Ab", *generators["generator"][2:]])}
    )
    for name in ("AB", "Ab"):
        assert xlmodel.compare(case, case, name)["compare_waterfall"]["value"][0] == charges(case)[name]
