"""Checks that the sites and the network fit together. The LRIC model checks the network itself."""

from __future__ import annotations

from collections.abc import Iterator

from xlmodel.edcm.checks.locations import oversized_groups
from xlmodel.edcm.checks.rows import first_of
from xlmodel.edcm.declarations.inputs import SITES
from xlmodel.edcm.tariffs.charge_1 import at_rows, linked_sets, rows_of
from xlmodel.tables.case import Case
from xlmodel.tables.integrity import unknown_names
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem


def _has_connections(case: Case) -> bool:
    return "nodes" in case and "connections" in case and "locations" not in case


@check("settings.method")
def network_is_the_only_source(case: Case) -> Iterator[Problem]:
    if "nodes" in case and "locations" in case:
        message = "the network calculates Charge 1, so it cannot be typed too; clear Locations or Nodes"
        yield Problem(message, "locations", 0, "location")
    elif "nodes" in case and case.settings["method"] != "lric":
        message = "the network gives LRIC charges only; set this to lric, or clear Nodes and fill in Locations"
        yield Problem(message, "settings", column="method")


@check("sites.location", "connections.connection")
def sites_name_connections(case: Case) -> Iterator[Problem]:
    if _has_connections(case):
        names, table = case["connections"]["connection"], case.model.tables["connections"]
        yield from unknown_names(case["sites"]["location"], SITES, SITES["location"], names, table)


@check("connections.linked_group")
def linked_connections_are_few(case: Case) -> Iterator[Problem]:
    if _has_connections(case):
        yield from oversized_groups(case, "connections")


@check("sites.location", "connections.connection", "connections.edcm", "connections.linked_group")
def edcm_connections_are_the_sites(case: Case) -> Iterator[Problem]:
    if not _has_connections(case):
        return
    connections = case["connections"]
    edcm = connections["edcm"].to_numpy(bool)
    rows = rows_of(case["sites"]["location"].to_numpy(), connections["connection"])
    message = "this connection is modelled as CDCM demand; set EDCM to TRUE in Connections, or name another"
    yield from first_of(at_rows(~edcm, rows), "sites", "location", message)
    linked_set = linked_sets(connections["linked_group"])
    with_a_site = set(linked_set[rows[rows >= 0]].tolist())
    unpriced = edcm & [number not in with_a_site for number in linked_set.tolist()]
    message = "no site names this EDCM connection, so it has no tariff; add it to Sites, or set EDCM to FALSE"
    yield from first_of(unpriced, "connections", "edcm", message)


CHECKS = (
    network_is_the_only_source,
    sites_name_connections,
    linked_connections_are_few,
    edcm_connections_are_the_sites,
)
