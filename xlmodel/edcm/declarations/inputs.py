"""The tables that every case has: sites, their locations and the CDCM's network levels."""

from __future__ import annotations

from xlmodel.edcm.declarations.columns import CATEGORY, LLFCS, SITE, amount, factor_columns, number
from xlmodel.edcm.tariffs.categories import ALL_LEVELS
from xlmodel.edcm.tariffs.connectees import CONNECTEE_TYPES
from xlmodel.tables.schema import REQUIRED, Column, Kind, Table

GROUP = "Tariff inputs"
_VINTAGE = "Chargeable export capacity connected {}. With all three blank there is no export tariff."

SITES = Table(
    "sites",
    "One row for each EDCM connectee. State capacities in full: the model scales them for part years.",
    (
        SITE,
        Column("location", Kind.NAME, "Location",
               "A row of Locations, or of Connections if the case has a network. Blank means no Charge 1.",
               default=None, header_required=True, refers_to="locations.location", paragraph="6.1"),
        CATEGORY,
        amount("import_capacity_kva", "Import capacity", "kVA",
               "Maximum Import Capacity. Blank means no import tariff; 0 is a tariff with nil capacity.",
               "13.3", header_required=True),
        amount("exempt_export_capacity_kva", "Exempt export capacity", "kVA",
               "Export capacity that is exempt from use of system charges.", "5.1"),
        amount("export_capacity_pre_2005_kva", "Export capacity before 2005", "kVA",
               _VINTAGE.format("before April 2005"), "12.3"),
        amount("export_capacity_2005_2010_kva", "Export capacity 2005 to 2010", "kVA",
               _VINTAGE.format("from April 2005 to March 2010"), "12.3"),
        amount("export_capacity_post_2010_kva", "Export capacity since 2010", "kVA",
               _VINTAGE.format("since April 2010"), "12.3"),
        amount("sole_use_assets_gbp", "Sole use assets", "£",
               "The whole site's MEAV, before the split between import and export. Any share of a split "
               "site's or an LDNO boundary's assets is added to it.", "14.1", header_required=True),
        Column("capitalised_om_share", Kind.FRACTION, "Share with capitalised O&M",
               "The part of the sole use assets whose O&M was paid in advance and is unexpired.",
               default=0.0, paragraph="17.2", decimals=0),
        *factor_columns("Before cap and collar; ignored at a level that the category does not use. "
                        "Blank takes the network's factor if the case has a network, and is otherwise 0.",
                        "15.12"),
        amount("super_red_import_kw_per_kva", "Super-red import", "kW/kVA",
               "Mean import in the super-red band while connected, per kVA of import capacity.", "15.11",
               decimals=3),
        number("super_red_import_kvar_per_kva", "Super-red reactive import", "kVAr/kVA",
               "The same for reactive power, lagging positive. Used by FCP only.", default=0.0, decimals=3),
        number("ldno_factor", "LDNO factor", "", "0.5 for a site on an LDNO's network, otherwise 1.", "18.16",
               default=REQUIRED, minimum=0, maximum=1, decimals=1),
        amount("dsm_capacity_kva", "DSM capacity", "kVA",
               "Import capacity that a demand side management agreement restricts.", "8.2"),
        amount("super_red_export_kwh", "Super-red export", "kWh",
               "Forecast export in the super-red band this year. It is not scaled for a part year.", "16.6"),
        amount("exit_credit_capacity_kw", "Exit credit capacity", "kW",
               "Capacity that the site has agreed to export during supergrid transformer outages.", "10.3"),
        Column("charge_1_credit_share", Kind.FRACTION, "Share eligible for Charge 1 credits",
               "0% if the generator's F factor is zero, otherwise 100%.", default=None, paragraph="6.5",
               decimals=0),
        Column("residual_band", Kind.INTEGER, "Residual band",
               "The charging band, 1 to 4. Blank or 0 means that it is not a Final Demand Site.",
               default=0, header_required=True, minimum=0, maximum=4, paragraph="18.18"),
        amount("annual_import_kwh", "Annual import", "kWh",
               "Forecast import as if connected for the full year. Used for Final Demand Sites only.",
               "18.18"),
        amount("days_not_connected", "Days not connected", "", "For a site connected for part of the year.",
               "15.14"),
        amount("super_red_hours_not_connected", "Super-red hours not connected", "",
               "For a site connected for part of the year.", "15.14", decimals=1),
        number("previous_import_charge_gbp", "Last year's import charge", "£/year",
               "Shown beside this year's. It has no effect on tariffs.", default=None, decimals=0),
        number("previous_export_charge_gbp", "Last year's export charge", "£/year",
               "Shown beside this year's; a credit is negative.", default=None, decimals=0),
        *LLFCS,
        Column("connectee_type", Kind.CHOICE, "Connectee type",
               "Another DNO (types a, b and d of 23.1) pays import charges only, and nothing for sole use "
               "assets; type c is charged outside the EDCM. The others pay as a customer does.",
               default="customer", choices=CONNECTEE_TYPES, paragraph="23, 27, 28"),
        Column("split_site", Kind.NAME, "Split site",
               "The row of Split sites that this site was once part of.",
               default=None, refers_to="split_sites.split_site", paragraph="14.5"),
        Column("ldno_boundary", Kind.NAME, "LDNO boundary",
               "The row of LDNO boundaries that the site lies behind. Give its boundary-equivalent figures.",
               default=None, refers_to="ldno_boundaries.ldno_boundary", paragraph="26.2"),
        Column("grid_code", Kind.FLAG, "Subject to the Grid Code",
               "TRUE if it meets Grid Code requirements for generation: no exceeded capacity is billed.",
               default=False, paragraph="21.1"),
        Column("voltage_control", Kind.FLAG, "Provides voltage control",
               "TRUE if it does so at the DNO's request: bills then ignore its reactive power.",
               default=False, paragraph="20.5"),
    ),
    key=("site",),
    group=GROUP,
)  # fmt: skip


