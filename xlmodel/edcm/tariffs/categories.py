"""Network levels, and how each customer category uses them (15.4 to 15.11)."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from xlmodel.edcm.tariffs.arithmetic import Array

GSP = "GSP"
EHV_LEVELS = ("132kV", "132kV/EHV", "EHV", "EHV/HV", "132kV/HV")  # levels 1 to 5
HV_AND_LV_LEVELS = ("HV", "HV/LV", "LV")
SERVICE_LEVELS = ("LV customer", "HV customer")
ALL_LEVELS = (GSP, *EHV_LEVELS, *HV_AND_LV_LEVELS, *SERVICE_LEVELS)

LEVEL_KEYS = tuple(level.lower().replace("/", "_") for level in EHV_LEVELS)
FACTOR_COLUMNS = tuple(f"network_use_factor_{key}" for key in LEVEL_KEYS)

# Table 15.9, levels 1 to 5: C is used by capacity, P by peak-time active power.
_USE = {
    "0000": "-----",
    "1000": "C----",
    "1100": "PC---",
    "0100": "-C---",
    "1110": "PPC--",
    "0110": "-PC--",
    "0010": "--C--",
    "0001": "----C",
    "0002": "---C-",
    "1001": "P---C",
    "0011": "--PC-",
    "0111": "-PPC-",
    "0101": "-P-C-",
    "1101": "PP-C-",
    "1111": "PPPC-",
}
CATEGORIES = tuple(_USE)
_ROWS = {category: row for row, category in enumerate(CATEGORIES)}
_MARKS = np.array([list(use) for use in _USE.values()])


def level_use(categories: Iterable[str]) -> tuple[Array, Array]:
    """Table 15.9: whether each site (row) uses each level (column) by capacity, and by peak-time kW."""
    marks = _MARKS[[_ROWS[category] for category in categories]]
    return marks == "C", marks == "P"


def levels_used(categories: Iterable[str]) -> Array:
    by_capacity, by_peak = level_use(categories)
    return by_capacity | by_peak


def site_loss_factor(by_capacity: Array, loss_adjustment_factors: Array) -> Array:
    """Table 15.11: the factor of the level of connection, which is 1 at a GSP."""
    return np.where(by_capacity, loss_adjustment_factors, 1.0).prod(axis=-1)
