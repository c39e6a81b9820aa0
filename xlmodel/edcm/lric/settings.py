"""The LRIC model's settings. Paragraphs from 4 to 8 are those of Annex 1 to Schedule 18."""

from __future__ import annotations

from xlmodel.tables.schema import Column, Kind

# fmt: off
DISCOUNT_RATE_PARTS = (
    Column("gearing", Kind.FRACTION, "Gearing", "Notional gearing, for a discount rate built from its parts.",
           default=None, paragraph="2.9"),
    Column("cost_of_debt", Kind.FRACTION, "Cost of debt",
           "Real and before tax, for a discount rate built from its parts.",
           default=None, minimum=-0.1, paragraph="2.9"),
    Column("cost_of_equity", Kind.FRACTION, "Cost of equity",
           "Real and after tax, for a discount rate built from its parts.", default=None, paragraph="2.9"),
    Column("corporation_tax_rate", Kind.FRACTION, "Corporation tax rate",
           "For a discount rate built from its parts.", default=None, maximum=0.99, paragraph="2.9"),
)

SETTINGS = (
    Column("discount_rate", Kind.FRACTION, "Discount rate",
           "The real cost of capital before tax. Leave it blank to build it from the next four settings.",
           default=None, above=0, maximum=0.5, paragraph="2.9"),
    *DISCOUNT_RATE_PARTS,
    Column("growth_rate", Kind.FRACTION, "Growth rate", "The yearly growth of every branch's flow.",
           default=0.01, minimum=0.001, maximum=0.5, paragraph="2.7"),
    Column("annuity_years", Kind.INTEGER, "Annuity period", "The period over which costs are annuitised.",
           "years", default=40, minimum=1, paragraph="2.9"),
    Column("base_mva", Kind.NUMBER, "Base power", "The base of the per-unit impedances.", "MVA",
           default=100.0, above=0),
    Column("min_voltage_pu", Kind.NUMBER, "Lowest acceptable voltage",
           "Lower voltages are reported. Charges do not depend on it.", "pu", default=0.9, minimum=0),
    Column("max_voltage_pu", Kind.NUMBER, "Highest acceptable voltage",
           "Higher voltages are reported. Charges do not depend on it.", "pu", default=1.1, above=0),
    Column("diversity_method", Kind.CHOICE, "Diversity method",
           "How the raw maxima in Demand data are brought into line with each substation's maximum.",
           default="hierarchical", choices=("hierarchical", "single", "negative_load_injection"),
           paragraph="Annex 1, 5.11"),
    Column("open_unlisted_branches", Kind.FLAG, "Open unlisted branches",
           "Where Contingencies has rows, also open in turn each branch that none of them opens.",
           default=False, paragraph="Annex 1, 6.5"),
    Column("increment_method", Kind.CHOICE, "Increment method",
           "Whether each increment gets a load flow of its own, or is estimated from the base case.",
           default="iterative", choices=("iterative", "sensitivity_coefficients"), paragraph="Annex 1, 6.19"),
    Column("compare_increment_methods", Kind.FLAG, "Compare increment methods",
           "Also calculate charges by the other method, and list the gap.",
           default=False, paragraph="Annex 1, 6.20"),
    Column("list_branch_costs", Kind.FLAG, "List branch costs",
           "Also list what each branch adds to each node's charge. A large network gives many rows.",
           default=False, paragraph="Attachment 2, 11"),
    Column("years_over_capacity", Kind.CHOICE, "Years for a branch over capacity",
           "Negative lets the years to reinforcement run below zero. Zero stops them there, so that a "
           "branch already over capacity costs nothing.",
           default="negative", choices=("negative", "zero"), paragraph="Attachment 1, 2"),
    Column("sense_check_k", Kind.NUMBER, "Sense check k", "Replaces the calculated k.",
           default=None, above=0, paragraph="Attachment 1, 6"),
    Column("sense_check_k_margin", Kind.NUMBER, "Sense check k margin",
           "Added to the largest change in flow per MVA of increment, to give k.",
           default=0.5, paragraph="Attachment 1, 6"),
    Column("sense_check_k_scope", Kind.CHOICE, "Sense check k scope",
           "Whether one k serves the whole network, or each island has its own.",
           default="whole_network", choices=("whole_network", "each_island"), paragraph="Attachment 1, 6"),
    Column("recovery_grouping", Kind.CHOICE, "Recovery grouping",
           "What decides whether an amount counts towards a branch's positive or negative recovery.",
           default="sign_of_cost", choices=("sign_of_cost", "sign_of_recovery"), paragraph="2.12"),
)
# fmt: on
