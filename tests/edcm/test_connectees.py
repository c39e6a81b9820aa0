"""Split sites, new connectees, other networks and LDNOs, each worked from the Schedule's text."""

import pytest
from pytest import approx

from tests.edcm.cases import by_site, figures, generator, location, priced, site, warnings_of

ASSETS = ["demand_sole_use_assets_gbp", "generation_sole_use_assets_gbp"]


def test_a_split_sites_assets_are_shared_by_import_and_export_capacity():
    results = priced(
        site("Foundry", split_site="Ironworks", import_capacity_kva=6_000),
        generator("Turbine", split_site="Ironworks", exempt_export_capacity_kva=4_000),
        split_sites=[{"split_site": "Ironworks", "sole_use_assets_gbp": 2_000_000}],
    )
    # 20,000 kVA in all, so £100 each. Nobody pays for the 4,000 that are exempt (14.4).
    found = by_site(results, "site_workings")[ASSETS]
    assert found.to_numpy().ravel().tolist() == approx([0, 0, 0, 0, 600_000, 0, 100_000, 900_000])
    assert results["site_workings"]["split_site_assets_gbp"].tolist() == approx([0, 0, 600_000, 1_400_000])
    assets = 95 * 27_000 + 1_600_000 + 50e6
    rate = 5e6 / (assets + 340e6) + 10e6 / (assets + 340e6 / 0.68)
    assert by_site(results).loc["Turbine", "export_fixed_p_per_day"] == round(900_000 * rate / 3.65, 2)


def test_a_new_connectee_is_priced_while_published_tariffs_stand():
    published = priced()["tariffs"].iloc[:, :9]
    newcomer = site("New", days_not_connected=100, annual_import_kwh=9e7)
    afresh = by_site(priced(newcomer)).iloc[:, :8]
    results = priced(newcomer, published_tariffs=published)
    found = by_site(results)
    assert found["basis"].tolist() == ["Published", "Published", "Calculated"]
    assert found.loc["New"].iloc[:8].tolist() == afresh.loc["New"].tolist()
    assert found.loc["A"].iloc[:8].tolist() == published.iloc[0, 1:].tolist() != afresh.loc["A"].tolist()
    kept = (found.iloc[:2, :3] - afresh.iloc[:2, :3]).sum() @ [5_000 * 250, 365, 10_000 * 365] / 100
    steps = results["revenue_recovery"].set_index("step")["amount_gbp"]
    assert steps["Published tariffs kept"] == approx(kept)
    assert warnings_of(results) == []


def test_a_change_of_capacity_keeps_the_published_rates():
    published = priced()["tariffs"].iloc[:, :9]
    results = priced(sites=[site("A", import_capacity_kva=15_000), site("B")], published_tariffs=published)
    rate = published.loc[0, "import_capacity_p_per_kva_day"]
    assert by_site(results, "annual_charges").loc["A", "import_capacity_gbp"] == approx(rate * 15_000 * 3.65)


def test_a_site_that_has_gained_export_since_publication_gets_a_warning():
    results = priced(generator("C"), published_tariffs=priced(site("C"))["tariffs"].iloc[:, :9])
    (warning,) = warnings_of(results)
    assert warning.startswith("Published tariffs!G4: the site has an export tariff, but its published export rates")


def test_a_site_that_has_given_up_its_export_pays_no_published_export_charges():
    published = priced(generator("C", sole_use_assets_gbp=1e6))["tariffs"].iloc[:, :9]
    results = priced(site("C"), published_tariffs=published)
    assert published.loc[2, "export_fixed_p_per_day"] > 0
    assert by_site(results).loc["C"].iloc[:8].tolist() == [*published.iloc[2, 1:5], 0, 0, 0, 0]
    (warning,) = warnings_of(results)
    assert warning.startswith("Published tariffs!G4: the site has no export tariff")


@pytest.mark.parametrize("kind", ["dno_type_a", "dno_type_b", "dno_type_d"])
def test_another_dno_pays_import_charges_with_nothing_for_sole_use_assets_or_export(kind):
    link = generator("Link", connectee_type=kind, sole_use_assets_gbp=5e6, exit_credit_capacity_kw=500)
    results = priced(link)
    as_customer = priced(site("Link", import_capacity_kva=1_000, residual_band=0))
    assert results["tariffs_unrounded"].equals(as_customer["tariffs_unrounded"])
    assert len([text for text in warnings_of(results) if "another DNO" in text]) == 2


