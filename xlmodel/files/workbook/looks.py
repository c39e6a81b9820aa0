"""Colours, cell styles, number formats and column widths, whatever holds the sheet."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

from xlmodel.tables.results import RUN
from xlmodel.tables.schema import TEXT_KINDS, Column, Kind

FONT = "Calibri"
NAVY, GREEN, PURPLE, AMBER, RED, BLUE = "1F3864", "2E6B4F", "5B4A8A", "A86A12", "B3261E", "2F5FA8"
INK, GREY, RULE, WHITE, PALE_AMBER, INPUT_BLUE = "000000", "595959", "D9D9D9", "FFFFFF", "F3E3C3", "0000C0"
ABOUT_COLOUR, INPUT_COLOUR, UNUSED_COLOUR = NAVY, AMBER, PALE_AMBER
OUTPUT_COLOUR, STUDY_COLOUR = GREEN, PURPLE
PALE_BLUE, ORANGE, TEAL, YELLOW = "8FB0DC", "E08A2E", "3A9C8F", "D9B93B"
SERIES_COLOURS = (BLUE, ORANGE, TEAL, "8C8C8C", PURPLE, YELLOW, RED, PALE_BLUE, GREEN, NAVY)

LINE_POINTS, TALLEST_ROW_POINTS = 15.0, 409.0
NARROWEST, WIDEST = 10, 60  # characters
DIGIT_PIXELS = 7
SCREEN_WIDTH, PAGE_WIDTH = 1280, 1800  # pixels: what a laptop shows, and what can be read on A4
_PADDING, _BOLD = 2.5, 1.04  # what a cell's margins and indent take, and how much wider bold is
FLAG_FORMAT = '"TRUE";"TRUE";"FALSE"'  # without it LibreOffice may show 1 and 0
MOST_DECIMALS = 6
LONGEST_PROMPT = 255
HELP_TITLE = "About this column"

A4_PAPER = 9
SIDE_MARGIN_INCHES, END_MARGIN_INCHES = 0.5, 0.7
FOOTER = "&L&F&C&A&RPage &P of &N"


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    size: int = 11
    bold: bool = False
    underline: bool = False
    colour: str = INK  # RRGGBB
    fill: str = ""
    align: Literal["left", "center", "right"] = "left"
    vertical: Literal["top", "center", "bottom"] = "top"
    indent: int = 0
    wrap: bool = False
    ruled: bool = False  # a thin line beneath, in RULE


TITLE = Style(size=16, bold=True, colour=NAVY, vertical="center")
DESCRIPTION = Style(wrap=True)
NOTE = Style(size=9, colour=GREY)
ALERT = Style(bold=True, colour=RED)
SECTION = Style(size=14, bold=True, colour=NAVY, vertical="bottom")


def output_colour(record_name: str) -> str:
    return OUTPUT_COLOUR if record_name == RUN.name else STUDY_COLOUR


def header_style(column: Column, fill: str) -> Style:
    body = body_style(column, "General")
    return replace(body, bold=True, colour=WHITE, fill=fill, wrap=True, ruled=False)


def body_style(column: Column, number_format: str) -> Style:
    if column.kind in TEXT_KINDS:
        return Style(number_format, indent=1, ruled=True)
    if column.kind is Kind.FLAG:
        return Style(number_format, align="center", ruled=True)
    return Style(number_format, align="right", indent=1, ruled=True)


def series_colour(chart_kind: str, number: int) -> str:
    """Empty for a waterfall's invisible base."""
    special = {
        "waterfall": ("", NAVY, ORANGE, TEAL, ORANGE, TEAL),
        "fan": (TEAL, NAVY, ORANGE),
        "scatter": (BLUE, TEAL, YELLOW, ORANGE, RED, PURPLE, GREY),  # cold to hot, for a map's bands
    }
    colours = special.get(chart_kind, SERIES_COLOURS)
    return colours[number % len(colours)]


