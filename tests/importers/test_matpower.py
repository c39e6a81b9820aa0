import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

from tests.importers.networks import flows_mva
from tests.support import problems_of
from xlmodel.files.importers.network import import_network
from xlmodel.tables.problems import InputError

pytestmark = pytest.mark.filterwarnings("ignore:::pandapower")

CASE = """function mpc = small
%SMALL  An invented network; it's 100% made up.
mpc.version = '2';
mpc.baseMVA = 100;
%{
mpc.baseMVA = 1;
%}
mpc.bus = [ % bus_i type Pd Qd Gs Bs area Vm Va baseKV
	10	3	0	0	0	0	1	1	5	132	1	1.1	0.9;
	20	2	21	7	0	0	1	1	0	132	1	1.1	0.9;
	30	1	45	12	0.5	8	1	1	0	33	1	1.1	0.9
	40, 1, 9, 2, 0, 0, 1, 1, 0, ... the rest follows
		33, 1, 1.1, 0.9;
	50	4	3	1	0	0	1	1	0	33	1	1.1	0.9;
];
mpc.gen = [
	10	0	0	Inf	-Inf	1.03	100	1	200	0;
	20	30	0	5	-5	1.02	100	1	50	0;
	40	4	1	0	0	1	100	1	5	0;
	40	4	1	0	0	1	100	0	5	0;
];
mpc.branch = [
	10	20	0.01	6e-2	0.03	120	0	0	0	0	1	-360	360;
	10	30	0.004	0.12	0	90	0	0	0.975	0	1	-360	360;
	20	30	0.004	0.12	0	90	0	0	1.0125	-2	1	-360	360;
	30	40	0.08	0.15	0.001	0	0	0	0	0	1	-360	360;
	30	40	0.08	0.15	0.001	25	0	0	0	0	0	-360	360;
	40	50	0.08	0.15	0.001	25	0	0	0	0	1	-360	360;
];
mpc.gencost = [2 0 0 3 0.1 5 150];
mpc.bus_name = {'Grid'; 'St John''s; 50%'; 'Town'; 'Farm'; 'Spare'};
"""


def imported(folder, text=CASE):
    (folder / "small.m").write_text(text, encoding="utf-8")
    return import_network(folder / "small.m")


def test_an_m_file_is_read_as_written(tmp_path):
    result = imported(tmp_path)
    nodes, branches, connections = (result.draft.tables[name] for name in ("nodes", "branches", "connections"))
    assert result.draft.settings["base_mva"] == 100
    assert list(nodes["node"]) == ["Grid", "St John's; 50%", "Town", "Farm"]
    assert list(nodes.loc[0, ["slack", "voltage_pu", "angle_degrees"]]) == [True, 1.03, 5]
    assert list(nodes.loc[2, ["shunt_mw", "shunt_mvar"]]) == [0.5, 8]
    assert list(branches["tap_ratio"]) == [1, 0.975, 1.0125, 1, 1]
    assert list(branches["rating_winter_mva"]) == [120, 90, 90, None, 25]
    assert list(branches["in_service"]) == [True, True, True, True, False]
    generators = connections[connections["demand_type"] == "generation"]
    assert generators[["max_demand_mw", "max_demand_mvar", "target_voltage_pu"]].to_numpy().tolist() == [
        [30, None, 1.02],
        [4, 1, None],
    ]
    assert "Give these branches ratings (1):\n      branch 4" in str(result.report)


def test_parts_that_are_not_imported_are_named(tmp_path):
    assert "not imported" not in str(imported(tmp_path).report)
    report = imported(tmp_path, f"{CASE}mpc.bus3p = [1 1 12.47];\nreturn\nend\n").report
    assert "do not affect the flows (1):\n      bus3p" in str(report)


@pytest.mark.parametrize(("name", "suffix"), [("case14", ".mat"), ("case89pegase", ".m")])
def test_a_standard_case_gives_the_flows_of_pandapowers_solver(pp, tmp_path, name, suffix):
    from pandapower.converter.pypower import to_ppc

    net = getattr(pp.networks, name)()
    net.trafo["pfe_kw"] = 0.0  # which the format cannot hold
    converted = to_ppc(net, init="flat", mode="pf", trafo_model="pi")
    matrices = {key: converted[key].real.copy() for key in ("bus", "gen", "branch")}
    path = tmp_path / f"case{suffix}"
    if suffix == ".mat":
        savemat(path, {"mpc": matrices | {"baseMVA": net.sn_mva, "version": "2"}})
    else:
        texts = {key: ";\n".join(" ".join(map(repr, row)) for row in rows.tolist()) for key, rows in matrices.items()}
        lines = [
            f"mpc.baseMVA = {net.sn_mva};",
            *(f"mpc.{key} = [\n{text}\n];" for key, text in texts.items()),
        ]
        path.write_text("\n".join(lines), encoding="utf-8")
    pp.runpp(net, numba=False, tolerance_mva=1e-9, trafo_model="pi")
    p_from, q_from, p_to, q_to = net._ppc["branch"][:, 13:17].real.T
    theirs = np.maximum(np.hypot(p_from, q_from), np.hypot(p_to, q_to))
    assert list(flows_mva(import_network(path).draft).values()) == pytest.approx(theirs, abs=1e-6)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "mpc.gencost",
            "mpc.bus(:, 3) = mpc.bus(:, 3) / 1e3;\nmpc.gencost",
            'small.m line 30: "mpc.bus(:, 3)',
        ),
        ("mpc.baseMVA = 100;", "mpc.baseMVA = 100 / 10;", "small.m line 4"),
        ("0.9;\n];", "0.9;\n]';", "small.m line 8"),
        ("mpc.gencost", "return\nmpc.baseMVA = 1;\nmpc.gencost", "small.m line 31"),
        ("mpc.gencost", "old.baseMVA = 1;\nmpc.gencost", "small.m line 30"),
        ("6e-2", "6/100", "small.m line 23: the row is not all numbers"),
        ("\t0.975", "", "small.m line 24: the row has 12 figures"),
        ("40\t50", "40\t60", "row 6 of branch names bus 60"),
        ("45\t12", "NaN\t12", "Pd in row 3 of bus is not a number"),
        ("1.03\t100\t1", "1.03\t100\t0", 'reference bus "Grid" has no generator'),
        ("mpc.gencost", "mpc.dcline = [20 30 1 10 9];\nmpc.gencost", "row 1 of dcline cannot be represented"),
        ("mpc.branch", "mpc.lines", 'there is no "branch" matrix'),
    ],
)
def test_a_fault_or_code_is_refused_by_its_place(tmp_path, old, new, expected):
    (problem,) = problems_of(imported, tmp_path, CASE.replace(old, new))
    assert expected in problem


@given(st.integers(0, len(CASE)), st.integers(0, len(CASE)), st.sampled_from(["", "x", "]", "'", "-1", "0"]))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path, start, length, inserted):
    try:
        result = imported(tmp_path, CASE[:start] + inserted + CASE[start + length % 200 :])
    except InputError as error:
        assert "small.m" in str(error)
    else:
        assert result.draft.tables["nodes"]["slack"].any()


def test_a_damaged_mat_file_is_refused(tmp_path):
    path = tmp_path / "case.mat"
    savemat(path, {"mpc": {"bus": np.ones((40, 13))}})
    whole = path.read_bytes()
    for size in (0, 60, 200, 1000, len(whole)):
        path.write_bytes(whole[:size])
        assert "case.mat" in problems_of(import_network, path)[0]
