"""The Generators table: giving each generator a node, and what the register does not say."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from statistics import median

from xlmodel.files.importers.etys.sheets import Row
from xlmodel.files.importers.etys.sites import Sites, site_of, voltage_of
from xlmodel.files.importers.report import Report
from xlmodel.tables.problems import InputError, Problem

LEAST_CONNECTION_KV = 132
CIRCUITS_FOR_REDUNDANCY = 3


def gather_generators(
    register: list[Row] | None, base: list[Row], own: list[Row], report: Report
) -> list[Row]:
    """The register's generators or else the base case's, overlaid with what the user has said of them."""
    earlier = {_key(row): row for row in base}
    generators = [dict(row) for row in (base if register is None else register)]
    if register is not None:
        kept = []
        for row in generators:
            if old := earlier.pop(_key(row), None):
                row.update({name: value for name, value in _filled(old).items() if name != "tec_mw"})
                kept.append(row["generator"])
        report.assume("Generators named as in the base case keep all its values but their TEC", kept)
        generators += _interconnectors(generators, list(earlier.values()), report)
    elif base:
        report.assumed.append("The generators are those of the base case.")
    by_name = {_key(row): row for row in generators}
    unused = []
    for row in own:
        if (key := _key(row)) in by_name:
            by_name[key].update(_filled(row) | ({"given_at": row["place"]} if row["node"] else {}))
        else:
            unused.append(f"{row['generator']} ({row['place']})")
    report.leave("These rows of your table of generators name none in the case; check their spelling", unused)
    return generators


def _key(row: Row) -> str:
    """Punctuation counts: the register has projects whose names differ only by brackets."""
    return " ".join((row["generator"] or "").casefold().split())


def _filled(row: Row) -> Row:
    return {name: value for name, value in row.items() if value is not None and name != "place"}


def _interconnectors(generators: list[Row], unlisted: list[Row], report: Report) -> list[Row]:
    links = [dict(row) for row in unlisted if row.get("plant_type") == "interconnector"]
    report.assume(
        "Interconnectors, which have a register of their own, are those of the base case",
        [row["generator"] for row in links],
    )
    report.assume(
        "The base case's other generators are left out unless the register has them under the same name",
        [row["generator"] for row in unlisted if row.get("plant_type") != "interconnector"],
    )
    if not any(row.get("plant_type") == "interconnector" for row in generators + links):
        report.left_for_you.append("Add the interconnectors to Generators: they are in a separate register.")
    return links


def place_generators(generators: list[Row], sites: Sites, omit_unmatched: bool, report: Report) -> list[Row]:
    placed: dict[str, list[str]] = defaultdict(list)
    problems, unmatched, unmatched_mw = [], [], 0.0
    for row in generators:
        given, site = row.get("node"), row.get("register_site") or ""
        how, row["node"] = _find_node(row, sites)
        if (place := row.pop("given_at", None)) and not sites.node_for_code(given or ""):
            message = f'"{given}" is not a node or site of this year\'s network; correct it'
            problems.append(Problem(message, sheet=place))
        elif row["node"] is None:
            facts = (
                f"{row.get('tec_mw') or 0:,g} MW at {site or given or 'no site'}",
                sites.suggestion(site),
            )
            unmatched.append(f"{row['generator']}: {'; '.join(filter(None, facts))}")
            unmatched_mw += row.get("tec_mw") or 0
        elif row["node"] != given:
            placed[how].append(f"{row['generator']}: {site or given} at {row['node']}")
    if problems:
        raise InputError(problems)
    for how, items in placed.items():
        report.assume(how, items)
    nowhere = f"{unmatched_mw:,.0f} MW of generation matches no site in the network"
    if omit_unmatched:
        report.assume(f"{nowhere}, and is left out", unmatched)
        return [row for row in generators if row["node"]]
    report.leave(f"{nowhere}; fill in each node in Generators, or import again with --generators", unmatched)
    return generators


def _find_node(row: Row, sites: Sites) -> tuple[str, str | None]:
    best = "the best-connected node at its stated voltage, or at its highest"
    site = row.get("register_site") or ""
    if node := sites.node_for_code(row.get("node") or ""):
        return f"A generator given a site, or a node that has gone, takes that site's {best[4:]}", node
    if node := sites.node_named(site) or sites.node_named(site.rpartition(" at ")[2]):
        return f"A generator whose connection site has the name of a site takes {best}", node
    offshore = row.get("fuel") == "offshore_wind"
    node = sites.landing_of(site) or (sites.landing_of(row["generator"]) if offshore else None)
    return "An offshore generator is placed where its owner's circuits come ashore", node


def complete_generators(generators: list[Row], circuits: list[Row], report: Report) -> None:
    leaving: dict[str, int] = defaultdict(int)
    for circuit in circuits:
        ends = {site_of(circuit["from_node"]), site_of(circuit["to_node"])}
        for site in ends if len(ends) == 2 else ():
            leaving[site] += 1

    def fill(column: str, sentence: str, estimate: Callable[[Row], object]) -> None:
        filled = []
        for row in generators:
            if row.get(column) is None and (value := estimate(row)) is not None:
                row[column] = value
                filled.append(f"{row['generator']}: {value}")
        report.assume(sentence, filled)

    fill(
        "connection_kv",
        f"The connection voltage is the node's, and at least {LEAST_CONNECTION_KV} kV",
        lambda row: max(voltage_of(row["node"]) or 0, LEAST_CONNECTION_KV) if row["node"] else None,
    )
    fill(
        "substation_redundancy",
        f"A substation has redundancy if {CIRCUITS_FOR_REDUNDANCY} or more circuits leave its site",
        lambda row: leaving[site_of(row["node"])] >= CIRCUITS_FOR_REDUNDANCY if row["node"] else None,
    )
    report.leave(
        "Give these generators a plant type and a carbon class, or delete them",
        [
            f"{row['generator']}: {row.get('register_plant')}"
            for row in generators
            if not row.get("plant_type")
        ],
    )


def generic_load_factors(
    generators: list[Row], base: list[Row], generic: list[Row], report: Report
) -> list[Row]:
    """The base case's generic load factors, and a row for each further fuel that needs one."""

    def without_alf(rows: list[Row]) -> dict[str, str]:
        paying = [row for row in rows if row.get("plant_type") not in (None, "interconnector")]
        return {
            row.get("fuel") or row["plant_type"]: row["plant_type"]
            for row in paying
            if row.get("alf") is None
        }

    covered = {*without_alf(base), *(row["fuel"] for row in generic)}
    added: list[Row] = []
    for fuel, plant_type in sorted(without_alf(generators).items()):
        if fuel not in covered:
            alike = (
                [old["alf"] for old in base if old.get("alf") is not None and old.get(column) == value]
                for column, value in (("fuel", fuel), ("plant_type", plant_type))
            )
            added.append({"fuel": fuel, "alf": next((median(alfs) for alfs in alike if alfs), None)})
    report.assume(
        "A fuel's generic load factor is the base case's median for that fuel, or else for its plant type",
        [f"{row['fuel']}: {row['alf']:.1%}" for row in added if row["alf"] is not None],
    )
    report.leave(
        "The register has no load factors; give one for each fuel in Generic load factors",
        [row["fuel"] for row in added if row["alf"] is None],
    )
    return generic + added
