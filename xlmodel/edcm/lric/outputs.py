"""The LRIC model's output tables."""

from __future__ import annotations

from xlmodel.edcm.lric.inputs import BRANCHES, DEMAND_TYPES
from xlmodel.tables.schema import Chart, Column, Kind, Table, figures_table

SCENARIOS = ("max_demand", "min_demand")
RANKED_ROWS = 20
CHARGE_UNIT = "£/kVA/year"
CHARGES = "LRIC charges"
FLOWS = "Power flows"
WORKINGS = "LRIC workings"

# By the names of their columns, in the order of the methodology's levels 1 to 5.
LEVELS = {
    "network_use_factor_132kv": "132kV circuits",
    "network_use_factor_132kv_ehv": "132kV/EHV transformers",
    "network_use_factor_ehv": "EHV circuits",
    "network_use_factor_ehv_hv": "EHV/HV transformers",
    "network_use_factor_132kv_hv": "132kV/HV transformers",
}


def _number(name: str, label: str, unit: str, decimals: int, meaning: str, paragraph: str = "") -> Column:
    return Column(name, Kind.NUMBER, label, meaning, unit, paragraph=paragraph, decimals=decimals)


# fmt: off
_NODE = Column("node", Kind.NAME, "Node", "As in Nodes.")
_BRANCH = Column("branch", Kind.NAME, "Branch", "As in Branches.")
_TYPE = Column("demand_type", Kind.CHOICE, "Demand type", "Load or generation.", choices=DEMAND_TYPES)
_SCENARIO = Column("scenario", Kind.CHOICE, "Scenario", "Maximum or minimum demand.", choices=SCENARIOS)
_GROUP = Column("linked_group", Kind.NAME, "Linked group", "As in Connections.", default=None)
_CHARGE_1 = (
    _number("local_charge_1_gbp_per_kva_year", "Local Charge 1", CHARGE_UNIT, 3,
            "The peak charge from branches at, or transforming down to, the node's voltage. Positive is a "
            "charge to load and a credit to generation.", "2.28"),
    _number("remote_charge_1_gbp_per_kva_year", "Remote Charge 1", CHARGE_UNIT, 3,
            "The peak charge from all other branches.", "2.29"),
)
_CHARGES_AND_POWER = (
    *_CHARGE_1,
    _number("local_charge_2_gbp_per_kva_year", "Local Charge 2", CHARGE_UNIT, 3,
            "The off-peak charge from local branches. Positive is a credit to load and a charge to "
            "generation.", "Annex 1, 8.16"),
    _number("remote_charge_2_gbp_per_kva_year", "Remote Charge 2", CHARGE_UNIT, 3,
            "The off-peak charge from all other branches.", "Annex 1, 8.17"),
    _number("active_power_kw", "Active power", "kW", 0,
            "At maximum demand; load is negative and generation positive.", "Attachment 3"),
    _number("reactive_power_kvar", "Reactive power", "kVAr", 0,
            "At maximum demand, with the sign of the active power when lagging.", "Attachment 3"),
)
CHARGE_COLUMNS = tuple(column.name for column in _CHARGES_AND_POWER[:4])
_BASE_FLOW = _number("base_mva", "Base flow", "MVA", 3,
                     "The larger of the two ends' flows in normal running.", "Annex 1, 6.3")
_WORST = Column("worst_contingency", Kind.TEXT, "Worst contingency",
                "The contingency that gives the most flow. Blank if none exceeds normal running.", default=None)
_YEARS = _number("years_to_reinforcement", "Years to reinforcement", "", 1,
                 "Until growth takes the maximum contingency flow to the rating. Blank with no flow.",
                 "Attachment 1, 2")

NODAL_CHARGES = Table(
    "nodal_charges",
    "Charges 1 and 2 at each node, for each type of demand connected there.",
    (_NODE, _TYPE, *_CHARGES_AND_POWER),
    key=("node", "demand_type"),
    group=CHARGES,
)

HIGHEST_CHARGES = Table(
    "highest_charges",
    f"The {RANKED_ROWS} nodes with the highest Charge 1.",
    (
        Column("location", Kind.TEXT, "Location", "The node, marked where the charge is for generation."),
        *_CHARGE_1,
        _number("charge_1_gbp_per_kva_year", "Charge 1", CHARGE_UNIT, 3, "Local and remote together.", "2.27"),
    ),
    group=CHARGES,
    charts=(Chart("stacked", "Where Charge 1 is highest", "location", tuple(c.name for c in _CHARGE_1),
                  "Node", f"Charge 1 ({CHARGE_UNIT})"),),
)

