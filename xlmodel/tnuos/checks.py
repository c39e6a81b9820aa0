"""Checks across the tables that every case has."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlmodel.powerflow.topology import parts
from xlmodel.tables.case import Case
from xlmodel.tables.model import check
from xlmodel.tables.problems import InputError, Problem
from xlmodel.tables.spelling import in_words, likely, listed
from xlmodel.tnuos.backgrounds import balance_problems
from xlmodel.tnuos.declarations.inputs import GENERATORS
from xlmodel.tnuos.generation import site_tec_mw, substation_tariffs_gbp_per_kw
from xlmodel.tnuos.layout import lay_out, pays, place_plant, rows_in
from xlmodel.tnuos.local import mits_sites
from xlmodel.tnuos.methodologies import METHODOLOGIES, Methodology
from xlmodel.tnuos.prices import generic_factors
from xlmodel.tnuos.zones import CENTRE, paths_to_centre

_CAP_SETTINGS = (
    "generation_cap_eur_per_mwh",
    "error_margin",
    "eur_per_gbp",
    "generation_output_twh",
    "agic_gbp_per_kw",
)
_MOST_DANGLING = 30  # beyond this the misspelt ends, not the parts that they leave, are the problem


def _methodology(case: Case) -> Methodology:
    return METHODOLOGIES[case.settings["methodology"]]


def _columns(table: str, *columns: str) -> list[str]:
    return [f"{table}.{column}" for column in columns]


# It copes with misspelt and repeated names, so that they and a part that is cut off are listed together.
@check()
def _network_is_connected(case: Case) -> Iterator[Problem]:
    if "nodes" not in case or "circuits" not in case:
        return
    nodes, circuits = case["nodes"], case["circuits"]
    layout = lay_out(nodes, circuits)
    for row in np.flatnonzero((layout.start == layout.end) & (layout.start >= 0)):
        yield Problem("the circuit joins a node to itself; correct or delete it", "circuits", row, "to_node")
    whole = (layout.start >= 0) & (layout.end >= 0)
    if (~whole).sum() > _MOST_DANGLING:
        return
    part = parts(layout.node_count, layout.start[whole], layout.end[whole])
    ends = {*circuits["from_node"][~whole], *circuits["to_node"][~whole]}
    meant = [likely(name, layout.node_rows) or "" for name in ends]
    excused = {part[layout.node_rows[name]] for name in meant if name} | {np.bincount(part).argmax()}
    named = np.array([row for name, row in layout.node_rows.items() if name], dtype=np.intp)
    for number in sorted(set(part[named]) - excused):
        rows = np.flatnonzero(part == number)
        message = (
            f"{listed(nodes['node'][rows])} {'is' if len(rows) == 1 else 'are'} not joined to the rest of the "
            "network; add the missing circuit, or delete what is cut off"
        )
        yield Problem(message, "nodes", rows[0], "node")


@check(*_columns("nodes", "node", "site", "demand_mw", "mits"), *_columns("circuits", "from_node", "to_node"))
def _there_is_a_mits(case: Case) -> Iterator[Problem]:
    nodes = case["nodes"]
    layout = lay_out(nodes, case["circuits"])
    first_rows: dict[int, int] = {}
    for row in np.flatnonzero(nodes["mits"].notna()):
        first = first_rows.setdefault(layout.site[row], row)
        if nodes["mits"][row] != nodes["mits"][first]:
            message = f'MITS differs from that of "{nodes["node"][first]}" at the same site; make them agree'
            yield Problem(message, "nodes", row, "mits")
    try:
        mits_sites(layout, nodes, case.settings["radial_sites_are_local"])
    except InputError as error:
        yield from error.problems


@check(
    "expansion_factors",
    "link_costs.circuit",
    *_columns("circuits", "voltage_kv", "owner", "ohl_km", "cable_km", "expansion_factor"),
)
def _lengths_have_factors(case: Case) -> Iterator[Problem]:
    circuits = case["circuits"]
    generic = circuits["expansion_factor"].isna() & ~circuits["circuit"].isin(case["link_costs"]["circuit"])
    has_length = circuits["ohl_km"] + circuits["cable_km"] > 0
    for row in np.flatnonzero(
        generic & has_length & np.isnan(generic_factors(circuits, case["expansion_factors"])[:, 0])
    ):
        owner = f' and owner "{circuits["owner"][row]}"' if circuits["owner"][row] else ""
        message = (
            f"Expansion factors has no row for {circuits['voltage_kv'][row]:g} kV{owner}; add one, or give the "
            "circuit its own factor"
        )
        yield Problem(message, "circuits", row, "voltage_kv")
    owners = set(circuits["owner"]) | {""}
    for row in np.flatnonzero(~case["expansion_factors"]["owner"].isin(owners)):
        message = "no circuit has this owner, so the row is ignored; check its spelling"
        yield Problem(message, "expansion_factors", row, "owner", warning=True)


@check(
    "nodes.demand_mw",
    "background_scaling",
    *_columns("generators", "plant_type", "tec_mw"),
    *_columns("settings", "methodology", "variable_scaling_floor"),
)
def _backgrounds_balance(case: Case) -> Iterator[Problem]:
    demand_mw = case["nodes"]["demand_mw"].sum()
    if demand_mw <= 0:
        message = (
            f"demand adds up to {demand_mw:,.0f} MW, so no background can balance; enter demand as positive"
        )
        yield Problem(message, "nodes", column="demand_mw")
        return
    tec_mw, floor = (
        place_plant(case["generators"], {}).tec_by_type_mw,
        case.settings["variable_scaling_floor"],
    )
    scaling = case["background_scaling"] if "background_scaling" in case else None
    yield from balance_problems(_methodology(case).backgrounds, tec_mw, demand_mw, floor, scaling)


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


@check("generation_zones.zone", "demand_zones.zone", *_columns("nodes", "generation_zone", "demand_zone"))
def _zones_have_nodes(case: Case) -> Iterator[Problem]:
    for kind in ("generation_zone", "demand_zone"):
        for row in np.flatnonzero(~case[f"{kind}s"]["zone"].isin(case["nodes"][kind])):
            message = "no node is in this zone, so it can have no tariff; put a node in it, or delete it"
            yield Problem(message, f"{kind}s", row, "zone")


@check("generation_zones.sharing_factor", "settings.methodology")
def _sharing_factors_are_used(case: Case) -> Iterator[Problem]:
    stated = np.flatnonzero(case["generation_zones"]["sharing_factor"].notna())
    if len(stated) and not _methodology(case).splits_year_round:
        message = (
            f"{in_words(case.settings['methodology'])} ignores sharing factors; clear them to silence this"
        )
        yield Problem(message, "generation_zones", stated[0], "sharing_factor", warning=True)


@check(
    *_columns("generators", "plant_type", "chargeable", "tec_mw", "connection_kv", "substation_redundancy")
)
def _payers_have_connections(case: Case) -> Iterator[Problem]:
    generators = case["generators"]
    paying = pays(generators)
    if not generators["tec_mw"][paying].sum() > 0:
        yield Problem(
            "no generator with any TEC pays; make one chargeable", "generators", column="chargeable"
        )
    for column in ("connection_kv", "substation_redundancy"):
        for row in np.flatnonzero(paying & generators[column].isna()):
            message = f"{GENERATORS[column].header} is blank for a generator that pays; fill it in"
            yield Problem(message, "generators", row, column)


@check(
    "local_substation_tariffs",
    "nodes.site",
    *_columns(
        "generators", "node", "plant_type", "chargeable", "tec_mw", "connection_kv", "substation_redundancy"
    ),
)
def _payers_have_substation_tariffs(case: Case) -> Iterator[Problem]:
    generators, layout = case["generators"], lay_out(case["nodes"], case["circuits"][:0])
    plant = place_plant(generators, layout.node_rows)
    if (plant.node < 0).any():  # the nodes could not be read
        return
    site_mw = site_tec_mw(layout, plant)
    tariffs = substation_tariffs_gbp_per_kw(generators, case["local_substation_tariffs"], site_mw)
    for row in np.flatnonzero(plant.pays & np.isnan(tariffs)):
        redundancy = "with" if generators["substation_redundancy"][row] else "without"
        message = (
            f"Local substation tariffs has no row for {generators['connection_kv'][row]:g} kV {redundancy} "
            f"redundancy at a site of {site_mw[row]:g} MW; add one, or correct this"
        )
        yield Problem(message, "generators", row, "connection_kv")


@check("demand_zones", "settings.methodology")
def _demand_volumes_agree(case: Case) -> Iterator[Problem]:
    zones = case["demand_zones"]
    rest_mw = zones["gross_peak_mw"] - zones["gross_hh_mw"]
    for row in np.flatnonzero(rest_mw < 0):
        message = "half-hourly demand is more than the gross peak that includes it; correct one of them"
        yield Problem(message, "demand_zones", row, "gross_hh_mw")
    for row in np.flatnonzero((rest_mw > 0) & (zones["nhh_twh"] == 0)):
        message = f"{rest_mw[row]:g} MW is not half-hourly, but has no energy to be charged on; fill it in"
        yield Problem(message, "demand_zones", row, "nhh_twh")
    net_mw = zones["gross_peak_mw"].sum() - zones["embedded_export_mw"].sum()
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


CHECKS = (
    _network_is_connected,
    _zones_lead_to_the_centre,
    _zones_have_nodes,
    _sharing_factors_are_used,
    _lengths_have_factors,
    _payers_have_connections,
    _payers_have_substation_tariffs,
    _there_is_a_mits,
    _backgrounds_balance,
    _demand_volumes_agree,
    _the_cap_has_its_figures,
)
