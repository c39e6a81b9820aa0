import math

import pytest

import xlmodel
from tests.edcm import cases as edcm
from tests.support import DATA, problems_of, read_rows, shared
from tests.tnuos import cases as tnuos
from tests.tnuos.cases import EXPECTED
from xlmodel.studies.explain import subject_of_row
from xlmodel.studies.waterfall import Step, waterfall
from xlmodel.tnuos.methodologies import METHODOLOGIES


def tree_of(case, name, kind=None):
    """The tree's rows, having added up each row's parts as a reader of the sheet would."""
    results = xlmodel.explain(case, name, kind)
    assert all(item.holds for item in results.reconciliations)
    rows = results["explain_tree"].to_dict("records")
    for at, row in enumerate(rows):
        below = next((n for n in range(at + 1, len(rows)) if rows[n]["level"] <= row["level"]), len(rows))
        if parts := [each["amount"] for each in rows[at:below] if each["level"] == row["level"] + 1]:
            assert math.fsum(parts) == pytest.approx(row["amount"], abs=1e-6, rel=1e-9), row["item"]
        assert row["formula"], row["item"]
    return rows


def amount(rows, label):
    return next(row["amount"] for row in rows if row["item"].strip().endswith(label))


@pytest.mark.parametrize("methodology", METHODOLOGIES)
def test_a_generators_parts_add_up_to_its_reference_charge(methodology):
    case = tnuos.small().replace({"methodology": methodology})
    for row in read_rows(EXPECTED / methodology / "generator_charges.csv")[1::3]:
        tree = tree_of(case, row["generator"])
        assert tree[0]["amount"] == pytest.approx(float(row["annual_charge_gbp"]), abs=0.02)


@pytest.mark.parametrize("methodology", ["current", "status_quo", "cmp213_diversity_3"])
def test_a_demand_zones_parts_add_up_to_its_reference_tariffs(methodology):
    case = tnuos.small().replace({"methodology": methodology})
    for row in read_rows(EXPECTED / methodology / "demand_tariffs.csv"):
        tree = tree_of(case, row["zone"], "demand zone")
        assert tree[0]["amount"] == pytest.approx(float(row["hh_gbp_per_kw"]), abs=1e-5)


def test_nodes_zones_and_bands_add_up():
    case = tnuos.small()
    reference = {row["node"]: row for row in read_rows(EXPECTED / "current" / "nodal_km.csv")}["S03X"]
    wider_km = float(reference["wider_peak_security_km"]) + float(reference["wider_year_round_km"])
    own = amount(tree_of(case, "S03X"), "its own marginal cost")
    assert own == pytest.approx(wider_km * 21.788 * 1.76 / 1000, abs=1e-5)
    zone = read_rows(EXPECTED / "current" / "generation_tariffs.csv")[0]
    elements = sum(float(value) for name, value in zone.items() if name.endswith("gbp_per_kw"))
    assert tree_of(case, "zone 1")[0]["amount"] == pytest.approx(elements, abs=1e-5)
    band = read_rows(EXPECTED / "current" / "band_tariffs.csv")[0]
    assert tree_of(case, band["band"])[0]["figure"] == pytest.approx(float(band["gbp_per_site_per_day"]), abs=1e-6)


def test_a_circuits_part_is_what_goes_when_it_has_no_length():
    """The flat element moves too, so it is left out."""
    case, name = tnuos.small(), "H014 intermittent 1"

    def locational(case):
        rows = tree_of(case, name)
        return rows[0]["amount"] - amount(rows, "Adjustment")

    causes = xlmodel.explain(case, name)["explain_causes"]
    assert causes["amount"].abs().is_monotonic_decreasing
    for circuit, part in causes[:3].itertuples(index=False):
        shortened = tnuos.edited(case["circuits"], ohl_km={circuit: 0}, cable_km={circuit: 0})
        assert locational(case) - locational(case.replace(tables={"circuits": shortened})) == pytest.approx(part)


@pytest.mark.parametrize("seed", range(4))
def test_parts_add_up_on_random_networks(seed):
    case = tnuos.random_case(seed)
    charges = tnuos.keyed(xlmodel.run(case)["generator_charges"])["annual_charge_gbp"]
    for name in charges.index[seed::6]:
        assert tree_of(case, name)[0]["amount"] == charges[name]


def test_offshore_island_and_real_generators_add_up():
    example = tnuos.example()
    offshore = example["generators"].query("offshore_network != ''")["generator"].iloc[0]
    assert amount(tree_of(example, offshore), "Offshore local") > 0
    row = read_rows(shared("cases/tnuos-gb/expected/generator_charges.csv"))[0]
    tree = tree_of(tnuos.great_britain(), row["generator"])
    assert tree[0]["amount"] == pytest.approx(float(row["annual_charge_gbp"]), abs=0.02)


