"""The tariffs, and the tables that show how they were reached."""

from __future__ import annotations

from xlmodel.edcm.declarations.columns import LLFCS, SITE, factor_columns, number, tariff_columns
from xlmodel.edcm.declarations.inputs import LOCATION, LRIC_COLUMNS
from xlmodel.edcm.tariffs.categories import EHV_LEVELS
from xlmodel.tables.schema import Chart, Column, Kind, Table

GROUP = "Tariffs"
WORKINGS_GROUP = "Tariff workings"
SITES_CHARTED = 30


def _pounds(name: str, label: str, meaning: str, paragraph: str = "") -> Column:
    return number(f"{name}_gbp", label, "£/year", meaning, paragraph, decimals=0)


TARIFFS = Table(
    "tariffs",
    "Each site's eight tariff components, rounded. A side with no tariff shows zeros.",
    (
        SITE,
        *tariff_columns(),
        *LLFCS,
        Column("basis", Kind.TEXT, "Basis", "Published or calculated, where published tariffs are given.",
               paragraph="22.3"),
    ),
    key=("site",),
    group=GROUP,
)  # fmt: skip

ANNUAL_CHARGES = Table(
    "annual_charges",
    "What each site is forecast to pay, beside last year, largest first. A credit is negative.",
    (
        SITE,
        _pounds("total", "This year", "Import and export together."),
        _pounds("previous_total", "Last year", "Import and export together, as given in Sites."),
        _pounds("change", "Change", "This year less last year."),
        Column("change_share", Kind.FRACTION, "Relative change",
               "The change over the size of last year's charge.", decimals=1),
        _pounds("import_fixed", "Import fixed", "For the days connected.", "21.1"),
        _pounds("import_capacity", "Import capacity", "On Maximum Import Capacity.", "21.1"),
        _pounds("import_super_red", "Import super-red", "On forecast import in the band.", "21.1"),
        _pounds("import", "Import total", "The three import charges."),
        _pounds("previous_import", "Last year's import", "As given in Sites."),
        _pounds("export_fixed", "Export fixed", "For the days connected.", "21.2"),
        _pounds("export_capacity", "Export capacity", "On Chargeable Export Capacity.", "21.2"),
        _pounds("export_super_red", "Export super-red", "On forecast export in the band.", "21.2"),
        _pounds("export", "Export total", "The three export charges."),
        _pounds("previous_export", "Last year's export", "As given in Sites."),
    ),
    key=("site",),
    group=GROUP,
    charts=(
        Chart("bar", "The largest annual charges", "site", ("total_gbp", "previous_total_gbp"), "Site",
              "£ a year", first_rows=15),
    ),
)  # fmt: skip

REVENUE_RECOVERY = Table(
    "revenue_recovery",
    "From the demand revenue target to the revenue that the tariffs are forecast to raise.",
    (
        Column("step", Kind.NAME, "Step", "A total, or what moves one total to the next."),
        number("amount_gbp", "Amount", "£/year", "Positive raises more revenue.", decimals=2),
        Column("paragraph", Kind.TEXT, "Paragraph", "Where the methodology defines it."),
        Column("explanation", Kind.TEXT, "Explanation", "The step in words."),
    ),
    key=("step",),
    group=GROUP,
)

REVENUE_BY_ELEMENT = Table(
    "revenue_by_element",
    "The forecast revenue from each element of the tariffs, over all sites.",
    (
        Column("element", Kind.NAME, "Element", "The element, across the fixed, capacity and unit charges."),
        _pounds("import", "Import", "From import tariffs."),
        _pounds("export", "Export", "From export tariffs; a credit is negative."),
    ),
    key=("element",),
    group=GROUP,
    charts=(Chart("bar", "Revenue by element", "element", ("import_gbp", "export_gbp"), "Element", "£ a year"),),
)


def _elements(suffix: str, unit: str, decimals: int, *rows: tuple[str, str, str, str]) -> tuple[Column, ...]:
    return tuple(
        number(f"{name}_{suffix}", label, unit, meaning, paragraph, decimals=decimals)
        for name, label, meaning, paragraph in rows
    )


_PUBLISHED = "The published rate less the calculated one."
_CAPACITY_ELEMENTS = _elements(
    "p_per_kva_day", "p/kVA/day", 4,
    ("import_charge_1", "Charge 1", "Local Charge 1, before DSM.", "6.3"),
    ("import_dsm", "DSM discount", "Charge 1 on the capacity that is restricted.", "8.3"),
    ("import_exit", "Transmission exit", "On the site's import at peak.", "9.2"),
    ("import_network_rates", "Network rates", "On adjusted shared assets.", "18.15"),
    ("import_direct_cost", "Direct costs", "On adjusted shared assets.", "18.15"),
    ("import_indirect_cost", "Indirect costs", "On half of capacity plus import at peak.", "18.17"),
    ("import_flooring", "Flooring", "What lifts a negative charge to zero.", "19.8"),
    ("import_rounding", "Import rounding", "To two decimal places.", "19.1"),
    ("import_published", "Import kept as published", _PUBLISHED, "22.3"),
    ("import", "Import capacity charge", "The sum of the import elements.", "19.5"),
    ("export_export_capacity", "Export capacity rate", "The same for every generator.", "12.5"),
    ("export_exit_credit", "Exit credit", "For capacity offered during outages.", "10.3"),
    ("export_rounding", "Export rounding", "To two decimal places.", "19.1"),
    ("export_published", "Export kept as published", _PUBLISHED, "22.3"),
    ("export", "Export capacity charge", "The sum of the export elements.", "19.9"),
)  # fmt: skip

