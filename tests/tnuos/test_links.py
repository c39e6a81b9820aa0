"""HVDC, island and offshore links."""

import numpy as np
import pytest

import xlmodel
from tests.support import problems_of
from tests.tnuos import peer
from tests.tnuos.cases import (
    edited,
    example,
    extended,
    figures,
    great_britain,
    keyed,
    run,
    small,
    table,
    warnings_of,
)

BOUNDARIES = {"Upper": ["C021", "C022", "C031"], "Lower": ["C023", "C024", "C031"]}


def boundaries(members=BOUNDARIES):
    return table("boundary circuit", *((name, one) for name, many in members.items() for one in many))


def solved(**changes):
    """The small network with its link's reactance blank, and without the 132 kV loop across Lower."""
    circuits = small()["circuits"].query("circuit != 'C039'").reset_index(drop=True)
    return edited(circuits, x_pct={"C031": None}, **changes)


def assert_targets_met_in_pandapower(case, results):
    links, names = keyed(results["hvdc_flows"]), case["circuits"]["circuit"]
    x_pct = case["circuits"]["x_pct"].fillna(names.map(links["x_pct"])).to_numpy(float)
    flows_mw = peer.flows_mw(case, peer.injections_mw(case, results, "year_round"), x_pct)
    assert (x_pct > 0).all()
    assert flows_mw[names.isin(links.index)] == pytest.approx(links["desired_flow_mw"].to_numpy(), abs=1e-4)


@pytest.mark.parametrize("rule", ["mean", "most_constrained"])
def test_the_desired_flow_loads_the_link_like_its_boundaries(rule):
    tables = {"circuits": solved(rating_mva={"C023": 5000}), "boundary_circuits": boundaries()}
    case = small().replace({"hvdc_flow_rule": rule}, tables)
    results = xlmodel.run(case)
    flow_mw = keyed(results["circuit_flows"])["year_round_mw"]
    asked_mw = [flow_mw[BOUNDARIES[name]].sum() * 2000 / mva for name, mva in (("Upper", 7000), ("Lower", 9500))]
    assert abs(asked_mw[0] - asked_mw[1]) > 10
    assert flow_mw["C031"] == pytest.approx(np.mean(asked_mw) if rule == "mean" else max(asked_mw))
    assert_targets_met_in_pandapower(case, results)


def test_several_links_are_solved_at_once():
    link = {"kind": "hvdc", "voltage_kv": 500, "ohl_km": 0, "cable_km": 300, "expansion_factor": 4}
    circuits = extended(
        solved(),
        link | {"circuit": "East", "from_node": "H054", "to_node": "H044", "rating_mva": 1000},
        link | {"circuit": "Long", "from_node": "H034", "to_node": "H024", "desired_flow_mw": 50},
    )
    crossed = boundaries(BOUNDARIES | {"Lower": [*BOUNDARIES["Lower"], "East"]})
    case = small().replace(tables={"circuits": circuits, "boundary_circuits": crossed})
    results = xlmodel.run(case)
    assert np.sign(results["hvdc_flows"]["flow_mw"]).tolist() == [1, -1, 1]
    assert_targets_met_in_pandapower(case, results)


def test_the_examples_link():
    assert_targets_met_in_pandapower(example(), xlmodel.run(example()))


def test_the_western_links_reactance_is_found_again_from_its_flow():
    circuits = great_britain()["circuits"]
    (name,) = circuits.query("kind == 'hvdc' and voltage_kv == 600")["circuit"]
    flow_mw = keyed(xlmodel.run(great_britain())["circuit_flows"])["year_round_mw"][name]
    circuits = edited(circuits, x_pct={name: None}, desired_flow_mw={name: flow_mw})
    case = great_britain().replace(tables={"circuits": circuits})
    results = xlmodel.run(case)
    assert results["hvdc_flows"]["x_pct"][0] == pytest.approx(8.51, abs=0.005)
    assert_targets_met_in_pandapower(case, results)


@pytest.mark.parametrize("desired_mw", [-100, 0, 9000])
def test_a_flow_that_no_reactance_gives_is_named_with_the_range(desired_mw):
    (problem,) = problems_of(small().replace, tables={"circuits": solved(desired_flow_mw={"C031": desired_mw})})
    shorted = run(small(), circuits=edited(solved(), x_pct={"C031": 1e-7}))
    most_mw = keyed(shorted["circuit_flows"])["year_round_mw"]["C031"]
    assert problem.startswith("Circuits!G32: no reactance gives this link its desired flow")
    assert f"between 0 and {most_mw:,.1f} MW" in problem


@pytest.mark.parametrize(
    ("members", "cure"),
    [
        (["C021", "C031"], "list every circuit that crosses it"),
        (["C021", "C022", "C031", "C025"], "and no other"),
        (["C021", "C022"], "add C031 to it"),
    ],
)
def test_a_boundary_must_split_the_network(members, cure):
    tables = {"circuits": solved(), "boundary_circuits": boundaries(BOUNDARIES | {"Upper": members})}
    (problem,) = problems_of(small().replace, tables=tables)
    assert problem.startswith('Boundary circuits!A2: boundary "Upper" does not split the network in two')
    assert cure in problem


def test_a_radial_links_reactance_cannot_be_solved():
    circuits = edited(small()["circuits"], kind={"C032": "hvdc"}, x_pct={"C032": None}, desired_flow_mw={"C032": 10})
    (problem,) = problems_of(small().replace, tables={"circuits": circuits})
    assert "no circuit with a reactance parallels this link" in problem


