"""Columns that several tables share."""

from __future__ import annotations

from typing import Any

from xlmodel.edcm.tariffs.categories import CATEGORIES, EHV_LEVELS, FACTOR_COLUMNS
from xlmodel.edcm.tariffs.final import DAILY_RATE_DECIMALS, UNIT_RATE_DECIMALS
from xlmodel.tables.schema import Column, Kind


def number(name: str, label: str, unit: str, meaning: str, paragraph: str = "", **more: Any) -> Column:
    return Column(name, Kind.NUMBER, label, meaning, unit, paragraph=paragraph, **more)


def amount(name: str, label: str, unit: str, meaning: str, paragraph: str = "", **more: Any) -> Column:
    """An input that cannot be negative and may be blank, shown in whole units."""
    return number(name, label, unit, meaning, paragraph, **{"default": None, "minimum": 0, "decimals": 0} | more)


SITE = Column("site", Kind.NAME, "Site", "The site's name.")
KNOWN_SITE = Column("site", Kind.NAME, "Site", "A site in Sites.", refers_to="sites.site")
CATEGORY = Column(
    "customer_category",
    Kind.CHOICE,
    "Customer category",
    "The network levels above the point of common coupling, as four digits.",
    choices=CATEGORIES,
    paragraph="15.6",
)


def factor_columns(meaning: str, paragraph: str) -> tuple[Column, ...]:
    return tuple(
        amount(name, f"Network use factor, {level}", "", meaning, paragraph, decimals=3)
        for name, level in zip(FACTOR_COLUMNS, EHV_LEVELS, strict=True)
    )


def tariff_columns(more_decimals: int = 0) -> tuple[Column, ...]:
    """The eight components."""
    unit_rate, daily = UNIT_RATE_DECIMALS + more_decimals, DAILY_RATE_DECIMALS + more_decimals
    components = (
        ("super_red_p_per_kwh", "super-red rate", "p/kWh", "Per unit in the super-red band.", unit_rate),
        ("fixed_p_per_day", "fixed charge", "p/day", "Per day connected.", daily),
        ("capacity_p_per_kva_day", "capacity charge", "p/kVA/day", "On chargeable capacity.", daily),
        ("exceeded_capacity_p_per_kva_day", "exceeded capacity charge", "p/kVA/day",
         "On capacity used above the agreed maximum, for the month of the breach.", daily),
    )  # fmt: skip
    return tuple(
        number(f"{side}_{name}", f"{side.title()} {label}", unit, meaning, paragraph, decimals=decimals)
        for side, paragraph in (("import", "19.3"), ("export", "19.9"))
        for name, label, unit, meaning, decimals in components
    )


LLFCS = tuple(
    Column(
        f"{side}_llfc",
        Kind.NAME,
        f"{side.title()} LLFC",
        "Line loss factor class. A label only.",
        default=None,
    )
    for side in ("import", "export")
)
