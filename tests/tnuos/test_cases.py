"""Whole runs, against results calculated separately, and what must hold of any run."""

import numpy as np
import pandas as pd
import pytest

import xlmodel
from tests.support import assert_matches_csv, shared
from tests.tnuos.cases import EXPECTED, edited, example, figures, great_britain, keyed, random_case, run, small
from xlmodel.tnuos.methodologies import METHODOLOGIES

TO_THE_PENNY = {"annual_charge_gbp": (0.005, 0)}


def assert_matches(results, folder):
    files = sorted(folder.glob("*.csv"))
    assert files
    for file in files:
        assert_matches_csv(results[file.stem], file, 2e-6, columns=TO_THE_PENNY)


def billed_gbp(case, results):
    """What generation and demand pay, from the output tariffs and the input volumes alone."""
    charges, tariffs, zones = results["generator_charges"], results["demand_tariffs"], case["demand_zones"]
    local = charges.filter(like="local").sum(axis=1)
    generation = 1000 * (charges["wider_gbp_per_kw"] @ charges["chargeable_mw"] + local @ charges["tec_mw"])
    demand = (
        tariffs["hh_gbp_per_kw"] @ zones["gross_hh_mw"] * 1e3
        + tariffs["nhh_p_per_kwh"] @ zones["nhh_twh"] * 1e7
        - tariffs["embedded_export_gbp_per_kw"] @ zones["embedded_export_mw"] * 1e3
    )
    if "band_tariffs" in results:
        rates, bands = results["band_tariffs"], case["demand_bands"]
        demand += (rates["gbp_per_site_per_day"] * bands["site_count"]).sum() * case.settings["days_in_year"]
        demand += (rates["p_per_kwh"] * bands["consumption_gwh"]).sum() * 1e4
    return generation + case.settings["offshore_local_revenue_gbp"], demand


def assert_recovers_revenue(case):
    results, allowed_gbp = xlmodel.run(case), case.settings["allowed_revenue_gbp"]
    generation_gbp, demand_gbp = billed_gbp(case, results)
    assert generation_gbp + demand_gbp == pytest.approx(allowed_gbp, abs=0.01)
    stated = figures(results["revenue"])
    assert (stated["generation_gbp"], stated["demand_gbp"]) == pytest.approx((generation_gbp, demand_gbp))
    if case.settings["methodology"] != "current":
        assert generation_gbp == pytest.approx(case.settings["generation_share"] * allowed_gbp, abs=0.01)
    assert all(item.holds for item in results.reconciliations)
    return results


@pytest.mark.parametrize("methodology", METHODOLOGIES)
def test_the_small_network(methodology):
    assert_matches(run(small(), {"methodology": methodology}), EXPECTED / methodology)


def test_great_britain():
    assert_matches(xlmodel.run(great_britain()), shared("cases/tnuos-gb/expected"))


@pytest.mark.parametrize("methodology", METHODOLOGIES)
@pytest.mark.parametrize("case", [great_britain, example])
def test_every_methodology_recovers_the_revenue_without_a_warning(case, methodology):
    assert not assert_recovers_revenue(case().replace({"methodology": methodology})).warnings


@pytest.mark.parametrize("seed", range(12))
def test_revenue_is_recovered_on_random_networks(seed):
    settings = {"methodology": list(METHODOLOGIES)[seed % 6], "generation_share": seed / 12}
    assert_recovers_revenue(random_case(seed).replace(settings | {"days_in_year": 365 + seed // 6}))


@pytest.mark.parametrize("case", [small, example, great_britain, lambda: random_case(3)])
def test_the_order_of_rows_changes_nothing(case):
    case = case().replace({"zoning_study": True, "security_study": "double_circuit"})
    before = xlmodel.run(case)
    after = run(case, **{name: frame.sample(frac=1, random_state=1) for name, frame in case.items()})
    assert list(after) == list(before)
    for name in before:
        key = list(case.model.tables[name].key)
        one, other = (results[name].sort_values(key, ignore_index=True) for results in (before, after))
        pd.testing.assert_frame_equal(one, other, rtol=1e-8, atol=1e-4, obj=name)


def test_the_direction_of_a_circuit_changes_only_the_sign_of_its_flow():
    case = example()
    turned = case["circuits"].rename(columns={"from_node": "to_node", "to_node": "from_node"})
    before, after = xlmodel.run(case), run(case, circuits=turned)
    pd.testing.assert_frame_equal(before["generator_charges"], after["generator_charges"], rtol=1e-8)
    flows_mw = [results["circuit_flows"]["year_round_mw"] for results in (before, after)]
    np.testing.assert_allclose(flows_mw[0], -flows_mw[1], atol=1e-6)


def test_the_example_is_dear_in_the_north_and_pays_in_the_south():
    results = xlmodel.run(example())
    wider = keyed(results["generation_tariffs"]).drop(columns="name").sum(axis=1)
    assert (len(wider), len(results["demand_tariffs"])) == (27, 14)
    assert wider["1"] > 25 > wider["13"] > 5 > 0 > wider["27"]
    assert "Illustrative" in example().settings["label"]


def test_a_generator_that_does_not_pay_still_loads_the_network():
    name = "H044 conventional 5"
    results = run(small(), generators=edited(small()["generators"], chargeable={name: False}))
    assert not keyed(results["generator_charges"]).loc[name].filter(like="gbp").any()
    assert_matches_csv(results["circuit_flows"], EXPECTED / "current/circuit_flows.csv", 2e-6)


def test_a_stated_sharing_factor_replaces_the_calculated_one():
    zones = small()["generation_zones"].assign(sharing_factor=[0.25, 1, 1, None])
    km = keyed(run(small(), generation_zones=zones)["generation_zonal_km"])
    boundary_km = km["year_round_km"]["1"] - km["year_round_km"]["2"]
    assert km["not_shared_km"][["1", "2"]].tolist() == pytest.approx([0.75 * boundary_km, 0])


def test_an_owners_own_expansion_factors_prevail():
    circuits = edited(small()["circuits"], owner={"C019": "North"})
    own = pd.DataFrame([{"voltage_kv": 400, "owner": "North", "ohl_factor": 2, "cable_factor": 9}])
    factors = pd.concat([own, small()["expansion_factors"]])
    km = keyed(run(small(), circuits=circuits, expansion_factors=factors)["circuit_flows"])["expanded_km"]
    assert km[["C019", "C020"]].tolist() == [285, 142.5]


def test_there_is_no_adjustment_under_the_cap():
    results = run(small(), {"generation_cap_eur_per_mwh": 100})
    assert not results["generation_tariffs"]["adjustment_gbp_per_kw"].any()


def test_a_wrong_tariff_fails_to_reconcile(monkeypatch):
    monkeypatch.setattr("xlmodel.tnuos.rules.demand.band_tariff_gbp_per_site_per_day", lambda a, b, c: a / b)
    (warning,) = xlmodel.run(small()).warnings
    assert "against allowed revenue does not reconcile" in warning.message
