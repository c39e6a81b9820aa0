"""Sections 5 to 20, with each expected figure worked from the Schedule's text."""

import numpy as np
import pytest
from pytest import approx

from tests.edcm.cases import by_site, figures, generator, levels, location, priced, site
from xlmodel.edcm.tariffs.arithmetic import round_half_away
from xlmodel.edcm.tariffs.residual import band_groups


def test_the_plain_case_from_end_to_end():
    shared = 2 * 10_000 * 100 * 0.95  # 15.11, 15.15
    rates = 5e6 / (shared + 50e6 + 340e6)  # 16.3
    direct, indirect = (cost / (shared + 50e6 + 340e6 / 0.68) for cost in (10e6, 20e6))  # 16.4, 16.5
    residual_rate = (100e6 - 365_000 - 35e6) / (shared + 50e6 + 300e6)  # 16.6
    exit_charge = 100_000 / (90_000 + 10_000) * 0.5  # 9.2
    capacity = 1 + exit_charge + 95 * (rates + direct + indirect) * 100 / 365  # 19.5
    charge_1_revenue = 2 * (3.65 * 10_000 + 0.01 * 5_000 * 250)
    fixed = (shared * residual_rate - charge_1_revenue) / 2 * 100 / 365  # 18.18

    results = priced()
    assert by_site(results, "tariffs_unrounded").loc["A"].tolist() == approx([1, fixed, capacity, capacity, 0, 0, 0, 0])
    assert figures(results)["demand_revenue_target_gbp"] == approx(shared * (rates + direct + indirect + residual_rate))


@pytest.mark.parametrize(
    ("value", "decimals", "rounded"),
    [(0.125, 2, 0.13), (-0.125, 2, -0.13), (1.005, 2, 1.01), (2.0005, 3, 2.001), (1.00499999, 2, 1.0),
     (139_925.615, 2, 139_925.62), (-0.004, 2, 0.0)],
)  # fmt: skip
def test_halves_round_away_from_zero(value, decimals, rounded):
    assert repr(float(round_half_away(value, decimals))) == repr(rounded)


def test_a_linked_set_is_weighted_by_kva_and_shares_its_power_factor():
    points = [
        location("North", local=4, remote=-9, kw=-3_000, kvar=-4_000, linked_group="Ring"),
        location("Apart", local=99),
        location("South", local=8, remote=2, kw=-9_000, kvar=12_000, linked_group="Ring"),
    ]
    found = by_site(priced(site("C", location="South"), locations=points), "site_workings")
    for name in "AC":
        assert found.loc[name, "local_charge_1_gbp_per_kva_year"] == approx((4 * 5 + 8 * 15) / 20)
        assert found.loc[name, "remote_charge_1_gbp_per_kva_year"] == approx(2 * 15 / 20)
        assert found.loc[name, "power_factor"] == approx(12 / (12**2 + 8**2) ** 0.5)


def test_a_site_with_no_location_has_no_charge_1():
    found = by_site(priced(site("C", location=None)), "capacity_elements")["import_charge_1_p_per_kva_day"]
    assert found.tolist() == approx([1, 1, 0])


def test_dsm_discounts_charge_1_but_not_on_exceeded_capacity():
    found = by_site(priced(site("C", dsm_capacity_kva=4_000)), "tariffs_unrounded")
    usual, managed = found.loc["A"], found.loc["C"]
    assert managed["import_super_red_p_per_kwh"] == approx(0.6)
    assert managed["import_capacity_p_per_kva_day"] == approx(usual["import_capacity_p_per_kva_day"] - 0.4)
    assert managed["import_exceeded_capacity_p_per_kva_day"] == approx(
        managed["import_capacity_p_per_kva_day"] + (1 + 1 * 0.5 * 250 / 365) * 0.4
    )


def test_export_credits():
    plant = generator(
        "G", exempt_export_capacity_kva=3_000, exit_credit_capacity_kw=4_500, super_red_import_kw_per_kva=0
    )
    found = by_site(priced(plant), "tariffs_unrounded").loc["G"]
    assert found["export_super_red_p_per_kwh"] == approx(-100 * 5.65 * 9 / 12 / 250)  # 6.5
    assert found["export_exceeded_capacity_p_per_kva_day"] == approx(20 / 365)  # 12.5
    assert found["export_capacity_p_per_kva_day"] == approx(20 / 365 - 1 * 4_500 / 9_000)  # 10.3


@pytest.mark.parametrize(
    ("sites", "groups"),
    [
        ((2, 2, 2, 2), "1 2 3 4"),
        ((1, 2, 2, 2), "12 3 4"),
        ((2, 1, 2, 2), "12 3 4"),
        ((2, 2, 1, 2), "1 23 4"),
        ((2, 2, 2, 1), "1 2 34"),
        ((1, 1, 0, 2), "12 34"),
        ((1, 0, 1, 2), "123 4"),
        ((2, 1, 0, 1), "1 234"),
        ((0, 1, 1, 1), "1234"),
        ((1.99, 2, 2, 2), "12 3 4"),
        ((0.7 + 0.6 + 0.7, 2, 2, 2), "1 2 3 4"),
    ],
)
def test_bands_merge_in_the_order_of_preference(sites, groups):
    found = band_groups(np.array(sites))
    assert ["".join(str(band + 1) for band in np.flatnonzero(found == n)) for n in set(found)] == groups.split()


