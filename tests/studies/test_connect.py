import shutil

import pandas as pd
import pytest

import xlmodel
from tests.edcm import cases as edcm
from tests.support import DATA, problems_of
from tests.tnuos import cases as tnuos
from tests.tnuos.cases import edited, keyed, small


def ranking(*arguments, **options):
    return xlmodel.connect(*arguments, **options, workers=1)["connect_ranking"].set_index("node")


def test_each_answer_is_a_run_of_the_files_with_a_line_added(tmp_path):
    found = ranking(small(), "intermittent", 400, load_factor="45%")
    assert len(found) == small()["nodes"]["site"].nunique()
    assert found["annual_charge_gbp"].round(2).is_monotonic_increasing
    before = xlmodel.run(small())["generator_charges"]["annual_charge_gbp"]
    for node, kv in (("H014", 400), ("H084", 400), ("S03X", 132), ("IDLE1", 132)):
        folder = shutil.copytree(tnuos.SMALL, tmp_path / node)
        with open(folder / "generators.csv", "a", encoding="utf-8") as file:
            file.write(f"Mine,{node},intermittent,low_carbon,400,0.45,{kv},true\n")
        *others, own = xlmodel.run(xlmodel.load(folder))["generator_charges"]["annual_charge_gbp"]
        assert found["annual_charge_gbp"][node] == own
        assert found["others_change_gbp"][node] == pytest.approx(sum(others) - before.sum())
        assert found["largest_rise_gbp"][node] == pytest.approx(max(0, (others - before).max()))
    paid = found["annual_charge_gbp"] + found["others_change_gbp"] + found["demand_change_gbp"]
    assert paid.abs().max() < 0.01  # the allowed revenue is fixed


def test_its_own_effect_grows_with_its_size():
    effect = [ranking(small(), "intermittent", mw, "H014")["own_effect_gbp_per_kw"].iloc[0] for mw in (1e-6, 2000)]
    assert abs(effect[0]) < 1e-5 < 1 < abs(effect[1])


def test_a_load_pays_the_half_hourly_tariff_and_its_band():
    case = small()
    band = case["demand_bands"].dropna().iloc[-1]
    zone = keyed(case["demand_zones"]).loc["3"]
    results = tnuos.run(
        case,
        nodes=edited(case["nodes"], demand_mw={"H081": 936.3 + 200}),
        demand_zones=edited(
            case["demand_zones"],
            gross_peak_mw={"3": zone["gross_peak_mw"] + 200},
            gross_hh_mw={"3": zone["gross_hh_mw"] + 200},
        ),
        demand_bands=edited(
            case["demand_bands"],
            site_count={band["band"]: band["site_count"] + 1},
            consumption_gwh={band["band"]: band["consumption_gwh"] + 876},
        ),
    )
    hh = keyed(results["demand_tariffs"])["hh_gbp_per_kw"]["3"]
    daily = keyed(results["band_tariffs"])["gbp_per_site_per_day"][band["band"]]
    found = ranking(case, "load", 200, "H081", band=band["band"], load_factor=0.5).iloc[0]
    assert hh > 0 and found["annual_charge_gbp"] == pytest.approx(hh * 200_000 + daily * 365)
    assert found["annual_charge_gbp"] + found["others_change_gbp"] + found["demand_change_gbp"] == pytest.approx(
        0, abs=0.01
    )
    assert "leaves out the residual" in str(xlmodel.connect(case, "load", 200, "H081").warnings[-1])


def test_the_effects_are_for_the_cheapest_node_and_a_map_needs_coordinates():
    nodes = small()["nodes"].assign(latitude=range(50, 73), longitude=-2.0)
    results = xlmodel.connect(small().replace(tables={"nodes": nodes}), "conventional", 500, ["H014", "H074", "H044"])
    cheapest, effects = (
        results["connect_ranking"].iloc[0],
        results["connect_effects"].query("kind == 'Generator'"),
    )
    assert effects["after"].iloc[-1] == cheapest["annual_charge_gbp"]
    assert effects["change"].sum() == pytest.approx(cheapest["others_change_gbp"])
    assert sorted(results["connect_map"].filter(like="band_").sum(axis=1)) == [50, 56, 62]
    assert "connect_map" not in xlmodel.connect(small(), "conventional", 500, ["H014", "H074"])


def test_the_sheet_describes_connections_and_its_faults_are_named_by_cell():
    rows = pd.DataFrame({"type": ["Hydro", "Peaking"], "size_mw": [10, 20], "node": ["H014", "H074"]})
    assert ranking(small().replace(tables={"new_connection": rows}))["size_mw"].to_dict() == {
        "H014": 10,
        "H074": 20,
    }
    rows = rows.assign(type=["nuclear", "hydro"], node=["H014", "H47"])
    first, second = problems_of(xlmodel.connect, small().replace(tables={"new_connection": rows}))
    assert first.startswith("New connection!A2: the case has no nuclear plant")
    assert second.startswith('New connection!C3: node "H47" is not in Nodes')


@pytest.mark.parametrize(
    "arguments, details, words",
    [
        ((), {}, "fill in the New connection sheet"),
        (("hydro",), {}, "needs a size"),
        (("wind", 5), {}, "not a choice"),
        (("hydro", -5), {}, "must be more than 0"),
        (("hydro", 5), {"load_factor": 45}, "if you mean 45%"),
        (("hydro", 5), {"colour": "red"}, "does not describe a connection"),
        (("load", 5), {"band": "Nowhere"}, "not in Demand bands"),
        (("hydro", 5, "H014"), {"connection_kv": 66}, 'cannot be connected at "H014"'),
    ],
)
def test_a_bad_question_gets_its_cure(arguments, details, words):
    assert words in problems_of(xlmodel.connect, small(), *arguments, **details)[0]