LINKED_GROUP_CHARGES = Table(
    "linked_group_charges",
    "The charges of each site on several nodes, weighted by its demand at each (Annex 1, 8.18 to 8.21).",
    (_GROUP, _TYPE, *_CHARGES_AND_POWER),
    key=("linked_group", "demand_type"),
    group=CHARGES,
)

NETWORK_USE_FACTORS = Table(
    "network_use_factors",
    "How much of each network level an EDCM load uses, against the average for CDCM demand.",
    (
        _NODE,
        *(_number(name, label, "", 3, "Before caps and collars. Blank if no CDCM demand uses this level.",
                  "30.11") for name, label in LEVELS.items()),
    ),
    key=("node",),
    group=CHARGES,
)

BRANCH_FLOWS = Table(
    "branch_flows",
    "Each branch's flow in normal running and in its worst contingency.",
    (
        _BRANCH,
        _SCENARIO,
        _BASE_FLOW,
        _number("max_contingency_mva", "Maximum contingency flow", "MVA", 3,
                "The largest of the base flow and every contingency's flow.", "Annex 1, 6.5"),
        _number("security_factor", "Security factor", "", 3,
                "Maximum contingency flow over base flow. Blank with no base flow.", "Annex 1, 6.8"),
        _YEARS,
        _WORST,
        _number("rating_mva", "Rating", "MVA", 1, "Winter at maximum demand; summer at minimum demand."),
        _number("capacity_mva", "Capacity", "MVA", 2, "Rating over security factor.", "2.9"),
        _number("from_mw", "Active power in", "MW", 3, "Entering at the from end in normal running."),
        _number("from_mvar", "Reactive power in", "MVAr", 3, "Entering at the from end in normal running."),
        _number("losses_mw", "Losses", "MW", 4, "In normal running."),
    ),
    key=("branch", "scenario"),
    group=FLOWS,
)

BUSIEST_BRANCHES = Table(
    "busiest_branches",
    f"The {RANKED_ROWS} branches with a reinforcement cost that are nearest to needing it.",
    (
        _BRANCH,
        _SCENARIO,
        Column("base_loading", Kind.FRACTION, "Normal running", "Base flow over rating.", decimals=0),
        Column("contingency_loading", Kind.FRACTION, "After an outage",
               "Maximum contingency flow over rating.", decimals=0),
        _YEARS,
        _WORST,
    ),
    group=FLOWS,
    charts=(Chart("column", "The branches nearest to reinforcement", "branch",
                  ("base_loading", "contingency_loading"), "Branch", "Flow as a share of rating"),),
)

NODE_VOLTAGES = Table(
    "node_voltages",
    "Each node's voltage in normal running, and its extremes over the contingencies that leave it supplied.",
    (
        _NODE,
        _SCENARIO,
        _number("voltage_pu", "Voltage", "pu", 4, "In normal running. Blank at a node with no supply."),
        _number("angle_degrees", "Angle", "degrees", 2, "In normal running."),
        _number("lowest_voltage_pu", "Lowest voltage", "pu", 4, "Over normal running and every contingency."),
        _number("highest_voltage_pu", "Highest voltage", "pu", 4, "Over normal running and every contingency."),
    ),
    key=("node", "scenario"),
    group=FLOWS,
)

VOLTAGES_OUT_OF_RANGE = Table(
    "voltages_out_of_range",
    "Each node that leaves the acceptable range of voltage, at its worst.",
    (
        _NODE,
        _SCENARIO,
        _number("voltage_pu", "Voltage", "pu", 4, "The furthest that it goes."),
        _number("limit_pu", "Limit", "pu", 4, "The limit that it passes."),
        Column("contingency", Kind.TEXT, "Contingency", "When it happens. Blank for normal running.",
               default=None),
    ),
    group=FLOWS,
)

