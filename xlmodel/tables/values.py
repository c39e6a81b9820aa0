"""Reading one cell by its declared type. Nothing unreadable ever becomes zero."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

from xlmodel.tables.grid import EPOCH_1900, ShownAsPercent, Unreadable, error_cell
from xlmodel.tables.numbers import BadValue, DecimalMark, parse_number
from xlmodel.tables.schema import Column, Kind
from xlmodel.tables.spelling import did_you_mean, listed, squashed

LARGEST_NUMBER = 1e15  # beyond it a spreadsheet no longer holds whole pounds
LONGEST_TEXT = 32_767  # what an Excel cell holds

_SPACES = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f", " ") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff")
)
_ERROR = re.compile(r"#(N/A|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!|NAME\?)|Err:\d{3}")
_FLAGS = dict.fromkeys(("true", "yes", "y", "t", "1"), True)
_FLAGS |= dict.fromkeys(("false", "no", "n", "f", "0"), False)
_DATE_FORMATS = ("%Y %m %d", "%d %m %Y", "%d %m %y", "%d %b %Y", "%d %B %Y", "%d %b %y", "%B %d %Y")


@dataclass(frozen=True)
class Dialect:
    """What a table's numbers and dates take for granted."""

    mark: DecimalMark = DecimalMark.POINT
    epoch: datetime = EPOCH_1900


def trimmed(text: str) -> str:
    return (text if text.isascii() else unicodedata.normalize("NFC", text).translate(_SPACES)).strip()


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not trimmed(cell))


def read_value(cell: Any, column: Column, dialect: Dialect = Dialect()) -> Any:
    """The cell as the column's type, or None if it is blank. Raises BadValue with the cure."""
    if isinstance(cell, str):
        cell = trimmed(cell)
        if not cell:
            return None
        if cell[0] in "#E" and _ERROR.fullmatch(cell):
            cell = error_cell(cell)
    if cell is None:
        return None
    if isinstance(cell, Unreadable):
        raise BadValue(cell.reason)
    return _READERS[column.kind](cell, column, dialect)


