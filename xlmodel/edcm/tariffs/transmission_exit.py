"""Transmission connection (exit) charges and credits (9, 10)."""

from __future__ import annotations

from dataclasses import dataclass

from xlmodel.edcm.tariffs.arithmetic import Array, Values, pence_per_day, ratio
from xlmodel.edcm.tariffs.categories import site_loss_factor
from xlmodel.edcm.tariffs.inputs import Levels, Sites, System


@dataclass(frozen=True)
class TransmissionExit:
    edcm_peak_consumption_kw: float
    rate_p_per_kw_day: float
    charge_p_per_kva_day: Array
    credit_p_per_kva_day: Array


def exit_rate(
    transmission_exit_gbp: Values, cdcm_max_load_kw: Values, edcm_peak_kw: Values, days_in_year: Values
) -> Values:
    """9.2: the single charging rate, in p/kW/day."""
    return pence_per_day(transmission_exit_gbp, days_in_year) / (cdcm_max_load_kw + edcm_peak_kw)


def exit_charge(rate_p_per_kw_day: Values, coincidence_factor: Values, loss_factor: Values) -> Values:
    """9.2: a site's charge, in p/kVA/day."""
    return rate_p_per_kw_day * coincidence_factor * loss_factor


def exit_credit(
    rate_p_per_kw_day: Values, eligible_capacity_kw: Values, chargeable_export_capacity_kva: Values
) -> Values:
    """10.3, 10.4: a generator's credit in p/kVA/day, as a negative charge."""
    return 0.0 - rate_p_per_kw_day * ratio(eligible_capacity_kw, chargeable_export_capacity_kva)


def transmission_exit(sites: Sites, levels: Levels, system: System) -> TransmissionExit:
    loss_factor = site_loss_factor(sites.by_capacity, levels.loss_adjustment_factor)
    peak_kw = float((sites.average_import_capacity_kva * sites.coincidence_factor * loss_factor).sum())
    rate = exit_rate(system.transmission_exit_gbp, levels.system_max_load_kw, peak_kw, system.days_in_year)
    return TransmissionExit(
        peak_kw,
        rate,
        exit_charge(rate, sites.coincidence_factor, loss_factor),
        exit_credit(rate, sites.exit_credit_capacity_kw, sites.chargeable_export_capacity_kva),
    )
