"""One run from the network, against running the two models and copying across."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import xlmodel
from tests.edcm.cases import FACTORS, SMALL, by_site, changed, example, location, site, warnings_of
from tests.support import problems_of, shared, xlmodel_command
from xlmodel.edcm.lric.inputs import INPUTS as NETWORK_TABLES
from xlmodel.models import case_from_draft, model_named
from xlmodel.tables.model import Draft

LRIC = model_named("lric")


@pytest.fixture(scope="module")
def case():
    return example("edcm-network")


@pytest.fixture(scope="module")
def results(case):
    return xlmodel.run(case)


def lric_stage(case):
    settings = {item.name: case.settings[item.name] for item in LRIC.settings}
    tables = {table.name: case.entered.tables[table.name] for table in NETWORK_TABLES if table.name in case}
    return xlmodel.run(case_from_draft(Draft("lric", settings, tables)))


def copied_across(case, nodal_charges, use_factors, connections):
    """The case as an analyst would type it from the LRIC model's results."""
    charges = {(row["node"], row["demand_type"]): row for row in nodal_charges.to_dict("records")}
    factors = use_factors.set_index("node")
    connections = {row["connection"]: row for row in connections.to_dict("records")}
    locations = [
        charges[row["node"], row["demand_type"]] | {"location": name, "linked_group": row["linked_group"]}
        for name, row in connections.items()
    ]
    collars = case["network_levels"]["network_use_factor_collar"].dropna().tolist()
    sites = []
    for row in case.entered.tables["sites"].to_dict("records"):
        own = connections[row["location"]]
        linked = [each for each in connections.values() if each["linked_group"] == own["linked_group"] != ""]
        loads = [each for each in linked or [own] if each["demand_type"] == "load"]
        if own["demand_type"] == "load":
            at_nodes = factors.loc[[each["node"] for each in loads], FACTORS]
            found = np.average(at_nodes, axis=0, weights=[each["max_demand_mw"] for each in loads])
        else:
            found = collars
        sites.append(row | dict(zip(FACTORS, found, strict=True)))
    tables = {
        "sites": pd.DataFrame(sites),
        "locations": pd.DataFrame(locations).filter(regex="^(?!.*charge_2)"),
    }
    return case.replace(tables=tables | dict.fromkeys(table.name for table in NETWORK_TABLES))


def test_one_run_equals_the_two_stages(case, results):
    first = lric_stage(case)
    tables = (first[name] for name in ("nodal_charges", "network_use_factors", "connection_demands"))
    second = xlmodel.run(copied_across(case, *tables))
    assert results["tariffs"].equals(second["tariffs"])
    for stage in (first, second):
        for name in stage:
            pd.testing.assert_frame_equal(results[name], stage[name], rtol=1e-12)
    assert len(results.reconciliations) == len(first.reconciliations) + len(second.reconciliations)


def test_a_full_size_network_against_its_reference_charges():
    folder = shared("cases/lric-dno")
    network, connections = xlmodel.load(folder).entered, xlmodel.load(folder)["connections"]
    sites = [
        site(
            name,
            location=name,
            customer_category="1111",
            network_use_factor_ehv=None,
            residual_band=1 + n % 4,
        )
        for n, name in enumerate(connections["connection"][connections["edcm"]])
    ]
    small = xlmodel.load(SMALL).entered
    tables = {
        **network.tables,
        "sites": pd.DataFrame(sites),
        "network_levels": small.tables["network_levels"],
    }
    case = case_from_draft(Draft("edcm", {**network.settings, **small.settings}, tables))
    expected = [
        pd.read_csv(folder / f"expected/{name}.csv", dtype={"node": str})
        for name in ("nodal_charges", "network_use_factors")
    ]
    found, reference = (
        by_site(xlmodel.run(each), "tariffs_unrounded") for each in (case, copied_across(case, *expected, connections))
    )
    assert found.to_numpy() == approx(reference.to_numpy(), rel=1e-4, abs=1e-3)


def test_a_typed_factor_replaces_the_networks(case, results):
    sites = changed(case, "sites", 2, network_use_factor_ehv=1.75)
    before = results["site_workings"].loc[2, FACTORS[1:4]].tolist()
    after = xlmodel.run(case.replace(tables={"sites": sites}))["site_workings"].loc[2, FACTORS[1:4]].tolist()
    assert after == [before[0], 1.75, before[2]] != before


def test_generation_in_a_linked_group_has_no_say_in_its_factors(case, results):
    connections = case.entered.tables["connections"].copy()
    both = connections["connection"].isin(["Brindle Cement", "Brindle Landfill Gas"])
    connections.loc[both, "linked_group"] = "Brindle"
    found, before = (
        by_site(each, "site_workings").loc[["Brindle Cement", "Brindle Landfill Gas"]]
        for each in (xlmodel.run(case.replace(tables={"connections": connections})), results)
    )
    pd.testing.assert_frame_equal(found[FACTORS], before[FACTORS])
    assert found["local_charge_1_gbp_per_kva_year"].nunique() == 1


