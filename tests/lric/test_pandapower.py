"""The load flows against pandapower's, and the charges against a second model built on those."""

from functools import cache

import numpy as np
import pandapower as pp
import pandapower.networks
import pytest

import xlmodel
from tests.lric import brute_force
from tests.lric import networks as n
from xlmodel.edcm.lric.flows import base_case
from xlmodel.edcm.lric.network import PEAK, NetworkModel

pytestmark = pytest.mark.filterwarnings("ignore:::pandapower")


def tables_of(net, limited):
    """A solved network's own per-unit arrays, which are in MATPOWER's layout."""
    bus, branches, sources = (net._ppc[name].real for name in ("bus", "branch", "gen"))
    per_100 = 100 / net.sn_mva
    tables = {"nodes": [], "branches": [], "connections": []}
    for number, kind, _, _, mw, mvar, _, voltage, angle, kv in bus[:, :10]:
        holds = {"slack": True, "voltage_pu": voltage, "angle_degrees": angle} if kind == 3 else {}
        tables["nodes"].append(n.node(number, kv, shunt_mw=mw, shunt_mvar=mvar, **holds))
    for number, row in enumerate(branches):
        cells = {"b_pu": row[4] / per_100, "g_pu": row[23] / per_100, "in_service": bool(row[10])}
        cells |= {"tap_ratio": row[8], "phase_shift_degrees": row[9]}
        tables["branches"].append(n.branch(number, *row[:2], *row[2:4] * per_100, **cells))
    place = net._pd2ppc_lookups["bus"]
    for kind, make in (("load", n.load), ("sgen", n.generator)):
        for row in net[kind].itertuples():
            cells = {"max_demand_mvar": row.q_mvar * row.scaling}
            tables["connections"].append(make(f"{kind} {row.Index}", place[row.bus], row.p_mw * row.scaling, **cells))
    for row in net.gen.itertuples():
        limits = {"min_mvar": row.min_q_mvar, "max_mvar": row.max_q_mvar} if limited else {}
        holds = n.generator(f"gen {row.Index}", place[row.bus], row.p_mw, target_voltage_pu=row.vm_pu, **limits)
        tables["connections"].append(holds)
    assert len(sources) == len(net.gen) + len(net.ext_grid)
    return tables


@pytest.mark.parametrize(
    ("name", "limited"),
    [("case9", False), ("case14", False), ("case33bw", False), ("case_ieee30", True), ("case57", False),
     ("case118", True), ("case145", False), ("case300", False), ("case1354pegase", False)],
)  # fmt: skip
def test_standard_cases_have_pandapowers_voltages_and_flows(name, limited):
    net = getattr(pandapower.networks, name)()
    pp.runpp(net, tolerance_mva=1e-9, enforce_q_lims=limited, numba=False, lightsim2grid=False)
    found = base_case(NetworkModel(n.case_of(tables_of(net, limited))), PEAK).solution

    bus, branches = net._ppc["bus"].real, net._ppc["branch"].real
    assert abs(found.voltage) == pytest.approx(bus[:, 7], abs=1e-8)
    assert np.angle(found.voltage, deg=True) == pytest.approx(bus[:, 8], abs=1e-6)
    assert found.flows[0] == pytest.approx(branches[:, 13] + 1j * branches[:, 14], abs=1e-5)
    if limited:
        assert not np.allclose(net.res_gen.vm_pu, net.gen.vm_pu), "a limit should bind"


@cache
def solved(seed):
    tables = n.random_network(seed, controls=seed != 0)
    if seed == 4:
        names = [row["branch"] for row in tables["branches"]]
        tables["contingencies"] = [
            *(n.switch("double circuit", name) for name in (names[0], names[3])),
            n.switch("transfer", names[7]),
            n.switch("transfer", names[8], "close"),
            n.switch("intertrip", names[9]),
            n.constraint("intertrip", "P wind", 1),
            n.constraint("intertrip", "P33_1 load", 0.5),
            n.constraint("generator off", "P wind", 0),
        ]
    case = n.case_of(tables)
    return case, brute_force.load_flows(case)


def assert_same_charges(case, scenarios):
    found = xlmodel.run(case)["nodal_charges"].set_index(["node", "demand_type"])[n.CHARGES]
    expected = brute_force.charges(case, scenarios)
    assert len(found) == len(expected)
    for place, charges in expected.items():
        assert found.loc[place].tolist() == pytest.approx(charges, rel=1e-5, abs=1e-5), place
    return found


@pytest.mark.parametrize("seed", range(5))
def test_random_networks_have_pandapowers_taps_voltages_and_worst_flows(seed):
    case, scenarios = solved(seed)
    results = xlmodel.run(case)
    for name, expected in zip(n.SCENARIOS, scenarios, strict=True):

        def column(table, figure, name=name):
            rows = results[table][results[table]["scenario"] == name]
            return dict(zip(rows.iloc[:, 0], rows[figure], strict=True))

        assert column("node_voltages", "voltage_pu") == pytest.approx(expected.voltage_pu, abs=1e-8)
        base_mva = {branch: mva for branch, (mva, _) in expected.base.items()}
        assert column("branch_flows", "base_mva") == pytest.approx(base_mva, abs=1e-6)
        assert column("branch_flows", "max_contingency_mva") == pytest.approx(expected.worst_mva, abs=1e-6)
        if "tap_changers" in case:
            assert column("tap_positions", "tap_ratio") == pytest.approx(expected.tap_ratio)
    assert "tap_changers" not in case or results["tap_positions"]["steps"].any()


@pytest.mark.parametrize("seed", range(5))
def test_random_networks_have_the_second_models_charges_and_use_factors(seed):
    case, scenarios = solved(seed)
    assert_same_charges(case, scenarios)
    found = xlmodel.run(case)["network_use_factors"].set_index("node").to_dict("index")
    expected = brute_force.use_factors(case, scenarios[0])
    assert found.keys() == expected.keys()
    for node, factors in expected.items():
        assert found[node] == pytest.approx(factors, abs=1e-6, nan_ok=True)


@pytest.mark.parametrize(
    "setting",
    [{"years_over_capacity": "zero"}, {"sense_check_k": 0.8}, {"sense_check_k_margin": -0.5},
     {"recovery_grouping": "sign_of_recovery"}, {"growth_rate": 0.02}, {"annuity_years": 25}],
    ids=str,
)  # fmt: skip
def test_each_setting_moves_the_charges_as_it_moves_the_second_models(setting):
    moved = False
    for case, scenarios in map(solved, range(3)):
        found = assert_same_charges(case.replace(setting), scenarios)
        moved |= not np.allclose(found, xlmodel.run(case)["nodal_charges"][n.CHARGES], atol=0.01)
    assert moved
