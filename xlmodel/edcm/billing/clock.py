"""Settlement periods and the super-red band, by UK clock time. Days are numpy dates."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Array

if TYPE_CHECKING:
    import pandas as pd

USUAL_PERIODS = 48
_MARCH, _OCTOBER = 2, 9  # counted from 0


def days_of(dates: pd.Series) -> Array:
    return dates.to_numpy().astype("datetime64[D]")


def in_words(day: np.datetime64) -> str:
    return f"{day.astype(object):%d/%m/%Y}"


def periods_in(days: Array) -> Array:
    """48, but 46 on the last Sunday in March and 50 on the last Sunday in October."""
    months = days.astype("datetime64[M]")
    last_sunday = np.is_busday(days, weekmask="Sun") & ((days + 7).astype("datetime64[M]") != months)
    month = months.astype(int) % 12
    return USUAL_PERIODS - 2 * (last_sunday & (month == _MARCH)) + 2 * (last_sunday & (month == _OCTOBER))


def start_hour(days: Array, periods: Array) -> Array:
    """What the clock shows as each period starts. In March 01:00 is skipped, and in October repeated."""
    extra = periods_in(days) - USUAL_PERIODS
    after_change = periods > np.where(extra > 0, 4, 2)
    return (periods - 1 - extra * after_change) / 2


def is_super_red(days: Array, periods: Array, band: pd.DataFrame) -> Array:
    hour, weekday = start_hour(days, periods), np.is_busday(days)
    on_days = {"weekdays": weekday, "weekends": ~weekday, "every_day": True}
    seasons = days_of(band["first_date"]), days_of(band["last_date"])
    in_band = np.zeros(len(days), dtype=bool)
    for first, last, which, start, end in zip(
        *seasons, band["days"], band["start_time"], band["end_time"], strict=True
    ):
        in_band |= (days >= first) & (days <= last) & on_days[which] & (hour >= start) & (hour < end)
    return in_band


def every_half_hour(first: np.datetime64, last: np.datetime64) -> tuple[Array, Array]:
    """The day and period of each half hour from the first day to the last."""
    days = np.arange(first, last + 1)
    counts = periods_in(days)
    return np.repeat(days, counts), np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts) + 1


def charging_year(days: Array) -> Array:
    """The calendar year of the 1 April on or before each day."""
    return (days.astype("datetime64[M]") - 3).astype("datetime64[Y]").astype(int) + 1970
