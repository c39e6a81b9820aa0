"""From nodal to zonal marginal km (8.12), and the sharing of the Year Round km (4.124 to 4.148)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlmodel.tnuos.layout import Plant, rows_in
from xlmodel.tnuos.methodologies import Methodology
from xlmodel.tnuos.transport import Loading, Transport

CENTRE = -1


@dataclass(frozen=True)
class ZonalMean:
    km: np.ndarray  # of each zone
    zone_of_node: np.ndarray
    node_weights: np.ndarray  # add up to 1 in a generation zone, and to -1 in a demand zone

    def weights_of(self, zone: int) -> np.ndarray:
        return self.node_weights * (self.zone_of_node == zone)


@dataclass(frozen=True)
class ZonalKm:
    peak_security: ZonalMean
    year_round: ZonalMean

    @property
    def zone_of_node(self) -> np.ndarray:
        return self.year_round.zone_of_node


@dataclass(frozen=True)
class Sharing:
    """For each generation zone and its boundary with the next."""

    paths: np.ndarray  # [zone, other]: 1 if the zone's path to the centre crosses the other's boundary
    boundary_km: np.ndarray
    low_carbon_mw: np.ndarray  # in and behind the zone
    carbon_mw: np.ndarray
    factor: np.ndarray
    shared_km: np.ndarray
    not_shared_km: np.ndarray


def generation_zonal_km(transport: Transport, plant: Plant, nodes: pd.DataFrame, zones: pd.DataFrame) -> ZonalKm:
    """The mean wider km, by output in the background; failing that by TEC; failing that over the nodes."""
    zone = rows_in(nodes["generation_zone"], zones["zone"])
    tec_mw = np.bincount(plant.node, plant.tec_mw, len(zone))

    def mean(loading: Loading) -> ZonalMean:
        output_mw = np.bincount(plant.node, loading.background.output_mw, len(zone))
        return _mean(loading.wider_km, zone, _shares(zone, output_mw, tec_mw))

    return ZonalKm(mean(transport.peak_security), mean(transport.year_round))


def demand_zonal_km(transport: Transport, nodes: pd.DataFrame, zones: pd.DataFrame) -> ZonalKm:
    """Minus the mean km, by positive demand, as demand is the opposite of generation (8.25)."""
    zone = rows_in(nodes["demand_zone"], zones["zone"])
    weights = -_shares(zone, np.maximum(nodes["demand_mw"].to_numpy(), 0))
    return ZonalKm(_mean(transport.peak_security.km, zone, weights), _mean(transport.year_round.km, zone, weights))


def _mean(nodal_km: np.ndarray, zone: np.ndarray, weights: np.ndarray) -> ZonalMean:
    return ZonalMean(np.bincount(zone, weights * nodal_km), zone, weights)


def _shares(zone: np.ndarray, *choices: np.ndarray) -> np.ndarray:
    """Each node's share of its zone, by the first choice that is not all zero there, or else equally."""
    weights = np.ones(len(zone))
    for choice in reversed(choices):
        weights = np.where(np.bincount(zone, choice)[zone] > 0, choice, weights)
    return weights / np.bincount(zone, weights)[zone]


def boundary_lengths_km(year_round_km: np.ndarray, next_zone: np.ndarray) -> np.ndarray:
    """Each zone's km less the next zone's (4.126 to 4.128). `next_zone` holds positions, or CENTRE."""
    return year_round_km - np.where(next_zone == CENTRE, 0, year_round_km[next_zone])


def paths_to_centre(next_zone: np.ndarray) -> np.ndarray:
    """The boundaries of influence (4.129), with a row for each zone."""
    paths, onward = np.zeros((len(next_zone), len(next_zone))), next_zone.tolist()
    for zone in range(len(onward)):
        crossed = zone
        while crossed != CENTRE and not paths[zone, crossed]:
            paths[zone, crossed] = 1
            crossed = onward[crossed]
    return paths


def share_year_round(zonal: ZonalKm, plant: Plant, zones: pd.DataFrame, methodology: Methodology) -> Sharing:
    next_zone = rows_in(zones["next_zone"], zones["zone"])
    paths, boundary_km = paths_to_centre(next_zone), boundary_lengths_km(zonal.year_round.km, next_zone)
    zone = zonal.zone_of_node[plant.node]
    low_carbon_mw = np.bincount(zone, plant.tec_mw * ~plant.carbon, len(zones)) @ paths
    carbon_mw = np.bincount(zone, plant.tec_mw * plant.carbon, len(zones)) @ paths
    factor = methodology.sharing(low_carbon_mw, carbon_mw)
    if methodology.splits_year_round:
        stated = zones["sharing_factor"].to_numpy()
        factor = np.where(np.isnan(stated), factor, stated)
    shared_km, not_shared_km = paths @ (boundary_km * factor), paths @ (boundary_km * (1 - factor))
    return Sharing(paths, boundary_km, low_carbon_mw, carbon_mw, factor, shared_km, not_shared_km)
