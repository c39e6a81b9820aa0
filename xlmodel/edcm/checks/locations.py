"""Checks on the locations, whose columns depend on the method."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from xlmodel.edcm.checks.rows import faults, first_of
from xlmodel.edcm.declarations.inputs import FCP_COLUMNS, LOCATIONS, LRIC_COLUMNS
from xlmodel.edcm.tariffs.arithmetic import Array
from xlmodel.edcm.tariffs.charge_1 import MOST_LINKED_POINTS, linked_sets, rows_of
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem

_NEEDED = {
    "lric": (
        "local_charge_1_gbp_per_kva_year",
        "remote_charge_1_gbp_per_kva_year",
        "active_power_kw",
        "reactive_power_kvar",
    ),
    "fcp": ("charge_1_gbp_per_kva_year", "load_kw", "load_kvar"),
}
_OTHER_METHOD = {"lric": ("fcp", FCP_COLUMNS), "fcp": ("lric", LRIC_COLUMNS[1:])}


def _filled(column: pd.Series) -> Array:
    values = column.to_numpy()
    return ~np.isnan(values) if values.dtype == float else values != ""


@check("locations.location", "sites.location")
def locations_are_given(case: Case) -> Iterator[Problem]:
    if "locations" not in case and "nodes" not in case:
        message = "there is no Charge 1 for this location; fill in Locations, or the network tables"
        yield from first_of(_filled(case["sites"]["location"]), "sites", "location", message, warning=False)


@check("settings.method", *(f"locations.{name}" for names in _NEEDED.values() for name in names))
def columns_suit_the_method(case: Case) -> Iterator[Problem]:
    if "locations" not in case:
        return
    locations, method = case["locations"], case.settings["method"]
    other, others_columns = _OTHER_METHOD[method]
    stray = [column.name for column in others_columns if _filled(locations[column.name]).any()]
    if stray and not any(_filled(locations[name]).any() for name in _NEEDED[method]):
        message = f"the method is {method.upper()}, but Locations holds {other.upper()} figures; set it to {other}"
        yield Problem(message, "settings", column="method")
        return
    for name in _NEEDED[method]:
        blank, header = ~_filled(locations[name]), LOCATIONS[name].header
        if blank.all():
            yield Problem(f'{method.upper()} needs the column "{header}"; fill it in', "locations", column=name)
        else:
            yield from faults(blank, "locations", name, f"{header} is blank; fill it in, with 0 if there is none")
    for name in stray:
        message = f"this is ignored, as the method is {method.upper()}; clear it"
        yield from first_of(_filled(locations[name]), "locations", name, message)


@check("locations.demand_type", "locations.active_power_kw", "locations.load_kw")
def load_is_negative(case: Case) -> Iterator[Problem]:
    locations = case["locations"]
    is_load = locations["demand_type"].to_numpy() == "load"
    message = "load is positive, so it counts as generation; give load as a negative number"
    yield from first_of(
        is_load & (locations["active_power_kw"].to_numpy() > 0), "locations", "active_power_kw", message
    )
    yield from first_of(locations["load_kw"].to_numpy() > 0, "locations", "load_kw", message)


def oversized_groups(case: Case, table: str) -> Iterator[Problem]:
    groups = case[table]["linked_group"]
    linked_set = linked_sets(groups)
    sizes = np.bincount(linked_set)
    for first in np.flatnonzero(sizes > MOST_LINKED_POINTS):
        message = (
            f'linked group "{groups.iloc[first]}" has {sizes[first]} points, but 6.2 allows at most '
            f"{MOST_LINKED_POINTS}; take some out of it"
        )
        yield Problem(message, table, np.flatnonzero(linked_set == first)[MOST_LINKED_POINTS], "linked_group")


@check("locations.linked_group")
def linked_groups_are_small(case: Case) -> Iterator[Problem]:
    return oversized_groups(case, "locations")


@check("locations.location", "locations.parent_location")
def parents_lead_upwards(case: Case) -> Iterator[Problem]:
    locations = case["locations"]
    parent = np.append(rows_of(locations["parent_location"].to_numpy(), locations["location"]), -1)
    ancestor = parent
    # Each pass doubles the steps taken, so only a row that leads into a loop fails to reach the top.
    for _ in range(len(parent).bit_length()):
        ancestor = ancestor[ancestor]
    in_loop = np.isin(np.arange(len(locations)), ancestor)
    message = "following parents from this location leads back to it; correct the parent"
    yield from faults(in_loop, "locations", "parent_location", message)


CHECKS = (
    locations_are_given,
    columns_suit_the_method,
    load_is_negative,
    linked_groups_are_small,
    parents_lead_upwards,
)