def _flow(name: str, label: str, unit: str, meaning: str) -> Column:
    return number(name, label, unit, meaning, default=None, decimals=0)


def _charge(name: str, label: str, meaning: str, paragraph: str = "") -> Column:
    return number(name, label, "£/kVA/year", meaning, paragraph, default=None, decimals=4)


LOCATION = Column("location", Kind.NAME, "Location", "An LRIC point, or an FCP network group.")
LRIC_COLUMNS = (
    Column("demand_type", Kind.CHOICE, "Demand type",
           "LRIC: how the point was modelled. A node with load and generation needs a row for each.",
           default=None, choices=("load", "generation"), paragraph="2.30"),
    _charge("local_charge_1_gbp_per_kva_year", "Local Charge 1", "LRIC. A negative value counts as 0.",
            "2.30"),
    _charge("remote_charge_1_gbp_per_kva_year", "Remote Charge 1", "LRIC. A negative value counts as 0.",
            "2.30"),
    _flow("active_power_kw", "Active power", "kW",
          "LRIC: at maximum demand. Load is negative and generation positive."),
    _flow("reactive_power_kvar", "Reactive power", "kVAr",
          "LRIC: at maximum demand. Lagging power takes the sign of the kW."),
    Column("linked_group", Kind.NAME, "Linked group",
           "LRIC: up to eight points that share a label are averaged. Blank stands alone.",
           default=None, paragraph="6.2"),
)  # fmt: skip
FCP_COLUMNS = (
    Column("parent_location", Kind.NAME, "FCP parent location", "FCP: the group above; blank at the top.",
           default=None, refers_to="locations.location"),
    _charge("charge_1_gbp_per_kva_year", "FCP Charge 1", "FCP. A negative value counts as 0."),
    _flow("load_kw", "FCP active load", "kW", "FCP: at maximum demand, as a negative number."),
    _flow("load_kvar", "FCP reactive load", "kVAr", "FCP: at maximum demand. Lagging load is negative."),
    _flow("generation_kw", "FCP active generation", "kW", "FCP: at maximum demand, as a positive number."),
    _flow("generation_kvar", "FCP reactive generation", "kVAr", "FCP: at maximum demand."),
)  # fmt: skip

LOCATIONS = Table(
    "locations",
    "Charge 1 at each location. Fill in the LRIC columns or the FCP ones, as the method says. "
    "Leave the table empty if the case has a network.",
    (LOCATION, *LRIC_COLUMNS, *FCP_COLUMNS),
    key=("location",),
    optional=True,
    group=GROUP,
)

_LIMIT = "Levels 132kV to 132kV/HV. Blank calculates it from Past network use factors."

NETWORK_LEVELS = Table(
    "network_levels",
    "Figures from the CDCM for each of the eleven levels. Cells that do not apply stay blank.",
    (
        Column("level", Kind.CHOICE, "Level", "The network level or service model.", choices=ALL_LEVELS,
               paragraph="15.4"),
        amount("cdcm_assets_gbp", "CDCM assets", "£", "Asset value. Every level but GSP.", "16.3"),
        amount("cdcm_max_load_kw", "CDCM maximum load", "kW",
               "Forecast simultaneous maximum load. Levels GSP to 132kV/HV.", "9.2, 15.11"),
        number("loss_adjustment_factor", "Loss adjustment factor", "",
               "To transmission, such as 1.02. Levels 132kV to 132kV/HV; it is 1 at a GSP.", "15.11",
               default=None, minimum=0.5, maximum=1.5, decimals=4),
        Column("diversity_allowance", Kind.FRACTION, "Diversity allowance",
               "From the level's exit to the GSP group. Levels 132kV to 132kV/HV.", default=None,
               paragraph="15.11"),
        number("network_use_factor_cap", "Network use factor cap", "", _LIMIT, "18.4", default=None, above=0,
               decimals=3),
        amount("network_use_factor_collar", "Network use factor collar", "", _LIMIT, "18.4", decimals=3),
        amount("asset_rate_override_gbp_per_kw", "Asset rate override", "£/kW",
               "Replaces the calculated rate, usually for 132kV/HV if the CDCM has none. 0 is no override.",
               "15.11", decimals=2),
    ),
    key=("level",),
    group=GROUP,
)  # fmt: skip

INPUTS = (SITES, LOCATIONS, NETWORK_LEVELS)
