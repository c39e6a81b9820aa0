"""The import and export sides of each site's tariff, put together from their elements (19, 22)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Array
from xlmodel.edcm.tariffs.charge_1 import Charge1, at_rows, dsm_ratio, export_super_red_rate, rows_of
from xlmodel.edcm.tariffs.export_capacity import ExportCapacity
from xlmodel.edcm.tariffs.final import (
    Tariff,
    Volumes,
    adjusted_super_red_rate,
    exceeded_import_capacity_charge,
    floored,
)
from xlmodel.edcm.tariffs.inputs import Sites, System, blanks_as_zero
from xlmodel.edcm.tariffs.residual import Residual
from xlmodel.edcm.tariffs.revenue_target import ContributionRates
from xlmodel.edcm.tariffs.scaling import Scaling
from xlmodel.edcm.tariffs.sole_use import SoleUse, fixed_charge
from xlmodel.edcm.tariffs.transmission_exit import TransmissionExit

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Element:
    """One element of a tariff component, in that component's unit, with one entry a site."""

    label: str
    formula: str  # in words
    paragraph: str
    rate: Array


Elements = Mapping[str, Element]


@dataclass(frozen=True)
class Component:
    """A component's elements, which add up to its rate, and what each unit of that rate raises a year."""

    label: str
    unit: str
    rate: Array
    gbp_per_unit_rate: Array
    elements: Elements


@dataclass(frozen=True)
class Side:
    """Import or export. The elements add up to the tariff before flooring and rounding."""

    name: str
    volumes: Volumes
    super_red: Elements
    fixed: Elements
    capacity: Elements
    unrounded: Tariff
    rounded: Tariff
    in_force: Tariff  # the rounded tariff, unless the site keeps a published one

    @property
    def annual_gbp(self) -> Array:
        return self.volumes.charge_gbp(self.in_force)

    def components(self) -> dict[str, Component]:
        """The tariff in force, with flooring, rounding and any published tariff as further elements."""
        raising = self.volumes
        described = {
            "fixed": ("Fixed charge", "p/day", "fixed_p_per_day", raising.fixed_gbp),
            "capacity": ("Capacity charge", "p/kVA/day", "capacity_p_per_kva_day", raising.capacity_gbp),
            "super_red": ("Super-red unit rate", "p/kWh", "super_red_p_per_kwh", raising.super_red_gbp),
        }
        components = {}
        for name, (label, unit, field, raised) in described.items():
            elements = getattr(self, name)
            unrounded, rounded, in_force = (
                getattr(tariff, field) for tariff in (self.unrounded, self.rounded, self.in_force)
            )
            adjustments = _adjustments(total(elements), unrounded, rounded, in_force)
            components[name] = Component(label, unit, in_force, raised(1.0), {**elements, **adjustments})
        return components


def total(elements: Elements) -> Array:
    return np.sum([element.rate for element in elements.values()], axis=0)


def _adjustments(summed: Array, unrounded: Array, rounded: Array, in_force: Array) -> Elements:
    return {
        "flooring": Element(
            "Flooring",
            "A negative capacity charge comes off the unit rate, and neither may stay negative",
            "19.7, 19.8",
            unrounded - summed,
        ),
        "rounding": Element("Rounding", "Rounded rate less unrounded rate", "19.1", rounded - unrounded),
        "published": Element("Kept as published", "Published rate less calculated rate", "22.3", in_force - rounded),
    }


def import_volumes(sites: Sites) -> Volumes:
    return Volumes(sites.super_red_import_kwh, sites.days_connected, sites.import_capacity_kva)


def charge_1_revenue(charge_1: Charge1, sites: Sites) -> float:
    """18.2: forecast from unrounded rates, after DSM."""
    volumes = import_volumes(sites)
    full = volumes.capacity_gbp(charge_1.capacity_p_per_kva_day)
    full += volumes.super_red_gbp(charge_1.super_red_p_per_kwh)
    return float(full @ dsm_ratio(sites.import_capacity_kva, sites.dsm_capacity_kva))


def _sole_use_element(rate: Array, paragraph: str) -> Element:
    formula = "Sole use assets × (network rates + direct cost contribution rates) ÷ days in the year"
    return Element("Sole use assets", formula, paragraph, rate)


