"""Listed contingencies: the branches that they leave out, and what can be wrong with them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from xlmodel.edcm.lric import sections
from xlmodel.edcm.lric.faults import faults, network_check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import listed

if TYPE_CHECKING:
    from xlmodel.tables.case import Case


def unlisted_branches(case: Case) -> np.ndarray:
    """Whether each branch is in service, and opened by no listed contingency."""
    rows, branches = case["contingencies"], case["branches"]
    opened = branches["branch"].isin(rows["branch"][rows["action"] == "open"])
    return branches["in_service"].to_numpy(bool) & ~opened.to_numpy()


@network_check("contingencies", "branches.branch", "branches.in_service")
def contingencies_make_sense(case: Case) -> Iterator[Problem]:
    if "contingencies" not in case:
        return
    rows, table = case["contingencies"], "contingencies"
    constrains = rows["action"] == "constrain"
    has = {"branch": rows["branch"] != "", "connection": rows["connection"] != ""}
    has["limit_mw"] = rows["limit_mw"].notna()
    for name, given in has.items():
        needed = ~constrains if name == "branch" else constrains
        yield from faults(needed & ~given, table, name, "this row's action needs it; fill it in")
        yield from faults(given & ~needed, table, name, "this row's action has no use for it; clear it")
    branches = case["branches"]
    closed = rows["branch"].isin(branches["branch"][branches["in_service"].to_numpy(bool)])
    idle = has["branch"] & ~constrains & (closed != (rows["action"] == "open"))
    message = "the branch is already so in normal running, so this does nothing; change the action or the branch"
    yield from faults(idle, table, "action", message, warning=True)


@network_check("contingencies", "branches", "branch_sections", "unit_costs", "settings.open_unlisted_branches")
def every_outage_is_studied(case: Case) -> Iterator[Problem]:
    if "contingencies" not in case:
        return
    branches = sections.completed_branches(case)[unlisted_branches(case)]
    if case.settings["open_unlisted_branches"]:
        taken = case["contingencies"]["contingency"].isin(branches["branch"])
        message = "the outage of the branch of this name is studied separately; give this another name"
        yield from faults(taken, "contingencies", "contingency", message)
    elif names := branches["branch"][branches["reinforcement_cost_gbp"] > 0].tolist():
        message = (
            f"no contingency opens {listed(names)}, so security factors and charges may be too low; list "
            'their outages, or set "open_unlisted_branches" to TRUE'
        )
        yield Problem(message, "contingencies", warning=True)


CHECKS = (contingencies_make_sense, every_outage_is_studied)
