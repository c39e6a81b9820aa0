"""Annual load factors, and the capacity on which a negative tariff is paid."""

from datetime import date, timedelta

import pandas as pd
import pytest

from tests.support import problems_of
from tests.tnuos.cases import edited, example, figures, keyed, run, small, table, warnings_of

WIND, OTHER_WIND, GAS = "H014 intermittent 1", "H024 intermittent 2", "H044 conventional 5"
SOUTHERN = "H074 conventional 10"
TEC_MW = keyed(small()["generators"])["tec_mw"]
GENERIC = table("fuel alf", ("intermittent", 0.3))


def without_alf(*names):
    return edited(small()["generators"], alf=dict.fromkeys(names))


def history(load_factors):
    """Each generator's years, ending in 2024."""
    rows = [
        (name, year, factor * TEC_MW[name] * 8760)
        for name, factors in load_factors.items()
        for year, factor in enumerate(factors, 2025 - len(factors))
    ]
    return table("generator year output_mwh", *rows)


def alf_of(results, name):
    return keyed(results["generator_charges"])["alf"][name]


@pytest.mark.parametrize(
    ("yearly", "alf", "basis"),
    [
        ([0.9, 0.2, 0.4, 0.1, 0.6, 0.5], 1.1 / 3, "Middle three of five years"),
        ([0.2, 0.4, 0.1, 0.6], 0.4, "Highest three of four years"),
        ([0.2, 0.4, 0.0], 0.2, "Mean of three years"),
        ([0.5, 0.7], 0.5, "History made up with generic"),
        ([0.6], 0.4, "History made up with generic"),
        ([], 0.3, "Generic"),
    ],
)
def test_the_rule_for_each_length_of_history(yearly, alf, basis):
    tables = {"output_history": history({WIND: yearly}), "generic_load_factors": GENERIC}
    results = run(small(), generators=without_alf(WIND), **tables)
    assert keyed(results["load_factors"])["basis"][WIND] == basis
    typed = run(small(), generators=edited(small()["generators"], alf={WIND: alf}))
    pd.testing.assert_frame_equal(results["generator_charges"], typed["generator_charges"])


def test_a_part_year_is_made_up_with_generic_output():
    years = history({WIND: [0.1, 0.5, 0.6]}).assign(days=[73, None, None])
    results = run(small(), generators=without_alf(WIND), output_history=years, generic_load_factors=GENERIC)
    assert alf_of(results, WIND) == pytest.approx((0.1 + 0.8 * 0.3 + 0.5 + 0.6) / 3)


def test_a_past_year_uses_its_own_tec_and_the_window_can_be_set():
    years = history({WIND: [0.1, 0.2, 0.3, 0.9]}).assign(tec_mw=[723 / 4, None, None, None])
    results = run(small(), {"last_history_year": 2023}, generators=without_alf(WIND), output_history=years)
    assert alf_of(results, WIND) == pytest.approx((0.4 + 0.2 + 0.3) / 3)
    assert "only the years 2019 to 2023 count" in results.warnings[0].message


def test_half_hours_take_the_greater_of_metered_and_notified():
    days = [date(2024, 4, 1) + timedelta(day) for day in range(365)]
    pattern = [(100, 150), (200, 120), (-5, None), (50, None)]  # a mean of 100 MWh
    rows = [(WIND, day, period + 1, *pattern[period % 4]) for day in days for period in range(48)]
    results = run(
        small(),
        generators=without_alf(WIND),
        half_hourly_output=table("generator date period metered_mwh notified_mwh", *rows),
        output_history=history({WIND: [0.3, 0.4, 0]})[:2],
    )
    assert alf_of(results, WIND) == pytest.approx((0.3 + 0.4 + 200 / 723) / 3)
    assert not results.warnings


def test_missing_half_hours_are_warned_of():
    periods = table("generator date period metered_mwh", (WIND, date(2025, 3, 31), 1, 100))
    (warning,) = warnings_of(small(), half_hourly_output=periods)
    assert "only 1 of the periods of 2024" in warning


def test_a_generic_factor_comes_from_all_the_fuels_output():
    new = "H034 intermittent 3"
    years = history({WIND: [0.2, 0.3, 0.4], OTHER_WIND: [0.5, 0.6, 0.7]})
    results = run(small(), generators=without_alf(WIND, OTHER_WIND, new), output_history=years)
    assert alf_of(results, new) == pytest.approx((723 * 0.3 + 596 * 0.6) / (723 + 596))


def test_generic_factors_for_all_plant():
    fuels = {"intermittent": 0.3, "conventional": 0.5, "peaking": 0.02, "pumped_storage": 0.1, "hydro": 0.4}
    settings = {"load_factor_method": "generic"}
    results = run(small(), settings, generic_load_factors=table("fuel alf", *fuels.items()))
    assert (alf_of(results, WIND), alf_of(results, GAS)) == (0.3, 0.5)
    problems = problems_of(small().replace, settings, {"generic_load_factors": GENERIC})
    assert 'add "conventional" to Generic load factors' in problems[0]


def test_background_factors_for_all_plant():
    results = run(small(), {"load_factor_method": "background"})
    factors = keyed(results["scaling_factors"])["year_round"]
    assert [alf_of(results, WIND), alf_of(results, GAS)] == factors[["intermittent", "conventional"]].tolist()


def test_the_hybrid_method_averages_five_years_or_two():
    years = history({name: [0.1, 0.2, 0.3, 0.5, 0.9] for name in (WIND, GAS)})
    results = run(small(), {"load_factor_method": "hybrid"}, generators=without_alf(WIND, GAS), output_history=years)
    assert [alf_of(results, WIND), alf_of(results, GAS)] == pytest.approx([0.4, 0.7])