def as_text(cell: Any) -> str:
    """A cell as it would have been typed."""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else repr(float(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    return str(cell)


def _text(cell: Any, column: Column, dialect: Dialect) -> str:
    text = as_text(cell)
    if len(text) > LONGEST_TEXT:
        raise BadValue(f"the text is over {LONGEST_TEXT:,} characters long; shorten it")
    return text


def _name(cell: Any, column: Column, dialect: Dialect) -> str:
    if isinstance(cell, date | time):
        raise BadValue(
            f"a date ({as_text(cell)}) stands where a name belongs; format the cell as Text and type the name again"
        )
    text = _text(cell, column, dialect)
    whole = text[-1] == "0" and re.fullmatch(r"([0-9]+)[.,]0{1,2}", text)
    return whole[1] if whole else text


def _choice(cell: Any, column: Column, dialect: Dialect) -> str:
    text = _name(cell, column, dialect)
    if text in column.choices:
        return text
    for choice in column.choices:
        # A spreadsheet drops the leading zeros of a code such as 0110, but "-110" is not that code.
        if text.zfill(len(choice)) == choice if choice.isdigit() else squashed(text) == squashed(choice):
            return choice
    allowed = f"choose from {listed(column.choices, 20)}"
    cure = allowed if text.isdigit() else did_you_mean(text, column.choices, allowed)
    raise BadValue(f'"{text[:60]}" is not a choice for {column.label}; {cure}')


def _flag(cell: Any, column: Column, dialect: Dialect) -> bool:
    text = _name(cell, column, dialect)
    if text.lower() not in _FLAGS:
        raise BadValue(f'"{text[:60]}" is neither true nor false; type TRUE or FALSE')
    return _FLAGS[text.lower()]


def _number(cell: Any, column: Column, dialect: Dialect) -> float:
    if type(cell) is float:
        value = cell
    elif isinstance(cell, str):
        percent_power = -2 if column.kind is Kind.FRACTION else 0 if column.unit == "%" else None
        value = parse_number(cell, dialect.mark, percent_power)
    elif isinstance(cell, ShownAsPercent) and column.unit == "%" and cell:
        raise BadValue(
            f"the cell shows {cell * 100:g}% but holds {cell:g}, and {column.label} is already in "
            "per cent; format the cell as a number and type the figure without the % sign"
        )
    elif isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        value = float(cell)
    else:
        raise BadValue(f"{as_text(cell)} is not a number; format the cell as a number and retype it")
    if not abs(value) <= LARGEST_NUMBER:
        raise BadValue(f"{value:g} is too large to be meant; check the figure")
    _check_limits(value, column)
    return value


def _check_limits(value: float, column: Column) -> None:
    minimum, maximum = column.limits
    if minimum is not None and value < minimum:
        rule = "cannot be negative" if minimum == 0 else f"must be at least {as_text(minimum)}"
    elif column.above is not None and value <= column.above:
        rule = f"must be more than {as_text(column.above)}"
    elif maximum is not None and value > maximum:
        if column.kind is Kind.FRACTION and value >= 1 and value / 100 <= maximum:
            raise BadValue(
                f"{column.label} of {value:g} would be {value * 100:g}%; if you mean {value:g}%, "
                f"type {value:g}% or {value / 100:g}"
            )
        rule = f"must be at most {as_text(maximum)}"
    else:
        return
    raise BadValue(f"{column.label} {rule}, but is {as_text(value)}; correct the figure")


def _integer(cell: Any, column: Column, dialect: Dialect) -> int:
    value = _number(cell, column, dialect)
    if not math.isclose(value, round(value), rel_tol=0, abs_tol=1e-9):
        raise BadValue(f"{column.label} must be a whole number, but is {value:g}; correct the figure")
    return round(value)


def _date(cell: Any, column: Column, dialect: Dialect) -> datetime:
    text = as_text(cell)
    found = None
    if re.fullmatch(r"[0-9]{5}(\.0+)?", text):
        found = dialect.epoch + timedelta(days=float(text))
    else:
        # Day before month, as in the UK. Year-first dates are never ambiguous.
        plain = re.sub(r"[T ]00:00(:00(\.0+)?)?Z?$|(?<=\d)(st|nd|rd|th)\b", "", text)
        found = _parsed_date(re.sub(r"[-/., ]+", " ", plain))
    if found is None or not 1900 < found.year < 2200:
        raise BadValue(f'"{text[:60]}" is not a date; type it day first, such as 31/03/2027')
    return found


def _parsed_date(text: str) -> datetime | None:
    for pattern in _DATE_FORMATS:
        try:
            return datetime.strptime(text, pattern)
        except ValueError:
            continue
    return None


def _time(cell: Any, column: Column, dialect: Dialect) -> float:
    if isinstance(cell, datetime) and cell.year <= 1904:  # a time-formatted cell, read as a date
        cell = cell - dialect.epoch
    if isinstance(cell, timedelta):
        cell = cell / timedelta(days=1)
    if isinstance(cell, int | float) and not isinstance(cell, bool) and 0 <= cell <= 1:
        return round(cell * 1440) / 60
    match = re.fullmatch(r"(\d{1,2}):([0-5]\d)(?::00)? ?([ap]m)?", as_text(cell).lower())
    if match:
        hour = int(match[1]) % 12 + 12 * (match[3] == "pm") if match[3] else int(match[1])
        if (hours := hour + int(match[2]) / 60) <= 24:
            return hours
    raise BadValue(f'"{as_text(cell)[:60]}" is not a time of day; type it as 16:30')


def clock_time(hours: float) -> str:
    """16.5 as "16:30"."""
    return "{:02}:{:02}".format(*divmod(round(hours * 60), 60))


_READERS: dict[Kind, Callable[[Any, Column, Dialect], Any]] = {
    Kind.NAME: _name,
    Kind.TEXT: _text,
    Kind.CHOICE: _choice,
    Kind.FLAG: _flag,
    Kind.NUMBER: _number,
    Kind.FRACTION: _number,
    Kind.INTEGER: _integer,
    Kind.DATE: _date,
    Kind.TIME: _time,
}
