"""Figures printed in the CMP213 consultation's annexes, to within one unit of their last digit."""

import numpy as np
import pytest

from xlmodel.tnuos.backgrounds import scaling_factors
from xlmodel.tnuos.rules import generation, links, load_factors
from xlmodel.tnuos.zones import CENTRE, boundary_lengths_km, paths_to_centre

TABLE_A8_1_TEC_MW = np.array([5460, 10753, 3268, 635, 2744, 5025, 61185.0])

# Figures 21 and 22: each zone's Year Round km, next zone and boundary length.
ZONES = [
    (781.53, 4, 101.80), (599.11, 4, -80.62), (882.10, 4, 202.37), (679.74, 6, 210.06), (506.62, 7, 65.31),
    (469.68, 7, 28.37), (441.31, 9, 283.20), (469.25, 7, 27.94), (158.11, 13, 60.46), (177.59, 9, 19.48),
    (130.61, 13, 32.96), (95.37, 13, -2.28), (97.65, 14, 56.27), (41.39, 0, 41.39), (-132.68, 18, -13.86),
    (-308.22, 0, -308.22), (88.95, 0, 88.95), (-118.81, 0, -118.81), (-231.88, 18, -113.06),
    (-350.14, 19, -118.26),
]  # fmt: skip


@pytest.mark.parametrize(
    ("background", "percentages", "last_digit"),
    [
        ("uniform", [65.5] * 7, 0.11),  # its TEC gives 65.4% at the demand that gives 72.5%
        ("peak_security", [0, 72.5, 0, 72.5, 72.5, 72.5, 72.5], 0.1),
        ("year_round", [70, 85, 100, 66, 50, 0, 66], 1),
    ],
)
def test_table_a8_1(background, percentages, last_digit):
    factors = scaling_factors(background, TABLE_A8_1_TEC_MW, 58_250, floor=0.1)
    assert factors * 100 == pytest.approx(percentages, abs=last_digit)


def test_figures_21_and_22():
    km, next_zone, printed_km = np.transpose(ZONES)
    next_zone = np.where(next_zone == 0, CENTRE, next_zone - 1).astype(int)
    assert boundary_lengths_km(km, next_zone) == pytest.approx(printed_km, abs=0.0101)
    paths = paths_to_centre(next_zone)
    assert (np.flatnonzero(paths[5]) + 1).tolist() == [6, 7, 9, 13, 14]  # 4.129
    assert paths[:6] @ printed_km == pytest.approx(km[:6], abs=0.025)


@pytest.mark.parametrize(
    ("factor", "unsecured", "secured"),
    # The table prints 24.075 for 13.365 x 1.8, which is 24.057.
    [(1, 11.724, 21.103), (1.14, 13.365, 24.057), (2.8, 32.827, 59.089), (22.39, 262.5, 472.5),
     (30.22, 354.299, 637.738)],
)  # fmt: skip
def test_table_6(factor, unsecured, secured):
    found = [generation.locational_tariff_gbp_per_kw(factor, 11.724, security) * 1000 for security in (1, 1.8)]
    assert found == pytest.approx([unsecured, secured], abs=0.001)


def test_annex_17s_local_circuit_tariff():
    tariff = generation.local_circuit_tariff_gbp_per_kw(30 * 10.331, 12.51, 1.8, redundancy=False)
    assert tariff == pytest.approx(3.87, abs=0.01)


@pytest.mark.parametrize(("onshore_gw", "factor"), [(2.2, 1), (3.4, 1.55), (6.8, 3.09), (22, 10)])
def test_annex_14_8s_factors(onshore_gw, factor):
    assert links.onshore_equivalent_factor(onshore_gw, 2.2) == pytest.approx(factor, abs=0.005)


def test_annex_14_1s_load_factors():
    yearly = [0.75] * 6 + [0.8, 0.8] + [0.75] * 5
    found = [load_factors.annual_load_factor(yearly[:years]) for years in range(6, 14)]
    # The table lags a year more than 8.37 does, so its years 4 to 7 are the third to the sixth here.
    assert found == pytest.approx([0.75, 0.75, 0.77, 0.77, 0.77, 0.77, 0.75, 0.75], abs=0.005)
