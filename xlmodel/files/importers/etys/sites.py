"""Node codes and site names. A code is four characters for the site, a voltage digit and a suffix."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from xlmodel.files.importers.etys.appendix_b import AppendixB
from xlmodel.files.importers.etys.sheets import Row
from xlmodel.tables.spelling import likely, squashed

_VOLTAGES_KV = {"4": 400, "2": 275, "1": 132, "6": 66, "3": 33, "7": 25, "5": 11}
_STATED_KV = re.compile(r"\b(\d+(?:\.\d+)?(?: ?(?:kv)? ?/ ?\d+)*) ?kv\b", re.IGNORECASE)
_SUBSTATION = re.compile(r"\b(sub-?stations?|gsp|grid supply point|gis)\b|\(.*?\)", re.IGNORECASE)
_PLANT = re.compile(r"\b(wind ?farm|wind|wf|o(ff|n)shore|platform|project|power station|main)\b", re.IGNORECASE)


def is_code(node: str) -> bool:
    return bool(re.fullmatch(r"[A-Z0-9][A-Z0-9_-]{3,11}", node))


def site_of(node: str) -> str:
    return node[:4] if is_code(node) else node


def voltage_of(node: str) -> int | None:
    return _VOLTAGES_KV.get(node[4:5]) if is_code(node) else None


def stated_voltages(name: str) -> list[float]:
    """Those in a name such as "Alyth 400/132kV", highest first."""
    stated = " ".join(_STATED_KV.findall(name))
    return sorted(map(float, re.findall(r"[\d.]+", stated)), reverse=True)


def _spellings(name: str) -> tuple[str, str]:
    """A name without its voltages and words for a substation, and then without words for plant too."""
    close = _SUBSTATION.sub(" ", _STATED_KV.sub(" ", name))
    return squashed(close), squashed(_PLANT.sub(" ", close))


class Sites:
    """The network's nodes, found by code or by name."""

    def __init__(self, circuits: Sequence[Row], appendix: AppendixB) -> None:
        self._circuit_counts = Counter(row[end] for row in circuits for end in ("from_node", "to_node"))
        self.nodes: dict[str, list[str]] = defaultdict(list)
        for node in sorted(self._circuit_counts):
            self.nodes[site_of(node)].append(node)
        self.nodes = dict(self.nodes)
        self.names = {row["site"]: row["name"] for row in appendix.site_names}
        self._onshore = _by_spelling((row["name"], row["site"]) for row in appendix.site_names)
        self._landings = self._find_landings(appendix.offshore)
        stations = [(row["station"], site_of(row["from_node"])) for row in appendix.offshore if row["station"]]
        self._stations = _by_spelling(stations)

    def __contains__(self, node: str) -> bool:
        return node in self._circuit_counts

    def best_node(self, site: str, voltages_kv: Iterable[float | None] = ()) -> str | None:
        """The site's best-connected node at the first of these voltages that it has, or at its highest."""
        nodes = self.nodes.get(site, [])
        for voltage_kv in voltages_kv:
            if voltage_kv and (at_voltage := [node for node in nodes if voltage_of(node) == voltage_kv]):
                nodes = at_voltage
                break
        return max(nodes, key=lambda node: (voltage_of(node) or 0, self._circuit_counts[node]), default=None)

    def node_for_code(self, code: str) -> str | None:
        """The node itself, or the best one at its site and voltage."""
        code = code if code in self else code.upper()
        for exact in (code, code.partition("_")[0]):  # a suffix names one of a node's distributors
            if exact in self:
                return exact
        return self.best_node(site_of(code), [voltage_of(code)]) if re.fullmatch(r".{4}(\d.*)?", code) else None

    def codes_named(self, name: str) -> set[str]:
        """The sites that Appendix B's index gives this name, whether or not they are in the network."""
        return _look_up(name, self._onshore)

    def node_named(self, name: str) -> str | None:
        """The best node of the one site with this name."""
        sites, voltages_kv = self.codes_named(name) & set(self.nodes), stated_voltages(name)
        if len(sites) > 1:
            sites = {site for site in sites if any(voltage_of(node) in voltages_kv for node in self.nodes[site])}
        return self.best_node(sites.pop(), voltages_kv) if len(sites) == 1 else None

    def landing_of(self, name: str) -> str | None:
        """The onshore node of the offshore site or wind farm with this name."""
        codes = self.codes_named(name) | _look_up(name, self._stations)
        nodes = {node for code in codes for node in self._landings.get(code, ())}
        return min(nodes) if len({site_of(node) for node in nodes}) == 1 else None

    def suggestion(self, name: str) -> str:
        """A site with a similar name, for the user to judge."""
        known = {_spellings(self.names[site])[1]: site for site in self.nodes if site in self.names}
        wanted = _spellings(name)[1]
        leading = [
            key
            for key in known
            if len(key) > 4 and len(wanted) > 4 and (wanted.startswith(key) or key.startswith(wanted))
        ]
        match = likely(wanted, known, 0.9) or likely(wanted, leading, 0)
        return (
            f"perhaps {self.best_node(known[match], stated_voltages(name))}, {self.names[known[match]]}"
            if match
            else ""
        )

    def _find_landings(self, offshore: Sequence[Row]) -> dict[str, set[str]]:
        links: dict[str, set[str]] = defaultdict(set)
        for row in offshore:
            links[site_of(row["from_node"])].add(row["to_node"])
            links[site_of(row["to_node"])].add(row["from_node"])
        landings: dict[str, set[str]] = defaultdict(set)
        for start in links:
            reached, waiting = {start}, [start]
            if start in self.nodes:
                continue
            while waiting:
                for node in links[waiting.pop()]:
                    if site_of(node) in self.nodes and (ashore := self.node_for_code(node)):
                        landings[start].add(ashore)
                    elif site_of(node) not in reached:
                        reached.add(site_of(node))
                        waiting.append(site_of(node))
        return landings


def _by_spelling(names: Iterable[tuple[str, str]]) -> list[dict[str, set[str]]]:
    close: dict[str, set[str]] = defaultdict(set)
    loose: dict[str, set[str]] = defaultdict(set)
    for name, site in names:
        for codes, spelling in zip((close, loose), _spellings(name), strict=True):
            codes[spelling].add(site)
    return [close, loose]


def _look_up(name: str, by_spelling: list[dict[str, set[str]]]) -> set[str]:
    found = (codes[key] for codes, key in zip(by_spelling, _spellings(name), strict=True) if key and key in codes)
    return set(next(found, ()))
