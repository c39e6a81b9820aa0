"""The output tables of flows and voltages."""

from __future__ import annotations

from xlmodel.edcm.lric.outputs.columns import (
    BASE_FLOW,
    BRANCH,
    NODE,
    RANKED_ROWS,
    SCENARIO,
    YEARS,
    number,
)
from xlmodel.tables.schema import Chart, Column, Kind, Table

FLOWS = "Power flows"

# fmt: off
_WORST = Column("worst_contingency", Kind.TEXT, "Worst contingency",
                "The contingency that gives the most flow. Blank if none exceeds normal running.",
                default=None)

BRANCH_FLOWS = Table(
    "branch_flows",
    "Each branch's flow in normal running and in its worst contingency.",
    (
        BRANCH,
        SCENARIO,
        BASE_FLOW,
        number("max_contingency_mva", "Maximum contingency flow", "MVA", 3,
               "The largest of the base flow and every contingency's flow.", "Annex 1, 6.5"),
        number("security_factor", "Security factor", "", 3,
               "Maximum contingency flow over base flow. Blank with no base flow.", "Annex 1, 6.8"),
        YEARS,
        _WORST,
        number("rating_mva", "Rating", "MVA", 1, "Winter at maximum demand; summer at minimum demand."),
        number("capacity_mva", "Capacity", "MVA", 2, "Rating over security factor.", "2.9"),
        number("from_mw", "Active power in", "MW", 3, "Entering at the from end in normal running."),
        number("from_mvar", "Reactive power in", "MVAr", 3, "Entering at the from end in normal running."),
        number("losses_mw", "Losses", "MW", 4, "In normal running."),
    ),
    key=("branch", "scenario"),
    group=FLOWS,
)

BUSIEST_BRANCHES = Table(
    "busiest_branches",
    f"The {RANKED_ROWS} branches with a reinforcement cost that are nearest to needing it.",
    (
        BRANCH,
        SCENARIO,
        Column("base_loading", Kind.FRACTION, "Normal running", "Base flow over rating.", decimals=0),
        Column("contingency_loading", Kind.FRACTION, "After an outage",
               "Maximum contingency flow over rating.", decimals=0),
        YEARS,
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
        NODE,
        SCENARIO,
        number("voltage_pu", "Voltage", "pu", 4, "In normal running. Blank at a node with no supply."),
        number("angle_degrees", "Angle", "degrees", 2, "In normal running."),
        number("lowest_voltage_pu", "Lowest voltage", "pu", 4, "Over normal running and every contingency."),
        number("highest_voltage_pu", "Highest voltage", "pu", 4,
               "Over normal running and every contingency."),
    ),
    key=("node", "scenario"),
    group=FLOWS,
)

VOLTAGES_OUT_OF_RANGE = Table(
    "voltages_out_of_range",
    "Each node that leaves the acceptable range of voltage, at its worst.",
    (
        NODE,
        SCENARIO,
        number("voltage_pu", "Voltage", "pu", 4, "The furthest that it goes."),
        number("limit_pu", "Limit", "pu", 4, "The limit that it passes."),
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
        SCENARIO,
        number("load_lost_mw", "Load lost", "MW", 3, "Left with no path to a slack."),
        number("generation_lost_mw", "Generation lost", "MW", 3, "Left with no path to a slack."),
        number("load_constrained_mw", "Load constrained", "MW", 3, "Given up by loads still supplied."),
        number("generation_constrained_mw", "Generation constrained", "MW", 3,
               "Given up by generators still connected."),
    ),
    key=("contingency", "scenario"),
    group=FLOWS,
)

TAP_POSITIONS = Table(
    "tap_positions",
    "Where each tap changer settled.",
    (
        BRANCH,
        SCENARIO,
        number("tap_ratio", "Tap ratio", "", 4, "Kept for outages and increments.", "Annex 1, 6.22"),
        Column("steps", Kind.INTEGER, "Steps moved", "From the ratio in Branches."),
        number("voltage_pu", "Controlled voltage", "pu", 4, "At the controlled node."),
        Column("within_band", Kind.FLAG, "Within band", "False if it ran out of taps."),
    ),
    key=("branch", "scenario"),
    group=FLOWS,
)
# fmt: on
