"""The security factor, zoning, and the effect of an expansion method."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import xlmodel
from tests.tnuos import peer
from tests.tnuos.cases import edited, example, figures, great_britain, keyed, random_case, run, small, table
from xlmodel.tnuos.expansion.example import example as expansion_example


def faults_of(case, double):
    site = case["nodes"]["site"].to_numpy()
    routes = [frozenset(site[[*ends]]) for ends in zip(*peer.ends_of(case), strict=True)]
    faults = [(circuit,) for circuit in range(len(routes))]
    if double:
        pairs = combinations(range(len(routes)), 2)
        faults += [(a, b) for a, b in pairs if routes[a] == routes[b] and len(routes[a]) == 2]
    return faults


@pytest.mark.parametrize("study", ["single_circuit", "double_circuit"])
@pytest.mark.parametrize("seed", range(4))
def test_secured_km_match_solving_every_fault_in_pandapower(seed, study):
    case = random_case(seed)
    results = run(case, {"security_study": study})
    injected_mw, intact = peer.injections_mw(case, results, "year_round"), peer.shift_factors(case)
    faults = faults_of(case, study == "double_circuit")
    whole = [lost for lost in faults if peer.networkx.is_connected(peer.node_graph(case, lost))]
    worst = intact.copy()
    for lost in whole:
        factors = peer.shift_factors(case, lost)
        worse = abs(factors @ injected_mw) > abs(worst @ injected_mw) + 1e-6
        worst[worse] = factors[worse]
    mits = results["nodal_km"]["mits"].to_numpy()
    intact_km, secured_km = (
        (peer.lengths_km(case) @ peer.steps_mw(case, factors, injected_mw))[mits] for factors in (intact, worst)
    )
    assert_allclose(results["secured_km"][["intact_km", "secured_km"]].T, [intact_km, secured_km], atol=1e-5)
    fit = figures(results["security_fit"])
    assert (fit["faults"], fit["splitting_faults"]) == (len(whole), len(faults) - len(whole))
    slope = np.cov(intact_km, secured_km)[0, 1] / np.var(intact_km, ddof=1)
    assert fit["derived_security_factor"] == pytest.approx(slope)


def test_a_chain_of_double_circuits_has_a_security_factor_of_two():
    nodes = [(f"N{at}", 100 * (at + 1), at + 1, at % 3 + 1) for at in range(4)]
    circuits = [(f"{at}{side}", f"N{at}", f"N{at + 1}", "line", 400, 1, 50, 0) for at in range(3) for side in "ab"]
    results = run(
        small(),
        {"security_study": "single_circuit"},
        nodes=table("node demand_mw generation_zone demand_zone", *nodes),
        circuits=table("circuit from_node to_node kind voltage_kv x_pct ohl_km cable_km", *circuits),
        generators=small()["generators"].assign(node="N0", connection_kv=400),
    )
    fit = figures(results["security_fit"])
    assert [fit["derived_security_factor"], fit["r_squared"]] == pytest.approx([2, 1])


def test_the_studies_change_no_tariff():
    results = run(example(), {"security_study": "double_circuit", "zoning_study": True})
    for name, frame in xlmodel.run(example()).items():
        pd.testing.assert_frame_equal(results[name], frame)


def test_zoning_costs_count_every_circuit_but_a_nodes_own():
    case = random_case(5)
    results = run(case, {"zoning_study": True, "zoning_limit_gbp_per_kw": 3})
    steps_mw = peer.steps_mw(case, peer.shift_factors(case), peer.injections_mw(case, results, "year_round"))
    cost = peer.lengths_km(case) @ (steps_mw * ~peer.local_system(case)[1]) * 21.788 * 1.76 / 1000
    assert_allclose(results["proposed_zone_nodes"]["year_round_gbp_per_kw"], cost, atol=1e-6)
    nodes = case["nodes"].assign(cost=cost)
    spread = nodes[nodes["node"].isin(case["generators"]["node"])].groupby("generation_zone")["cost"].agg(np.ptp)
    found = keyed(results["zone_spreads"]).loc[spread.index]
    assert_allclose(found["spread_gbp_per_kw"], spread, atol=1e-6)
    assert found["within_limit"].tolist() == (spread <= 6).tolist()


@pytest.mark.parametrize("case", [example, great_britain])
def test_proposed_zones_are_connected_within_the_limit_and_cannot_merge(case):
    case = case()
    results, graph = run(case, {"zoning_study": True}), peer.node_graph(case)
    nodes = results["proposed_zone_nodes"]
    zone = nodes["proposed_zone"].to_numpy()
    generating = nodes["node"].isin(case["generators"].query("tec_mw > 0")["node"])
    cost = nodes[generating].groupby("proposed_zone")["year_round_gbp_per_kw"].agg(["min", "max"])
    assert cost.index.tolist() == results["proposed_zones"]["proposed_zone"].tolist()
    assert (cost["max"] - cost["min"] <= 2).all()
    for number in cost.index:
        assert peer.networkx.is_connected(graph.subgraph(np.flatnonzero(zone == number).tolist()))
    for pair in {(zone[start], zone[end]) for start, end in graph.edges() if zone[start] != zone[end]}:
        assert np.ptp(cost.loc[list(pair)].to_numpy()) > 2


@pytest.mark.parametrize("method", ["baseline", "cmp353", "cmp315", "cmp375", "cmp375_wacm2"])
def test_one_run_shows_an_expansion_methods_effect(method):
    draft = expansion_example()
    results = run(example(), {**draft.settings, "expansion_method": method}, **draft.tables)
    constants = results["expansion_result"]
    derived = run(
        example(),
        {"expansion_constant_gbp_per_mwkm": constants["ohl_gbp_per_mwkm"][0]},
        expansion_factors=constants[["voltage_kv", "ohl_factor", "cable_factor"]],
    )
    pd.testing.assert_frame_equal(results["generator_charges"], derived["generator_charges"])
    for prefix, alone in (("typed", xlmodel.run(example())), ("derived", derived)):
        wider = alone["generation_tariffs"].filter(like="gbp").sum(axis=1)
        assert_allclose(results["generation_expansion_effect"][f"{prefix}_gbp_per_kw"], wider)
        hh = alone["demand_tariffs"]["hh_gbp_per_kw"]
        assert_allclose(results["demand_expansion_effect"][f"{prefix}_gbp_per_kw"], hh)
        charges = alone["generator_charges"]["annual_charge_gbp"]
        assert_allclose(results["generator_expansion_effect"][f"{prefix}_gbp"], charges)
    assert results["generator_expansion_effect"]["change_gbp"].abs().max() > 1e5


def test_a_derived_constant_rescales_typed_factors_but_not_link_costs():
    draft, tariffs = expansion_example(), []
    circuits = edited(small()["circuits"], rating_mva={"C033": 100, "C034": 100}, expansion_factor={"C032": 20})
    circuits["local_ohl_factor"] = None
    costs = table("circuit cable_cost_gbp converter_cost_gbp", ("C033", 10e6, 0), ("C034", 10e6, 0))
    for method in (None, "cmp353"):
        settings = {**draft.settings, "expansion_method": method}
        results = run(small(), settings, circuits=circuits, link_costs=costs, **draft.tables)
        tariffs += keyed(results["nodal_km"])["local_circuit_gbp_per_kw"][["S011", "S021"]].tolist()
    costed = 1.76 * 10e6 * 0.084 / 100_000
    assert tariffs == pytest.approx([8.6 * 20 * 0.021788, costed, 8.6 * 20 * 0.018 * 153.6 / 133.9, costed])
