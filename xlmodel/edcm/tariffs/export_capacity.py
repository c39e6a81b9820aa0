"""The export capacity charge (12)."""

from __future__ import annotations

from dataclasses import dataclass

from xlmodel.edcm.tariffs.arithmetic import Values, pence_per_day, ratio
from xlmodel.edcm.tariffs.inputs import Sites, System


@dataclass(frozen=True)
class ExportCapacity:
    chargeable_capacity_kva: float
    revenue_target_gbp: float
    charge_p_per_kva_day: float


def incentive_share(incentive_gbp: Values, edcm_capacity_kva: Values, cdcm_capacity_kva: Values) -> Values:
    """12.3: the EDCM's part of GL or AGPa, by the capacity of the vintage that earned it."""
    return incentive_gbp * ratio(edcm_capacity_kva, edcm_capacity_kva + cdcm_capacity_kva)


def om_allowance(om_gbp_per_kw_year: Values, pre_2005_kva: Values, post_2010_kva: Values) -> Values:
    """12.3, 12.4: the allowance for operation and maintenance, in £ a year."""
    return om_gbp_per_kw_year * (pre_2005_kva + post_2010_kva)


def export_capacity_charge(revenue_target_gbp: Values, chargeable_kva: Values, days_in_year: Values) -> Values:
    """12.5: in p/kVA/day."""
    return ratio(pence_per_day(revenue_target_gbp, days_in_year), chargeable_kva)


def export_capacity(sites: Sites, system: System) -> ExportCapacity:
    pre_2005, from_2005_to_2010, post_2010 = sites.year_share @ sites.export_capacity_by_vintage_kva
    target = (
        incentive_share(system.generation_incentive_gl_gbp, from_2005_to_2010, system.cdcm_generation_2005_2010_kva)
        + incentive_share(system.generation_incentive_agpa_gbp, post_2010, system.cdcm_generation_post_2010_kva)
        + om_allowance(system.generation_om_gbp_per_kw_year, pre_2005, post_2010)
    )
    chargeable = pre_2005 + from_2005_to_2010 + post_2010
    return ExportCapacity(chargeable, target, export_capacity_charge(target, chargeable, system.days_in_year))
