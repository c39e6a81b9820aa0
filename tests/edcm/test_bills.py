"""Bills on a published tariff of round numbers. Periods are counted with the tz database, not our clock."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

import xlmodel
from tests.edcm.cases import generator, plain, warnings_of
from tests.support import problems_of
from xlmodel.edcm.billing.clock import every_half_hour, start_hour
from xlmodel.edcm.declarations.columns import tariff_columns

LONDON = ZoneInfo("Europe/London")
RATES = dict(zip((c.name for c in tariff_columns()), (2, 1_000, 3, 5, -4, 200, 0.1, 0.5), strict=True))


def clock(first, last):
    """The day, period and local time of each half hour."""
    for day in pd.date_range(first, last).date:
        moment, period = datetime(day.year, day.month, day.day, tzinfo=LONDON).astimezone(UTC), 1
        while (local := moment.astimezone(LONDON)).date() == day:
            yield day, period, local
            moment, period = moment + timedelta(minutes=30), period + 1


def readings(first, last, special=None, **usual):
    usual = {
        "import_kwh": 100,
        "export_kwh": 0,
        "reactive_import_kvarh": 0,
        "reactive_export_kvarh": 0,
    } | usual
    return [
        {"site": "G", "date": day, "period": period} | usual | (special or {}).get((day.day, period), {})
        for day, period, _ in clock(first, last)
    ]


def season(days="weekdays", start=16, end=19, first="2027-04-01", last="2028-03-31"):
    return {"first_date": first, "last_date": last, "days": days, "start_time": start, "end_time": end}


def billing_case(half_hours, band=None, **particulars):
    """G has 1,000 kVA of import capacity and 9,000 of export."""
    return plain(
        generator("G", **particulars),
        published_tariffs=[{"site": "G"} | RATES],
        half_hours=half_hours,
        super_red_periods=band or [season()],
    )


def bills(*arguments, **options):
    return xlmodel.run(billing_case(*arguments, **options))["bills"].to_dict("records")


def test_the_clock_agrees_with_the_tz_database():
    for year in range(2020, 2033):
        for first, last in ((f"{year}-03-23", f"{year}-04-02"), (f"{year}-10-23", f"{year}-11-02")):
            days, periods = every_half_hour(np.datetime64(first), np.datetime64(last))
            found = zip(days.tolist(), periods.tolist(), start_hour(days, periods).tolist(), strict=True)
            assert list(found) == [(d, p, at.hour + at.minute / 60) for d, p, at in clock(first, last)]


def test_a_month_with_a_breach_each_way():
    special = {
        (1, 1): {"import_kwh": 480, "reactive_import_kvarh": 100, "reactive_export_kvarh": 360},
        (2, 33): {"import_kwh": 0, "export_kwh": 4_000, "reactive_import_kvarh": 3_000},
    }
    (bill,) = bills(readings("2027-11-01", "2027-11-30", special))
    assert (bill["import_capacity_used_kva"], bill["export_capacity_used_kva"]) == (1_200, 10_000)
    charges = {
        "import_fixed_gbp": 300,
        "import_capacity_gbp": 900,
        "import_exceeded_capacity_gbp": 300,  # 200 kVA for 30 days at 5p
        "import_super_red_gbp": 262,  # 22 weekdays of 6 half hours, less one, at 100 kWh and 2p
        "export_fixed_gbp": 60,
        "export_capacity_gbp": 270,
        "export_exceeded_capacity_gbp": 150,
        "export_super_red_gbp": -160,
    }
    assert {name: bill[name] for name in charges} == charges
    assert bill["total_gbp"] == 2_082


def test_a_breach_is_charged_only_in_its_own_month_whatever_the_order_of_rows():
    rows = readings("2028-01-01", "2028-02-29", {(31, 48): {"import_kwh": 600}})
    found = [(bill["days"], bill["import_exceeded_capacity_gbp"]) for bill in bills(rows[::-1])]
    assert found == [(31, 310), (29, 0)]


def test_each_site_has_its_own_bills():
    rows = readings("2027-11-01", "2027-11-30") + readings("2027-12-01", "2027-12-31", site="A", import_kwh=7)
    found = [(bill["site"], bill["month"].date(), bill["import_super_red_kwh"]) for bill in bills(rows)]
    assert found == [("A", date(2027, 12, 1), 23 * 6 * 7), ("G", date(2027, 11, 1), 22 * 6 * 100)]


@pytest.mark.parametrize(
    ("particulars", "used", "charge"),
    [({}, 2_000, 1_500), ({"voltage_control": True}, 1_200, 300), ({"grid_code": True}, 1_200, 0)],
)
def test_who_is_spared_reactive_power_and_exceeded_capacity(particulars, used, charge):
    rows = readings("2027-11-01", "2027-11-30", {(5, 5): {"import_kwh": 600, "reactive_import_kvarh": 800}})
    (bill,) = bills(rows, **particulars)
    assert (bill["import_capacity_used_kva"], bill["import_exceeded_capacity_gbp"]) == (used, charge)


def test_exempt_export_capacity_is_not_charged_or_exceeded():
    rows = readings("2027-11-01", "2027-11-30", import_kwh=0, export_kwh=5_000)
    (bill,) = bills(rows, exempt_export_capacity_kva=1_000)
    assert (bill["export_capacity_gbp"], bill["export_exceeded_kva"]) == (270, 0)


@pytest.mark.parametrize(
    ("day", "hours", "periods"),
    [
        ("2027-10-31", (16, 17), [35, 36]),
        ("2027-10-31", (1, 2), [3, 4, 5, 6]),
        ("2027-10-31", (23.5, 24), [50]),
        ("2028-03-26", (16, 17), [31, 32]),
        ("2028-03-26", (1, 2), []),
        ("2028-03-26", (23.5, 24), [46]),
    ],
)
def test_the_band_follows_the_clock_on_the_days_it_changes(day, hours, periods):
    rows = [row | {"import_kwh": row["period"]} for row in readings(day, day)]
    (bill,) = bills(rows, [season("weekends", *hours)])
    assert (bill["import_super_red_kwh"], bill["missing_half_hours"]) == (sum(periods), 0)


def test_overlapping_seasons_count_once():
    (bill,) = bills(readings("2027-11-01", "2027-11-01"), [season(), season("every_day", 18, 20)])
    assert bill["import_super_red_kwh"] == 800


def test_gaps_are_reported_and_counted():
    rows = readings("2027-10-01", "2027-10-31")
    del rows[-2:], rows[50:53]
    case = billing_case(rows)
    gaps = [text.partition(";")[0] for text in warnings_of(case) if "lacks" in text]
    assert gaps == [
        'Half hours!C51: "G" lacks 3 half hours from period 3 of 02/10/2027',
        'Half hours!C1486: "G" lacks 2 half hours from period 49 of 31/10/2027',
    ]
    assert xlmodel.run(case)["bills"][["days", "missing_half_hours"]].to_numpy().tolist() == [[31, 5]]


def test_part_of_a_month_is_billed_for_its_days_with_a_warning():
    case = billing_case(readings("2027-11-21", "2027-11-30"))
    assert any("start on 21/11/2027, so only part of that month" in text for text in warnings_of(case))
    assert xlmodel.run(case)["bills"].loc[0, "import_fixed_gbp"] == 100


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        ({"period": 7}, 'Half hours!A48: site "G", date "2028-03-26", period "7" is already in row 8'),
        ({"period": 47}, "Half hours!C48: 26/03/2028 has 46 periods, so there is no period 47"),
        ({"date": "2018-03-26"}, 'Half hours!B48: the readings of "G" run from 26/03/2018'),
        ({"date": "2028-03-27", "import_kwh": None}, 'Half hours!D48: this reading of "G" is blank'),
        ({"date": "2028-03-27", "import_kwh": -1}, "Half hours!D48: Active import cannot be negative"),
        ({"site": "Gee"}, 'Half hours!A48: site "Gee" is not in Sites'),
    ],
)
def test_bad_readings_are_named_by_cell(extra, expected):
    rows = readings("2028-03-26", "2028-03-26")
    (problem,) = problems_of(billing_case, [*rows, rows[0] | extra])
    assert problem.startswith(expected)


@pytest.mark.parametrize(
    ("band", "expected"),
    [
        (season(start=19, end=16), "Super red periods!E2: the band must end after it starts"),
        (season(start=16.25), "Super red periods!D2: the band is in whole half hours"),
        (season(last="2027-03-31"), "Super red periods!B2: the last date is before the first"),
    ],
)
def test_a_bad_band_is_named_by_cell(band, expected):
    (problem,) = problems_of(billing_case, readings("2027-11-01", "2027-11-01"), [band])
    assert problem.startswith(expected)


def test_readings_need_a_band_for_their_year():
    rows = readings("2028-11-01", "2028-11-30", site="A")
    assert problems_of(plain, half_hours=rows)[0].startswith("Half hours: bills need to know the super-red band")
    found = "\n".join(warnings_of(billing_case(rows)))
    assert "Half hours!B2: Super red periods has no dates in this reading's charging year" in found
    assert "these periods come to 786 hours, but super_red_hours is 250" in found


def test_readings_that_run_into_april_get_a_warning():
    found = warnings_of(billing_case(readings("2028-03-31", "2028-04-01")))
    assert any(text.startswith("Half hours!B50: this is in a later charging year") for text in found)


def test_a_band_in_two_charging_years_is_checked_in_the_year_billed():
    band = [season("every_day", first=f"{year}-11-01", last=f"{year}-11-30") for year in (2026, 2027)]
    (warning,) = warnings_of(billing_case(readings("2027-11-01", "2027-11-30"), band))
    assert "come to 90 hours in the year from April 2027, but super_red_hours is 250" in warning
