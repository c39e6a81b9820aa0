"""The output tables of intermediate figures."""

from __future__ import annotations

from xlmodel.edcm.lric.inputs import BRANCHES
from xlmodel.edcm.lric.outputs.columns import (
    BASE_FLOW,
    BRANCH,
    CHARGE_UNIT,
    GROUP,
    NODE,
    SCENARIO,
    TYPE,
    YEARS,
    number,
)
from xlmodel.tables.schema import Column, Kind, Table, figures_table

WORKINGS = "LRIC workings"

# fmt: off
LRIC_SUMMARY = figures_table(
    "lric_summary",
    "The single figures of the LRIC calculation.",
    (
        number("discount_rate", "Discount rate", "", 4, "As typed, or from its parts.", "2.9"),
        number("annuity_rate", "Annuity rate", "", 6, "The yearly share of a cost.", "Attachment 1, 1"),
        number("sense_check_k", "Sense check k", "", 4, "The largest, if each island has its own.",
               "Attachment 1, 6"),
        number("contingencies", "Contingencies in each scenario", "", 0, "Listed, or one for each branch."),
        number("increments", "Increments in each scenario", "", 0, "One for each node and demand type."),
        number("max_demand_losses_mw", "Losses at maximum demand", "MW", 3, "In all branches."),
        number("min_demand_losses_mw", "Losses at minimum demand", "MW", 3, "In all branches."),
    ),
    group=WORKINGS,
)

CONNECTION_DEMANDS = Table(
    "connection_demands",
    "The power of each connection as modelled. Positive is taken by a load or exported by a generator.",
    (
        Column("connection", Kind.NAME, "Connection", "As in Connections."),
        NODE,
        TYPE,
        GROUP,
        number("max_demand_mw", "Active power at maximum demand", "MW", 3, "Typed, or from Demand data."),
        number("max_demand_mvar", "Reactive power at maximum demand", "MVAr", 3,
               "Typed, from Demand data, or as needed to hold a target voltage."),
        number("min_demand_mw", "Active power at minimum demand", "MW", 3, "Typed, or from Demand data."),
        number("min_demand_mvar", "Reactive power at minimum demand", "MVAr", 3,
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
        number("diversity_factor", "Diversity factor", "", 4,
               "Its maximum over the maxima and losses below it.", "Annex 1, 5.13"),
        number("net_diversity_factor", "Net diversity factor", "", 4,
               "Applied to the loads that it supplies directly.", "Annex 1, 5.17"),
        number("negative_load_injection_mw", "Negative load injection", "MW", 3,
               "Its maximum less the maxima and losses below it.", "Annex 1, 5.26"),
        number("scaling_factor", "Minimum demand scaling factor", "", 4, "That of its grid supply point.",
               "Annex 1, 5.42"),
        number("coincidence_factor", "Generation coincidence factor", "", 4, "That of its grid supply point.",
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
        BRANCH,
        *(number(c.name, c.label, c.unit, c.decimals or 0, "Typed in Branches, or from its sections.")
          for c in map(BRANCHES.__getitem__, COMPOSED_COLUMNS)),
    ),
    key=("branch",),
    group=WORKINGS,
)

RECOVERY_FACTORS = Table(
    "recovery_factors",
    "The factors that stop a branch's charges or credits exceeding the yearly cost of reinforcing it.",
    (
        BRANCH,
        number("positive_recovery_factor", "Positive recovery factor", "", 4, "At most 1.", "2.16"),
        number("negative_recovery_factor", "Negative recovery factor", "", 4, "At most 1.", "2.16"),
        number("positive_recovery_gbp_per_year", "Positive recovery", "£/year", 0, "Before its factor.",
               "2.12"),
        number("negative_recovery_gbp_per_year", "Negative recovery", "£/year", 0,
               "Before its factor, as an absolute value.", "2.13"),
        number("annuitised_cost_gbp_per_year", "Annuitised reinforcement cost", "£/year", 0,
               "The most that either may be.", "2.14"),
    ),
    key=("branch",),
    group=WORKINGS,
)

BRANCH_COSTS = Table(
    "branch_costs",
    "What each branch adds to each node's charge, in the scenario that drives its reinforcement.",
    (
        NODE,
        TYPE,
        BRANCH,
        SCENARIO,
        Column("local", Kind.FLAG, "Local", "False for a remote branch.", paragraph="2.28"),
        BASE_FLOW,
        number("flow_change_mva", "Change in flow", "MVA", 5, "Caused by the increment.", "Annex 1, 6.16"),
        Column("sense_checked", Kind.FLAG, "Sense checked",
               "True where the change was not multiplied by the security factor.",
               paragraph="Attachment 1, 6"),
        YEARS,
        number("incremented_years", "Years with the increment", "", 3,
               "The same, with the increment applied."),
        number("incremental_cost_gbp_per_year", "Incremental cost", "£/year", 2,
               "The annuitised change in the present value of reinforcement.", "2.9"),
        number("recovery_factor", "Recovery factor", "", 4, "The one that applies.", "2.15"),
        number("charge_gbp_per_kva_year", "Charge", CHARGE_UNIT, 4,
               "Part of Charge 1 at maximum demand, or of Charge 2 at minimum demand.", "2.22"),
    ),
    key=("node", "demand_type", "branch"),
    group=WORKINGS,
)

INCREMENT_METHOD_GAP = Table(
    "increment_method_gap",
    "Each charge by both methods of finding incremented flows. Annex 1, 6.20 accepts a gap of up to 5%.",
    (
        NODE,
        TYPE,
        Column("charge", Kind.TEXT, "Charge", "Charge 1 or Charge 2."),
        number("iterative_gbp_per_kva_year", "Iterative", CHARGE_UNIT, 4, "Local and remote together."),
        number("sensitivity_gbp_per_kva_year", "By sensitivity coefficients", CHARGE_UNIT, 4,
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
