"""Numbers as people type them: "£1,234", "5.6%", "(12)", "0,5"."""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import Enum


class DecimalMark(Enum):
    POINT = "."
    COMMA = ","
    UNKNOWN = "?"  # "1,234" and "1.234" could each be read two ways


class BadValue(ValueError):
    """A cell that cannot be read as its type. The message gives the cure."""


def _pattern(thousands: str, decimal: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?P<gap>[{thousands} '’])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*|[0-9]*"
    return re.compile(rf"(?P<whole>{whole})(?:[{decimal}](?P<part>[0-9]*))?(?:[eE](?P<power>[-+]?[0-9]{{1,4}}))?")


_PATTERNS = {DecimalMark.POINT: _pattern(",", "."), DecimalMark.COMMA: _pattern(".", ",")}
_DRESSED = re.compile(
    r"(?P<open>\()? ?(?P<sign>[-+])? ?(?P<pounds>£)? ?(?P<inner>\(|-)? ?"
    r"(?P<digits>[0-9.,][-+0-9.,eE '’]*?) ?(?P<suffix>[%£])? ?(?P<close>\))?(?P<trailing>-)?"
)
_DASHES = str.maketrans("−–‑", "---")


def _readings(digits: str, power: int) -> dict[DecimalMark, float]:
    readings = {}
    for mark, pattern in _PATTERNS.items():
        match = pattern.fullmatch(digits)
        if match and (match["whole"] or match["part"]):
            whole = re.sub(r"\D", "", match["whole"]) or "0"
            # Shifting the exponent makes "5.6%" exactly 0.056, which dividing by 100 does not.
            readings[mark] = float(f"{whole}.{match['part'] or 0}e{int(match['power'] or 0) + power}")
    return readings


def decimal_mark(delimiter: str, texts: Iterable[object]) -> DecimalMark:
    """The mark that a table uses. Only a file not split by commas may use decimal commas."""
    if delimiter in ("", ","):
        return DecimalMark.POINT
    evident: set[DecimalMark] = set()
    for text in texts:
        match = _DRESSED.fullmatch(text.strip().translate(_DASHES)) if isinstance(text, str) else None
        if match and len(readings := _readings(match["digits"], 0)) == 1:
            evident.update(readings)
    if not evident and delimiter != ";":
        return DecimalMark.POINT
    return evident.pop() if len(evident) == 1 else DecimalMark.UNKNOWN


def parse_number(text: str, mark: DecimalMark, percent_power: int | None) -> float:
    """Read trimmed text. A "%" scales it by 10 ** `percent_power`, or is refused if that is None."""
    not_a_number = BadValue(f'"{text[:60]}" is not a number; type digits alone, such as 1234.5')
    match = _DRESSED.fullmatch(text.translate(_DASHES)) if len(text) < 400 else None
    if not match:
        raise not_a_number
    marks = [match[group] for group in ("open", "sign", "inner", "trailing") if match[group]]
    if len(marks) > 1 or ("(" in marks) != bool(match["close"]):
        raise not_a_number
    power = percent_power if match["suffix"] == "%" else 0
    if power is None:
        raise BadValue(f'"{text}" is a percentage, which this is not; type the amount itself')
    readings = _readings(match["digits"], power)
    values = set(readings.values())
    if mark is DecimalMark.UNKNOWN and len(values) == 2:
        low, high = sorted(values)
        raise BadValue(
            f'"{text}" could be {low:g} or {high:g}; write it without a thousands separator, '
            "or with one more decimal place"
        )
    if mark is not DecimalMark.UNKNOWN and mark not in readings and readings:
        raise BadValue(f'"{text}" is unclear; use "{mark.value}" as the decimal mark, as elsewhere')
    if not readings:
        raise not_a_number
    value = readings.get(mark, values.pop())
    return -value if marks and marks != ["+"] else value
