"""What must hold for any sites at all."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import xlmodel
from tests.edcm.cases import FACTORS, by_site, changed, example, figures, location, priced, site
from xlmodel.edcm.tariffs.categories import CATEGORIES


def hundredths(lowest, highest):
    return st.integers(100 * lowest, 100 * highest).map(lambda number: number / 100)


@st.composite
def site_figures(draw):
    capacity, days_off = draw(st.integers(1, 90_000)), draw(st.sampled_from([0, 0, 30, 364]))
    return {
        "location": draw(st.sampled_from(["North", "South", "Moor", None])),
        "customer_category": draw(st.sampled_from(CATEGORIES)),
        "import_capacity_kva": capacity,
        "dsm_capacity_kva": draw(st.integers(0, capacity)),
        "exempt_export_capacity_kva": draw(st.none() | st.integers(0, 9_000)),
        "export_capacity_post_2010_kva": draw(st.none() | st.integers(0, 50_000)),
        "super_red_export_kwh": draw(st.integers(0, 10**6)),
        "exit_credit_capacity_kw": draw(st.integers(0, 5_000)),
        "charge_1_credit_share": draw(st.integers(0, 1)),
        "sole_use_assets_gbp": draw(st.integers(0, 10**7)),
        "capitalised_om_share": draw(hundredths(0, 1)),
        "super_red_import_kw_per_kva": draw(hundredths(0, 1)),
        "ldno_factor": draw(st.sampled_from([1, 0.5])),
        "residual_band": draw(st.integers(0, 4)),
        "annual_import_kwh": draw(st.integers(0, 10**8)),
        "days_not_connected": days_off,
        "super_red_hours_not_connected": draw(st.integers(0, min(250, days_off))),
    } | dict.fromkeys(FACTORS, draw(hundredths(0, 4)))


SITES = st.lists(site_figures(), min_size=1, max_size=7).map(
    lambda rows: [site(f"S{number}", **row) for number, row in enumerate(rows)]
)
POINTS = [
    location("North", linked_group="Pair"),
    location("South", local=-1, remote=9, kw=-100, linked_group="Pair"),
    location("Moor", local=12, remote=-3, kw=4_000),
]


@given(SITES, st.sampled_from([365_000, -2_000_000]))
def test_the_steps_lead_from_the_target_to_what_the_rounded_tariffs_raise(sites, exit_gbp):
    results = priced(*sites, locations=POINTS, settings={"transmission_exit_gbp": exit_gbp})
    tariffs, typed = results["tariffs"], results.case["sites"].select_dtypes("number").fillna(0)
    days, hours = 365 - typed["days_not_connected"], 250 - typed["super_red_hours_not_connected"]
    per_kva = tariffs["import_capacity_p_per_kva_day"] * days
    per_kva += tariffs["import_super_red_p_per_kwh"] * typed["super_red_import_kw_per_kva"] * hours
    raised = (per_kva * typed["import_capacity_kva"] + tariffs["import_fixed_p_per_day"] * days).sum() / 100
    steps = results["revenue_recovery"].set_index("step")["amount_gbp"]
    assert steps.iloc[:5].sum() + steps["Transmission exit charges"] == approx(raised, abs=0.001)
    assert results["revenue_by_element"]["import_gbp"].sum() == approx(raised, abs=0.001)
    assert all(item.holds for item in results.reconciliations)
    assert (tariffs[["import_super_red_p_per_kwh", "import_capacity_p_per_kva_day"]] >= 0).all(axis=None)
    for table, unit in (("capacity_elements", "p_per_kva_day"), ("fixed_elements", "p_per_day")):
        for side in ("import", "export"):
            parts = results[table].filter(regex=f"^{side}_").drop(columns=f"{side}_{unit}")
            charge = tariffs[f"{side}_{table.removesuffix('_elements')}_{unit}"]
            assert parts.sum(axis=1).to_numpy() == approx(charge.to_numpy(), abs=1e-7)


@settings(max_examples=12)
@given(SITES)
def test_the_order_of_rows_does_not_matter(sites):
    rows = [site("A"), site("B"), *sites]
    forwards = by_site(priced(sites=rows, locations=POINTS), "tariffs_unrounded")
    backwards = by_site(priced(sites=rows[::-1], locations=POINTS[::-1]), "tariffs_unrounded")
    assert backwards.loc[forwards.index].to_numpy() == approx(forwards.to_numpy(), rel=1e-9, abs=1e-7)


@settings(max_examples=12)
@given(SITES)
def test_a_site_that_is_outside_the_model_changes_nothing(sites):
    backups = [row | {"connectee_type": "dno_type_c"} for row in sites]
    assert figures(priced(*backups, locations=POINTS)).tolist() == approx(figures(priced(locations=POINTS)).tolist())


@given(st.data(), st.sampled_from([None, 0, -1, 1e-9, 1e14, "x", "#N/A"]))
def test_a_damaged_cell_gives_a_named_problem_or_finite_tariffs(data, value):
    case = example("edcm")
    table = data.draw(st.sampled_from(sorted(case)))
    row = data.draw(st.integers(0, len(case[table]) - 1))
    column = data.draw(st.sampled_from(list(case[table].columns)))
    try:
        results = xlmodel.run(case.replace(tables={table: changed(case, table, row, **{column: value})}))
    except xlmodel.InputError as error:
        assert all(problem.sheet for problem in error.problems)
    else:
        assert np.isfinite(results["tariffs"].select_dtypes("number")).all(axis=None)
