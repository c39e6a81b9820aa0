"""The tariffs and charges of any model in one shape, for the studies that set one run against another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from xlmodel.tables.problems import InputError
from xlmodel.tables.results import Results
from xlmodel.tables.schema import Column, Kind
from xlmodel.tables.spelling import did_you_mean, in_words
from xlmodel.tables.values import as_text

POUNDS_A_YEAR = "£/year"
ANNUAL_CHARGE = Column(
    "annual_charge_gbp", Kind.NUMBER, "Annual charge", "A credit is negative.", POUNDS_A_YEAR, decimals=0
)
# NESO's example generators, each with its load factor, and whether it is intermittent and is carbon plant.
_EXAMPLE_PLANT = {
    "intermittent": (0.45, True, False),
    "conventional_carbon": (0.40, False, True),
    "conventional_low_carbon": (0.75, False, False),
}


@dataclass(frozen=True)
class Family:
    """The figures of one kind of thing, such as generators. The first measure is the one that is charted."""

    name: str
    kind: str  # in words
    names: list[str]
    measures: tuple[Column, ...]
    values: np.ndarray  # by name and measure

    @property
    def pays(self) -> bool:
        return self.measures[0].name == ANNUAL_CHARGE.name


def figures(results: Results) -> list[Family]:
    """The family that is charted comes first."""
    return list(_FAMILIES[results.case.model.name](results))


def stacked(runs: Sequence[Sequence[Family]]) -> tuple[pd.DataFrame, np.ndarray]:
    """Every figure that any run has, and its value by (figure, run), which is NaN where a run lacks it."""
    labels, blocks = [], []
    for name, like in {family.name: family for run in runs for family in run}.items():
        found = [(at, family) for at, run in enumerate(runs) for family in run if family.name == name]
        everyone = dict.fromkeys(each for _, family in found for each in family.names)
        rows = {each: row for row, each in enumerate(everyone)}
        values = np.full((len(like.measures), len(rows), len(runs)), np.nan)
        for at, family in found:
            values[:, [rows[each] for each in family.names], at] = family.values.T
        blocks.append(values.reshape(-1, len(runs)))
        labels += [(like.kind, each, what.label, what.unit) for what in like.measures for each in rows]
    frame, values = pd.DataFrame(labels, columns=[column.name for column in LABELS]), np.vstack(blocks)
    applies = ~np.isnan(values).all(axis=1)
    return frame[applies].reset_index(drop=True), values[applies]


LABELS = (
    Column("kind", Kind.TEXT, "Kind", "What the figure belongs to."),
    Column("name", Kind.NAME, "Name", "Which one."),
    Column("figure", Kind.TEXT, "Figure", "The tariff or charge."),
    Column("unit", Kind.TEXT, "Unit", "The unit of the row's numbers."),
)


def amount(name: str, label: str, meaning: str) -> Column:
    """A column that goes beside LABELS."""
    return Column(name, Kind.NUMBER, label, meaning, decimals=4)


def leading_rows(labels: pd.DataFrame) -> int:
    """How many rows at the top of `stacked` are one figure of one kind."""
    return int(((labels["kind"] == labels["kind"][0]) & (labels["figure"] == labels["figure"][0])).sum())


def row_named(labels: pd.DataFrame, name: str) -> int:
    """The first figure of the thing with this name. "Demand zone 1" tells it from generation zone 1."""
    for same in (str.strip, str.casefold):
        for names in (labels["name"], labels["kind"] + " " + labels["name"]):
            if len(rows := np.flatnonzero(names.map(same) == same(name.strip()))):
                return int(rows[0])
    cure = did_you_mean(name, labels["name"], 'name a generator, site or band, or a zone as "Demand zone 1"')
    raise InputError(f'nothing called "{name}" has a tariff or a charge; {cure}')


def described(label: pd.Series) -> str:
    return f"{label['kind']} {label['name']}: {label['figure']}"


def _from_table(results: Results, name: str, kind: str, *measures: str) -> Family:
    frame, table = results[name], results.case.model.tables[name]
    names = [as_text(each) for each in frame[table.columns[0].name].tolist()]
    values = np.column_stack([frame[measure].to_numpy(float) for measure in measures])
    return Family(name, kind, names, tuple(table[measure] for measure in measures), values)


def _led_by(family: Family, measures: Sequence[Column], values: Sequence[np.ndarray]) -> Family:
    return replace(family, measures=(*measures, *family.measures), values=np.column_stack([*values, family.values]))


def _tnuos(results: Results) -> Iterator[Family]:
    from xlmodel.tnuos.rules.generation import wider_tariff_gbp_per_kw

    work = results.workings
    elements = ("peak_security", "year_round_shared", "year_round_not_shared", "adjustment")
    zones = _from_table(results, "generation_tariffs", "Generation zone", *(f"{e}_gbp_per_kw" for e in elements))
    examples, tariffs = [], []
    for name, plant in _EXAMPLE_PLANT.items():
        label = f"Wider, {in_words(name).lower()} at {plant[0]:.0%}"
        meaning = "The wider tariff of such plant at that load factor."
        examples.append(Column(f"{name}_gbp_per_kw", Kind.NUMBER, label, meaning, "£/kW", decimals=6))
        peak_security, shared, not_shared, flat = zones.values.T
        weights = work.methodology.weights(*plant)
        tariffs.append(wider_tariff_gbp_per_kw(peak_security, shared, not_shared, flat, weights))
    yield _led_by(zones, examples, tariffs)
    demand = ("hh_gbp_per_kw", "nhh_p_per_kwh", "embedded_export_gbp_per_kw")
    yield _from_table(results, "demand_tariffs", "Demand zone", *demand)
    if "band_tariffs" in results:
        yield _from_table(results, "band_tariffs", "Band", "gbp_per_site_per_day", "p_per_kwh")
    generators = _from_table(results, "generator_charges", "Generator", ANNUAL_CHARGE.name)
    yield replace(generators, measures=(ANNUAL_CHARGE,))


def _edcm(results: Results) -> Iterator[Family]:
    work = results.workings.tariffs
    components = [name for name in results["tariffs"].columns if "_p_per_" in name]
    tariffs = _from_table(results, "tariffs", "Site", *components)
    yield _led_by(tariffs, [ANNUAL_CHARGE], [work.imports.annual_gbp + work.exports.annual_gbp])


def _lric(results: Results) -> Iterator[Family]:
    parts = ("local_charge_1_gbp_per_kva_year", "remote_charge_1_gbp_per_kva_year")
    nodes = _from_table(results, "nodal_charges", "Node", *parts)
    types = results["nodal_charges"]["demand_type"].tolist()
    names = [f"{node} (generation)" if t == "generation" else node for node, t in zip(nodes.names, types, strict=True)]
    both = replace(nodes.measures[0], name="charge_1_gbp_per_kva_year", label="Charge 1", meaning="Local and remote.")
    yield _led_by(replace(nodes, names=names), [both], [nodes.values.sum(axis=1)])


def _expansion(results: Results) -> Iterator[Family]:
    voltages = _from_table(results, "expansion_result", "Voltage", "ohl_gbp_per_mwkm", "cable_gbp_per_mwkm")
    yield replace(voltages, names=[f"{kv} kV" for kv in voltages.names])


_FAMILIES: dict[str, Callable[[Results], Iterator[Family]]] = {
    "tnuos": _tnuos,
    "edcm": _edcm,
    "lric": _lric,
    "expansion": _expansion,
}
