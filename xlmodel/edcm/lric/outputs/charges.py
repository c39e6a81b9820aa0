"""The output tables of charges and network use factors."""

from __future__ import annotations

from xlmodel.edcm.lric.outputs.columns import (
    CHARGE_UNIT,
    GROUP,
    NODE,
    RANKED_ROWS,
    TYPE,
    number,
)
from xlmodel.tables.schema import Chart, Column, Kind, Table

CHARGES = "LRIC charges"

# By the names of their columns, in the order of the methodology's levels 1 to 5.
LEVELS = {
    "network_use_factor_132kv": "132kV circuits",
    "network_use_factor_132kv_ehv": "132kV/EHV transformers",
    "network_use_factor_ehv": "EHV circuits",
    "network_use_factor_ehv_hv": "EHV/HV transformers",
    "network_use_factor_132kv_hv": "132kV/HV transformers",
}

# fmt: off
_CHARGE_1 = (
    number("local_charge_1_gbp_per_kva_year", "Local Charge 1", CHARGE_UNIT, 3,
           "The peak charge from branches at, or transforming down to, the node's voltage. Positive is a "
           "charge to load and a credit to generation.", "2.28"),
    number("remote_charge_1_gbp_per_kva_year", "Remote Charge 1", CHARGE_UNIT, 3,
           "The peak charge from all other branches.", "2.29"),
)
_CHARGES_AND_POWER = (
    *_CHARGE_1,
    number("local_charge_2_gbp_per_kva_year", "Local Charge 2", CHARGE_UNIT, 3,
           "The off-peak charge from local branches. Positive is a credit to load and a charge to "
           "generation.", "Annex 1, 8.16"),
    number("remote_charge_2_gbp_per_kva_year", "Remote Charge 2", CHARGE_UNIT, 3,
           "The off-peak charge from all other branches.", "Annex 1, 8.17"),
    number("active_power_kw", "Active power", "kW", 0,
           "At maximum demand; load is negative and generation positive.", "Attachment 3"),
    number("reactive_power_kvar", "Reactive power", "kVAr", 0,
           "At maximum demand, with the sign of the active power when lagging.", "Attachment 3"),
)
CHARGE_COLUMNS = tuple(column.name for column in _CHARGES_AND_POWER[:4])

NODAL_CHARGES = Table(
    "nodal_charges",
    "Charges 1 and 2 at each node, for each type of demand connected there.",
    (NODE, TYPE, *_CHARGES_AND_POWER),
    key=("node", "demand_type"),
    group=CHARGES,
)

HIGHEST_CHARGES = Table(
    "highest_charges",
    f"The {RANKED_ROWS} nodes with the highest Charge 1.",
    (
        Column("location", Kind.TEXT, "Location", "The node, marked where the charge is for generation."),
        *_CHARGE_1,
        number("charge_1_gbp_per_kva_year", "Charge 1", CHARGE_UNIT, 3, "Local and remote together.", "2.27"),
    ),
    group=CHARGES,
    charts=(Chart("stacked", "Where Charge 1 is highest", "location", tuple(c.name for c in _CHARGE_1),
                  "Node", f"Charge 1 ({CHARGE_UNIT})"),),
)

LINKED_GROUP_CHARGES = Table(
    "linked_group_charges",
    "The charges of each site on several nodes, weighted by its demand at each (Annex 1, 8.18 to 8.21).",
    (GROUP, TYPE, *_CHARGES_AND_POWER),
    key=("linked_group", "demand_type"),
    group=CHARGES,
)

NETWORK_USE_FACTORS = Table(
    "network_use_factors",
    "How much of each network level an EDCM load uses, against the average for CDCM demand.",
    (
        NODE,
        *(number(name, label, "", 3, "Before caps and collars. Blank if no CDCM demand uses this level.",
                 "30.11") for name, label in LEVELS.items()),
    ),
    key=("node",),
    group=CHARGES,
)
# fmt: on
