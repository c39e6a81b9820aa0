"""The matrices of a MATPOWER case, from a .m or .mat file. A .m file is parsed, never run."""

from __future__ import annotations

import io
import re
import warnings
from typing import Any

import numpy as np

from xlmodel.files.csv_file import decoded
from xlmodel.tables.problems import InputError

_RESAVE = "in MATPOWER, savecase('plain.m', loadcase(...)) writes the same network as plain figures"
# Texts are matched first, so that a % within one is not taken for a comment.
_TEXT_OR_COMMENT = re.compile(
    r"""('[^'\n]*'|"[^"\n]*")|^[ \t]*%\{[ \t]*\n(?s:.*?)^[ \t]*%\}|[%#].*|(\.\.\..*\n)""", re.MULTILINE
)
_STATEMENT = re.compile(
    r"""(?:function\b[^\n]*|(?P<last>end(?:function)?|return)\b
    |(?P<owner>\w+\.)?(?P<name>[\w.]+)\s*=\s*(?P<value>\[[^\[\]]*\]|\{(?:'[^'\n]*'|[^{}'])*\}|'[^'\n]*'|"[^"\n]*"|[-+.\deE]+))
    [ \t]*(?:[;,\n]|\Z)""",
    re.VERBOSE,
)
_GAP = re.compile(r"[\s;]*")
MATRICES = ("baseMVA", "bus", "gen", "branch", "dcline")


def read_matrices(name: str, data: bytes) -> dict[str, Any]:
    """Every field by name: an array, a list of texts for `bus_name`, or None if it was not read."""
    return _from_mat(name, data) if name.lower().endswith(".mat") else _from_m(name, data)


def _from_m(name: str, data: bytes) -> dict[str, Any]:
    try:
        text = re.sub(r"\r\n?", "\n", decoded(data))
    except UnicodeError as error:
        raise InputError(f"{name} is damaged or is not a text file; {_RESAVE}") from error
    # A form feed stands for each line break removed, so that lines can still be counted.
    text = _TEXT_OR_COMMENT.sub(lambda match: match[1] or "\f" * match[0].count("\n"), text.replace("\f", " "))
    fields: dict[str, Any] = {}
    at, owners, finished = 0, set(), False
    while (at := _GAP.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        match = _STATEMENT.match(text, at)
        if match and match["name"] in MATRICES:
            owners.add(match["owner"])
        if match is None or len(owners) > 1 or (finished and not match["last"]):
            line = text[at:].partition("\n")[0].strip()[:60]
            raise InputError(
                f'{_line(name, text, at)}: "{line}" is unfinished or is code, which is never run; {_RESAVE}'
            )
        finished = bool(match["last"])
        if match["name"] in MATRICES:
            fields[match["name"]] = _matrix(name, text, *match.span("value"))
        elif match["name"] == "bus_name":
            fields["bus_name"] = [
                label.replace("''", "'") for label in re.findall(r"'((?:[^'\n]|'')*)'", match["value"])
            ]
        elif match["name"]:
            fields[match["name"]] = None
        at = match.end()
    return fields


def _line(name: str, text: str, at: int) -> str:
    breaks = text.count("\n", 0, at) + text.count("\f", 0, at)
    return f"{name} line {breaks + 1}"


def _matrix(name: str, text: str, start: int, end: int) -> np.ndarray:
    rows: list[list[float]] = []
    for row in re.compile(r"[^\s;\[\]][^;\n\[\]]*").finditer(text, start, end):
        try:
            rows.append([float(cell) for cell in row[0].replace(",", " ").split()])
        except ValueError:
            raise InputError(f"{_line(name, text, row.start())}: the row is not all numbers; {_RESAVE}") from None
        if len(rows[-1]) != len(rows[0]):
            message = f"the row has {len(rows[-1])} figures, but the first has {len(rows[0])}; correct it"
            raise InputError(f"{_line(name, text, row.start())}: {message}")
    return np.array(rows)


def _from_mat(name: str, data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            variables = loadmat(io.BytesIO(data), simplify_cells=True)
    except Exception as error:  # scipy raises a dozen kinds for a damaged file
        raise InputError(f"{name} is damaged, or is in MATLAB's version 7.3 format; save it again with -v7") from error
    cases = [value for value in (variables, *variables.values()) if isinstance(value, dict) and "bus" in value]
    if len(cases) != 1:
        raise InputError(f"{name} holds {len(cases)} MATPOWER cases; save exactly one with savecase")
    fields: dict[str, Any] = {}
    for key, value in cases[0].items():
        if key == "bus_name":
            fields[key] = [str(label) for label in np.ravel(value)]
        elif isinstance(value, np.ndarray | int | float) and np.asarray(value).dtype.kind in "iufc":
            fields[key] = np.atleast_2d(np.asarray(value).real).astype(float)
        elif not key.startswith("__"):
            fields[key] = None
    return fields
