"""The methodology's formulae, each a function of plain numbers or arrays. They need only numpy."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

# A number or flag, or an array of them. An answer has the shape of the arguments.
Values: TypeAlias = Any

KW_PER_MW = 1000


def ratio(numerator: Values, denominator: Values) -> Values:
    """A share of a total, which is 0 where there is no total."""
    return np.where(denominator == 0, 0.0, numerator / np.where(denominator == 0, 1, denominator))[()]
