from datetime import date, datetime, time
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlmodel.tables.grid import EPOCH_1904, ShownAsPercent, error_cell
from xlmodel.tables.numbers import BadValue, DecimalMark, decimal_mark
from xlmodel.tables.schema import Column, Kind
from xlmodel.tables.values import Dialect, read_value

MONEY = Column("cost_gbp", Kind.NUMBER, "Cost", "", "£")
RATE = Column("rate", Kind.FRACTION, "Rate", "")
REACTANCE = Column("x_pct", Kind.NUMBER, "Reactance", "", "%", above=0)
COUNT = Column("count", Kind.INTEGER, "Count", "", minimum=0)
ZONE = Column("zone", Kind.NAME, "Zone", "")
PLANT = Column("plant", Kind.CHOICE, "Plant", "", choices=("pumped_storage", "nuclear"))
CATEGORY = Column("category", Kind.CHOICE, "Category", "", choices=("0000", "0011", "0110"))
FLAG = Column("flag", Kind.FLAG, "Flag", "")
DAY = Column("day", Kind.DATE, "Day", "")
START = Column("start", Kind.TIME, "Start", "")
EVERY_KIND = (MONEY, RATE, REACTANCE, COUNT, ZONE, PLANT, CATEGORY, FLAG, DAY, START)


@pytest.mark.parametrize(
    ("cell", "column", "value"),
    [
        ("£1,234", MONEY, 1234),
        ("-£1,234.50", MONEY, -1234.5),
        ("£-1,234,567", MONEY, -1234567),
        ("(12)", MONEY, -12),
        ("(£12.5)", MONEY, -12.5),
        ("£(12)", MONEY, -12),
        ("12-", MONEY, -12),
        ("\u221212", MONEY, -12),
        ("\u00a01\u00a0234.5 ", MONEY, 1234.5),
        ("1.5E-3", MONEY, 0.0015),
        ("+.5", MONEY, 0.5),
        (Decimal("1.25"), MONEY, 1.25),
        ("5.6%", RATE, 0.056),
        ("5.6 %", REACTANCE, 5.6),
        (ShownAsPercent(0.056), RATE, 0.056),
        (3.0, COUNT, 3),
        (1.0, ZONE, "1"),
        ("1.0", ZONE, "1"),
        ("007", ZONE, "007"),
        ("1.10", ZONE, "1.10"),
        (" Pumped  Storage ", PLANT, "pumped_storage"),
        (110.0, CATEGORY, "0110"),
        ("0", CATEGORY, "0000"),
        ("Yes", FLAG, True),
        (0.0, FLAG, False),
        (True, FLAG, True),
        ("01/02/2027", DAY, datetime(2027, 2, 1)),
        ("2027-02-01 00:00:00", DAY, datetime(2027, 2, 1)),
        ("1st Feb 2027", DAY, datetime(2027, 2, 1)),
        ("01-Feb-27", DAY, datetime(2027, 2, 1)),
        (date(2027, 2, 1), DAY, datetime(2027, 2, 1)),
        (36526.0, DAY, datetime(2000, 1, 1)),
        ("16:30", START, 16.5),
        ("4:30 PM", START, 16.5),
        ("24:00", START, 24),
        (time(16, 30), START, 16.5),
        (0.6875, START, 16.5),
        ("\u00a0", MONEY, None),
    ],
)
def test_values_as_people_type_them(cell, column, value):
    assert read_value(cell, column) == value


@pytest.mark.parametrize(
    ("cell", "column", "words"),
    [
        ("n/a", MONEY, "not a number"),
        ("-", MONEY, "not a number"),
        ("nan", MONEY, "not a number"),
        ("1_000", MONEY, "not a number"),
        ("12 3", MONEY, "not a number"),
        ("(12", MONEY, "not a number"),
        ("-(12)", MONEY, "not a number"),
        ("$12", MONEY, "not a number"),
        ("1,23", MONEY, "decimal mark"),
        ("1e999", MONEY, "too large"),
        ("5%", MONEY, "percentage"),
        (True, MONEY, "not a number"),
        (datetime(2027, 2, 1), MONEY, "not a number"),
        ("#N/A", ZONE, "error #N/A"),
        (error_cell("#REF!"), MONEY, "error #REF!"),
        (5.6, RATE, "type 5.6% or 0.056"),
        (-0.1, RATE, "cannot be negative"),
        (0.0, REACTANCE, "more than 0"),
        (ShownAsPercent(0.015), REACTANCE, "shows 1.5% but holds 0.015"),
        (2.5, COUNT, "whole number"),
        (datetime(2027, 2, 1), ZONE, "format the cell as Text"),
        ("nucular", PLANT, 'did you mean "nuclear"?'),
        ("-110", CATEGORY, "not a choice"),
        ("maybe", FLAG, "TRUE or FALSE"),
        ("02/13/2027", DAY, "day first"),
        ("2027-02-01 16:30", DAY, "not a date"),
        (16.0, START, "16:30"),
    ],
)
def test_what_cannot_be_read_says_why(cell, column, words):
    with pytest.raises(BadValue) as caught:
        read_value(cell, column)
    assert words in str(caught.value)


def test_serial_dates_follow_the_workbooks_date_system():
    assert read_value(35064.0, DAY, Dialect(epoch=EPOCH_1904)) == datetime(2000, 1, 1)


@pytest.mark.parametrize(
    ("delimiter", "texts", "mark"),
    [
        (";", ["1,234", "0,5"], DecimalMark.COMMA),
        (";", ["1.234", "0.5"], DecimalMark.POINT),
        (";", ["1,234", "12"], DecimalMark.UNKNOWN),
        (";", ["0,5", "0.5"], DecimalMark.UNKNOWN),
        ("\t", ["1.234"], DecimalMark.POINT),
        (",", ["0,5"], DecimalMark.POINT),
    ],
)
def test_the_decimal_mark_comes_from_the_tables_own_numbers(delimiter, texts, mark):
    assert decimal_mark(delimiter, texts) is mark


def test_a_number_with_two_readings_is_refused():
    assert read_value("1.234,5", MONEY, Dialect(DecimalMark.COMMA)) == 1234.5
    assert read_value("0,5", MONEY, Dialect(DecimalMark.UNKNOWN)) == 0.5
    with pytest.raises(BadValue, match="could be 1.234 or 1234"):
        read_value("1,234", MONEY, Dialect(DecimalMark.UNKNOWN))


@given(st.floats(-1e15, 1e15))
def test_a_written_number_reads_back_exactly(number):
    assert read_value(repr(number), MONEY) == number
    assert read_value(repr(number).replace(".", ","), MONEY, Dialect(DecimalMark.COMMA)) == number


@given(st.text("0123456789.,-+()£% eE:/x", min_size=1) | st.text() | st.floats() | st.datetimes())
def test_any_cell_is_read_or_refused_and_only_a_blank_is_blank(cell):
    for column in EVERY_KIND:
        try:
            value = read_value(cell, column)
        except BadValue:
            continue
        assert value is not None or not any(character.isalnum() for character in cell)
