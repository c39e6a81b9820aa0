"""Checks of the zones, the generators that pay and the charging volumes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import Problem
from xlmodel.tables.spelling import in_words, listed
from xlmodel.tnuos.declarations.inputs import GENERATORS
from xlmodel.tnuos.generation import site_tec_mw, substation_tariffs_gbp_per_kw
from xlmodel.tnuos.layout import pays, place_plant, rows_by_name, rows_in, rows_where, sites_of
from xlmodel.tnuos.methodologies import METHODOLOGIES, Methodology
from xlmodel.tnuos.rules import KW_PER_MW, Values
from xlmodel.tnuos.rules.demand import KWH_PER_TWH
from xlmodel.tnuos.rules.load_factors import HOURS_IN_YEAR
from xlmodel.tnuos.zones import CENTRE, paths_to_centre

_CAP_SETTINGS = (
    "generation_cap_eur_per_mwh",
    "error_margin",
    "eur_per_gbp",
    "generation_output_twh",
    "agic_gbp_per_kw",
)


def _methodology(case: Case) -> Methodology:
    return METHODOLOGIES[case.settings["methodology"]]


@check("generation_zones.zone")
def _zones_lead_to_the_centre(case: Case) -> Iterator[Problem]:
    zones = case["generation_zones"]
    next_zone = rows_in(zones["next_zone"], zones["zone"])
    paths = paths_to_centre(next_zone)
    for row, onward in enumerate(next_zone):
        loop = np.flatnonzero(paths[row])
        if onward != CENTRE and paths[onward, row] and row == loop[0]:
            message = (
                f"the next zones run in a loop ({listed(zones['zone'][loop])}); point one toward the centre, "
                "or leave it blank if it is the centre"
            )
            yield Problem(message, "generation_zones", row, "next_zone")


@check("generation_zones.zone", "demand_zones.zone", "nodes.generation_zone", "nodes.demand_zone")
def _zones_have_nodes(case: Case) -> Iterator[Problem]:
    for kind in ("generation_zone", "demand_zone"):
        for row in rows_where(~case[f"{kind}s"]["zone"].isin(case["nodes"][kind])):
            message = "no node is in this zone, so it can have no tariff; put a node in it, or delete it"
            yield Problem(message, f"{kind}s", row, "zone")


@check("generation_zones.sharing_factor", "settings.methodology")
def _sharing_factors_are_used(case: Case) -> Iterator[Problem]:
    stated = np.flatnonzero(case["generation_zones"]["sharing_factor"].notna())
    if len(stated) and not _methodology(case).splits_year_round:
        message = f"{in_words(case.settings['methodology'])} ignores sharing factors; clear them to silence this"
        yield Problem(message, "generation_zones", stated[0], "sharing_factor", warning=True)


@check(
    "generators.plant_type",
    "generators.chargeable",
    "generators.tec_mw",
    "generators.connection_kv",
    "generators.substation_redundancy",
)
def _payers_have_connections(case: Case) -> Iterator[Problem]:
    generators = case["generators"]
    paying = pays(generators)
    if not generators["tec_mw"].to_numpy() @ paying > 0:
        yield Problem("no generator with any TEC pays; make one chargeable", "generators", column="chargeable")
    for column in ("connection_kv", "substation_redundancy"):
        for row in rows_where(paying & pd.isna(generators[column].array)):
            message = f"{GENERATORS[column].header} is blank for a generator that pays; fill it in"
            yield Problem(message, "generators", row, column)


@check(
    "local_substation_tariffs",
    "nodes.site",
    "generators.node",
    "generators.plant_type",
    "generators.chargeable",
    "generators.tec_mw",
    "generators.connection_kv",
    "generators.substation_redundancy",
)
def _payers_have_substation_tariffs(case: Case) -> Iterator[Problem]:
    generators, nodes = case["generators"], case["nodes"]
    plant = place_plant(generators, rows_by_name(nodes["node"]))
    if (plant.node < 0).any():  # the nodes could not be read
        return
    site_mw = site_tec_mw(sites_of(nodes), plant)
    tariffs = substation_tariffs_gbp_per_kw(generators, case["local_substation_tariffs"], site_mw)
    for row in rows_where(plant.pays & np.isnan(tariffs)):
        redundancy = "with" if generators["substation_redundancy"][row] else "without"
        message = (
            f"Local substation tariffs has no row for {generators['connection_kv'][row]:g} kV {redundancy} "
            f"redundancy at a site of {site_mw[row]:g} MW; add one, or correct this"
        )
        yield Problem(message, "generators", row, "connection_kv")


@check("demand_zones", "settings.methodology")
def _demand_volumes_agree(case: Case) -> Iterator[Problem]:
    zones = case["demand_zones"]
    peak_mw, nhh_twh = zones["gross_peak_mw"].to_numpy(), zones["nhh_twh"].to_numpy()
    rest_mw = peak_mw - zones["gross_hh_mw"].to_numpy()
    for row in rows_where(rest_mw < 0):
        message = "half-hourly demand is more than the gross peak that includes it; correct one of them"
        yield Problem(message, "demand_zones", row, "gross_hh_mw")
    for row in rows_where((rest_mw > 0) & (nhh_twh == 0)):
        message = f"{rest_mw[row]:g} MW is not half-hourly, but has no energy to be charged on; fill it in"
        yield Problem(message, "demand_zones", row, "nhh_twh")
    for row in rows_where((rest_mw > 0) & (nhh_twh > _flat_out_twh(rest_mw))):
        message = f"this is more than {rest_mw[row]:g} MW could use in a whole year; check that it is in TWh"
        yield Problem(message, "demand_zones", row, "nhh_twh", warning=True)
    net_mw = peak_mw.sum() - zones["embedded_export_mw"].to_numpy().sum()
    if net_mw <= 0 and _methodology(case).revenue_split == "share":
        message = "embedded export is as large as gross demand, so nothing can bear the residual; check both"
        yield Problem(message, "demand_zones", column="embedded_export_mw")


@check("settings.methodology")
def _the_cap_has_its_figures(case: Case) -> Iterator[Problem]:
    if _methodology(case).revenue_split != "cap":
        return
    needs = f"the {case.settings['methodology']} methodology needs"
    unread = {problem.column for problem in case.reading_problems() if problem.table == "settings"}
    for name in _CAP_SETTINGS:
        if case.settings[name] is None and name not in unread:
            yield Problem(f'{needs} "{name}"; give it a value', "settings", column=name)
    if "demand_bands" not in case:
        yield Problem(f"{needs} this table, to charge the residual; fill it in", "demand_bands")
    elif (case["demand_bands"]["consumption_gwh"] == 0).all():
        message = "no band has any consumption, so none can bear the residual; fill it in"
        yield Problem(message, "demand_bands", column="consumption_gwh")


@check("settings.methodology", "generators.plant_type", "generators.chargeable", "generators.tec_mw")
def _output_is_in_twh(case: Case) -> Iterator[Problem]:
    generators, output_twh = case["generators"], case.settings["generation_output_twh"]
    most_twh = _flat_out_twh(generators["tec_mw"].to_numpy() @ pays(generators))
    if _methodology(case).revenue_split == "cap" and 0 < most_twh < (output_twh or 0):
        message = f"the generators that pay can give only {most_twh:,.1f} TWh; check that this is in TWh"
        yield Problem(message, "settings", column="generation_output_twh", warning=True)


def _flat_out_twh(mw: Values) -> Values:
    return mw * KW_PER_MW * HOURS_IN_YEAR / KWH_PER_TWH


CHECKS = (
    _zones_lead_to_the_centre,
    _zones_have_nodes,
    _sharing_factors_are_used,
    _payers_have_connections,
    _payers_have_substation_tariffs,
    _demand_volumes_agree,
    _the_cap_has_its_figures,
    _output_is_in_twh,
)
