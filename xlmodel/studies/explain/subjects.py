"""Finding what a name or a selected row stands for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from xlmodel.tables.case import Case
from xlmodel.tables.problems import InputError
from xlmodel.tables.spelling import did_you_mean, listed, squashed
from xlmodel.tables.values import as_text, trimmed


class Home(NamedTuple):
    """Where things of one kind are listed, and the module whose function of that name explains them."""

    table: str
    column: str
    module: str


class Subject(NamedTuple):
    kind: str
    row: int


_LRIC = {"node": Home("nodes", "node", "lric"), "connection": Home("connections", "connection", "lric")}
HOMES: Mapping[str, Mapping[str, Home]] = {
    "tnuos": {
        "generator": Home("generators", "generator", "tnuos"),
        "node": Home("nodes", "node", "tnuos"),
        "generation_zone": Home("generation_zones", "zone", "tnuos"),
        "demand_zone": Home("demand_zones", "zone", "tnuos"),
        "band": Home("demand_bands", "band", "tnuos"),
    },
    "edcm": {
        "site": Home("sites", "site", "edcm"),
        "location": Home("locations", "location", "edcm"),
        **_LRIC,
    },
    "lric": _LRIC,
}


def _homes(case: Case) -> dict[str, Home]:
    if case.model.name not in HOMES:
        raise InputError("this model charges no one, so there is nothing to explain; see its workings sheets")
    return {kind: home for kind, home in HOMES[case.model.name].items() if home.table in case}


def subjects_named(case: Case, name: str, kind: str | None) -> list[Subject]:
    """Everything of that name, the likeliest first. Case and punctuation count only to break a tie."""
    homes = _homes(case)
    if kind is not None:
        if not (chosen := {each: home for each, home in homes.items() if squashed(each) == squashed(kind)}):
            raise InputError(f'this case has nothing of the kind "{kind}"; choose from {listed(homes)}')
        homes = chosen
    spellings = [(each, *found) for each, home in homes.items() for found in _spellings(case, each, home)]
    for same in (trimmed, str.casefold, squashed):
        wanted = same(trimmed(name))
        found = dict.fromkeys(Subject(each, row) for each, row, text in spellings if wanted and same(text) == wanted)
        if len({subject.kind for subject in found}) < len(found):
            names = listed(case[homes[each].table][homes[each].column][row] for each, row in found)
            raise InputError(f'"{name}" could be any of {names}; give one of those names exactly')
        if found:
            return list(found)
    cure = did_you_mean(name, (text for _, _, text in spellings), "check the name")
    raise InputError(f'there is no {_any_of(homes)} called "{name}"; {cure}')


def _any_of(kinds: Iterable[str]) -> str:
    *others, last = (kind.replace("_", " ") for kind in kinds)
    return f"{', '.join(others)} or {last}" if others else last


def _spellings(case: Case, kind: str, home: Home) -> list[tuple[int, str]]:
    frame = case[home.table]
    found = list(enumerate(frame[home.column].tolist()))
    if home.column == "zone":
        found += [(row, f"{word} {zone}") for row, zone in found for word in ("zone", kind.replace("_", " "))]
        found += [(row, text) for row, text in enumerate(frame["name"].tolist()) if text]
    return found


def subject_of_row(case: Case, table_name: str, row: Mapping[str, Any]) -> tuple[str, str]:
    """The name and kind of what a row of an input or output table is about."""
    homes = _homes(case)
    for column in (column.name for column in case.model.tables[table_name].columns if column.name in row):
        if column == "zone":
            kinds = ["demand_zone" if table_name.startswith("demand") else "generation_zone"]
        elif column == "location":
            kinds = ["location", "connection", "node"]
        else:
            kinds = [column]
        name = as_text(row[column]).removesuffix(" (generation)")
        for kind in kinds:
            if kind in homes and name in case[homes[kind].table][homes[kind].column].tolist():
                return name, kind
    raise InputError(f"that row has no charge to explain; select the row of a {_any_of(homes)}")
