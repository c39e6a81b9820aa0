"""Arithmetic that treats one site and all of them alike."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Values: TypeAlias = Any  # one number, or an array of them
Array: TypeAlias = NDArray[Any]

PENCE_PER_POUND = 100


def choose(condition: Values, if_true: Values, if_false: Values) -> Values:
    """`numpy.where`, but numbers give a number."""
    return np.asarray(np.where(condition, if_true, if_false))[()]


def ratio(numerator: Values, denominator: Values, otherwise: Values = 0.0) -> Values:
    """The quotient, or `otherwise` where the denominator is zero."""
    defined = np.not_equal(denominator, 0)
    return choose(defined, numerator / np.where(defined, denominator, 1.0), otherwise)


def round_half_away(value: Values, decimals: int) -> Values:
    """Round as a spreadsheet does: halves go away from zero (19.1)."""
    # Binary holds 1.005 as 1.00499999999999989, so a half is judged to 15 significant figures.
    scaled = np.abs(value) * 10**decimals * (1 + 5e-15)
    return np.sign(value) * np.floor(scaled + 0.5) / 10**decimals + 0.0  # adding zero turns -0.0 into 0.0


def pence_per_day(gbp_per_year: Values, days_in_year: Values) -> Values:
    return PENCE_PER_POUND * gbp_per_year / days_in_year
