"""Schedule 18's own tables, and the reference cases."""

import pytest

import xlmodel
from tests.lric import networks as n
from tests.support import DATA, assert_matches_csv, shared

# Base flow, maximum contingency flow, security factor, capacity and years to reinforcement.
TABLE_7 = {
    "B1": (26.85, 53.01, 1.97, 37.99, 34.88),
    "B2": (26.77, 52.66, 1.97, 38.13, 35.54),
    "B3": (56.87, 93.46, 1.64, 57.81, 1.64),
    "B4": (24.40, 52.83, 2.16, 34.64, 35.22),
    "B5": (24.38, 52.69, 2.16, 34.70, 35.49),
    "B6": (32.20, 69.66, 2.16, 34.66, 7.42),
    "B7": (32.16, 69.46, 2.16, 34.73, 7.72),
    "B8": (34.72, 70.03, 2.02, 37.19, 6.89),
    "B9": (34.60, 69.42, 2.01, 37.38, 7.78),
}
TABLE_7A = {
    "B1": (8.65, 17.06, 1.97, 30.41, 126.39),
    "B2": (8.64, 17.02, 1.97, 38.05, 149.04),
    "B3": (13.62, 24.58, 1.80, 33.25, 89.70),
    "B4": (8.25, 17.03, 2.06, 29.07, 126.54),
    "B5": (8.25, 17.02, 2.06, 36.35, 149.04),
    "B6": (10.72, 22.05, 2.06, 29.16, 100.58),
    "B7": (10.71, 22.04, 2.06, 36.46, 123.09),
    "B8": (11.13, 22.08, 1.98, 30.25, 100.45),
    "B9": (11.12, 22.04, 1.98, 37.86, 123.10),
}
CONTINGENCY_CASES = {"B1": 2, "B2": 2, "B3": 3, "B4": 1, "B5": 1, "B6": 3, "B7": 3, "B8": 2, "B9": 2}
FIGURES = {
    "base_mva": 0.01,
    "max_contingency_mva": 0.01,
    "security_factor": 0.01,
    "capacity_mva": 0.07,  # 75 MVA x base / maximum, with both flows known only to 0.01 in 8.64 and 17.02
    "years_to_reinforcement": 0.06,
}


@pytest.mark.parametrize(("scenario", "table"), [("max_demand", TABLE_7), ("min_demand", TABLE_7A)])
def test_tables_7_and_7a_of_attachment_2(scenario, table):
    flows = xlmodel.run(xlmodel.load(DATA / "lric-example"))["branch_flows"]
    flows = flows[flows["scenario"] == scenario].set_index("branch")
    for branch, printed in table.items():
        assert flows.at[branch, "worst_contingency"] == f"case_{CONTINGENCY_CASES[branch]}"
        for (name, tolerance), figure in zip(FIGURES.items(), printed, strict=True):
            assert flows.at[branch, name] == pytest.approx(figure, abs=tolerance), (branch, name)


def test_table_4_9a_follows_from_table_4_9():
    table_4_9 = [
        ("1-2", 1, 600, 0.001, 0.01),
        ("2-3", 1, 450, 0.0018, 0.0054),
        ("2-3", 2, 550, 0.00003, 0.0003),
        ("2-5", 1, 475, 0.00004, 0.0004),
        ("2-5", 2, 500, 0.00003, 0.0001),
        ("2-5", 3, 450, 0.00045, 0.00135),
    ]
    names = ("branch", "section", "rating_winter_mva", "r_pu", "x_pu")
    tables = {
        "nodes": [n.slack("1"), *map(n.node, "235")],
        "branches": [n.branch(f"{a}-{b}", a, b, None, None, rating_winter_mva=None) for a, b in ("12", "23", "25")],
        "branch_sections": [dict(zip(names, row, strict=True)) for row in table_4_9],
        "connections": [n.load("town", "3", 10)],
    }
    found = n.results_of(tables)["composite_branches"].set_index("branch")[list(names[2:])]
    assert found.loc["1-2"].tolist() == pytest.approx([600, 0.001, 0.01])
    assert found.loc["2-3"].tolist() == pytest.approx([450, 0.00183, 0.0057])
    assert found.loc["2-5"].tolist() == pytest.approx([450, 0.00052, 0.00185])


@pytest.mark.parametrize("name", ["lric-example", "lric-ukgds-ehv1", "lric-ukgds-ehv4", "lric-dno"])
def test_reference_cases(name):
    folder = DATA / name if name == "lric-example" else shared(f"cases/{name}")
    results = xlmodel.run(xlmodel.load(folder))
    tolerances = dict.fromkeys(n.CHARGES, (1e-3, 1e-4))
    tolerances |= dict.fromkeys(("base_mva", "max_contingency_mva"), (1e-5, 0))
    tolerances |= dict.fromkeys(("years_to_reinforcement", "active_power_kw", "reactive_power_kvar"), (1e-3, 0))
    for table in ("nodal_charges", "branch_flows", "network_use_factors", "recovery_factors"):
        assert_matches_csv(results[table], folder / "expected" / f"{table}.csv", 1e-4, 1e-4, tolerances)
    assert all(each.holds for each in results.reconciliations)
