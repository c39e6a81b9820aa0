"""The results for the system as a whole: aggregates, revenue, headlines and reconciliations."""

from __future__ import annotations

from collections import defaultdict

import pandas as pd

from xlmodel.edcm.tariffs.arithmetic import PENCE_PER_POUND
from xlmodel.edcm.tariffs.calculation import TariffWorkings
from xlmodel.edcm.tariffs.categories import EHV_LEVELS, LEVEL_KEYS
from xlmodel.edcm.tariffs.residual import BANDS, Residual
from xlmodel.edcm.tariffs.sides import Side
from xlmodel.tables.model import Headline, Reconciliation

A_PENNY = 0.01


def aggregates(workings: TariffWorkings) -> dict[str, float]:
    shared, target, scaling = workings.shared, workings.target, workings.scaling
    asset_rates = zip(LEVEL_KEYS, shared.asset_rate_gbp_per_kw, strict=True)
    return {
        "edcm_peak_consumption_kw": workings.exit_charges.edcm_peak_consumption_kw,
        "exit_rate_p_per_kw_day": workings.exit_charges.rate_p_per_kw_day,
        "generation_revenue_target_gbp": workings.export_capacity.revenue_target_gbp,
        "chargeable_export_capacity_kva": workings.export_capacity.chargeable_capacity_kva,
        "export_capacity_charge_p_per_kva_day": workings.export_capacity.charge_p_per_kva_day,
        **{f"asset_rate_{key}_gbp_per_kw": rate for key, rate in asset_rates},
        "shared_assets_gbp": shared.total_gbp,
        "adjusted_shared_assets_gbp": shared.adjusted_total_gbp,
        "demand_sole_use_assets_gbp": workings.sole_use.total_demand_gbp,
        "generation_sole_use_assets_gbp": workings.sole_use.total_generation_gbp,
        **{f"{name}_contribution_rate": rate for name, rate in vars(workings.rates).items()},
        "net_export_revenue_gbp": target.net_export_revenue_gbp,
        "residual_revenue_contribution_rate": target.residual_revenue_rate,
        "capitalised_om_reduction_gbp": target.capitalised_om_reduction_gbp,
        "fixed_charge_reduction_gbp": target.fixed_charge_reduction_gbp,
        "demand_revenue_target_gbp": target.total_gbp,
        "network_rates_charging_rate": scaling.network_rates_charging_rate,
        "direct_cost_charging_rate": scaling.direct_cost_charging_rate,
        "indirect_cost_volume_kva": scaling.indirect_cost_volume_kva,
        "indirect_cost_charging_rate_p_per_kva_day": scaling.indirect_cost_rate_p_per_kva_day,
        **_residual_figures(workings.residual),
    }


def _residual_figures(residual: Residual) -> dict[str, float]:
    figures = {"charge_1_revenue_gbp": residual.charge_1_revenue_gbp, "residual_gbp": residual.total_gbp}
    groups = residual.band_group.tolist()
    for at, band in enumerate(BANDS):
        figures[f"band_{band}_sites"] = residual.band_sites[at]
        figures[f"band_{band}_import_kwh"] = residual.band_import_kwh[at]
        figures[f"band_{band}_merged_into"] = BANDS[groups.index(groups[at])]
        figures[f"band_{band}_residual_p_per_day"] = residual.band_p_per_day[at]
    return figures


def caps_and_collars(workings: TariffWorkings) -> pd.DataFrame:
    return pd.DataFrame({"level": EHV_LEVELS, **vars(workings.limits)})


def element_revenue(side: Side) -> dict[str, float]:
    """What each element raises in a year, over all sites and all three components."""
    revenue: dict[str, float] = defaultdict(float)
    for component in side.components().values():
        for name, element in component.elements.items():
            revenue[name] += float(element.rate @ component.gbp_per_unit_rate)
    return dict(revenue)


