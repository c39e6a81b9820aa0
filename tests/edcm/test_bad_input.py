"""Each mistake is named by its cell, once. A third site stands in row 4."""

import pytest

from tests.edcm.cases import generator, levels, location, plain, site, warnings_of
from tests.support import problems_of


def only_problem(*sites, **options):
    (problem,) = problems_of(plain, *sites, **options)
    return problem


def with_level(row, **values):
    return [each | values if number == row else each for number, each in enumerate(levels())]


@pytest.mark.parametrize(
    ("particulars", "cell", "words"),
    [
        ({"site": "A"}, "A4", "already in row 2"),
        ({"location": "Nroth"}, "B4", 'did you mean "North"?'),
        ({"customer_category": "1010"}, "C4", "not a choice for Customer category"),
        ({"import_capacity_kva": -1}, "D4", "cannot be negative"),
        ({"import_capacity_kva": "lots"}, "D4", "is not a number"),
        ({"super_red_import_kw_per_kva": -0.1}, "G4", "cannot be negative"),
        ({"super_red_import_kw_per_kva": None}, "G4", "no super-red import"),
        ({"ldno_factor": None}, "H4", "is blank"),
        ({"residual_band": 5}, "I4", "must be at most 4"),
        ({"residual_band": 1.5}, "I4", "whole number"),
        ({"import_capacity_kva": None}, "I4", "needs an import tariff"),
        ({"annual_import_kwh": None}, "J4", "sets its band's share"),
        ({"dsm_capacity_kva": 10_001}, "K4", "10,001 kVA is above the import capacity of 10,000 kVA"),
        ({"days_not_connected": 365}, "K4", "none of the year's 365 days"),
        ({"super_red_hours_not_connected": 251}, "K4", "only 250 hours"),
        ({"capitalised_om_share": 82}, "K4", "if you mean 82%"),
        ({"charge_1_credit_share": None, "export_capacity_pre_2005_kva": 5}, "K4", "type 100% here"),
        ({"connectee_type": "dno"}, "K4", "not a choice"),
        ({"split_site": "Works"}, "K4", "Split sites has no rows"),
        ({"ldno_boundary": "Park", "ldno_factor": 0.5}, "K4", "LDNO boundaries has no rows"),
        (
            {"import_capacity_kva": 0, "export_capacity_pre_2005_kva": 0, "sole_use_assets_gbp": 9},
            "E4",
            "no capacity to share these assets",
        ),
    ],
)
def test_a_bad_site(particulars, cell, words):
    problem = only_problem(site("C", **particulars))
    assert problem.startswith(f"Sites!{cell}: ") and words in problem


def test_every_problem_is_listed_at_once():
    sites = site("C", customer_category="3"), site("D", dsm_capacity_kva=1e6), site("E", location="Far")
    assert [text.partition(":")[0] for text in problems_of(plain, *sites)] == [
        "Sites!C4",
        "Sites!K5",
        "Sites!B6",
    ]


@pytest.mark.parametrize("second", [{"residual_band": 0}, {"days_not_connected": 1}])
def test_fewer_than_two_final_demand_sites(second):
    problem = only_problem(sites=[site("A"), site("B", **second)])
    assert problem.startswith("Sites!I1: the residual needs at least two Final Demand Sites")


def test_final_demand_sites_that_import_nothing():
    sites = [site(name, annual_import_kwh=0) for name in "AB"]
    assert only_problem(sites=sites).startswith("Sites!J1: no Final Demand Site imports anything")


def test_more_than_eight_linked_points():
    points = [location("North"), *(location(f"P{number}", linked_group="Ring") for number in range(9))]
    assert only_problem(locations=points).startswith('Locations!F11: linked group "Ring" has 9 points')
    assert not plain(locations=points[:-1]).warnings


