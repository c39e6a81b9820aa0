"""Outages, increments and costs on networks small enough to work from the Schedule, and the solver's paths."""

import math
import random

import numpy as np
import pytest

from tests.lric import networks as n
from xlmodel.edcm.lric import rules
from xlmodel.powerflow.ac import chord


def charges(tables, **settings):
    return n.results_of(tables, **settings)["nodal_charges"].set_index(["node", "demand_type"])[n.CHARGES].sort_index()


def test_charge_1_of_two_like_circuits():
    """Each carries 5 MVA, or 10 alone. The increment raises both by the same ratio."""
    ratio = abs(10.1 + 0.1j * math.tan(math.acos(0.95))) / 10
    years, sooner = (math.log(20 / mva) / math.log(1.01) for mva in (10, 10 * ratio))
    annuity = 0.05 / (1 - 1.05**-40)
    each_gbp = 1e6 * (1.05**-sooner - 1.05**-years) * annuity
    assert charges(n.pair()).iloc[0].tolist() == pytest.approx([2 * each_gbp / (100 / 0.95), 0, 0, 0], rel=1e-5)


def test_recovery_is_held_to_each_branchs_annuitised_cost():
    annuity = 0.05 / (1 - 1.05**-40)
    assert charges(n.pair(mw=19.5)).iloc[0, 0] * 19_500 == pytest.approx(2 * 1e6 * annuity)


@pytest.mark.parametrize(
    ("parts", "rate"),
    [((0.6, 0.03, 0.054, 0.25), 0.0468), ((0.5, 0.0301, 0.04, 0), 0.0351), ((0.5, 0.030099, 0.04, 0), 0.0350)],
)
def test_the_discount_rate_is_built_from_its_parts_and_rounded(parts, rate):
    settings = dict(zip(("gearing", "cost_of_debt", "cost_of_equity", "corporation_tax_rate"), parts, strict=True))
    assert rules.cost_of_capital(*parts) == rate
    assert charges(n.pair(), discount_rate=None, **settings).equals(charges(n.pair(), discount_rate=rate))


def test_unit_costs_price_a_branchs_sections():
    tables = n.pair(cost=None)
    tables["unit_costs"] = [
        {"asset_type": "line", "cost_gbp_per_km": 100_000},
        {"asset_type": "cable", "cost_gbp_per_km": 400_000, "cost_gbp_each": 50_000},
    ]
    tables["branch_sections"] = [
        {"branch": name, "section": kind, "asset_type": kind, "length_km": km}
        for name in ("one", "two")
        for kind, km in (("line", 5.5), ("cable", 1))
    ]
    assert charges(tables).to_numpy() == pytest.approx(charges(n.pair(cost=1e6)).to_numpy())


def spur():
    tables = n.pair()
    tables["nodes"].append(n.node("C"))
    tables["branches"] += [n.branch("spur", "B", "C"), n.branch("tie", "A", "C", in_service=False)]
    tables["connections"] += [n.load("farm", "C", 4, 1), n.generator("wind", "C", 0, 3)]
    return tables


def test_an_outage_in_turn_reports_its_lost_load_and_each_branchs_worst_case():
    results = n.results_of(spur())
    lost = results["lost_load"][["contingency", "scenario", "load_lost_mw", "generation_lost_mw"]]
    assert lost.to_numpy().tolist() == [["spur", "max_demand", 4, 0], ["spur", "min_demand", 1, 3]]
    flows = n.at_peak(results, "branch_flows")
    assert flows["worst_contingency"].to_dict() == {"one": "two", "two": "one", "spur": "", "tie": ""}
    assert flows["max_contingency_mva"].tolist() == pytest.approx([14, 14, 4, 0], abs=1e-4)


def test_a_listed_contingency_switches_and_constrains():
    actions = [n.switch("fault", "spur"), n.switch("fault", "tie", "close"), n.constraint("fault", "farm", 2.5)]
    results = n.results_of(spur() | {"contingencies": actions})
    assert n.at_peak(results, "branch_flows")["max_contingency_mva"].tolist() == pytest.approx([7, 7, 4, 2.5], abs=1e-4)
    lost = n.at_peak(results, "lost_load", "contingency").loc["fault"]
    assert (lost["load_lost_mw"], lost["load_constrained_mw"]) == (0, 1.5)
    assert "no contingency opens one, two" in str(results.warnings[0])
    every = n.results_of(spur() | {"contingencies": actions}, open_unlisted_branches=True)
    assert n.at_peak(every, "branch_flows").at["one", "max_contingency_mva"] == pytest.approx(14, abs=1e-4)