def test_a_part_year_site_counts_as_a_fraction_of_its_band():
    late = site("D", residual_band=4, annual_import_kwh=100e6, days_not_connected=292)
    results = priced(site("C", residual_band=4), late)
    # Band 4 has 1.2 sites, so all four bands become one with 3.2.
    charge = figures(results)["residual_gbp"] * 100 / 3.2 / 365
    assert by_site(results, "fixed_elements")["import_residual_p_per_day"].tolist() == approx([charge] * 4)
    assert figures(results)["band_4_merged_into"] == 1


def test_limits_change_who_pays_for_assets_but_not_the_total():
    results = priced(site("High", network_use_factor_ehv=5), site("Low", network_use_factor_ehv=0.1))
    assert figures(results)["shared_assets_gbp"] == approx(950_000 * (1 + 1 + 5 + 0.1))
    rate = by_site(results, "capacity_elements")["import_network_rates_p_per_kva_day"]
    assert (rate / rate["A"]).tolist() == approx([1, 1, 2, 0.5])
    contribution = 950_000 * 7.1 * 5e6 / (950_000 * 7.1 + 390e6)
    assert rate.sum() * 10_000 * 3.65 == approx(contribution)


class TestGenerationDominatedSites:
    def factors(self, option, *sites, **tables):
        results = priced(*sites, settings={"collar_generation_sites": option}, **tables)
        assert not results.warnings
        return by_site(results, "site_workings")["network_use_factor_ehv"].tolist()[2:]

    def test_keep_their_typed_factors_by_default(self):
        assert self.factors(False, generator("G")) == [1]

    def test_are_found_by_capacity_where_the_location_does_not_say(self):
        sites = generator("G", network_use_factor_ehv=None), generator("H", import_capacity_kva=9_000)
        assert self.factors(True, *sites) == [0.5, 1]

    def test_are_otherwise_as_their_location_was_modelled(self):
        points = [location("North", demand_type="load"), location("Moor", kw=5, demand_type="generation")]
        sites = generator("G"), site("C", location="Moor", network_use_factor_ehv=None)
        assert self.factors(True, *sites, locations=points) == [1, 0.5]


class TestCapsAndCollarsFromPastFactors:
    AVERAGES = (0, 0.2, 0.4, 0.6, 0.8, 1, 1.5, 2, 3)

    def past(self):
        columns = {"1111": ("132kv", "132kv_ehv", "ehv", "ehv_hv"), "0001": ("132kv_hv",)}
        rows = [
            {"site": f"{category} at {average}", "year": year, "customer_category": category}
            | {f"network_use_factor_{level}": average * drift for level in used}
            for category, used in columns.items()
            for average in self.AVERAGES
            for year, drift in (("2024/25", 0.7), ("2025/26", 1.0), ("2026/27", 1.3))
        ]
        unused = {"site": "At a GSP", "year": "2026/27", "customer_category": "0000"}
        return [*rows, unused | {"network_use_factor_ehv": 50}]

    def test_are_percentiles_of_the_averages_either_side_of_1(self):
        results = priced(
            site("High", network_use_factor_ehv=9),
            network_levels=levels(None, None),
            past_network_use_factors=self.past(),
        )
        collar, cap = 0.2 + 0.15 * 3 * 0.2, 2 + (0.85 * 2 - 1) * 1
        assert results["caps_and_collars"][["collar", "cap"]].to_numpy() == approx(np.array([[collar, cap]] * 5))
        assets = by_site(results, "site_workings")["adjusted_shared_assets_gbp_per_kva"]
        assert assets["High"] == approx(95 * cap)

    def test_give_way_to_typed_limits_with_a_warning(self):
        results = priced(network_levels=levels(2, None), past_network_use_factors=self.past())
        assert results["caps_and_collars"].loc[0, ["cap", "calculated_cap"]].tolist() == approx([2, 2.7])
        assert "this cap replaces the past factors' 2.700" in str(results.warnings[0])


class TestResultsForChecking:
    def test_annual_charges_beside_last_years(self):
        results = priced(generator("G", previous_import_charge_gbp=9_000, previous_export_charge_gbp=-29_000))
        tariff, found = by_site(results).loc["G"].iloc[:8].tolist(), by_site(results, "annual_charges")
        imports = (tariff[0] * 500 * 250 + tariff[1] * 365 + tariff[2] * 1_000 * 365) / 100
        exports = (tariff[4] * 1e6 + tariff[5] * 365 + tariff[6] * 9_000 * 365) / 100
        assert found.loc["G", ["import_gbp", "export_gbp"]].tolist() == approx([imports, exports])
        assert found.loc["G", "change_share"] == approx((imports + exports + 20_000) / 20_000)
        assert np.isnan(found.loc["A", "change_gbp"])

    def test_recovery_shows_what_flooring_and_rounding_cost(self):
        results = priced(settings={"transmission_exit_gbp": -3_650_000})
        steps = results["revenue_recovery"].set_index("step")["amount_gbp"]
        before = by_site(results, "site_workings").loc["A", "capacity_before_floor_p_per_kva_day"]
        assert by_site(results).loc["A", ["import_super_red_p_per_kwh", "import_capacity_p_per_kva_day"]].sum() == 0
        assert steps["Flooring"] == approx(2 * (-before * 10_000 * 3.65 - 0.01 * 5_000 * 250))
        rounded, exact = (
            by_site(results, t).loc["A", "import_fixed_p_per_day"] for t in ("tariffs", "tariffs_unrounded")
        )
        assert steps["Rounding"] == approx(2 * (rounded - exact) * 3.65)
        assert steps.iloc[:5].sum() == approx(steps["Recovered against the target"])
