"""Columns that several of the output tables share."""

from __future__ import annotations

from xlmodel.edcm.lric.inputs import DEMAND_TYPES
from xlmodel.tables.schema import Column, Kind

SCENARIOS = ("max_demand", "min_demand")
RANKED_ROWS = 20
CHARGE_UNIT = "£/kVA/year"


def number(name: str, label: str, unit: str, decimals: int, meaning: str, paragraph: str = "") -> Column:
    return Column(name, Kind.NUMBER, label, meaning, unit, paragraph=paragraph, decimals=decimals)


# fmt: off
NODE = Column("node", Kind.NAME, "Node", "As in Nodes.")
BRANCH = Column("branch", Kind.NAME, "Branch", "As in Branches.")
TYPE = Column("demand_type", Kind.CHOICE, "Demand type", "Load or generation.", choices=DEMAND_TYPES)
SCENARIO = Column("scenario", Kind.CHOICE, "Scenario", "Maximum or minimum demand.", choices=SCENARIOS)
GROUP = Column("linked_group", Kind.NAME, "Linked group", "As in Connections.", default=None)
BASE_FLOW = number("base_mva", "Base flow", "MVA", 3,
                   "The larger of the two ends' flows in normal running.", "Annex 1, 6.3")
YEARS = number("years_to_reinforcement", "Years to reinforcement", "", 1,
               "Until growth takes the maximum contingency flow to the rating. Blank with no flow.",
               "Attachment 1, 2")
# fmt: on
