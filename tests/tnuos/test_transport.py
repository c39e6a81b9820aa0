"""Flows, tags and marginal km against pandapower; the backgrounds; and the MITS."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import xlmodel
from tests.tnuos import peer
from tests.tnuos.cases import edited, example, extended, great_britain, keyed, random_case, run, small, table
from xlmodel.tnuos.backgrounds import scaling_factors
from xlmodel.tnuos.transport import circuit_contributions_km, local_contributions_km

BACKGROUNDS = ("peak_security", "year_round")


@pytest.mark.parametrize(("seed", "sites"), [*((seed, 18) for seed in range(12)), (12, 150)])
def test_random_networks(seed, sites):
    case = random_case(seed, sites)
    results = xlmodel.run(case)
    found, nodal = results["circuit_flows"], results["nodal_km"]
    injected = {name: peer.injections_mw(case, results, name) for name in BACKGROUNDS}
    flows = {name: peer.flows_mw(case, injected[name]) for name in BACKGROUNDS}
    mits, local, redundancy = peer.local_system(case)
    generators = case["generators"]
    paying = case["nodes"]["node"].isin(generators["node"][generators["plant_type"] != "interconnector"])
    heavier = abs(flows["year_round"]) > abs(flows["peak_security"]) + 1e-6
    tags = np.where(heavier | local[:, paying].any(axis=1), "year_round", "peak_security")
    assert found["background"].tolist() == tags.tolist()
    assert nodal["mits"].tolist() == mits.tolist()
    for name in BACKGROUNDS:
        assert_allclose(found[f"{name}_mw"], flows[name], atol=1e-6)
        km = peer.steps_mw(case, peer.shift_factors(case), injected[name]) * peer.lengths_km(case)[:, None]
        assert_allclose(nodal[f"{name}_km"], km[tags == name].sum(axis=0), atol=1e-5)
        assert_allclose(nodal[f"wider_{name}_km"], (km * ~local)[tags == name].sum(axis=0), atol=1e-5)
    local_km = (km * local).sum(axis=0)
    assert_allclose(nodal["local_km"], local_km, atol=1e-5)
    tariffs = local_km * 21.788 * np.where(redundancy, 1.76, 1) / 1000
    assert_allclose(nodal["local_circuit_gbp_per_kw"], tariffs, atol=1e-6)


def test_flows_in_great_britain():
    results = xlmodel.run(great_britain())
    flows_mw = peer.flows_mw(great_britain(), peer.injections_mw(great_britain(), results, "year_round"))
    assert_allclose(results["circuit_flows"]["year_round_mw"], flows_mw, atol=1e-4)


def test_circuits_contributions_add_up():
    work = xlmodel.run(example()).workings
    transport, mean = work.transport, work.generation_km.year_round
    for zone in (0, 17, 26):
        parts_km = circuit_contributions_km(transport, transport.year_round, mean.weights_of(zone))
        assert parts_km.sum() == pytest.approx(mean.km[zone])
    for node in np.flatnonzero(transport.local_km)[::5]:
        assert local_contributions_km(transport, node).sum() == pytest.approx(transport.local_km[node])


def test_the_floor_scales_fixed_plant_down():
    tec_mw = np.array([1000, 0, 200, 0, 0, 0, 1000.0])  # 900 MW fixed, for the 450 MW that the floor leaves
    factors = scaling_factors("year_round", tec_mw, demand_mw=550, floor=0.1)
    assert factors[[0, 2, 6]] == pytest.approx([0.35, 0.5, 0.1])


def test_scaling_factors_can_be_changed():
    rows = ("peak_security", "intermittent", 0.05), ("year_round", "peaking", None)
    results = run(small(), background_scaling=table("background plant_type fixed_factor", *rows))
    factors = keyed(results["scaling_factors"])
    assert factors["peak_security"]["intermittent"] == 0.05
    assert factors["year_round"]["peaking"] == factors["year_round"]["conventional"] > 0
    for name in BACKGROUNDS:
        assert factors[name] @ factors["tec_mw"] == pytest.approx(small()["nodes"]["demand_mw"].sum())


def test_a_site_that_depends_on_one_circuit_can_be_kept_off_the_mits():
    # S03 gets demand and has two circuits, but only C035 leads to the rest.
    case = small().replace(tables={"nodes": edited(small()["nodes"], demand_mw={"S031": 5})})
    usual, full = (keyed(run(case, {"radial_sites_are_local": on})["nodal_km"]) for on in (False, True))
    assert usual.index[usual["mits"] != full["mits"]].tolist() == ["S031"]
    assert usual["local_km"]["S031"] == 0
    factor = small()["expansion_factors"].set_index("voltage_kv")["cable_factor"][132]
    own_share = 5 / case["nodes"]["demand_mw"].clip(lower=0).sum()
    assert full["local_km"]["S031"] == pytest.approx((15.2 * 10.331 + 0.8 * factor) * (1 - own_share))


def test_mits_status_can_be_stated():
    nodes = edited(small()["nodes"], mits={"S011": True})
    assert keyed(run(small(), nodes=nodes)["nodal_km"]).loc["S011", ["mits", "local_km"]].tolist() == [
        True,
        0,
    ]


def test_a_zone_with_no_generator_takes_the_mean_of_its_nodes():
    nodes = edited(small()["nodes"], generation_zone={"IDLE1": "5", "H011": "5"})
    zones = extended(small()["generation_zones"], {"zone": "5", "next_zone": "1"})
    results = run(small(), nodes=nodes, generation_zones=zones)
    mean_km = keyed(results["nodal_km"])["wider_year_round_km"][["IDLE1", "H011"]].mean()
    assert keyed(results["generation_zonal_km"])["year_round_km"]["5"] == pytest.approx(mean_km)
