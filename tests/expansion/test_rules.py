import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlmodel.tnuos.expansion import rules


def test_the_annuity_factor_of_paragraph_5_55():
    assert rules.annuity_factor(0.0625, 50) == pytest.approx(0.066, abs=0.0005)


@given(st.floats(0, 0.3), st.integers(1, 80))
def test_an_annuity_repays_a_loan(rate, years):
    owed, payment = 1.0, rules.annuity_factor(rate, years)
    for _ in range(years):
        owed = owed * (1 + rate) - payment
    assert owed == pytest.approx(0, abs=1e-5)


def test_a_reconductoring_that_adds_capacity_and_life():
    capacity, life = rules.new_capacity(2000, 3000, 45), rules.new_life(2000, 3000, 10, 45)
    assert (capacity, life) == ((1000, 45), (2000, 35))
    assert rules.cost_share(capacity, life) == pytest.approx(45 / 115)
    assert rules.annual_cost_gbp_per_mwkm(60e6 * 45 / 115, 1000, 100, 45) == pytest.approx(19.925868, abs=5e-7)
    assert rules.annual_cost_gbp_per_mwkm(60e6 * 70 / 115, 2000, 100, 35) == pytest.approx(16.253500, abs=5e-7)
    together = rules.project_cost_gbp_per_mwkm(60e6, 100, 2000, 3000, 10, 45)
    assert together == pytest.approx(17.690514, abs=5e-7)
    assert rules.smoothed_gbp_per_mwkm(together, 18, 0.03) == pytest.approx(18.429567, abs=5e-7)


def test_a_project_that_adds_nothing_has_no_figure_and_leaves_the_constant_to_inflation():
    nothing = rules.project_cost_gbp_per_mwkm(1e6, 10, 500, 500, 20, 20)
    assert math.isnan(nothing)
    assert rules.smoothed_gbp_per_mwkm(nothing, 18, 0.03) == pytest.approx(18.54)


def test_capacity_or_life_given_up_is_not_negative():
    assert rules.new_capacity(900, 800, 40).mw_years == 0
    assert rules.new_life(900, 800, 10, 40) == (800, 30)
    assert rules.new_life(800, 900, 40, 30).mw_years == 0


def test_arrays_give_what_scalars_give():
    projects = [(60e6, 100, 2000, 3000, 10, 45), (9e6, 20, 0, 500, 0, 50), (5e6, 30, 700, 700, 5, 25)]
    one_by_one = [rules.project_cost_gbp_per_mwkm(*project) for project in projects]
    assert all(isinstance(value, float) for value in one_by_one)
    assert rules.project_cost_gbp_per_mwkm(*np.array(projects).T) == pytest.approx(one_by_one)
