import json
import pickle
import sys

import numpy as np
import pytest

from tests.importers.networks import completed, flows_mva
from tests.support import problems_of, xlmodel_command
from xlmodel.files.importers.network import from_pandapower, import_network
from xlmodel.models import run

pytestmark = pytest.mark.filterwarnings("ignore:::pandapower")


def saved(pp, net, folder):
    for element in ("line", "trafo", "trafo3w", "impedance", "switch", "xward"):
        net[element]["name"] = None
    pp.to_json(net, str(folder / "net.json"))
    return folder / "net.json"


def own_flows_mva(pp, net, **options):
    pp.runpp(net, numba=False, tolerance_mva=1e-9, max_iteration=30, **options)

    def mva(table, *sides):
        return np.max([np.hypot(table[f"p_{s}_mw"], table[f"q_{s}_mvar"]).fillna(0) for s in sides], axis=0)

    ends = {"line": ("from", "to"), "impedance": ("from", "to"), "trafo": ("hv", "lv")}
    return {
        f"{element} {index}": flow
        for element, sides in ends.items()
        for index, flow in zip(net[f"res_{element}"].index, mva(net[f"res_{element}"], *sides), strict=True)
    }


def assert_same_flows(pp, net, folder, **options):
    imported = import_network(saved(pp, net, folder))
    ours, theirs = flows_mva(imported.draft), own_flows_mva(pp, net, **options)
    assert max(theirs.values()) > 0
    assert {name: ours.get(name, 0) for name in theirs} == pytest.approx(theirs, abs=1e-6)
    assert "every voltage is within" in str(imported.report)
    return imported


@pytest.mark.parametrize("name", ["case89pegase", "GBreducednetwork", "example_multivoltage", "mv_oberrhein"])
def test_a_standard_network_gives_pandapowers_flows(pp, tmp_path, name):
    assert_same_flows(pp, getattr(pp.networks, name)(), tmp_path)


def substation(pp):
    """Two- and three-winding transformers off their nominal taps, feeding a ring."""
    net = pp.create_empty_network(sn_mva=10)
    grid, mv, lv, far, end, other = (
        pp.create_bus(net, kv, index=3 * n + 2) for n, kv in enumerate((110, 20, 10, 20, 20, 20))
    )
    pp.create_ext_grid(net, grid, 1.02, 10)
    pp.create_transformer3w(net, grid, mv, lv, "63/25/38 MVA 110/20/10 kV", tap_pos=2)
    pp.create_transformer(net, grid, other, "25 MVA 110/20 kV", tap_pos=3)
    net.trafo["shift_degree"] = 0.0
    net.trafo3w["tap_changer_type"] = net.trafo["tap_changer_type"] = "Ratio"
    for start, finish in ((mv, far), (far, end), (end, mv)):
        pp.create_line(net, start, finish, 4, "NA2XS2Y 1x240 RM/25 12/20 kV")
    for bus, mw in ((lv, 12), (far, 4), (end, 3), (other, 15)):
        pp.create_load(net, bus, mw, mw / 3, scaling=0.9)
    return net


def set_column(element, **values):
    def change(pp, net):
        for column, value in values.items():
            net[element][column] = value

    return change


def controlled(element, side, **values):
    def change(pp, net):
        set_column(element, **values)(pp, net)
        pp.control.DiscreteTapControl(net, 0, 1.03, 1.05, side=side, element=element)

    return change


def shunt_behind_a_switch(pp, net):
    bus = pp.create_bus(net, 20)
    pp.create_switch(net, 11, bus, "b")
    pp.create_shunt(net, bus, -2)