LOST_LOAD = Table(
    "lost_load",
    "Each contingency that cuts off or constrains load or generation.",
    (
        Column("contingency", Kind.NAME, "Contingency", "Its name, or that of the branch opened."),
        _SCENARIO,
        _number("load_lost_mw", "Load lost", "MW", 3, "Left with no path to a slack."),
        _number("generation_lost_mw", "Generation lost", "MW", 3, "Left with no path to a slack."),
        _number("load_constrained_mw", "Load constrained", "MW", 3, "Given up by loads still supplied."),
        _number("generation_constrained_mw", "Generation constrained", "MW", 3,
                "Given up by generators still connected."),
    ),
    key=("contingency", "scenario"),
    group=FLOWS,
)

TAP_POSITIONS = Table(
    "tap_positions",
    "Where each tap changer settled.",
    (
        _BRANCH,
        _SCENARIO,
        _number("tap_ratio", "Tap ratio", "", 4, "Kept for outages and increments.", "Annex 1, 6.22"),
        Column("steps", Kind.INTEGER, "Steps moved", "From the ratio in Branches."),
        _number("voltage_pu", "Controlled voltage", "pu", 4, "At the controlled node."),
        Column("within_band", Kind.FLAG, "Within band", "False if it ran out of taps."),
    ),
    key=("branch", "scenario"),
    group=FLOWS,
)

LRIC_SUMMARY = figures_table(
    "lric_summary",
    "The single figures of the LRIC calculation.",
    (
        _number("discount_rate", "Discount rate", "", 4, "As typed, or from its parts.", "2.9"),
        _number("annuity_rate", "Annuity rate", "", 6, "The yearly share of a cost.", "Attachment 1, 1"),
        _number("sense_check_k", "Sense check k", "", 4, "The largest, if each island has its own.",
                "Attachment 1, 6"),
        _number("contingencies", "Contingencies in each scenario", "", 0, "Listed, or one for each branch."),
        _number("increments", "Increments in each scenario", "", 0, "One for each node and demand type."),
        _number("max_demand_losses_mw", "Losses at maximum demand", "MW", 3, "In all branches."),
        _number("min_demand_losses_mw", "Losses at minimum demand", "MW", 3, "In all branches."),
    ),
    group=WORKINGS,
)

CONNECTION_DEMANDS = Table(
    "connection_demands",
    "The power of each connection as modelled. Positive is taken by a load or exported by a generator.",
    (
        Column("connection", Kind.NAME, "Connection", "As in Connections."),
        _NODE,
        _TYPE,
        _GROUP,
        _number("max_demand_mw", "Active power at maximum demand", "MW", 3, "Typed, or from Demand data."),
        _number("max_demand_mvar", "Reactive power at maximum demand", "MVAr", 3,
                "Typed, from Demand data, or as needed to hold a target voltage."),
        _number("min_demand_mw", "Active power at minimum demand", "MW", 3, "Typed, or from Demand data."),
        _number("min_demand_mvar", "Reactive power at minimum demand", "MVAr", 3,
                "Typed, from Demand data, or as needed to hold a target voltage."),
    ),
    key=("connection",),
    group=WORKINGS,
)

SUBSTATION_FACTORS = Table(
    "substation_factors",
    "The factors that turned Demand data into the two scenarios.",
    (
        Column("substation", Kind.NAME, "Substation", "As in Substations."),
        _number("diversity_factor", "Diversity factor", "", 4,
                "Its maximum over the maxima and losses below it.", "Annex 1, 5.13"),
        _number("net_diversity_factor", "Net diversity factor", "", 4,
                "Applied to the loads that it supplies directly.", "Annex 1, 5.17"),
        _number("negative_load_injection_mw", "Negative load injection", "MW", 3,
                "Its maximum less the maxima and losses below it.", "Annex 1, 5.26"),
        _number("scaling_factor", "Minimum demand scaling factor", "", 4, "That of its grid supply point.",
                "Annex 1, 5.42"),
        _number("coincidence_factor", "Generation coincidence factor", "", 4, "That of its grid supply point.",
                "Annex 1, 5.39"),
    ),
    key=("substation",),
    group=WORKINGS,
)

COMPOSED_COLUMNS = (
    "r_pu", "x_pu", "b_pu", "rating_winter_mva", "rating_summer_mva", "reinforcement_cost_gbp", "meav_gbp"
)