@pytest.mark.parametrize(
    ("costs", "factor"),
    [
        ({}, 1000e6 * 0.084 / (2000 * 380) / 21.788),
        ({"converter_share_excluded": 0.6}, 760e6 * 0.084 / (2000 * 380) / 21.788),
        ({"treatment": "pseudo_ac", "ac_fixed_share": 0.3}, 700e6 * 0.084 / (2000 * 380) / 21.788),
        ({"treatment": "onshore_equivalent"}, 1),
        ({"treatment": "onshore_equivalent", "onshore_capacity_mva": 3100}, 1.55),
    ],
)
def test_a_links_factor_comes_from_its_costs(costs, factor):
    row = {"circuit": "C031", "cable_cost_gbp": 600e6, "converter_cost_gbp": 400e6} | costs
    circuits = edited(small()["circuits"], expansion_factor={"C031": None})
    results = run(small(), circuits=circuits, link_costs=table(" ".join(row), row.values()))
    typed = run(small(), circuits=edited(circuits, expansion_factor={"C031": factor}))
    assert results["link_factors"]["expansion_factor"].tolist() == pytest.approx([factor])
    assert results["nodal_km"]["year_round_km"].tolist() == pytest.approx(typed["nodal_km"]["year_round_km"])
    assert not results.warnings


def local_tariff(results, node):
    return keyed(results["nodal_km"])["local_circuit_gbp_per_kw"][node]


@pytest.mark.parametrize(("rating_mva", "factor"), [(60, (6 + 60) / 88), (150, 1)])
def test_counter_correlation_multiplies_the_local_tariff(rating_mva, factor):
    circuits = edited(small()["circuits"], rating_mva={"C032": rating_mva})
    results = run(small(), circuits=circuits, counter_correlation=table("circuit minimum_demand_mw", ("C032", 6)))
    assert local_tariff(results, "S011") == pytest.approx(factor * local_tariff(run(small()), "S011"))


def test_counter_correlation_counts_all_the_plant_beyond_and_every_parallel_circuit():
    circuits = edited(small()["circuits"], rating_mva={"C033": 30, "C034": 32, "C035": 100})
    rows = table("circuit minimum_demand_mw", ("C033", 0), ("C034", 0), ("C035", 0))
    factors = run(small(), circuits=circuits, counter_correlation=rows)["link_factors"]
    assert factors["counter_correlation_factor"].tolist() == pytest.approx([62 / 93, 62 / 93, 100 / 125])
    (warning,) = warnings_of(small(), counter_correlation=rows[:1])
    assert "does not apply to C034" in warning


@pytest.mark.parametrize(("share", "security_factor"), [(None, 1.76), (1, 1), (0.5, 1.38)])
def test_an_island_on_the_mits_pays_no_security_factor_on_a_link_without_redundancy(share, security_factor):
    nodes = edited(small()["nodes"], mits={"S011": True})
    circuits = edited(small()["circuits"], expansion_factor={"C032": 20}, share_without_redundancy={"C032": share})
    km = keyed(run(small(), nodes=nodes, circuits=circuits)["nodal_km"])["wider_year_round_km"]
    assert (km["S011"] - km["H031"]) * 1.76 == pytest.approx(8.6 * 20 * security_factor)


def test_a_local_link_without_redundancy_is_not_relieved_twice():
    circuits = edited(small()["circuits"], share_without_redundancy={"C032": 1})
    assert local_tariff(run(small(), circuits=circuits), "S011") == local_tariff(run(small()), "S011")


@pytest.mark.parametrize(("rating_mva", "charged_kw"), [(800, 800_000), (500, 723_000)])
def test_offshore_tariffs_share_the_owners_revenue_by_asset_value(rating_mva, charged_kw):
    name = "H014 intermittent 1"
    columns = "network revenue_gbp circuit_value_gbp substation_value_gbp other_value_gbp circuit_rating_mva"
    results = run(
        small(),
        generators=edited(small()["generators"], offshore_network={name: "Bank"}),
        offshore_networks=table(f"{columns} length_km", ("Bank", 20e6, 150e6, 60e6, 40e6, rating_mva, 50)),
    )
    found = results["offshore_tariffs"].iloc[0]
    assert found["circuit_gbp_per_kw"] == pytest.approx(12e6 / charged_kw)
    assert found["substation_gbp_per_kw"] == pytest.approx(4.8e6 / charged_kw)
    assert found["expansion_factor"] * 50 * 21.788 / 1000 == pytest.approx(12e6 / charged_kw)
    paid_gbp, before = 16.8e6 * 723_000 / charged_kw, run(small())
    charges = [keyed(each["generator_charges"])["annual_charge_gbp"][name] for each in (before, results)]
    assert charges[1] - charges[0] == pytest.approx(paid_gbp)
    residuals = [figures(each["revenue"])["demand_residual_gbp"] for each in (before, results)]
    assert residuals[0] - residuals[1] == pytest.approx(paid_gbp)


def test_a_spur_listed_on_a_boundary_is_warned_of():
    crossed = boundaries({"Upper": [*BOUNDARIES["Upper"], "C032"]})
    (warning,) = warnings_of(small(), circuits=solved(), boundary_circuits=crossed)
    assert 'boundary "Upper" also cuts off S011, which' in warning
    assert not warnings_of(small(), circuits=solved(), boundary_circuits=boundaries())


def test_money_in_millions_is_warned_of():
    link, offshore = warnings_of(
        example(),
        link_costs=example()["link_costs"].assign(cable_cost_gbp=[600, 80e6], converter_cost_gbp=[350e6, 0]),
        offshore_networks=example()["offshore_networks"].assign(revenue_gbp=95),
    )
    assert "Link costs!C2: this is only £600; check that it is in pounds" in link
    assert "Offshore networks!B2: this is only £95; check that it is in pounds" in offshore