FEATURES = {
    "line open at one end": lambda pp, net: pp.create_switch(net, 14, 1, "l", closed=False),
    "line open at both ends": lambda pp, net: [pp.create_switch(net, b, 1, "l", closed=False) for b in (11, 14)],
    "transformer open": lambda pp, net: pp.create_switch(net, 17, 0, "t", closed=False),
    "winding open": lambda pp, net: pp.create_switch(net, 8, 0, "t3", closed=False),
    "closed coupler": lambda pp, net: pp.create_switch(net, 5, 17, "b"),
    "open coupler": lambda pp, net: pp.create_switch(net, 5, 17, "b", closed=False),
    "coupler with impedance": lambda pp, net: pp.create_switch(net, 5, 17, "b", z_ohm=0.3),
    "bus out of service": set_column("bus", in_service=[True, True, False, True, False, True]),
    "parallel": set_column("line", parallel=2, g_us_per_km=3.0),
    "tap on the low side": set_column("trafo", tap_side="lv"),
    "tap with an angle": set_column("trafo", tap_step_degree=40.0),
    "tap at the star point": set_column("trafo3w", tap_side="mv", tap_at_star_point=True),
    "motor": lambda pp, net: pp.create_motor(net, 11, 1.5, 0.85, efficiency_percent=93, loading_percent=80),
    "storage": lambda pp, net: [pp.create_storage(net, 11, mw, 5, q_mvar=0.2) for mw in (2, -3)],
    "shunt": lambda pp, net: pp.create_shunt(net, 11, -1, 0.01, vn_kv=21, step=2, max_step=3),
    "shunt behind a switch": shunt_behind_a_switch,
    "unbalanced": lambda pp, net: pp.create_asymmetric_load(net, 11, 0.3, 0.5, 0.1, 0.1),
    "generator": lambda pp, net: pp.create_gen(net, 11, 5, 1.0, max_q_mvar=0.5, min_q_mvar=-0.5),
    "generator at the slack": lambda pp, net: pp.create_gen(net, 2, 5, 1.02),
    "limited generator": lambda pp, net: [
        pp.create_gen(net, 11, 5, 1.03, max_q_mvar=0.5, min_q_mvar=-0.5),
        pp.set_user_pf_options(net, enforce_q_lims=True, trafo_model="pi"),
    ],
    "controlled tap": controlled("trafo", "lv"),
    "controlled low-side tap": controlled("trafo", "lv", tap_side="lv", tap_pos=-2.0),
    "controlled winding": controlled("trafo3w", "mv"),
    "controlled middle winding": controlled("trafo3w", "mv", tap_side="mv", tap_pos=-1.0),
}


@pytest.mark.parametrize(
    "features",
    [
        "line open at one end, transformer open, closed coupler, motor, storage, parallel",
        "line open at both ends, winding open, open coupler, shunt, unbalanced, generator",
        "coupler with impedance, tap on the low side, generator at the slack, shunt behind a switch",
        "bus out of service, tap with an angle, tap at the star point",
        "limited generator",
        "controlled tap",
        "controlled low-side tap",
        "controlled winding",
        "controlled middle winding",
    ],
)
def test_each_feature_gives_pandapowers_flows(pp, tmp_path, features):
    net = substation(pp)
    for feature in features.split(", "):
        FEATURES[feature](pp, net)
    before = [*net.trafo["tap_pos"], *net.trafo3w["tap_pos"]]
    assert_same_flows(pp, net, tmp_path, run_control=True)
    assert (before != [*net.trafo["tap_pos"], *net.trafo3w["tap_pos"]]) == features.startswith("controlled")


def test_a_filled_in_case_runs_to_charges(pp, tmp_path):
    net = pp.networks.create_cigre_network_mv(with_der="all")
    flows = run(completed(import_network(saved(pp, net, tmp_path)).draft))["branch_flows"]
    ours = flows[flows["scenario"] == "max_demand"].set_index("branch")["base_mva"]
    theirs = own_flows_mva(pp, net)
    assert dict(ours[list(theirs)]) == pytest.approx(theirs, abs=1e-6)


