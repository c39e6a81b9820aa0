"""The tables for monthly bills."""

from __future__ import annotations

from xlmodel.edcm.declarations.columns import KNOWN_SITE, SITE, amount, number
from xlmodel.tables.schema import Chart, Column, Kind, Table

GROUP = "Bills"
_IF_METERED = " Leave it blank throughout for a site that does not meter it."
READINGS = (
    amount("import_kwh", "Active import", "kWh", "AI." + _IF_METERED, "20.2", decimals=1),
    amount("export_kwh", "Active export", "kWh", "AE." + _IF_METERED, "20.2", decimals=1),
    amount("reactive_import_kvarh", "Reactive import", "kVArh", "RI." + _IF_METERED, "20.2", decimals=1),
    amount("reactive_export_kvarh", "Reactive export", "kVArh", "RE." + _IF_METERED, "20.2", decimals=1),
)

HALF_HOURS = Table(
    "half_hours",
    "Meter readings for the sites to be billed: a row for each half hour, for up to a year.",
    (
        KNOWN_SITE,
        Column("date", Kind.DATE, "Date", "The settlement day, by UK clock time."),
        Column("period", Kind.INTEGER, "Period",
               "The half hour, from 1 at midnight to 48; to 46 or 50 on the days that the clocks change.",
               minimum=1, maximum=50),
        *READINGS,
    ),
    key=("site", "date", "period"),
    optional=True,
    group=GROUP,
)  # fmt: skip

SUPER_RED_PERIODS = Table(
    "super_red_periods",
    "When the super-red band applies, by UK clock time. Use several rows to leave out holidays.",
    (
        Column("first_date", Kind.DATE, "First date", "The first day of the season."),
        Column("last_date", Kind.DATE, "Last date", "Its last day, which is included."),
        Column("days", Kind.CHOICE, "Days", "Weekdays are Monday to Friday, bank holidays included.",
               choices=("weekdays", "weekends", "every_day")),
        Column("start_time", Kind.TIME, "Start time", "On the hour or half hour, such as 16:00."),
        Column("end_time", Kind.TIME, "End time", "When the band ends, such as 19:00; midnight is 24:00."),
    ),
    optional=True,
    group=GROUP,
)  # fmt: skip


def _side_columns(side: str, paragraph: str) -> tuple[Column, ...]:
    def money(name: str, label: str, meaning: str) -> Column:
        return number(f"{side}_{name}_gbp", f"{side.title()} {label}", "£", meaning, paragraph, decimals=2)

    def quantity(name: str, label: str, unit: str, meaning: str, paragraph: str) -> Column:
        return number(f"{side}_{name}", f"{side.title()} {label}", unit, meaning, paragraph, decimals=1)

    return (
        money("fixed", "fixed charge", "For the days billed."),
        money("capacity", "capacity charge", "On chargeable capacity, for the days billed."),
        money("exceeded_capacity", "exceeded capacity charge", "On the month's largest excess, for its days."),
        money("super_red", "super-red charge", "On units in the super-red band; a credit is negative."),
        quantity("super_red_kwh", "in the super-red band", "kWh", "Metered units.", paragraph),
        quantity("capacity_used_kva", "capacity used", "kVA", "The most in any half hour.", "20.2"),
        quantity("exceeded_kva", "capacity exceeded", "kVA", "Use above the agreed maximum.", "20.1"),
    )


_IMPORT, _EXPORT = _side_columns("import", "21.1"), _side_columns("export", "21.2")
_CHARGES = (*_IMPORT[:4], *_EXPORT[:4])

BILLS = Table(
    "bills",
    "Each site's charges for each month of its readings, to the penny and before VAT.",
    (
        SITE,
        Column("month", Kind.DATE, "Month", "The first day of the calendar month."),
        Column("days", Kind.INTEGER, "Days billed",
               "The month's days from the site's first reading to its last."),
        Column("missing_half_hours", Kind.INTEGER, "Half hours missing",
               "Those with no reading on the days billed."),
        number("total_gbp", "Total", "£", "The eight charges together.", decimals=2),
        *_CHARGES,
        *_IMPORT[4:],
        *_EXPORT[4:],
        Column("bill", Kind.TEXT, "Bill", "The site and month, as the chart names them."),
    ),
    key=("site", "month"),
    group=GROUP,
    charts=(
        Chart("stacked", "Monthly bills by charge (the first 24)", "bill",
              tuple(column.name for column in _CHARGES), "Site and month", "£",
              first_rows=24),
    ),
)  # fmt: skip

INPUTS = (SUPER_RED_PERIODS, HALF_HOURS)
