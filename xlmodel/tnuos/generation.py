"""Generation tariffs, and each generator's charge (8.27 to 8.53)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from xlmodel.tables.problems import InputError, Problem
from xlmodel.tnuos.layout import Plant
from xlmodel.tnuos.methodologies import METHODOLOGIES
from xlmodel.tnuos.offshore import Offshore
from xlmodel.tnuos.prices import Prices
from xlmodel.tnuos.rules import KW_PER_MW
from xlmodel.tnuos.rules import generation as rules
from xlmodel.tnuos.transport import Transport
from xlmodel.tnuos.zones import Sharing, ZonalKm

Elements = tuple[np.ndarray, np.ndarray, np.ndarray]  # Peak Security, Year Round shared and not shared


@dataclass(frozen=True)
class LocalTariffs:
    """In £/kW for each generator, and zero for one that does not pay."""

    circuit: np.ndarray
    substation: np.ndarray
    offshore: np.ndarray
    circuit_by_node: np.ndarray

    @property
    def total(self) -> np.ndarray:
        return self.circuit + self.substation + self.offshore


@dataclass(frozen=True)
class GeneratorCharges:
    zone: np.ndarray  # of each generator
    weights: Elements  # its share of each element
    adjustment_gbp_per_kw: float  # or the generation residual
    wider_gbp_per_kw: np.ndarray
    chargeable_mw: np.ndarray  # what the wider tariff is paid on; local tariffs are paid on TEC
    annual_gbp: np.ndarray


def zonal_elements(zonal: ZonalKm, sharing: Sharing, prices: Prices, re_referencing_km: float = 0.0) -> Elements:
    """The locational elements in each zone, in £/kW."""
    return (
        prices.gbp_per_kw(zonal.peak_security.km),
        prices.gbp_per_kw(sharing.shared_km),
        prices.gbp_per_kw(sharing.not_shared_km + re_referencing_km),
    )


def local_tariffs(
    transport: Transport,
    plant: Plant,
    prices: Prices,
    generators: pd.DataFrame,
    substation_tariffs: pd.DataFrame,
    offshore: Offshore,
) -> LocalTariffs:
    network = transport.network
    by_node = rules.local_circuit_tariff_gbp_per_kw(
        transport.local_km,
        prices.expansion_constant_gbp_per_mwkm,
        prices.security_factor,
        network.local.redundancy,
    )
    substation = substation_tariffs_gbp_per_kw(generators, substation_tariffs, site_tec_mw(network.layout.site, plant))
    tariffs = (by_node[plant.node], substation, offshore.generators_gbp_per_kw)
    circuit, substation, offshore_local = (np.where(plant.pays, tariff, 0.0) for tariff in tariffs)
    return LocalTariffs(circuit, substation, offshore_local, by_node)


def site_tec_mw(site_of_node: np.ndarray, plant: Plant) -> np.ndarray:
    """The paying TEC at each generator's site."""
    site = site_of_node[plant.node]
    return np.bincount(site, plant.paying_tec_mw)[site].round(6)  # rounding must not decide a threshold


def substation_tariffs_gbp_per_kw(generators: pd.DataFrame, tariffs: pd.DataFrame, site_mw: np.ndarray) -> np.ndarray:
    """Each generator's tariff by voltage, redundancy and its site's TEC (Annex 17). NaN if there is none."""
    voltage_kv = generators["connection_kv"].to_numpy()
    redundancy = generators["substation_redundancy"].to_numpy(bool, na_value=False)
    found = np.full(len(generators), np.nan)
    rows = zip(
        *(tariffs[name].tolist() for name in ("from_mw", "voltage_kv", "redundancy", "gbp_per_kw")),
        strict=True,
    )
    for from_mw, row_kv, row_redundancy, gbp_per_kw in sorted(rows):
        found[(voltage_kv == row_kv) & (redundancy == row_redundancy) & (site_mw >= from_mw)] = gbp_per_kw
    return found


def charge_generators(
    settings: Mapping[str, Any],
    plant: Plant,
    zone: np.ndarray,
    elements: Elements,
    alf: np.ndarray,
    local: LocalTariffs,
    winter_peak_mw: np.ndarray,
) -> GeneratorCharges:
    shares = METHODOLOGIES[settings["methodology"]].weights(alf, plant.intermittent, plant.carbon)
    peak_security, shared, not_shared = (np.where(plant.pays, share, 0.0) for share in shares)
    weights = (peak_security, shared, not_shared)
    locational = rules.wider_tariff_gbp_per_kw(elements[0][zone], elements[1][zone], elements[2][zone], 0.0, weights)
    local_gbp = local.total * plant.tec_mw * KW_PER_MW
    # The flat element decides whose tariff is negative, and so the capacity that it is spread over.
    # Revenue is convex in it, so after the first round capacities only fall, and soon settle.
    chargeable_mw = plant.paying_tec_mw
    for _ in range(len(zone) + 2):
        flat = _flat_element(settings, locational @ chargeable_mw * KW_PER_MW, local_gbp.sum(), chargeable_mw.sum())
        wider = np.where(plant.pays, locational + flat, 0.0)
        previous_mw, chargeable_mw = (
            chargeable_mw,
            rules.chargeable_capacity_mw(wider, plant.paying_tec_mw, winter_peak_mw),
        )
        if np.array_equal(chargeable_mw, previous_mw):
            break
    return GeneratorCharges(zone, weights, flat, wider, chargeable_mw, wider * chargeable_mw * KW_PER_MW + local_gbp)


def revenue_limit_gbp(settings: Mapping[str, Any]) -> float:
    names = ("generation_cap_eur_per_mwh", "error_margin", "generation_output_twh", "eur_per_gbp")
    return rules.generation_revenue_limit_gbp(*(settings[name] for name in names))


def _flat_element(settings: Mapping[str, Any], wider_gbp: float, local_gbp: float, chargeable_mw: float) -> float:
    if chargeable_mw == 0:
        message = "every tariff is negative and no generator has any output, so none can be paid; check the outputs"
        raise InputError(Problem(message, "winter_output"))
    if METHODOLOGIES[settings["methodology"]].revenue_split == "cap":
        pre_existing_gbp = settings["pre_existing_local_revenue_gbp"]
        return rules.adjustment_gbp_per_kw(revenue_limit_gbp(settings), wider_gbp, pre_existing_gbp, chargeable_mw)
    other_gbp = wider_gbp + local_gbp + settings["offshore_local_revenue_gbp"]
    return rules.generation_residual_gbp_per_kw(
        settings["allowed_revenue_gbp"], settings["generation_share"], other_gbp, chargeable_mw
    )
