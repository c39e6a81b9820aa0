"""The Generators table: giving each generator a node, and what the register does not say."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from statistics import median

from xlmodel.files.importers.etys.register import name_key
from xlmodel.files.importers.etys.sheets import WHERE, Row
from xlmodel.files.importers.etys.sites import Sites, site_of, voltage_of
from xlmodel.files.importers.report import Report
from xlmodel.tables.problems import InputError, Problem

LEAST_CONNECTION_KV = 132
CIRCUITS_FOR_REDUNDANCY = 3


def gather_generators(register: list[Row] | None, base: list[Row], own: list[Row], report: Report) -> list[Row]:
    """The register's generators or else the base case's, overlaid with what the user has said of them."""
    generators = [dict(row) for row in base] if register is None else _from_register(register, base, report)
    if register is None and base:
        report.assumed.append("The generators are those of the base case.")
    by_name = {name_key(row["generator"]): row for row in generators}
    unused, added = [], []
    for row in own:
        given = _filled(row) | ({"given_at": row["place"]} if row["node"] else {})
        if known := by_name.get(name_key(row["generator"])):
            if row["node"] not in (None, known.get("node")):
                known.update(connection_kv=None, substation_redundancy=None)  # those of its old node
            _overlay(known, given)
        # Any other could be one of the register's under another name, and would be counted twice.
        elif row["tec_mw"] is not None and (register is None or _is_interconnector(row)):
            added.append(given)
        else:
            unused.append(f"{row['generator']} ({row['place']})")
    report.assume("These generators are added from your table", [row["generator"] for row in added])
    report.leave(
        "These rows of your table name no generator of this year, so are not used; check their spelling",
        unused,
    )
    if register is not None and not any(map(_is_interconnector, base + own)):
        report.left_for_you.append("Add the interconnectors to Generators: they are in a separate register.")
    return generators + added


def _from_register(register: list[Row], base: list[Row], report: Report) -> list[Row]:
    earlier = {name_key(row["generator"]): row for row in base}
    generators, kept = [], []
    for row in register:
        old = earlier.pop(name_key(row["generator"]), {})
        generators.append(dict(row))
        _overlay(generators[-1], _filled(old) | {"tec_mw": row["tec_mw"]})
        kept += [row["generator"]] * bool(old)
    links = [dict(row) for row in earlier.values() if _is_interconnector(row)]
    report.assume("Generators named as in the base case keep all its values but their TEC", kept)
    report.assume(
        "Interconnectors, which have a register of their own, are those of the base case",
        [row["generator"] for row in links],
    )
    report.assume(
        "The base case's other generators are left out unless the register has them under the same name",
        [row["generator"] for row in earlier.values() if not _is_interconnector(row)],
    )
    return generators + links


def _overlay(generator: Row, given: Row) -> None:
    if given.get("plant_type") not in (None, generator.get("plant_type")):
        generator.update(fuel=None, carbon_class=None)  # those of its old plant type
    generator.update(given)


def _filled(row: Row) -> Row:
    return {name: value for name, value in row.items() if value is not None and name not in WHERE}


def _is_interconnector(row: Row) -> bool:
    return row.get("plant_type") == "interconnector"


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
    best = "best-connected node at its stated voltage, or at its highest"
    site = row.get("register_site") or ""
    if node := sites.node_for_code(row.get("node") or ""):
        return f"A generator given a site, or a node that has gone, takes that site's {best}", node
    if node := sites.node_named(site) or sites.node_named(site.rpartition(" at ")[2]):
        return f"A generator whose connection site has the name of a site takes the {best}", node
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
            f"{row['generator']}: {row.get('register_plant') or 'no plant type'}"
            for row in generators
            if not (row.get("plant_type") and row.get("carbon_class"))
        ],
    )


def generic_load_factors(generators: list[Row], base: list[Row], generic: list[Row], report: Report) -> list[Row]:
    """The base case's generic load factors, and a row for each further fuel that needs one."""

    def without_alf(rows: list[Row]) -> dict[str, str]:
        paying = [row for row in rows if row.get("plant_type") not in (None, "interconnector")]
        return {row.get("fuel") or row["plant_type"]: row["plant_type"] for row in paying if row.get("alf") is None}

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
