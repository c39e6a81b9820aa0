"""Final tariffs: flooring, exceeded capacity and rounding (19, 20.6 to 20.9), and what they raise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import PENCE_PER_POUND, Array, Values, ratio, round_half_away

UNIT_RATE_DECIMALS = 3  # 19.1
DAILY_RATE_DECIMALS = 2


@dataclass(frozen=True)
class Tariff:
    """The four components for import (19.3) or export (19.9), with one entry a site."""

    super_red_p_per_kwh: Array
    fixed_p_per_day: Array
    capacity_p_per_kva_day: Array
    exceeded_capacity_p_per_kva_day: Array

    def rounded(self) -> Tariff:
        """19.1."""
        return Tariff(
            round_half_away(self.super_red_p_per_kwh, UNIT_RATE_DECIMALS),
            round_half_away(self.fixed_p_per_day, DAILY_RATE_DECIMALS),
            round_half_away(self.capacity_p_per_kva_day, DAILY_RATE_DECIMALS),
            round_half_away(self.exceeded_capacity_p_per_kva_day, DAILY_RATE_DECIMALS),
        )


@dataclass(frozen=True)
class Volumes:
    """What a tariff is applied to (21), with one entry a site."""

    super_red_kwh: Array
    days: Array
    capacity_kva: Array

    def super_red_gbp(self, p_per_kwh: Values) -> Array:
        return p_per_kwh * self.super_red_kwh / PENCE_PER_POUND

    def fixed_gbp(self, p_per_day: Values) -> Array:
        return p_per_day * self.days / PENCE_PER_POUND

    def capacity_gbp(self, p_per_kva_day: Values) -> Array:
        return p_per_kva_day * self.capacity_kva * self.days / PENCE_PER_POUND

    def charge_gbp(self, tariff: Tariff) -> Array:
        """With no capacity exceeded."""
        return (
            self.super_red_gbp(tariff.super_red_p_per_kwh)
            + self.fixed_gbp(tariff.fixed_p_per_day)
            + self.capacity_gbp(tariff.capacity_p_per_kva_day)
        )


def adjusted_super_red_rate(
    super_red_p_per_kwh: Values,
    capacity_p_per_kva_day: Values,
    kw_per_kva: Values,
    days_connected: Values,
    super_red_hours_connected: Values,
) -> Values:
    """19.7: a negative capacity charge comes off the unit rate, where there are units to take it."""
    shortfall = np.minimum(capacity_p_per_kva_day, 0.0) * days_connected
    return super_red_p_per_kwh + ratio(shortfall, kw_per_kva * super_red_hours_connected)


def floored(rate: Values) -> Values:
    """19.8: an import unit rate or capacity charge that is still negative is set to zero."""
    return np.maximum(rate, 0.0)


def exceeded_import_capacity_charge(
    capacity_p_per_kva_day: Values,
    charge_1_capacity_p_per_kva_day: Values,
    charge_1_super_red_p_per_kwh: Values,
    dsm_ratio: Values,
    kw_per_kva: Values,
    days_connected: Values,
    super_red_hours_connected: Values,
) -> Values:
    """20.7, 20.9: in p/kVA/day. Exceeded capacity forfeits the DSM discount on the two Charge 1 rates."""
    kwh_per_kva_day = kw_per_kva * super_red_hours_connected / days_connected
    charge_1 = charge_1_capacity_p_per_kva_day + charge_1_super_red_p_per_kwh * kwh_per_kva_day
    return capacity_p_per_kva_day + charge_1 * (1 - dsm_ratio)
