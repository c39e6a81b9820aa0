"""The system-wide figures of the tariff calculation."""

from __future__ import annotations

from xlmodel.edcm.declarations.outputs import WORKINGS_GROUP
from xlmodel.edcm.tariffs.categories import EHV_LEVELS, LEVEL_KEYS
from xlmodel.edcm.tariffs.residual import BANDS
from xlmodel.tables.schema import Column, Kind, figures_table


def _figure(name: str, label: str, unit: str, paragraph: str, decimals: int = 0) -> Column:
    return Column(name, Kind.NUMBER, label, f"{label}.", unit, paragraph=paragraph, decimals=decimals)


def _rate(name: str, label: str, paragraph: str) -> Column:
    meaning = "As a share of asset value each year."
    return Column(name, Kind.FRACTION, label, meaning, paragraph=paragraph, decimals=4)


def _band_figures(band: int) -> tuple[Column, ...]:
    return (
        _figure(f"band_{band}_sites", f"Band {band}: sites, before merging", "sites", "18.18", 2),
        _figure(f"band_{band}_import_kwh", f"Band {band}: import, before merging", "kWh", "18.18"),
        _figure(f"band_{band}_merged_into", f"Band {band}: lowest band that it is charged with", "", "18.18"),
        _figure(f"band_{band}_residual_p_per_day", f"Band {band}: residual fixed charge", "p/day", "18.18", 2),
    )


AGGREGATES = figures_table(
    "aggregates",
    "The system-wide figures, in the order of the methodology. Totals are adjusted for part-year sites.",
    (
        _figure("edcm_peak_consumption_kw", "EDCM peak-time consumption", "kW", "9.2"),
        _figure("exit_rate_p_per_kw_day", "Transmission exit charging rate", "p/kW/day", "9.2", 4),
        _figure("generation_revenue_target_gbp", "Generation revenue target", "£/year", "12.3"),
        _figure("chargeable_export_capacity_kva", "Chargeable export capacity", "kVA", "12.5"),
        _figure("export_capacity_charge_p_per_kva_day", "Export capacity charge", "p/kVA/day", "12.5", 4),
        *(
            _figure(f"asset_rate_{key}_gbp_per_kw", f"Network asset rate, {level}", "£/kW", "15.11", 2)
            for key, level in zip(LEVEL_KEYS, EHV_LEVELS, strict=True)
        ),
        _figure("shared_assets_gbp", "Site-specific shared assets", "£", "15.15"),
        _figure("demand_sole_use_assets_gbp", "Demand sole use assets", "£", "16.3"),
        _figure("generation_sole_use_assets_gbp", "Generation sole use assets", "£", "16.3"),
        _rate("network_rates_contribution_rate", "Network rates contribution rate", "16.3"),
        _rate("direct_cost_contribution_rate", "Direct operating costs contribution rate", "16.4"),
        _rate("indirect_cost_contribution_rate", "Indirect costs contribution rate", "16.5"),
        _figure("net_export_revenue_gbp", "Net revenue from export charges (GCN)", "£/year", "16.6"),
        _rate("residual_revenue_contribution_rate", "Residual revenue contribution rate", "16.6"),
        _figure("capitalised_om_reduction_gbp", "Reduction for capitalised O&M (OMR)", "£/year", "16.10"),
        _figure("fixed_charge_reduction_gbp", "Fixed charge reduction (FCR)", "£/year", "16.10"),
        _figure("demand_revenue_target_gbp", "Demand revenue target", "£/year", "16.10"),
        _figure("charge_1_revenue_gbp", "Import revenue from Charge 1", "£/year", "18.2"),
        _figure("adjusted_shared_assets_gbp", "Adjusted site-specific shared assets", "£", "18.11"),
        _rate("network_rates_charging_rate", "Network rates charging rate", "18.13"),
        _rate("direct_cost_charging_rate", "Direct operating costs charging rate", "18.14"),
        _figure("indirect_cost_volume_kva", "Volume for scaling indirect costs", "kVA", "18.16"),
        _figure(
            "indirect_cost_charging_rate_p_per_kva_day",
            "Indirect cost charging rate",
            "p/kVA/day",
            "18.16",
            4,
        ),
        _figure("residual_gbp", "Residual", "£/year", "18.18"),
        *(figure for band in BANDS for figure in _band_figures(band)),
    ),
    group=WORKINGS_GROUP,
)