def number_format(column: Column, values: Sequence[Any]) -> str:
    """The declared format. Failing that, the fewest decimals that show these values well."""
    if column.kind is Kind.FLAG:
        return FLAG_FORMAT
    if column.kind is not Kind.NUMBER or column.decimals is not None:
        return column.number_format
    numbers = {abs(value) for value in values if isinstance(value, int | float) and math.isfinite(value)}
    if not numbers:
        return column.number_format
    largest = max(numbers)
    # Five or six significant figures of the largest, and no more than any value needs.
    most = min(MOST_DECIMALS, max(2, 5 - math.floor(math.log10(largest)))) if largest > 1e-9 else 0
    most = 0 if largest >= 1e6 else most
    rounded = {round(number, most) for number in numbers}
    decimals = next(d for d in range(most + 1) if all(round(number, d) == number for number in rounded))
    return replace(column, decimals=decimals).number_format


def help_text(column: Column, blank: str = "") -> str:
    """Within the length that Excel allows a prompt. `blank` says what an empty cell means."""
    ending = f" {blank}" * bool(blank) + column.citation
    ending = ending[: LONGEST_PROMPT // 2]
    return textwrap.shorten(column.meaning, LONGEST_PROMPT - len(ending), placeholder="…") + ending


def decimals_of(number_format: str) -> int:
    """Of the value itself, so that 0.0% has three."""
    return number_format.partition(".")[2].count("0") + 2 * number_format.endswith("%")


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """In the width of a digit."""
    from xlsxwriter.utility import xl_pixel_width

    return xl_pixel_width(text) / DIGIT_PIXELS


def values_width(values: Sequence[Any], number_format: str) -> float:
    distinct = set(values) - {None}
    texts = sorted((value for value in distinct if isinstance(value, str)), key=len)[-20:]
    numbers = [abs(value) for value in distinct if isinstance(value, int | float)]
    width = max(map(text_width, texts), default=0) + 1
    if numbers:
        scale = 100 if number_format.endswith("%") else 1
        width = max(width, len(f"-{max(numbers) * scale:,.{decimals_of(number_format)}f}"))
    return max(width, len(number_format) + 1 if "yy" in number_format else 0)


def column_width(header: str, content_width: float) -> float:
    """Wide enough for every value, and for the header in three lines without breaking a word."""
    longest_word = max(map(text_width, header.split()), default=0) * _BOLD
    width = math.ceil(min(WIDEST, max(NARROWEST, content_width + 2, longest_word + _PADDING)))
    while header_lines(header, width) > 3 and width < WIDEST:
        width += 1
    return width


def header_lines(header: str, width: float) -> int:
    return lines(header, (width - _PADDING) / _BOLD + _PADDING)


def lines(text: str, width: float) -> int:
    """How many the text takes, wrapped in a column of this width."""
    room, space, count = max(1, width - _PADDING), text_width(" "), 0
    for paragraph in text.split("\n"):
        used = math.inf
        for size in map(text_width, paragraph.split(" ")):
            used += space + size
            if used > room + 1e-9:
                full, used = divmod(size, room) if size > room + 1e-9 else (0, size)
                count += int(full) + 1
    return count


def row_height(text: str, width: float) -> float:
    """In points. Not every program fits a row to its wrapped text on opening a file."""
    return min(TALLEST_ROW_POINTS, LINE_POINTS * lines(text, width))


def header_height(headers: Sequence[str], widths: Sequence[float]) -> float:
    """In points, with a line to spare for the filter buttons, which would hide the last letters."""
    return LINE_POINTS * (max(map(header_lines, headers, widths)) + 1)


def pixels(width: float) -> int:
    return round(width * DIGIT_PIXELS)


def pages_across(widths: Sequence[float]) -> int:
    """A table too wide to read on one printed page goes on to others."""
    return math.ceil(sum(map(pixels, widths)) / PAGE_WIDTH)
