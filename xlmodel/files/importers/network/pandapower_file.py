"""A pandapower network from its JSON file.

pandapower's own loader imports and builds whatever classes a file names, so it is not used. Only tables
of plain values are taken, and put into an empty network.
"""

from __future__ import annotations

import json
import math
from typing import Any, NamedTuple

import pandas as pd

from xlmodel.files.csv_file import decoded
from xlmodel.tables.problems import InputError, Problem, raise_if_any

ELEMENTS = (
    "bus switch line trafo trafo3w impedance ext_grid gen sgen load motor storage asymmetric_load "
    "asymmetric_sgen shunt ward xward"
).split()
_CHARACTERISTICS = ("trafo_characteristic_table", "shunt_characteristic_table")
_STATES = ("in_service", "closed")
RESAVE = "load it in pandapower, check that runpp solves it, and save it again with to_json"


class Controller(NamedTuple):
    name: str
    kind: str
    settings: dict[str, Any]


def load_network(name: str, data: bytes) -> tuple[Any, list[Controller]]:
    """The network, and its controllers as plain values."""
    import pandapower

    try:
        saved = json.loads(decoded(data))
        saved = saved.get("_object", saved)
        saved = json.loads(saved) if isinstance(saved, str) else saved
        tables = {
            key: _table(value)
            for key, value in saved.items()
            if isinstance(value, dict) and value.get("_class") in ("DataFrame", "GeoDataFrame")
            if not key.startswith(("res_", "_")) and not key.endswith("geodata")
        }
        controllers = _controllers(tables.pop("controller", pd.DataFrame()))
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError) as error:
        raise InputError(f"{name} is damaged or is not a pandapower network; {RESAVE}") from error
    if "bus" not in tables or not str(saved.get("version"))[:1].isdigit() or str(saved["version"])[:2] in ("0.", "1."):
        raise InputError(f"{name} is not a network of pandapower 2 or later; {RESAVE}")
    _refuse_other_elements(name, tables)

    net = pandapower.create_empty_network()
    for key in (*ELEMENTS, *_CHARACTERISTICS):
        if key in tables and len(tables[key]):
            net[key] = _typed(tables[key], saved[key].get("dtype") or {})
    for key in ("sn_mva", "f_hz"):
        net[key] = _plain(saved.get(key))
        if not (isinstance(net[key], int | float) and 0 < net[key] < math.inf):
            raise InputError(f"{name}: {key} is missing or is not a positive number; correct it")
    net.version = str(saved["version"])
    net.format_version = str(saved.get("format_version", net.version))
    net.user_pf_options = {key: _plain(value) for key, value in (saved.get("user_pf_options") or {}).items()}
    pandapower.convert_format(net)
    return net, controllers


def _table(saved: dict[str, Any]) -> pd.DataFrame:
    content = json.loads(saved["_object"])
    if saved.get("orient", "split") == "split":
        return pd.DataFrame(content["data"], index=content["index"], columns=content["columns"], dtype=object)
    return pd.DataFrame(content, dtype=object).rename(index=int)


def _typed(table: pd.DataFrame, types: dict[str, Any]) -> pd.DataFrame:
    columns = {}
    for name in table.columns:
        cells = [None if isinstance(cell, dict | list) or name == "geo" else cell for cell in table[name]]
        values = pd.Series(cells, table.index, dtype=object)
        kind = str(types.get(name, "")).lower()
        if kind.startswith("bool") or name in _STATES:
            if not values.dropna().isin((0, 1)).all() or (name in _STATES and values.isna().any()):
                raise ValueError(f"{name} is neither true nor false")
            columns[name] = values.eq(1).astype(bool)
        elif kind.startswith(("float", "int", "uint")):
            whole = not kind.startswith("float") and values.notna().all()
            columns[name] = values.astype("int64" if whole else float)
        else:
            columns[name] = values.astype(object)
    return pd.DataFrame(columns).sort_index()


def _plain(value: Any) -> Any:
    """A number or list that was saved with its numpy or pandas type."""
    if isinstance(value, dict):
        return _plain(value.get("_object"))
    return [_plain(item) for item in value] if isinstance(value, list) else value


def _controllers(table: pd.DataFrame) -> list[Controller]:
    found = []
    for index, row in table.iterrows():
        saved = row.get("object", row.get("controller"))
        if row.get("in_service", True) and isinstance(saved, dict):
            content = saved.get("_object", saved.get("_state", {}))
            settings: Any = json.loads(content) if isinstance(content, str) else content
            plain = {key: _plain(value) for key, value in settings.items()}
            found.append(Controller(f"controller {index}", str(saved.get("_class")), plain))
    return found


def _refuse_other_elements(name: str, tables: dict[str, pd.DataFrame]) -> None:
    raise_if_any(
        Problem(
            f"{label(key, index, row.get('name'))} cannot be represented; take it out of service, or replace "
            "it with loads, generators and shunts",
            sheet=name,
        )
        for key, table in tables.items()
        if key not in ELEMENTS and "in_service" in table and any("bus" in str(column) for column in table)
        for index, row in table.iterrows()
        if row["in_service"]
    )


def label(element: str, index: Any, name: Any) -> str:
    return f"{element} {index}" if pd.isna(name) or name == "" else f'{element} {index} ("{name}")'
