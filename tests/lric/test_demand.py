"""From raw maxima to the two scenarios, on the network of Annex 1's Figure 4, worked from section 5."""

import pytest

from tests.lric import networks as n
from tests.support import problems_of

# Each load's substation and own maximum. S has 50 MW below it, T has 30, and U hangs from G itself.
LOADS = {"B": ("S", 10), "C": ("S", 15), "D": ("S", 20), "E": ("S", 5)}
LOADS |= {"M": ("T", 8), "N": ("T", 10), "O": ("T", 12), "U": ("G", 14)}
DF_S, DF_T, DF_G = 40 / 51, 27 / 30.5, 75 / (40 + 27 + 14 + 2)
DF_SINGLE = 75 / (94 + 3.5)


def figure_4(generators=(), **at_gsp):
    data = [
        {"connection": name, "substation": above, "peak_demand_mw": mw, "peak_demand_mvar": mw / 5}
        for name, (above, mw) in LOADS.items()
    ]
    data += [{"substation": "S"} | row for row in generators]
    return {
        "nodes": [n.slack("grid"), *map(n.node, "GST")],
        "branches": [n.branch(end, start, end, rating=200) for start, end in (("grid", "G"), "GS", "GT")],
        "connections": [
            {"connection": row["connection"], "node": row["substation"], "edcm": row["connection"] not in "BCDMNOz"}
            for row in data
        ],
        "demand_data": data,
        "substations": [
            {"substation": "G", "node": "G", "max_demand_mw": 75, "losses_mw": 2, "min_demand_mw": 30} | at_gsp,
            {"substation": "S", "node": "S", "supplied_from": "G", "max_demand_mw": 40, "losses_mw": 1},
            {"substation": "T", "node": "T", "supplied_from": "G", "max_demand_mw": 27, "losses_mw": 0.5},
        ],
    }


def demands(tables, **settings):
    return n.results_of(tables, **settings)["connection_demands"].set_index("connection")


@pytest.mark.parametrize(
    ("method", "factors"),
    [
        ("hierarchical", {"S": DF_G * DF_S, "T": DF_G * DF_T, "G": DF_G}),  # Table 5.17
        ("single", dict.fromkeys("STG", DF_SINGLE)),  # Table 5.21
        ("negative_load_injection", dict.fromkeys("STG", 1)),  # 5.24
    ],
)
def test_each_diversity_method_and_the_scaling_to_minimum_demand(method, factors):
    found = demands(figure_4(), diversity_method=method)
    for name, (above, own_mw) in LOADS.items():
        mw = own_mw * factors[above]
        powers = found.loc[name, ["max_demand_mw", "max_demand_mvar", "min_demand_mw", "min_demand_mvar"]]
        assert powers.tolist() == pytest.approx([mw, mw / 5, mw * 30 / 75, mw / 5 * 30 / 75])


def test_negative_loads_bring_each_substation_to_its_maximum_less_the_losses_below():
    results = n.results_of(figure_4(), diversity_method="negative_load_injection")
    injections = results["substation_factors"].set_index("substation")["negative_load_injection_mw"]
    assert injections.to_dict() == pytest.approx({"G": -8, "S": -11, "T": -3.5})
    flows = results["branch_flows"].set_index(["scenario", "branch"])
    at_maximum = {"G": 75 - 3.5, "S": 40 - 1, "T": 27 - 0.5}  # these branches have no losses
    assert flows["from_mw"]["max_demand"].to_dict() == pytest.approx(at_maximum)
    assert flows["from_mw"]["min_demand"].to_dict() == pytest.approx({k: 0.4 * mw for k, mw in at_maximum.items()})
    assert flows["from_mvar"]["max_demand", "S"] == pytest.approx(10, abs=0.01)  # 5.30


@pytest.mark.parametrize(("together_mw", "coincidence"), [(24, 0.8), (33, 1), (None, 1)])
def test_f_factors_at_maximum_demand_and_coincidence_at_minimum(together_mw, coincidence):
    plant = [
        {"connection": "x", "export_capacity_mw": 20, "f_factor": 0.6},
        {"connection": "y", "export_capacity_mw": 10},
        {"connection": "z", "export_capacity_mw": 5},  # not EDCM, so it takes the factor but does not set it
    ]
    found = demands(figure_4(plant, max_generation_mw=together_mw)).loc[list("xyz")]
    assert found["demand_type"].tolist() == ["generation"] * 3
    assert found["max_demand_mw"].tolist() == pytest.approx([12, 0, 0])
    assert found["min_demand_mw"].tolist() == pytest.approx([mw * coincidence for mw in (20, 10, 5)])


@pytest.mark.parametrize(
    ("evidence", "mode"),
    [
        ({"import_capacity_mw": 4}, "generation"),
        ({"import_capacity_mw": 6}, "load"),
        ({"import_capacity_mw": 4, "import_mwh": 900, "export_mwh": 100}, "load"),
        ({"import_capacity_mw": 9, "import_mwh": 100, "export_mwh": 900}, "generation"),
    ],
)
def test_a_site_that_imports_and_exports_is_modelled_in_its_dominant_mode(evidence, mode):
    site = {"connection": "x", "peak_demand_mw": 3, "peak_demand_mvar": 1, "export_capacity_mw": 6} | evidence
    found = demands(figure_4([site]))
    assert found.at["x", "demand_type"] == mode
    assert found.at["B", "max_demand_mw"] == pytest.approx(10 * DF_G * 40 / (54 if mode == "load" else 51))


def test_a_typed_power_is_kept_and_warned_of():
    tables = figure_4()
    tables["connections"][0]["max_demand_mw"] = 9
    assert demands(tables).loc["B", ["max_demand_mw", "min_demand_mw"]].tolist() == pytest.approx([9, 3.6])
    assert "in place of the figure from Demand data" in str(n.case_of(tables).warnings[0])


def test_faults_in_the_hierarchy_are_named_by_cell():
    (loop,) = [p for p in problems_of(n.case_of, figure_4(supplied_from="S")) if p.startswith("Substations!F2")]
    assert "supplied from itself" in loop
    assert problems_of(n.case_of, figure_4(min_demand_mw=None)) == [
        "Substations!E2: Minimum demand (MW) is blank; fill it in for a grid supply point"
    ]
    undecided = {"connection": "x", "peak_demand_mw": 3, "peak_demand_mvar": 1, "export_capacity_mw": 6}
    assert "dominant mode" in problems_of(n.case_of, figure_4([undecided]))[0]


def test_a_negative_load_at_a_dead_node_is_refused():
    tables = figure_4()
    tables["nodes"].append(n.node("spare"))
    tables["substations"][1]["node"] = "spare"
    (problem,) = problems_of(n.case_of, tables, diversity_method="negative_load_injection")
    assert problem.startswith('Substations!B3: node "spare" has no path to a slack')
    assert not n.results_of(tables).warnings  # the other methods have no use for the node


@pytest.mark.parametrize(
    ("method", "most_mw"), [("hierarchical", 83), ("single", 97.5), ("negative_load_injection", 83)]
)
def test_a_maximum_above_everything_below_it_gets_a_warning(method, most_mw):
    assert not n.results_of(figure_4(max_demand_mw=most_mw), diversity_method=method).warnings
    (warning,) = n.results_of(figure_4(max_demand_mw=most_mw + 1), diversity_method=method).warnings
    assert str(warning).startswith("Substations!C2: the maximum demand of G is more than the maxima")