def test_a_forecast_is_used_and_then_reconciled():
    rows = (WIND, 0.3, 0.42), (OTHER_WIND, 0.3, 0.319), (GAS, 0.5, 0.1)
    results = run(
        small(),
        {"methodology": "cmp213_original", "load_factor_method": "hybrid"},
        load_factor_forecasts=table("generator forecast_alf actual_alf", *rows),
    )
    assert alf_of(results, WIND) == 0.3
    settled = keyed(results["forecast_reconciliation"])
    owed_gbp = 1.5 * 0.1 * results["generation_tariffs"]["year_round_shared_gbp_per_kw"][0] * 723_000
    assert [settled["payment_gbp"][WIND], settled["payment_gbp"].sum()] == pytest.approx([owed_gbp] * 2)
    assert settled["refund_gbp"][GAS] == pytest.approx(owed_gbp * 1074 / (TEC_MW.sum() - 1214))


def winter(name, *days):
    return table("generator date output_mw", *((name, date.fromisoformat(day), mw) for day, mw in days))


PEAKS = (
    ("2025-12-01", 1700),
    ("2025-12-11", 1600),
    ("2025-12-12", 900),
    ("2026-02-28", 600),
    ("2025-11-01", 5),
)


@pytest.mark.parametrize("methodology", ["current", "cmp213_diversity_3"])
def test_a_negative_tariff_is_paid_on_three_capped_peaks_ten_clear_days_apart(methodology):
    outputs = pd.concat([winter(SOUTHERN, *PEAKS), winter(WIND, *PEAKS)])
    results = run(small(), {"methodology": methodology, "generation_cap_eur_per_mwh": 1}, winter_output=outputs)
    charges = keyed(results["generator_charges"])
    southern, chargeable_mw = charges.loc[SOUTHERN], (1665 + 900 + 600) / 3
    assert southern["wider_gbp_per_kw"] < 0 < charges["wider_gbp_per_kw"][WIND]
    assert charges["chargeable_mw"][[SOUTHERN, WIND]].tolist() == [chargeable_mw, 723]
    owed = southern["wider_gbp_per_kw"] * chargeable_mw + southern["local_substation_gbp_per_kw"] * 1665
    assert southern["annual_charge_gbp"] == pytest.approx(owed * 1000)
    assert figures(results["revenue"])["total_gbp"] == pytest.approx(416_367_000, abs=0.01)
    assert not results.warnings


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"generators": without_alf(WIND)}, "Generators!G2: this generator has no load factor"),
        (
            {"generators": without_alf(WIND), "output_history": history({WIND: [0.3, 0.4]})},
            "Generators!G2: this generator has no load factor",
        ),
        ({"output_history": history({WIND: [0.3, 400]})}, "is more than 723 MW can give in 365 days of 2024"),
        (
            {"winter_output": winter(SOUTHERN, *PEAKS[:3])},
            "Winter output!A2: this generator lacks three peaks",
        ),
        (
            {
                "output_history": history({WIND: [0.3]}),
                "half_hourly_output": table("generator date period metered_mwh", (WIND, date(2024, 4, 1), 1, 9)),
            },
            "Half hourly output!A2: this generator's 2024 is also in Output history",
        ),
        (
            {"winter_output": winter(SOUTHERN, *PEAKS, ("2026-03-01", 1))},
            "Winter output!B7: the date is not from November 2025 to February 2026",
        ),
    ],
)
def test_bad_history(tables, expected):
    (problem,) = problems_of(small().replace, tables=tables)
    assert expected in problem


def test_input_that_is_ignored_is_warned_of():
    forecasts = table("generator forecast_alf", (GAS, 0.5))
    typed, unused = warnings_of(small(), output_history=history({WIND: [0.3]}), load_factor_forecasts=forecasts)
    assert "used instead of the generator's history" in typed
    assert "the forecasts are ignored" in unused


def test_a_new_tec_in_the_example_leaves_past_load_factors_alone():
    name = "Glenarrow wind farm"
    results = run(example(), generators=edited(example()["generators"], tec_mw={name: 560}))
    assert alf_of(results, name) == pytest.approx((0.33 + 0.35 + 0.37) / 3)


@pytest.mark.parametrize(("fuel", "warned"), [("Onshore Wind", True), ("Onshor wind", True), ("Offshore wind", False)])
def test_a_slip_in_a_fuel_that_has_history_is_warned_of(fuel, warned):
    warnings = warnings_of(
        small(),
        generators=edited(without_alf(WIND), fuel={WIND: "Onshore wind"}),
        output_history=history({WIND: [0.2, 0.3, 0.4]}),
        generic_load_factors=table("fuel alf", ("Gas", 0.5), (fuel, 0.45)),
    )
    assert len(warnings) == warned
    assert all("Generic load factors!A3" in warning and '"Onshore wind"' in warning for warning in warnings)


@pytest.mark.parametrize(("notified", "warned"), [(723 / 2, False), (700, True)])
def test_half_hours_in_mw_are_warned_of_once(notified, warned):
    rows = [(WIND, date(2025, 3, 31), period, 10, notified * (period in (2, 3))) for period in range(1, 49)]
    warnings = warnings_of(small(), half_hourly_output=table("generator date period metered_mwh notified_mwh", *rows))
    assert ["Half hourly output!E3" in warning for warning in warnings if "not MW" in warning] == [True] * warned
