"""Solving an imported network."""

from xlmodel.edcm.lric.network import PEAK, NetworkModel
from xlmodel.models import case_from_draft
from xlmodel.powerflow.ac import taps
from xlmodel.tables.model import Draft


def completed(draft):
    """The case, with something in each blank that the report leaves to the user."""
    branches, connections = draft.tables["branches"].copy(), draft.tables["connections"]
    for name in ("reinforcement_cost_gbp", "meav_gbp", "rating_winter_mva", "rating_summer_mva"):
        branches[name] = [1e6 if value is None else value for value in branches[name]]
    connections = connections.assign(
        min_demand_mw=connections["max_demand_mw"], min_demand_mvar=connections["max_demand_mvar"]
    )
    tables = draft.tables | {"branches": branches, "connections": connections}
    return case_from_draft(Draft("lric", draft.settings | {"discount_rate": 0.05}, tables))


def flows_mva(draft):
    """Each branch's flow at its busier end, at maximum demand."""
    model = NetworkModel(completed(draft))
    solution, _ = taps.settle(model.network, model.schedule(PEAK), model.tap_changers)
    return dict(zip(model.branch_names, solution.flow_mva, strict=True))