def test_a_site_can_be_added_by_appending_rows(case, results):
    entered = case.entered.tables
    connection = {"connection": "New", "node": "Kelby 33kV", "demand_type": "load", "edcm": True}
    connection |= {"max_demand_mw": 5, "max_demand_mvar": 1, "min_demand_mw": 2, "min_demand_mvar": 0}
    added = {"connections": connection, "sites": site("New", location="New", network_use_factor_ehv=None)}
    tables = {name: pd.DataFrame([*entered[name].to_dict("records"), row]) for name, row in added.items()}
    after = xlmodel.run(case.replace(tables=tables))
    assert warnings_of(after) == []
    assert by_site(after, "site_workings").loc["New", "network_use_factor_ehv"] > 0
    neighbour = [by_site(each).loc["Brindle Waterworks", "import_super_red_p_per_kwh"] for each in (results, after)]
    assert neighbour[1] > neighbour[0]


def test_the_lric_workings_and_progress_are_passed_on(case):
    stages = []
    results = xlmodel.run(case, progress=lambda stage, done, total: stages.append((done, total)))
    assert stages and stages[-1][0] == stages[-1][1]
    assert len(results.workings.lric.branch_costs("Kelby 11kV", "load"))
    assert xlmodel.run(xlmodel.load(SMALL)).workings.lric is None


def test_the_example_workbook_gives_the_same_tariffs(results, tmp_path):
    book = tmp_path / "network.xlsx"
    assert xlmodel_command("new", "edcm", book, "--example", "edcm-network").exit_code == 0
    assert xlmodel.run(xlmodel.load(book))["tariffs"].equals(results["tariffs"])


def test_the_examples_categories_are_the_levels_that_its_loads_use(case, results):
    locations = results["network_locations"].set_index("location")
    nodes = case["connections"].set_index("connection")["node"]
    used = results["network_use_factors"].set_index("node") > 0.01
    stated = by_site(results, "site_workings")[FACTORS].notna()
    for name, place in zip(case["sites"]["site"], case["sites"]["location"], strict=True):
        if locations.loc[place, "demand_type"] == "load":
            assert stated.loc[name].tolist() == used.loc[nodes[place]].tolist(), name


class TestMistakes:
    def test_an_unknown_connection(self, case):
        sites = changed(case, "sites", 0, location="Ashby Steelwork")
        assert problems_of(case.replace, tables={"sites": sites}) == [
            'Sites!B2: location "Ashby Steelwork" is not in Connections; did you mean "Ashby Steelworks"?'
        ]

    def test_locations_as_well_as_a_network(self, case):
        locations = pd.DataFrame(map(location, case["sites"]["location"]))
        (problem,) = problems_of(case.replace, tables={"locations": locations})
        assert problem.startswith("Locations!A2: the network calculates Charge 1")

    def test_fcp(self, case):
        (problem,) = problems_of(case.replace, settings={"method": "fcp"})
        assert "network gives LRIC charges only" in problem

    def test_no_discount_rate(self, case):
        (problem,) = problems_of(case.replace, settings={"discount_rate": None})
        assert '"discount_rate" has no value' in problem

    def test_too_many_linked_connections(self, case):
        connections = changed(case, "connections", slice(0, 8), linked_group="Big")
        (problem,) = problems_of(case.replace, tables={"connections": connections})
        assert problem.startswith("Connections!") and '10: linked group "Big" has 9 points' in problem

    def test_a_site_at_cdcm_demand(self, case):
        sites = changed(case, "sites", 5, location="Wick CDCM demand")
        found = "\n".join(warnings_of(xlmodel.run(case.replace(tables={"sites": sites}))))
        assert "Sites!B7: this connection is modelled as CDCM demand" in found
        assert "no site names this EDCM connection" in found
        assert "the network gives it no factor there" in found

    def test_a_node_twice_in_a_linked_group(self, case):
        def run_with(group):
            connections = changed(case, "connections", [13, 14], linked_group=group)  # both at Ironworks 33kV
            return warnings_of(xlmodel.run(case.replace(tables={"connections": connections})))

        (warning,) = run_with("Ashby Paper Mill")
        assert warning.startswith("Connections!I16: its linked group already has a connection of this type")
        assert run_with("Ironworks") == []

    def test_credits_for_a_generator_with_no_output_at_maximum_demand(self, case):
        sites = changed(case, "sites", 8, charge_1_credit_share=1)  # a wind farm
        (warning,) = warnings_of(xlmodel.run(case.replace(tables={"sites": sites})))
        assert "10: the site earns Charge 1 credits, but the network has it exporting nothing" in warning
