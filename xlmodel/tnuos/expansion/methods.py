"""The five methods, each a row of choices over one calculation."""

from __future__ import annotations

from dataclasses import dataclass

CIRCUIT_WORKS = ("new_circuit", "reinforcement", "life_extension")
WORKS = (*CIRCUIT_WORKS, "substation")
VOLTAGES_KV = (400, 275, 132)
CIRCUIT_TYPES = ("overhead_line", "cable")
# The first is the one whose cost is the expansion constant.
ASSET_CLASSES = tuple((voltage_kv, kind) for kind in CIRCUIT_TYPES for voltage_kv in VOLTAGES_KV)
HISTORY_YEARS = 10


@dataclass(frozen=True)
class Method:
    works: tuple[str, ...]
    later_window_years: int = HISTORY_YEARS  # the most years of projects counted after the first year
    by_mw_years: bool = True  # otherwise whole circuits over the standard life, weighted by length
    smoothed: bool = True
    uses_basket: bool = False

    def window(self, year: int, first_year: int) -> range:
        """The years whose projects count toward `year`."""
        earliest = first_year - HISTORY_YEARS
        return range(earliest if year == first_year else max(earliest, year - self.later_window_years), year)


METHODS = {
    "baseline": Method(("new_circuit",), by_mw_years=False, smoothed=False),
    "cmp353": Method((), smoothed=False),
    "cmp315": Method(WORKS, later_window_years=1),
    "cmp375": Method(CIRCUIT_WORKS, later_window_years=1),
    "cmp375_wacm2": Method(CIRCUIT_WORKS, later_window_years=30, uses_basket=True),
}


def class_name(voltage_kv: float, circuit_type: str) -> str:
    return f"{voltage_kv:g} kV {circuit_type.replace('_', ' ')}"