COMPOSITE_BRANCHES = Table(
    "composite_branches",
    "The figures used for each branch that has sections (Annex 1, 4.7 to 4.9 and 7.4).",
    (
        _BRANCH,
        *(_number(c.name, c.label, c.unit, c.decimals or 0, "Typed in Branches, or from its sections.")
          for c in map(BRANCHES.__getitem__, COMPOSED_COLUMNS)),
    ),
    key=("branch",),
    group=WORKINGS,
)

RECOVERY_FACTORS = Table(
    "recovery_factors",
    "The factors that stop a branch's charges or credits exceeding the yearly cost of reinforcing it.",
    (
        _BRANCH,
        _number("positive_recovery_factor", "Positive recovery factor", "", 4, "At most 1.", "2.16"),
        _number("negative_recovery_factor", "Negative recovery factor", "", 4, "At most 1.", "2.16"),
        _number("positive_recovery_gbp_per_year", "Positive recovery", "£/year", 0, "Before its factor.", "2.12"),
        _number("negative_recovery_gbp_per_year", "Negative recovery", "£/year", 0,
                "Before its factor, as an absolute value.", "2.13"),
        _number("annuitised_cost_gbp_per_year", "Annuitised reinforcement cost", "£/year", 0,
                "The most that either may be.", "2.14"),
    ),
    key=("branch",),
    group=WORKINGS,
)

BRANCH_COSTS = Table(
    "branch_costs",
    "What each branch adds to each node's charge, in the scenario that drives its reinforcement.",
    (
        _NODE,
        _TYPE,
        _BRANCH,
        _SCENARIO,
        Column("local", Kind.FLAG, "Local", "False for a remote branch.", paragraph="2.28"),
        _BASE_FLOW,
        _number("flow_change_mva", "Change in flow", "MVA", 5, "Caused by the increment.", "Annex 1, 6.16"),
        Column("sense_checked", Kind.FLAG, "Sense checked",
               "True where the change was not multiplied by the security factor.", paragraph="Attachment 1, 6"),
        _YEARS,
        _number("incremented_years", "Years with the increment", "", 3, "The same, with the increment applied."),
        _number("incremental_cost_gbp_per_year", "Incremental cost", "£/year", 2,
                "The annuitised change in the present value of reinforcement.", "2.9"),
        _number("recovery_factor", "Recovery factor", "", 4, "The one that applies.", "2.15"),
        _number("charge_gbp_per_kva_year", "Charge", CHARGE_UNIT, 4,
                "Part of Charge 1 at maximum demand, or of Charge 2 at minimum demand.", "2.22"),
    ),
    key=("node", "demand_type", "branch"),
    group=WORKINGS,
)

INCREMENT_METHOD_GAP = Table(
    "increment_method_gap",
    "Each charge by both methods of finding incremented flows. Annex 1, 6.20 accepts a gap of up to 5%.",
    (
        _NODE,
        _TYPE,
        Column("charge", Kind.TEXT, "Charge", "Charge 1 or Charge 2."),
        _number("iterative_gbp_per_kva_year", "Iterative", CHARGE_UNIT, 4, "Local and remote together."),
        _number("sensitivity_gbp_per_kva_year", "By sensitivity coefficients", CHARGE_UNIT, 4,
                "Local and remote together."),
        Column("gap", Kind.FRACTION, "Gap", "The difference, as a share of the iterative charge. Blank if "
               "that is zero.", decimals=2),
        Column("acceptable", Kind.FLAG, "Acceptable", "True within 5%, or within 0.1p/kVA/year.",
               paragraph="Annex 1, 6.20"),
    ),
    key=("node", "demand_type", "charge"),
    group=WORKINGS,
)
# fmt: on

OUTPUTS = (
    NODAL_CHARGES,
    HIGHEST_CHARGES,
    LINKED_GROUP_CHARGES,
    NETWORK_USE_FACTORS,
    BRANCH_FLOWS,
    BUSIEST_BRANCHES,
    NODE_VOLTAGES,
    VOLTAGES_OUT_OF_RANGE,
    LOST_LOAD,
    TAP_POSITIONS,
    LRIC_SUMMARY,
    CONNECTION_DEMANDS,
    SUBSTATION_FACTORS,
    COMPOSITE_BRANCHES,
    RECOVERY_FACTORS,
    BRANCH_COSTS,
    INCREMENT_METHOD_GAP,
)
