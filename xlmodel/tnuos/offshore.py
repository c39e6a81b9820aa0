"""Offshore local tariffs from each owner's revenue (4.419, 4.420)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tnuos.layout import Plant, pays, rows_in, rows_where
from xlmodel.tnuos.links import warn_if_in_millions
from xlmodel.tnuos.rules.links import offshore_tariff_gbp_per_kw


@dataclass(frozen=True)
class Offshore:
    """For each offshore network."""

    tec_mw: np.ndarray
    circuit_gbp_per_kw: np.ndarray
    substation_gbp_per_kw: np.ndarray
    of_generator: np.ndarray  # each generator's network, or -1

    @property
    def generators_gbp_per_kw(self) -> np.ndarray:
        return np.append(self.circuit_gbp_per_kw + self.substation_gbp_per_kw, 0.0)[self.of_generator]


def offshore_tariffs(case: Case, plant: Plant) -> Offshore:
    if "offshore_networks" not in case:
        return Offshore(np.zeros(0), np.zeros(0), np.zeros(0), np.full(len(plant.node), -1))
    networks = case["offshore_networks"]
    network = rows_in(case["generators"]["offshore_network"], networks["network"])
    tec_mw = np.bincount(network + 1, plant.paying_tec_mw, len(networks) + 1)[1:]
    circuit_gbp, substation_gbp, other_gbp = (
        networks[f"{assets}_value_gbp"].to_numpy() for assets in ("circuit", "substation", "other")
    )
    revenue_gbp, total_gbp = networks["revenue_gbp"].to_numpy(), circuit_gbp + substation_gbp + other_gbp
    circuit_mva, substation_mva = (
        networks["circuit_rating_mva"].to_numpy(),
        networks["substation_rating_mva"].to_numpy(),
    )
    substation_mva = np.where(np.isnan(substation_mva), circuit_mva, substation_mva)
    return Offshore(
        tec_mw,
        offshore_tariff_gbp_per_kw(revenue_gbp, circuit_gbp, total_gbp, circuit_mva, tec_mw),
        offshore_tariff_gbp_per_kw(revenue_gbp, substation_gbp, total_gbp, substation_mva, tec_mw),
        network,
    )


@check("offshore_networks.network", "generators.offshore_network", "generators.chargeable")
def _networks_and_generators_match(case: Case) -> Iterator[Problem]:
    named = case["generators"]["offshore_network"].to_numpy()
    if "offshore_networks" not in case:
        for row in rows_where(named != ""):
            message = f'network "{named[row]}" is not in Offshore networks; add it there or clear it here'
            yield Problem(message, "generators", row, "offshore_network")
        return
    used = set(named[pays(case["generators"])])
    for row, network in enumerate(case["offshore_networks"]["network"]):
        if network not in used:
            message = f'no paying generator uses "{network}", so it raises nothing; name it in Generators'
            yield Problem(message, "offshore_networks", row, "network", warning=True)


@check("offshore_networks.revenue_gbp")
def _revenue_is_in_pounds(case: Case) -> Iterator[Problem]:
    for row, revenue_gbp in enumerate(case["offshore_networks"]["revenue_gbp"]):
        yield from warn_if_in_millions(revenue_gbp, "offshore_networks", row, "revenue_gbp")


CHECKS = (_networks_and_generators_match, _revenue_is_in_pounds)