def test_another_dnos_ignored_export_capacity_does_not_earn_it_the_collars():
    sites = generator("Link", connectee_type="dno_type_b"), generator("Turbine")
    results = priced(*sites, settings={"collar_generation_sites": True})
    assert results["site_workings"]["network_use_factor_ehv"].tolist() == [1, 1, 1, 0.5]


def test_a_backup_interconnector_is_outside_the_model():
    results = priced(site("Backup", connectee_type="dno_type_c"))
    assert by_site(results).loc["Backup"].iloc[:8].tolist() == [0] * 8
    assert figures(results).tolist() == approx(figures(priced()).tolist())


@pytest.mark.parametrize("kind", ["offshore_network", "unlicensed_network"])
def test_other_networks_pay_as_a_customer_does(kind):
    found, customer = (
        priced(generator("Network", sole_use_assets_gbp=1e6, connectee_type=each))["tariffs"]
        for each in (kind, "customer")
    )
    assert found.equals(customer)
    assert found.iloc[2, 1:9].all()


class TestPortfolioTariffs:
    BOUNDARIES = [
        {"ldno_boundary": "Park", "capacity_kva": 40_000, "sole_use_assets_gbp": 2e6},
        {"ldno_boundary": "Houses only", "capacity_kva": 5_000, "sole_use_assets_gbp": 9e6},
    ]

    def results(self, **tables):
        behind = {"ldno_boundary": "Park", "ldno_factor": 0.5}
        sites = site("Store", **behind), generator("Turbine", **behind)
        return priced(*sites, ldno_boundaries=self.BOUNDARIES, **tables)

    def test_bear_their_share_of_the_boundarys_assets_and_no_more(self):
        results = self.results()
        found = by_site(results, "site_workings").loc[["Store", "Turbine"], ASSETS]
        assert found.to_numpy().ravel().tolist() == approx([500_000, 0, 50_000, 450_000])  # 26.8
        assert results["site_workings"]["ldno_boundary_assets_gbp"].tolist() == approx([0, 0, 500_000, 500_000])
        assert figures(results)[ASSETS].sum() == approx(1e6)  # 26.9

    def test_pay_half_the_indirect_costs_and_nine_tenths_of_the_residual(self):
        results = self.results()
        indirect = by_site(results, "capacity_elements")["import_indirect_cost_p_per_kva_day"]
        assert indirect["Store"] == approx(indirect["A"] / 2)
        band = figures(results)["residual_gbp"] / 3 / 3.65
        fixed = by_site(results, "fixed_elements")[["import_residual_p_per_day", "import_ldno_discount_p_per_day"]]
        assert fixed.sum(axis=1).tolist() == approx([band, band, 0.9 * band, 0])

    def test_get_a_negative_residual_in_full(self):
        results = self.results(locations=[location("North", local=50)])
        assert figures(results)["residual_gbp"] < 0
        assert not results["fixed_elements"]["import_ldno_discount_p_per_day"].any()


def test_ldno_discounts_are_capped_and_the_adders_are_not_discounted():
    domestic = {"tariff": "Domestic", "end_user_group": "LV", "unit_rate_1_p_per_kwh": 9.415}
    domestic |= {"fixed_p_per_day": 10.05, "supplier_of_last_resort_p_per_day": 0.3}
    domestic |= {"eligible_bad_debt_p_per_day": 0.1}
    export = {"tariff": "Export", "end_user_group": "HV", "unit_rate_1_p_per_kwh": -3.001}
    export |= {"capacity_p_per_kva_day": 4, "exceeded_capacity_p_per_kva_day": 6, "reactive_p_per_kvarh": 0.2}
    discounts = [("EHV", "LV", 0.5), ("EHV", "HV", 0.5), ("0000", "LV", 1.2), ("0000", "HV", 0.25)]
    rows = [dict(zip(("boundary_level", "end_user_group", "discount"), row, strict=True)) for row in discounts]
    assert priced(cdcm_tariffs=[domestic, export], ldno_discounts=rows)["ldno_tariffs"].to_numpy().tolist() == [
        ["EHV", "Domestic", 0.5, 4.708, 0, 0, 5.43, 0, 0, 0],
        ["EHV", "Export", 0.5, -1.501, 0, 0, 0, 2, 3, 0.1],
        ["0000", "Domestic", 1, 0, 0, 0, 0.4, 0, 0, 0],
        ["0000", "Export", 0.25, -2.251, 0, 0, 0, 3, 4.5, 0.15],
    ]