def test_an_edcm_site_is_priced_as_if_it_had_been_typed_in():
    points = [edcm.location("North"), edcm.location("South", local=9)]
    case = edcm.plain(locations=points)
    found = ranking(case, "load", 1.9, load_factor=0.5, super_red_share=1, sole_use_assets_gbp=1e5)
    assert found.index.tolist() == ["North", "South"]
    typed = edcm.site(
        "C", location="South", import_capacity_kva=2_000, super_red_import_kw_per_kva=0.95,
        annual_import_kwh=1_900 * 8_760 * 0.5, sole_use_assets_gbp=1e5,
    )  # fmt: skip
    wanted = edcm.by_site(edcm.priced(typed, locations=points), "annual_charges")["total_gbp"]
    assert found["annual_charge_gbp"]["South"] == pytest.approx(wanted["C"], abs=1e-6)
    before = xlmodel.run(case)["annual_charges"]["total_gbp"].sum()
    assert found["others_change_gbp"]["South"] == pytest.approx(wanted[["A", "B"]].sum() - before)


def test_a_firm_generator_earns_the_charge_1_credit_and_an_intermittent_one_does_not():
    firm = ranking(edcm.plain(), "conventional", 5, super_red_share=0.8).iloc[0]
    assert firm["export_super_red_p_per_kwh"] == -100 * (3.65 + 2) / 250
    assert ranking(edcm.plain(), "intermittent", 5).iloc[0]["export_super_red_p_per_kwh"] == 0
    assert "no site of this type" in problems_of(xlmodel.connect, edcm.plain(), "conventional", 5)[0]


def test_on_a_network_it_moves_the_flows_and_a_node_that_fails_is_kept_apart():
    case = edcm.example("edcm-network")
    nodes = case["nodes"].query("not slack").sort_values("voltage_kv", kind="stable")["node"]
    busiest = xlmodel.run(case)["highest_charges"]["location"][0]
    rates = [ranking(case, "load", mw, busiest).iloc[0]["import_super_red_p_per_kwh"] for mw in (0.1, 3)]
    assert rates[1] > rates[0] > 0
    results = xlmodel.connect(case, "load", 120, [nodes.iloc[0], nodes.iloc[-1]], super_red_share=1)
    found = results["connect_ranking"]
    assert found["node"].tolist() == [nodes.iloc[-1], nodes.iloc[0]]
    assert found["rank"][0] == 1 and "converge" in found["problem"][1]
    assert any("failed" in str(warning) for warning in results.warnings)


def test_a_model_without_tariffs_is_refused():
    assert "sets no tariffs" in problems_of(xlmodel.connect, xlmodel.load(DATA / "lric-example"), "load", 1)[0]


@pytest.mark.parametrize("fuels_figure", [0.2, 0.6])
def test_under_the_generic_method_the_load_factor_is_its_fuels(fuels_figure):
    generators = small()["generators"].assign(fuel="Any")
    generic = tnuos.table("fuel alf", ("Any", 0.5), ("intermittent", 0.1), ("Wind", fuels_figure))
    case = small().replace(
        {"load_factor_method": "generic"}, {"generators": generators, "generic_load_factors": generic}
    )
    farm = generators.iloc[0].to_dict() | {"generator": "Mine", "fuel": "Wind", "tec_mw": 400}
    wanted = tnuos.run(case, generators=tnuos.extended(generators, farm))["generator_charges"].iloc[-1]
    found = ranking(case, "intermittent", 400, farm["node"], load_factor=fuels_figure).iloc[0]
    assert found["annual_charge_gbp"] == pytest.approx(wanted["annual_charge_gbp"])


@pytest.mark.parametrize("settings", [{"methodology": "status_quo"}, {"load_factor_method": "background"}])
def test_a_load_factor_that_is_not_used_is_not_asked_for_and_is_said_to_be_idle(settings):
    case = small().replace(settings)
    without, given = (xlmodel.connect(case, "nuclear", 400, "H014", load_factor=each) for each in (None, 0.3))
    assert without.headlines == given.headlines
    assert not without.warnings and "makes no difference" in str(given.warnings[0])


def test_a_node_may_be_named_as_in_the_sheet_and_is_priced_once():
    assert ranking(small(), "hydro", 5, node="H014").index.tolist() == ["H014"]
    assert ranking(small(), "hydro", 5, ["H014", "H014"]).index.tolist() == ["H014"]
    assert 'node "12" is not in Nodes' in problems_of(xlmodel.connect, small(), "hydro", 5, 12)[0]
    assert "takes one value" in problems_of(xlmodel.connect, small(), "hydro", [5, 10])[0]


def test_a_connection_that_overloads_a_branch_is_priced_with_a_warning():
    case = edcm.example("edcm-network")
    results = xlmodel.connect(case, "load", 40, ["Brindle 132kV", "Quarry 33kV"], super_red_share=1)
    warnings = results["connect_ranking"].set_index("node")["warning"]
    assert warnings["Brindle 132kV"] == "" and "above the rating" in warnings["Quarry 33kV"]
    assert str(results.warnings[-1]).startswith('"Quarry 33kV"')