def test_a_voltage_out_of_range_names_its_outage():
    """Through a resistance alone, V squared - V + rP = 0."""
    low = n.results_of(n.pair(r=1.6, x=0))["voltages_out_of_range"]
    assert low[["node", "scenario", "contingency"]].to_numpy().tolist() == [["B", "max_demand", "one"]]
    assert low["voltage_pu"][0] == pytest.approx((1 + math.sqrt(1 - 4 * 1.6 * 0.1)) / 2)


def test_a_site_on_two_nodes_is_weighted_by_its_demand():
    tables = spur()
    for row in tables["connections"][:2]:
        row["linked_group"] = "works"
    nodal = charges(tables)[n.CHARGES[0]]
    (site,) = n.results_of(tables)["linked_group_charges"].to_dict("records")
    assert nodal["C", "load"] > nodal["B", "load"]
    assert site[n.CHARGES[0]] == pytest.approx((10 * nodal["B", "load"] + 4 * nodal["C", "load"]) / 14)
    assert site["active_power_kw"] == -14_000


@pytest.mark.parametrize("seed", range(3))
def test_sensitivity_coefficients_are_the_limit_of_ever_smaller_increments(seed, monkeypatch):
    tables = n.random_network(seed)
    monkeypatch.setattr(rules, "INCREMENT_MW", 1e-4)
    monkeypatch.setattr(rules, "SMALLEST_CHANGE_MVA", 1e-8)
    exact, linear = (
        n.results_of(tables, increment_method=method).workings.flows.study.scenarios[0].changes[0]
        for method in ("iterative", "sensitivity_coefficients")
    )
    dense = np.zeros((2, len(tables["connections"]), len(tables["branches"])))
    for matrix, changes in zip(dense, (exact, linear), strict=True):
        matrix[changes.increment, changes.branch] = changes.mva / 1e-4
    assert abs(dense).max() > 0.5 and dense[0] == pytest.approx(dense[1], abs=2e-3)


def test_the_gap_between_the_methods_is_that_of_two_runs():
    tables = n.random_network(1)
    gap = n.results_of(tables, compare_increment_methods=True)["increment_method_gap"]
    charge_1 = gap[gap["charge"] == "Charge 1"].set_index(["node", "demand_type"]).sort_index()
    for method, column in (("iterative", "iterative"), ("sensitivity_coefficients", "sensitivity")):
        alone = charges(tables, increment_method=method)[n.CHARGES[:2]].sum(axis=1)
        assert charge_1[f"{column}_gbp_per_kva_year"].tolist() == pytest.approx(alone.tolist())
    assert gap["gap"].abs().max() > 0


@pytest.mark.parametrize(("limit", "value"), [("MOST_DENSE_NODES", 0), ("MOST_ITERATIONS", 1), ("BATCH_VOLTAGES", 25)])
def test_sparse_matrices_newtons_method_and_small_batches_give_the_same_charges(limit, value, monkeypatch):
    tables = n.random_network(5, islands=2)
    usual = charges(tables)
    monkeypatch.setattr(chord, limit, value)
    assert charges(tables).to_numpy() == pytest.approx(usual.to_numpy(), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_order_of_rows_changes_nothing(seed):
    tables = n.random_network(seed, islands=2)
    shuffled = {name: random.Random(seed).sample(rows, len(rows)) for name, rows in tables.items()}
    assert charges(shuffled).to_numpy() == pytest.approx(charges(tables).to_numpy(), rel=1e-6, abs=1e-6)


def test_with_its_own_k_an_island_is_priced_as_if_alone():
    alone = charges(n.random_network(2))
    both = charges(n.random_network(2, islands=2), sense_check_k_scope="each_island")
    assert both.loc[alone.index].to_numpy() == pytest.approx(alone.to_numpy(), rel=1e-6, abs=1e-6)