def test_the_command_keeps_names_and_check_lists_the_blanks(pp, tmp_path):
    net = substation(pp)
    net.bus["name"] = ["Grid", "=1+1", "Town", "Town", None, 7]
    done = xlmodel_command("import", "network", saved(pp, net, tmp_path), "-o", tmp_path / "case")
    assert done.exit_code == 0
    assert "not ready to run" in done.stdout
    names = import_network(tmp_path / "net.json").draft.tables["nodes"]["node"]
    assert list(names[:6]) == ["Grid", "=1+1", "Town (bus 8)", "Town (bus 11)", "bus 14", "7"]
    problems = xlmodel_command("check", tmp_path / "case").stderr
    assert all(words in problems for words in ("discount_rate", "Reinforcement cost", "minimum demand"))
    assert "Warning" not in problems


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            lambda pp, net: pp.create_dcline(net, 5, 17, 1, 1, 0, 1, 1, name="Link"),
            'dcline 0 ("Link") cannot be',
        ),
        (lambda pp, net: pp.create_svc(net, 11, 1, -10, 1, 140), "svc 0 cannot be represented"),
        (lambda pp, net: pp.create_load(net, 11, 1, const_z_p_percent=50), "load 4 varies with voltage"),
        (lambda pp, net: pp.create_impedance(net, 5, 17, 0.1, 0.1, 10, rtf_pu=0.2), "impedance 0 differs"),
        (set_column("load", bus=[8, 11, 14, 99]), "load 3 has a bus that does not exist"),
        (set_column("load", p_mw=[1, np.nan, 1, 1]), "load 1 has no p_mw"),
        (set_column("load", in_service=["yes", True, True, True]), "in_service is neither true nor false"),
        (set_column("line", g_us_per_km=np.nan), "line 0 has a missing or impossible figure"),
        (lambda pp, net: net.update(f_hz=np.nan), "f_hz is missing"),
        (set_column("ext_grid", in_service=False), "no slack"),
    ],
)
def test_what_cannot_be_represented_is_refused_by_name(pp, tmp_path, change, expected):
    net = substation(pp)
    change(pp, net)
    (problem,) = problems_of(import_network, saved(pp, net, tmp_path))
    assert expected in problem


def test_a_continuous_controller_is_reported(pp, tmp_path):
    net = substation(pp)
    pp.control.ContinuousTapControl(net, 0, 1.0)
    assert "controller 0: ContinuousTapControl" in str(assert_same_flows(pp, net, tmp_path).report)


def test_a_module_that_the_file_names_is_never_imported(pp, tmp_path, monkeypatch):
    (tmp_path / "named_in_file.py").write_text("class Thing: pass", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    path = saved(pp, substation(pp), tmp_path)
    content = json.loads(path.read_text(encoding="utf-8"))
    thing = {"_module": "named_in_file", "_class": "Thing", "_object": "{}"}
    buses = json.loads(content["_object"]["bus"]["_object"])
    buses["data"][0][0] = thing
    content["_object"]["bus"] |= {"_module": "named_in_file", "_object": json.dumps(buses)}
    content["_object"] |= {"extra": thing, "name": thing}
    path.write_text(json.dumps(content), encoding="utf-8")
    assert len(import_network(path).draft.tables["nodes"]) == 7
    assert "named_in_file" not in sys.modules


def test_a_cut_or_foreign_file_is_refused(pp, tmp_path):
    path = saved(pp, substation(pp), tmp_path)
    whole = path.read_bytes()
    for content in (whole[: len(whole) // 2], b"", b"[1]", b'{"bus": 1}', pickle.dumps({})):
        path.write_bytes(content)
        assert "to_json" in problems_of(import_network, path)[0]


def test_a_pickle_is_refused_unopened(tmp_path):
    assert "to_json" in problems_of(import_network, tmp_path / "net.p")[0]


def test_without_pandapower_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr(from_pandapower, "find_spec", lambda name: None)
    (tmp_path / "net.json").write_text("{}", encoding="utf-8")
    assert 'pip install ".[network]"' in problems_of(import_network, tmp_path / "net.json")[0]