def revenue_by_element(workings: TariffWorkings) -> pd.DataFrame:
    imports, exports = element_revenue(workings.imports), element_revenue(workings.exports)
    groups = {
        "Charge 1, after DSM": ("charge_1", "dsm"),
        "Transmission exit": ("exit", "exit_credit"),
        "Export capacity": ("export_capacity",),
        "Sole use assets": ("sole_use", "capitalised_om"),
        "Network rates": ("network_rates",),
        "Direct costs": ("direct_cost",),
        "Indirect costs": ("indirect_cost",),
        "Residual, after LDNO discounts": ("residual", "ldno_discount"),
        "Flooring, rounding and published tariffs": ("flooring", "rounding", "published"),
    }
    rows = [
        (label, *(sum(side.get(name, 0.0) for name in names) for side in (imports, exports)))
        for label, names in groups.items()
    ]
    return pd.DataFrame(rows, columns=["element", "import_gbp", "export_gbp"])


def revenue_recovery(workings: TariffWorkings) -> pd.DataFrame:
    raised = element_revenue(workings.imports)
    imports, exports = workings.imports.annual_gbp.sum(), workings.exports.annual_gbp.sum()
    rows = [
        ("Demand revenue target", workings.target.total_gbp, "16.10", "What scaling aims to recover."),
        (
            "LDNO discounts",
            raised["ldno_discount"],
            "26.11",
            "Taken off the residual, and not made up by others.",
        ),
        ("Flooring", raised["flooring"], "19.7, 19.8", "Negative import rates raised to zero."),
        ("Rounding", raised["rounding"], "19.1", "Import rates rounded for publication."),
        ("Published tariffs kept", raised["published"], "22.3", "Published less calculated import charges."),
        (
            "Recovered against the target",
            imports - raised["exit"],
            "18.1",
            "Import revenue, less exit charges.",
        ),
        ("Transmission exit charges", raised["exit"], "9.2", "Recovered on top of the target."),
        ("Import revenue", imports, "21.1", "Import tariffs times forecast volumes."),
        ("Net export revenue", exports, "21.2", "Export tariffs times forecast volumes."),
        ("Total EDCM revenue", imports + exports, "", "Import and export together."),
    ]
    return pd.DataFrame(rows, columns=["step", "amount_gbp", "paragraph", "explanation"])


def headlines(workings: TariffWorkings) -> list[Headline]:
    return [
        Headline("Sites", len(workings.sites.name), decimals=0),
        Headline("Demand revenue target", workings.target.total_gbp, "£/year", 0),
        Headline("Residual within it", workings.residual.total_gbp, "£/year", 0),
        Headline("Import revenue, with exit charges", float(workings.imports.annual_gbp.sum()), "£/year", 0),
        Headline("Net export revenue", float(workings.exports.annual_gbp.sum()), "£/year", 0),
    ]


def reconciliations(workings: TariffWorkings) -> list[Reconciliation]:
    """Each sets revenue added up from sites' rates and volumes against what it was meant to raise."""
    imports, exports = element_revenue(workings.imports), element_revenue(workings.exports)
    outside_target = sum(imports[name] for name in ("exit", "ldno_discount", "flooring", "rounding", "published"))
    system = workings.system
    cdcm_kw_days = workings.levels.system_max_load_kw * system.days_in_year
    cdcm_exit = workings.exit_charges.rate_p_per_kw_day * cdcm_kw_days / PENCE_PER_POUND
    pairs = {
        "Import revenue, before the steps in Revenue recovery, against the demand revenue target": (
            float(workings.imports.annual_gbp.sum()) - outside_target,
            workings.target.total_gbp,
        ),
        "Export capacity revenue, unrounded, against the generation revenue target": (
            exports["export_capacity"],
            workings.export_capacity.revenue_target_gbp,
        ),
        "Exit charges on EDCM sites and CDCM load against the amount payable": (
            imports["exit"] + cdcm_exit,
            system.transmission_exit_gbp,
        ),
    }
    return [Reconciliation(label, *pair, A_PENNY, "£/year") for label, pair in pairs.items()]