FCP = {"charge_1_gbp_per_kva_year": 1, "load_kw": -1, "load_kvar": 0}
DISCOUNT = {"boundary_level": "EHV", "end_user_group": "LV", "discount": 0.5}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"locations": None}, "Sites!B2: there is no Charge 1 for this location"),
        ({"locations": [location("North"), location("South", local=None)]}, "Locations!B3: Local Charge 1"),
        ({"settings": {"method": "fcp"}}, "Settings!B10: the method is FCP, but Locations holds LRIC"),
        (
            {
                "settings": {"method": "fcp"},
                "locations": [{"location": "North", "parent_location": "North"} | FCP],
            },
            "Locations!B2: following parents from this location leads back to it",
        ),
        ({"settings": {"days_in_year": 360}}, "Settings!B3: Days in the charging year must be at least 365"),
        ({"settings": {"direct_cost_gbp": None}}, 'Settings!B7: "direct_cost_gbp"'),
        (
            {"settings": {"generation_incentive_gl_gbp": 5}},
            'Settings: "cdcm_generation_2005_2010_kva" is needed',
        ),
        ({"network_levels": levels()[:-1]}, "Network levels!A1: there is no row for HV customer"),
        (
            {"network_levels": with_level(2, loss_adjustment_factor=None)},
            "Network levels!D4: Loss adjustment",
        ),
        ({"network_levels": with_level(0, cdcm_max_load_kw=0)}, "Network levels!B2: the CDCM's load at GSPs"),
        (
            {"network_levels": with_level(1, network_use_factor_cap=None)},
            "Network levels!F3: the cap is blank",
        ),
        (
            {"network_levels": with_level(1, network_use_factor_collar=3)},
            "Network levels!G3: the collar of 3",
        ),
        (
            {"split_sites": [{"split_site": "Works", "sole_use_assets_gbp": 1}]},
            "Split sites!A2: no site with any capacity names this split site",
        ),
        (
            {"cdcm_tariffs": [{"tariff": "T", "end_user_group": "LV"}]},
            "CDCM tariffs: these tariffs have no disc",
        ),
        (
            {
                "cdcm_tariffs": [{"tariff": "T", "end_user_group": "LV"}],
                "ldno_discounts": [DISCOUNT, DISCOUNT | {"boundary_level": "132kV", "end_user_group": "HV"}],
            },
            'CDCM tariffs!B2: "LV" has no discount at 132kV',
        ),
        (
            {
                "cdcm_tariffs": [{"tariff": "T", "end_user_group": "LV"}],
                "ldno_discounts": [DISCOUNT | {"discount": 62}],
            },
            "LDNO discounts!C2: Discount of 62 would be 6200%",
        ),
    ],
)
def test_a_bad_table_or_setting(options, expected):
    assert only_problem(**options).startswith(expected)


@pytest.mark.parametrize(
    ("sites", "options", "expected"),
    [
        ([site("C", network_use_factor_ehv=None)], {}, "Sites!F4: the site's category uses the EHV level"),
        (
            [generator("C", network_use_factor_ehv=None)],
            {
                "settings": {"collar_generation_sites": True},
                "locations": [location("North", demand_type="load")],
            },
            "Sites!F4: the site's category uses the EHV level",
        ),
        ([site("C", super_red_import_kw_per_kva=60)], {}, "Sites!G4: super-red import is far above"),
        ([site("C", ldno_factor=0)], {}, "Sites!H4: the methodology has no such LDNO factor"),
        ([site("C", super_red_export_kwh=9)], {}, "Sites!K4: this earns no credit"),
        ([site("C", super_red_hours_not_connected=9)], {}, "Sites!K4: these hours do not fit"),
        ([site("C", days_not_connected=360)], {}, "Sites!A4: the site is left with more super-red hours"),
        ([], {"locations": [location("North", kw=9, demand_type="load")]}, "Locations!D2: load is positive"),
        ([], {"network_levels": with_level(3, cdcm_max_load_kw=0)}, "Network levels!A5: sites use EHV, but"),
    ],
)
def test_a_likely_mistake_gets_a_warning(sites, options, expected):
    (warning,) = warnings_of(plain(*sites, **options))
    assert warning.startswith(expected)