CAPACITY_ELEMENTS = Table(
    "capacity_elements",
    "Each site's capacity charges, split into their elements.",
    (SITE, *_CAPACITY_ELEMENTS),
    key=("site",),
    group=WORKINGS_GROUP,
    charts=(
        Chart("stacked", f"Import capacity charge by element (the first {SITES_CHARTED} sites)", "site",
              tuple(column.name for column in _CAPACITY_ELEMENTS[:6]), "Site", "p/kVA/day", SITES_CHARTED),
    ),
)  # fmt: skip

FIXED_ELEMENTS = Table(
    "fixed_elements",
    "Each site's fixed charges, split into their elements.",
    (
        SITE,
        *_elements(
            "p_per_day", "p/day", 3,
            ("import_sole_use", "Import sole use assets", "Network rates and direct costs on them.", "17.1"),
            ("import_capitalised_om", "Capitalised O&M", "Direct costs already paid for.", "17.2"),
            ("import_residual", "Residual", "The charge of the site's band.", "18.18"),
            ("import_ldno_discount", "LDNO discount", "A tenth of a positive residual.", "26.11"),
            ("import_rounding", "Import rounding", "To two decimal places.", "19.1"),
            ("import_published", "Import kept as published", _PUBLISHED, "22.3"),
            ("import", "Import fixed charge", "The sum of the import elements.", "19.4"),
            ("export_sole_use", "Export sole use assets", "Network rates and direct costs on them.", "17.1"),
            ("export_rounding", "Export rounding", "To two decimal places.", "19.1"),
            ("export_published", "Export kept as published", _PUBLISHED, "22.3"),
            ("export", "Export fixed charge", "The sum of the export elements.", "19.9"),
        ),
    ),
    key=("site",),
    group=WORKINGS_GROUP,
)  # fmt: skip

TARIFFS_UNROUNDED = Table(
    "tariffs_unrounded",
    "The calculated tariffs before rounding, for every site, whether or not it keeps a published one.",
    (SITE, *tariff_columns(more_decimals=3)),
    key=("site",),
    group=WORKINGS_GROUP,
)

SITE_WORKINGS = Table(
    "site_workings",
    "The figures behind each site's elements. Those for import are blank where there is no import tariff.",
    (
        SITE,
        number("local_charge_1_gbp_per_kva_year", "Local Charge 1", "£/kVA/year",
               "Averaged over linked points; under FCP, of the site's own group.", "6.2", decimals=4),
        number("remote_charge_1_gbp_per_kva_year", "Remote Charge 1", "£/kVA/year",
               "Averaged over linked points; under FCP, of the two groups above.", "6.2", decimals=4),
        number("power_factor", "Power factor", "", "Of the flow at its location. LRIC only.", "6.3",
               decimals=4),
        number("charge_1_capacity_p_per_kva_day", "Charge 1 capacity rate", "p/kVA/day", "Before DSM.", "6.3",
               decimals=4),
        number("charge_1_super_red_p_per_kwh", "Charge 1 super-red rate", "p/kWh", "Before DSM.", "6.3",
               decimals=4),
        number("coincidence_factor", "Coincidence factor", "kW/kVA",
               "Import at peak, adjusted for a part year.", "18.16", decimals=4),
        number("split_site_assets_gbp", "Share of split site's assets", "£",
               "Added to the site's own, before the split between import and export.", "14.5", decimals=0),
        number("ldno_boundary_assets_gbp", "Share of LDNO boundary's assets", "£",
               "Added to the site's own, before the split between import and export.", "26.8", decimals=0),
        number("demand_sole_use_assets_gbp", "Demand sole use assets", "£", "Not scaled for a part year.",
               "14.4", decimals=0),
        number("generation_sole_use_assets_gbp", "Generation sole use assets", "£",
               "Not scaled for a part year.", "14.4", decimals=0),
        *factor_columns("As used, before cap and collar; blank at a level that is not used.", "15.12"),
        number("shared_assets_gbp_per_kva", "Shared assets", "£/kVA", "TNA.", "15.14", decimals=2),
        number("adjusted_shared_assets_gbp_per_kva", "Adjusted shared assets", "£/kVA",
               "TNAa: after caps and collars.", "18.10", decimals=2),
        number("exit_charge_p_per_kva_day", "Transmission exit charge", "p/kVA/day", "On import capacity.",
               "9.2", decimals=4),
        number("sole_use_fixed_p_per_day", "Import sole use charge", "p/day", "After capitalised O&M.",
               "17.2", decimals=3),
        number("capacity_before_floor_p_per_kva_day", "Import capacity charge before flooring", "p/kVA/day",
               "The sum of its elements.", "19.5", decimals=4),
    ),
    key=("site",),
    group=WORKINGS_GROUP,
)  # fmt: skip

CAPS_AND_COLLARS = Table(
    "caps_and_collars",
    "The limits that the past factors give, and those used. A limit typed in Network levels stands.",
    (
        Column("level", Kind.CHOICE, "Level", "The network level.", choices=EHV_LEVELS),
        number("calculated_collar", "Calculated collar", "", "The 15th percentile of the averages below 1.",
               "18.4", decimals=3),
        number("calculated_cap", "Calculated cap", "", "The 85th percentile of the averages above 1.", "18.4",
               decimals=3),
        number("collar", "Collar used", "", "The lowest adjusted factor.", "18.9", decimals=3),
        number("cap", "Cap used", "", "The highest adjusted factor.", "18.9", decimals=3),
    ),
    key=("level",),
    group=WORKINGS_GROUP,
)  # fmt: skip

NETWORK_LOCATIONS = Table(
    "network_locations",
    "Each connection as a location, with its node's Charge 1 and flows. It stands in for Locations.",
    (LOCATION, *LRIC_COLUMNS),
    key=("location",),
    group=WORKINGS_GROUP,
)
