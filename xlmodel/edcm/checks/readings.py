"""Checks on half-hourly readings and the super-red band. Duplicates are found by the table's key."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlmodel.edcm.billing.clock import (
    charging_year,
    days_of,
    every_half_hour,
    in_words,
    is_super_red,
    periods_in,
)
from xlmodel.edcm.checks.rows import faults, first_of
from xlmodel.edcm.checks.sites import SIDES
from xlmodel.edcm.declarations.bills import READINGS
from xlmodel.edcm.tariffs.arithmetic import Array
from xlmodel.edcm.tariffs.charge_1 import rows_of
from xlmodel.edcm.tariffs.inputs import blanks_as_zero, tariff_sides
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem

TABLE, BAND = "half_hours", "super_red_periods"
MOST_DAYS = 366
MOST_GAPS_LISTED = 10  # for each site
_WHEN = (f"{TABLE}.site", f"{TABLE}.date", f"{TABLE}.period")


def _rows_by_site(case: Case) -> dict[str, Array]:
    return case[TABLE].groupby("site", sort=False).indices if TABLE in case else {}


@check(BAND)
def band_runs_forwards(case: Case) -> Iterator[Problem]:
    if BAND not in case:
        if TABLE in case:
            yield Problem("bills need to know the super-red band; fill in Super red periods", TABLE)
        return
    band = case[BAND]
    days = (days_of(band["last_date"]) - days_of(band["first_date"])).astype(int)
    yield from faults(days < 0, BAND, "last_date", "the last date is before the first; correct one of them")
    yield from faults(days >= MOST_DAYS, BAND, "last_date", "this season is over a year long; correct its dates")
    message = "the band must end after it starts; for one that passes midnight, use two rows and 24:00"
    yield from faults(band["end_time"] <= band["start_time"], BAND, "end_time", message)
    for column in ("start_time", "end_time"):
        yield from faults(
            band[column] % 0.5 != 0, BAND, column, "the band is in whole half hours; end this in :00 or :30"
        )


@check(BAND, f"{TABLE}.date", "settings.super_red_hours")
def band_has_its_hours(case: Case) -> Iterator[Problem]:
    if BAND not in case:
        return
    band, stated = case[BAND], case.settings["super_red_hours"]
    first, last = days_of(band["first_date"]).min(), days_of(band["last_date"]).max()
    days, periods = every_half_hour(first, last)
    in_band, years, when = is_super_red(days, periods, band), charging_year(days), ""
    if years[0] != years[-1]:  # only the year being billed has to match
        if TABLE not in case:
            return
        billed = charging_year(days_of(case[TABLE]["date"])).min()
        in_band, when = in_band[years == billed], f" in the year from April {billed}"
    if (hours := in_band.sum() / 2) != stated:
        message = f"these periods come to {hours:g} hours{when}, but super_red_hours is {stated:g}; check both"
        yield Problem(message, BAND, warning=True)


@check(f"{TABLE}.date", BAND)
def band_covers_the_readings(case: Case) -> Iterator[Problem]:
    if TABLE in case and BAND in case:
        band = case[BAND]
        years = charging_year(np.concatenate([days_of(band["first_date"]), days_of(band["last_date"])]))
        outside = ~np.isin(charging_year(days_of(case[TABLE]["date"])), years)
        message = (
            "Super red periods has no dates in this reading's charging year, so none of its units are "
            "super-red; add that year's periods, or correct the date"
        )
        yield from first_of(outside, TABLE, "date", message)


@check(f"{TABLE}.date")
def readings_are_in_one_year(case: Case) -> Iterator[Problem]:
    if TABLE in case:
        years = charging_year(days_of(case[TABLE]["date"]))
        message = "this is in a later charging year, but is billed at the same tariffs; give it its own case"
        yield from first_of(years > years.min(), TABLE, "date", message)


@check(*_WHEN[1:])
def periods_exist(case: Case) -> Iterator[Problem]:
    if TABLE not in case:
        return
    days, periods = days_of(case[TABLE]["date"]), case[TABLE]["period"].to_numpy()
    counts = periods_in(days)
    for row in np.flatnonzero(periods > counts).tolist():
        message = (
            f"{in_words(days[row])} has {counts[row]} periods, so there is no period {periods[row]}; "
            "number the half hours from midnight by UK clock time, not GMT"
        )
        yield Problem(message, TABLE, row, "period")


@check(*_WHEN)
def readings_are_unbroken(case: Case) -> Iterator[Problem]:
    for site, rows in _rows_by_site(case).items():
        days, periods = days_of(case[TABLE]["date"])[rows], case[TABLE]["period"].to_numpy()[rows]
        first, last = days.min(), days.max()
        if (last - first).astype(int) >= MOST_DAYS:
            stray = np.abs(days - np.sort(days)[len(days) // 2]).argmax()
            message = (
                f'the readings of "{site}" run from {in_words(first)} to {in_words(last)}, but tariffs last '
                "a year; correct this date, or bill each year in its own case"
            )
            yield Problem(message, TABLE, rows[stray], "date")
        else:
            yield from _gaps(site, rows, days, periods)


def _gaps(site: str, rows: Array, days: Array, periods: Array) -> Iterator[Problem]:
    """Each run of missing half hours, at the reading before it."""
    all_days, all_periods = every_half_hour(days.min(), days.max())
    row_of = np.full(len(all_days), -1)
    row_of[np.searchsorted(all_days, days) + periods - 1] = rows
    edges = np.diff(row_of < 0, prepend=False, append=False).nonzero()[0].reshape(-1, 2)
    for number, (start, end) in enumerate(edges[:MOST_GAPS_LISTED], 1):
        more = len(edges) - number if number == MOST_GAPS_LISTED else 0
        lacking = f"{end - start:,} half hours" if end - start > 1 else "1 half hour"
        message = (
            f'"{site}" lacks {lacking} from period {all_periods[start]} '
            f"of {in_words(all_days[start])}{f', and has {more:,} more gaps' if more else ''}; add the "
            "readings, as the bill counts no units or capacity for them"
        )
        yield Problem(message, TABLE, row_of[start - 1 if start else end], "period", warning=True)


@check(*_WHEN, "sites.site", "sites.days_not_connected")
def months_are_whole(case: Case) -> Iterator[Problem]:
    part_year = set(case["sites"]["site"][blanks_as_zero(case["sites"], "days_not_connected") > 0])
    for site, rows in _rows_by_site(case).items():
        days = days_of(case[TABLE]["date"])[rows]
        for at, step, verb in ((days.argmin(), -1, "start"), (days.argmax(), 1, "end")):
            if site not in part_year and np.datetime64(days[at] + step, "M") == np.datetime64(days[at], "M"):
                message = (
                    f'the readings of "{site}" {verb} on {in_words(days[at])}, so only part of that month is '
                    "billed; add the rest for a full bill"
                )
                yield Problem(message, TABLE, rows[at], "date", warning=True)


@check(f"{TABLE}.site", *(f"{TABLE}.{column.name}" for column in READINGS))
def meters_have_no_blanks(case: Case) -> Iterator[Problem]:
    for site, rows in _rows_by_site(case).items():
        blank = {column.name: np.isnan(case[TABLE][column.name].to_numpy()[rows]) for column in READINGS}
        if blank["import_kwh"].all() and blank["export_kwh"].all():
            message = f'"{site}" has no readings of active import or export; fill in one or both'
            yield Problem(message, TABLE, rows[0], "import_kwh")
        for name, is_blank in blank.items():
            if is_blank.any() and not is_blank.all():
                failing = np.bincount(rows, is_blank)
                message = f'this reading of "{site}" is blank; type it, with 0 for none, or delete the row as a gap'
                yield from first_of(failing, TABLE, name, message, warning=False)


@check(*SIDES, "sites.site", f"{TABLE}.site", f"{TABLE}.import_kwh", f"{TABLE}.export_kwh")
def flows_have_a_tariff(case: Case) -> Iterator[Problem]:
    if TABLE not in case:
        return
    sites, readings = case["sites"], case[TABLE]
    site = rows_of(readings["site"].to_numpy(), sites["site"])
    has_import, has_export = tariff_sides(sites)
    exempt = blanks_as_zero(sites, "exempt_export_capacity_kva") > 0
    for side, has_tariff, may_flow in (
        ("import", has_import, has_import),
        ("export", has_export, has_export | exempt),
    ):
        column = f"{side}_kwh"
        kwh = readings[column].to_numpy()
        message = f"the site has no {side} tariff, so this is not billed; check its {side} capacity in Sites"
        yield from first_of((kwh > 0) & ~may_flow[site], TABLE, column, message)
        message = f"the site has an {side} tariff but no {side} readings, so no units are billed; fill them in"
        yield from first_of(np.isnan(kwh) & has_tariff[site], TABLE, column, message)


CHECKS = (
    band_runs_forwards,
    band_has_its_hours,
    band_covers_the_readings,
    readings_are_in_one_year,
    periods_exist,
    readings_are_unbroken,
    months_are_whole,
    meters_have_no_blanks,
    flows_have_a_tariff,
)