def export_side(
    charge_1: Charge1,
    exit_charges: TransmissionExit,
    export: ExportCapacity,
    sole_use: SoleUse,
    rates: ContributionRates,
    sites: Sites,
    system: System,
) -> Side:
    """19.9."""
    credit = export_super_red_rate(
        charge_1.local_gbp_per_kva_year,
        charge_1.remote_gbp_per_kva_year,
        sites.charge_1_credit_share,
        sites.chargeable_export_capacity_kva,
        sites.maximum_export_capacity_kva,
        system.super_red_hours,
    )
    credit_formula = "−(Local + remote Charge 1) × eligible share × chargeable share ÷ super-red hours"
    super_red = {"charge_1": Element("Charge 1 credit", credit_formula, "6.5", credit)}
    on_assets = fixed_charge(sole_use.generation_gbp, rates.network_rates, rates.direct_cost, system.days_in_year)
    fixed = {"sole_use": _sole_use_element(on_assets, "17.1")}
    capacity = {
        "export_capacity": Element(
            "Export capacity charge",
            "Generation revenue target ÷ all chargeable export capacity ÷ days in the year",
            "12.5",
            export.charge_p_per_kva_day * sites.has_export,
        ),
        "exit_credit": Element(
            "Transmission exit credit",
            "−Exit rate × capacity offered for outages ÷ chargeable export capacity",
            "10.3",
            exit_charges.credit_p_per_kva_day,
        ),
    }
    tariff = Tariff(credit, on_assets, total(capacity), capacity["export_capacity"].rate)  # 20.6
    volumes = Volumes(sites.super_red_export_kwh, sites.days_connected, sites.chargeable_export_capacity_kva)
    rounded = tariff.rounded()
    return Side("export", volumes, super_red, fixed, capacity, tariff, rounded, rounded)


def import_fixed_elements(
    sole_use: SoleUse, rates: ContributionRates, residual: Residual, sites: Sites, system: System
) -> Elements:
    """19.4."""
    basis = sole_use.demand_gbp, rates.network_rates, rates.direct_cost, system.days_in_year
    in_full = fixed_charge(*basis)
    return {
        "sole_use": _sole_use_element(in_full, "17.1"),
        "capitalised_om": Element(
            "Capitalised O&M",
            "−Sole use assets with O&M paid in advance × direct cost contribution rate ÷ days in the year",
            "17.2",
            fixed_charge(*basis, sites.capitalised_om_share) - in_full,
        ),
        "residual": Element(
            "Residual",
            "Residual × the band's share of import ÷ sites in the band ÷ days in the year",
            "18.18",
            residual.site_p_per_day,
        ),
        "ldno_discount": Element(
            "LDNO discount",
            "−20% of the residual × (1 − LDNO factor)",
            "26.11",
            residual.ldno_discount_p_per_day,
        ),
    }


def import_capacity_elements(exit_charges: TransmissionExit, scaling: Scaling) -> Elements:
    """19.5, apart from Charge 1."""
    on_assets = "Adjusted shared assets per kVA × {} charging rate ÷ days in the year"
    return {
        "exit": Element(
            "Transmission exit",
            "Exit rate × coincidence factor × loss adjustment factor",
            "9.2",
            exit_charges.charge_p_per_kva_day,
        ),
        "network_rates": Element(
            "Network rates", on_assets.format("network rates"), "18.15", scaling.network_rates_p_per_kva_day
        ),
        "direct_cost": Element(
            "Direct costs", on_assets.format("direct cost"), "18.15", scaling.direct_cost_p_per_kva_day
        ),
        "indirect_cost": Element(
            "Indirect costs",
            "Indirect cost charging rate × (0.5 + coincidence factor) × LDNO factor",
            "18.17",
            scaling.indirect_cost_p_per_kva_day,
        ),
    }


def _charge_1_elements(formula: str, rate: Array, unrestricted: Array) -> Elements:
    discount = "−Charge 1 × DSM capacity ÷ import capacity"
    return {
        "charge_1": Element("Charge 1", formula, "6.3", rate),
        "dsm": Element("DSM discount", discount, "8.3", rate * unrestricted - rate),
    }


def import_side(charge_1: Charge1, fixed: Elements, other_capacity: Elements, sites: Sites) -> Side:
    """19.3 to 19.8."""
    unrestricted = dsm_ratio(sites.import_capacity_kva, sites.dsm_capacity_kva)
    local, remote = charge_1.capacity_p_per_kva_day, charge_1.super_red_p_per_kwh
    super_red = _charge_1_elements("Remote Charge 1 ÷ power factor ÷ super-red hours", remote, unrestricted)
    capacity = {
        **_charge_1_elements("Local Charge 1 ÷ days in the year", local, unrestricted),
        **other_capacity,
    }
    usage = sites.kw_per_kva, sites.days_connected, sites.super_red_hours_connected
    before_floor = total(capacity)
    tariff = Tariff(
        floored(adjusted_super_red_rate(total(super_red), before_floor, *usage)),
        total(fixed),
        floored(before_floor),
        exceeded_import_capacity_charge(floored(before_floor), local, remote, unrestricted, *usage),
    )
    rounded = tariff.rounded()
    return Side("import", import_volumes(sites), super_red, fixed, capacity, tariff, rounded, rounded)


def keep_published(side: Side, published: pd.DataFrame, sites: Sites) -> Side:
    """22.3, 22.4: a site with a published tariff keeps it; only new connectees take a calculated one."""
    rows = rows_of(sites.name, published["site"])
    kept = (rows >= 0) & (sites.has_import if side.name == "import" else sites.has_export)
    components = {
        field.name: np.where(
            kept,
            at_rows(blanks_as_zero(published, f"{side.name}_{field.name}"), rows),
            getattr(side.rounded, field.name),
        )
        for field in fields(Tariff)
    }
    return replace(side, in_force=Tariff(**components))
