"""NESO's published 2026/27 tariffs, from its published zonal figures and volumes."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.support import shared
from xlmodel.tnuos.demand import band_tariffs, demand_tariffs
from xlmodel.tnuos.methodologies import METHODOLOGIES
from xlmodel.tnuos.rules import generation

MILLION = 1e6
SIXTH_PLACE = 2e-6  # each figure that goes in is itself rounded to six places


def published(name):
    return pd.read_csv(shared(f"cases/tnuos-gb/published/{name}.csv"))


@pytest.fixture
def figure():
    return published("parameters").set_index("parameter")["value"]


@pytest.fixture
def demand(figure):
    settings = {"methodology": "current", "agic_gbp_per_kw": figure["avoided_gsp_infrastructure_credit"]}
    elements = published("demand_tariffs")[["peak_gbp_per_kw", "year_round_gbp_per_kw"]].to_numpy().T
    revenue_gbp = (figure["total_revenue"] - figure["generation_revenue"]) * MILLION
    return demand_tariffs(settings, published("demand_charging_bases"), *elements, revenue_gbp)


@pytest.mark.parametrize(
    ("column", "alf", "intermittent", "carbon"),
    [
        ("example_conventional_carbon_alf40", 0.4, False, True),
        ("example_conventional_low_carbon_alf75", 0.75, False, False),
        ("example_intermittent_alf45", 0.45, True, False),
    ],
)
def test_example_generators(column, alf, intermittent, carbon):
    zones = published("generation_wider_tariffs")
    names = ("peak", "year_round_shared", "year_round_not_shared", "adjustment")
    weights = METHODOLOGIES["current"].weights(alf, intermittent, carbon)
    found = generation.wider_tariff_gbp_per_kw(*(zones[f"{name}_gbp_per_kw"] for name in names), weights)
    assert len(found) == 27
    assert_allclose(found, zones[column], rtol=0, atol=SIXTH_PLACE)


def test_the_limit_and_the_adjustment(figure):
    limit_gbp = generation.generation_revenue_limit_gbp(
        *figure[["generation_cap", "error_margin", "generation_output", "exchange_rate"]]
    )
    assert limit_gbp == pytest.approx(figure["generation_revenue_limit"] * MILLION, rel=5e-7)
    wider = figure[["peak_revenue", "year_round_shared_revenue", "year_round_not_shared_revenue"]].sum()
    local = figure["pre_existing_asset_local_revenue"]
    found = generation.adjustment_gbp_per_kw(
        limit_gbp, wider * MILLION, local * MILLION, figure["chargeable_tec"] * 1000
    )
    assert found == pytest.approx(figure["adjustment_tariff"], abs=SIXTH_PLACE)


@pytest.mark.parametrize("column", ["hh_gbp_per_kw", "nhh_p_per_kwh", "embedded_export_gbp_per_kw"])
def test_demand_tariffs(demand, column):
    assert_allclose(getattr(demand, column), published("demand_tariffs")[column], rtol=0, atol=SIXTH_PLACE)


def test_demand_revenue(demand, figure):
    names = ["demand_locational_revenue", "embedded_export_revenue", "demand_residual_revenue"]
    found_gbp = [demand.locational_gbp, demand.embedded_export_gbp, demand.residual_gbp]
    assert_allclose(found_gbp, figure[names] * MILLION, rtol=0, atol=25)


def test_band_tariffs(demand):
    bands = published("tdr_bands")
    found = band_tariffs(bands, demand.residual_gbp, 365)
    assert_allclose(found.gbp_per_site_per_day, bands["gbp_per_site_per_day"], rtol=1e-8, atol=SIXTH_PLACE)
    assert_allclose(found.p_per_kwh, bands["p_per_kwh"], rtol=0, atol=SIXTH_PLACE)
