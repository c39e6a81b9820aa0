"""The tables for LDNOs' discounted CDCM tariffs."""

from __future__ import annotations

from dataclasses import replace

from xlmodel.edcm.declarations.columns import number
from xlmodel.edcm.tariffs.final import DAILY_RATE_DECIMALS, UNIT_RATE_DECIMALS
from xlmodel.tables.schema import Column, Kind, Table

GROUP = "LDNO tariffs"
BOUNDARY_LEVELS = ("HVplus", "EHV", "132kV/EHV", "132kV", "0000")  # 25.3

_TARIFF = Column("tariff", Kind.NAME, "Tariff", "The CDCM tariff, such as Domestic Aggregated.")
_BOUNDARY_LEVEL = Column(
    "boundary_level",
    Kind.CHOICE,
    "Boundary level",
    "Where the LDNO's network joins the DNO's.",
    choices=BOUNDARY_LEVELS,
    paragraph="25.3",
)
_END_USER_GROUP = Column(
    "end_user_group", Kind.NAME, "End user group", "The Schedule 29 group of tariffs, such as LV demand."
)
_DISCOUNT = Column(
    "discount", Kind.FRACTION, "Discount", "From Schedule 29. Anything over 100% is capped.", maximum=3,
    paragraph="25.2", decimals=1,
)  # fmt: skip


def _unit_rate(name: str, label: str, unit: str, meaning: str) -> Column:
    return number(name, label, unit, meaning, "25.2", default=0.0, decimals=UNIT_RATE_DECIMALS)


def _daily_rate(name: str, label: str, unit: str, meaning: str, paragraph: str = "25.2") -> Column:
    return number(name, label, unit, meaning, paragraph, default=0.0, decimals=DAILY_RATE_DECIMALS)


COMPONENTS = (
    _unit_rate("unit_rate_1_p_per_kwh", "Unit rate 1", "p/kWh", "Red or black; a credit is negative."),
    _unit_rate("unit_rate_2_p_per_kwh", "Unit rate 2", "p/kWh", "Amber or yellow."),
    _unit_rate("unit_rate_3_p_per_kwh", "Unit rate 3", "p/kWh", "Green."),
    _daily_rate("fixed_p_per_day", "Fixed charge", "p/day", "Per MPAN, after the discount and with the adders."),
    _daily_rate("capacity_p_per_kva_day", "Capacity charge", "p/kVA/day", "On agreed capacity."),
    _daily_rate("exceeded_capacity_p_per_kva_day", "Exceeded capacity charge", "p/kVA/day", "On the excess."),
    _unit_rate("reactive_p_per_kvarh", "Reactive power charge", "p/kVArh", "On excess reactive power."),
)

CDCM_TARIFFS = Table(
    "cdcm_tariffs",
    "The CDCM's all-the-way tariffs, to be discounted for LDNOs. Leave blank what a tariff lacks.",
    (
        _TARIFF,
        replace(_END_USER_GROUP, refers_to="ldno_discounts.end_user_group"),
        *COMPONENTS[:3],
        replace(COMPONENTS[3], label="Fixed charge before adders",
                meaning="Per MPAN, without the two adders."),
        *COMPONENTS[4:],
        _daily_rate("supplier_of_last_resort_p_per_day", "Supplier of Last Resort adder", "p/day",
                    "Added in full after the discount. For Domestic Aggregated only.", "25.3"),
        _daily_rate("eligible_bad_debt_p_per_day", "Eligible bad debt adder", "p/day",
                    "Added in full after the discount, for each tariff that bears it in the CDCM.", "25.4"),
    ),
    key=("tariff",),
    optional=True,
    group=GROUP,
)  # fmt: skip

LDNO_DISCOUNTS = Table(
    "ldno_discounts",
    "The discount for each boundary level and group of end users.",
    (_BOUNDARY_LEVEL, _END_USER_GROUP, _DISCOUNT),
    key=("boundary_level", "end_user_group"),
    optional=True,
    group=GROUP,
)

LDNO_TARIFFS = Table(
    "ldno_tariffs",
    "What an LDNO pays for each of its CDCM customers, by the level of its boundary.",
    (_BOUNDARY_LEVEL, _TARIFF, replace(_DISCOUNT, meaning="As applied, after the cap of 100%."), *COMPONENTS),
    key=("boundary_level", "tariff"),
    group=GROUP,
)

INPUTS = (CDCM_TARIFFS, LDNO_DISCOUNTS)
