"""Cell functions of EDCM tariffs. Paragraphs are those of Schedule 18 of the DCUSA."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from xlmodel.edcm.billing import capacity
from xlmodel.edcm.declarations.columns import number
from xlmodel.edcm.declarations.inputs import LOCATIONS, NETWORK_LEVELS, SITES
from xlmodel.edcm.model import MODEL
from xlmodel.edcm.tariffs import caps_and_collars, charge_1, sole_use
from xlmodel.tables.schema import Column, Kind

from ..small import needed, rule
from ..solved import output

_SETTINGS = {item.name: item for item in MODEL.settings}
_DAYS = replace(_SETTINGS["days_in_year"], default=365)
_LOCAL = needed(LOCATIONS["local_charge_1_gbp_per_kva_year"], "A negative value counts as 0.")
_REMOTE = needed(LOCATIONS["remote_charge_1_gbp_per_kva_year"], "A negative value counts as 0.")

_reactive = partial(number, "kvarh", unit="kVArh", meaning="In the same half hour.", minimum=0, default=0.0)
_output = partial(output, model_name="edcm", inputs=("sites", "locations", "network_levels"))

FUNCTIONS = (
    rule(
        "EDCM_POWER_FACTOR",
        "The power factor of the flow at a location; 1 where there is no net load (Schedule 18, 6.3).",
        charge_1.power_factor,
        {
            "active_power_kw": needed(LOCATIONS["active_power_kw"], "At maximum demand. Load is negative."),
            "reactive_power_kvar": needed(LOCATIONS["reactive_power_kvar"], "At maximum demand."),
        },
        example=([-4000, 4000], -3000),
    ),
    rule(
        "EDCM_SUPER_RED_RATE",
        "The import super-red unit rate in p/kWh, from remote Charge 1, unrounded (Schedule 18, 6.3).",
        charge_1.super_red_rate,
        {
            "remote_charge_1": _REMOTE,
            "power_factor": number("power_factor", "Power factor", "", "Of the flow there.", above=0, maximum=1),
            "super_red_hours": _SETTINGS["super_red_hours"],
        },
        example=([4, -1], 0.8, 250),
    ),
    rule(
        "EDCM_CAPACITY_RATE",
        "The part of the import capacity charge that comes from local Charge 1, in p/kVA/day (Schedule 18, 6.3).",
        charge_1.capacity_rate,
        {"local_charge_1": _LOCAL, "days_in_year": _DAYS},
        example=(7.3,),
    ),
    rule(
        "EDCM_EXPORT_SUPER_RED_RATE",
        "The export super-red unit rate in p/kWh, which is a credit and so negative (Schedule 18, 6.5).",
        charge_1.export_super_red_rate,
        {
            "local_charge_1": _LOCAL,
            "remote_charge_1": _REMOTE,
            "credit_share": needed(SITES["charge_1_credit_share"]),
            "chargeable_export_kva": number(
                "chargeable_export_kva",
                "Chargeable export capacity",
                "kVA",
                "That which is not exempt.",
                minimum=0,
            ),
            "maximum_export_kva": number(
                "maximum_export_kva", "Maximum export capacity", "kVA", "Exempt capacity included.", above=0
            ),
            "super_red_hours": _SETTINGS["super_red_hours"],
        },
        example=(1, 4, 1, 6000, 10_000, 250),
    ),
    rule(
        "EDCM_FIXED_CHARGE",
        "The fixed charge on sole use assets in p/day, before any residual (Schedule 18, 17.1 and 17.2).",
        sole_use.fixed_charge,
        {
            "sole_use_assets_gbp": needed(SITES["sole_use_assets_gbp"], "The import's or the export's share."),
            "network_rates_rate": Column("rate", Kind.FRACTION, "Network rates rate", "As in Aggregates."),
            "direct_cost_rate": Column("rate", Kind.FRACTION, "Direct cost rate", "As in Aggregates."),
            "days_in_year": _DAYS,
            "capitalised_om_share": SITES["capitalised_om_share"],
        },
        example=(365_000, 0.004, 0.006),
    ),
    rule(
        "EDCM_CAPPED_FACTOR",
        "A network use factor once capped and collared (Schedule 18, 18.9).",
        caps_and_collars.adjusted_factor,
        {
            "network_use_factor": number("factor", "Network use factor", "", "At one level.", minimum=0),
            "collar": replace(needed(NETWORK_LEVELS["network_use_factor_collar"], "Of that level."), maximum=1),
            "cap": replace(needed(NETWORK_LEVELS["network_use_factor_cap"], "Of that level."), minimum=1),
        },
        example=([0.1, 1.2, 3], 0.273, 2.246),
    ),
    rule(
        "EDCM_CAPACITY_USED",
        "The kVA used in one half hour, from its meter readings (Schedule 18, 20.2 to 20.5).",
        capacity.capacity_used,
        {
            "active_kwh": number("active_kwh", "Active energy", "kWh", "Imported, or else exported.", minimum=0),
            "reactive_import_kvarh": _reactive("Reactive import"),
            "reactive_export_kvarh": _reactive("Reactive export"),
            "ignore_reactive": replace(
                SITES["voltage_control"],
                label="Ignore reactive power",
                meaning="TRUE for a site that controls voltage at the DNO's request.",
            ),
        },
        example=([400, 0], 300, 100),
    ),
    rule(
        "EDCM_EXCEEDED_CAPACITY",
        "The kVA by which the capacity used exceeds the agreed maximum (Schedule 18, 20.1).",
        capacity.exceeded_capacity,
        {
            "capacity_used_kva": number("used", "Capacity used", "kVA", "The month's highest.", minimum=0),
            "maximum_capacity_kva": number("agreed", "Maximum capacity", "kVA", "As agreed.", minimum=0),
        },
        example=([1000, 700], 800),
    ),
    _output(
        "EDCM_SITE_TARIFFS",
        "Solve the model, and spill each site's eight tariff components.",
        table="tariffs",
    ),
    _output(
        "EDCM_ANNUAL_CHARGES",
        "Solve the model, and spill each site's charges for the year.",
        table="annual_charges",
    ),
)