def test_a_sites_rates_are_its_reference_tariff():
    case = xlmodel.load(edcm.SMALL)
    labels = {
        "import_fixed_p_per_day": "Import fixed charge",
        "import_capacity_p_per_kva_day": "Import capacity charge",
        "export_super_red_p_per_kwh": "Export super-red unit rate",
    }
    for row in read_rows(edcm.SMALL / "expected" / "tariffs.csv"):
        rates = {each["item"].strip(): each["figure"] for each in tree_of(case, row["site"])}
        for column, label in labels.items():
            assert rates.get(label, 0) == float(row[column] or 0)


def test_charge_1_is_worked_from_linked_points():
    points = [
        edcm.location("North", local=3.65, linked_group="G"),
        edcm.location("South", 7.3, kw=-24_000, kvar=-18_000, linked_group="G"),
    ]
    tree = tree_of(edcm.plain(locations=points), "A")
    assert amount(tree, "Local Charge 1 at North") == pytest.approx(3.65 * 0.25 * 10_000)
    assert amount(tree, "Local Charge 1 at South") == pytest.approx(7.3 * 0.75 * 10_000)
    assert amount(tree_of(edcm.plain(locations=points), "South"), "Local") == pytest.approx(3.65 * 0.25 + 7.3 * 0.75)


def test_fcp_sites_and_groups_add_up():
    case = xlmodel.load(shared("cases/edcm-fcp"))
    charges = edcm.by_site(xlmodel.run(case), "annual_charges")["total_gbp"]
    for name in charges.index[::5]:
        assert tree_of(case, name)[0]["amount"] == pytest.approx(charges[name])
    assert tree_of(case, case["locations"]["location"].iloc[-1])[0]["unit"] == "£/kVA/year"


def test_a_site_on_a_network_is_traced_to_branches():
    case = edcm.example("edcm-network")
    workings = edcm.by_site(xlmodel.run(case), "site_workings")
    for column in ("local_charge_1_gbp_per_kva_year", "remote_charge_1_gbp_per_kva_year"):
        name = workings[column].idxmax()
        tree_of(case, name)
        assert set(xlmodel.explain(case, name)["explain_causes"]["name"]) <= set(case["branches"]["branch"])


def test_an_lric_nodes_branches_add_up_to_its_reference_charge():
    case = xlmodel.load(DATA / "lric-example")
    for row in read_rows(DATA / "lric-example" / "expected" / "nodal_charges.csv"):
        wanted = sum(float(row[f"{reach}_charge_1_gbp_per_kva_year"]) for reach in ("local", "remote"))
        found = amount(tree_of(case, row["node"]), f"Charge 1 for {row['demand_type']}")
        assert found == pytest.approx(wanted, rel=1e-3, abs=1e-3)


def test_names_are_found_as_people_type_them():
    case = tnuos.small()
    assert tree_of(case, " h014 Intermittent 1")[0]["item"].startswith("H014 intermittent 1")
    assert tree_of(case, "Demand zone 2")[0]["item"].startswith("Demand zone 2")
    assert "also a demand zone" in str(xlmodel.explain(case, 1).warnings[-1])
    assert problems_of(xlmodel.explain, case, "IDEL1")[0].endswith('did you mean "IDLE1"?')
    assert "choose from generator" in problems_of(xlmodel.explain, case, "1", "site")[0]
    assert "called" in problems_of(xlmodel.explain, case, "")[0]


def test_a_selected_row_names_its_subject():
    case = tnuos.small()
    row = {"zone": "1", "node": "H014", "generator": "H014 intermittent 1"}
    assert subject_of_row(case, "generator_charges", row) == ("H014 intermittent 1", "generator")
    assert subject_of_row(case, "demand_tariffs", {"zone": 2.0}) == ("2", "demand_zone")
    assert "no charge to explain" in problems_of(subject_of_row, case, "circuits", {"circuit": "C001"})[0]


def test_a_waterfall_draws_each_step_between_its_levels():
    steps = [Step("Start", 5, True), Step("Down", -8), Step("Lower", -1), Step("Up", 10), Step("More", 2)]
    frame = waterfall("w", "", "", "£/kW", steps)[1].fillna(0).set_index("step")
    assert frame.loc["Down", ["base", "fall", "fall_below"]].tolist() == [0, 5, -3]
    assert frame.loc["Lower", ["base", "fall", "fall_below"]].tolist() == [-3, 0, -1]
    assert frame.loc["Up", ["base", "rise", "rise_below"]].tolist() == [0, 6, -4]
    assert frame.loc["More", ["base", "rise", "rise_below"]].tolist() == [6, 2, 0]
