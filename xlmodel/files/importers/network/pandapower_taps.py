"""pandapower's discrete tap controllers as tap changers."""

from __future__ import annotations

from typing import Any

import pandas as pd

from xlmodel.files.importers.network.draft import Row
from xlmodel.files.importers.network.pandapower_branches import Branches
from xlmodel.files.importers.network.pandapower_file import Controller
from xlmodel.files.importers.report import Report


def add_tap_changers(net: Any, controllers: list[Controller], branches: Branches, report: Report) -> None:
    changers, ignored = branches.buses.network.tap_changers, []
    for controller in controllers:
        if controller.kind != "DiscreteTapControl":
            ignored.append(f"{controller.name}: {controller.kind}")
            continue
        settings = controller.settings
        element = str(settings.get("element", settings.get("trafotable")))
        indices = settings.get("element_index", settings.get("tid"))
        for at, index in enumerate(indices if isinstance(indices, list) else [indices]):
            side, lower_pu, upper_pu = (
                settings[key][at] if isinstance(settings[key], list) else settings[key]
                for key in ("side", "vm_lower_pu", "vm_upper_pu")
            )
            changer = _tap_changer(net[element].loc[index], element, side, branches)
            if changer is None:
                ignored.append(f"{controller.name}: {controller.kind} of {element} {index}")
            else:
                band = {
                    "target_voltage_pu": (lower_pu + upper_pu) / 2,
                    "deadband_pu": (upper_pu - lower_pu) / 2,
                }
                changers.append(changer | band)
    report.assume(
        "Discrete tap controllers become tap changers, which move as with pandapower's run_control",
        [row["branch"] for row in changers],
    )
    report.leave(
        "These controllers cannot be represented, so what they control stays as saved; for a transformer, "
        "add a row to Tap changers if it should move",
        ignored,
    )


def _tap_changer(trafo: pd.Series, element: str, controlled_side: str, branches: Branches) -> Row | None:
    """None unless each step changes the ratio by the same amount, and changes nothing else."""
    unusual = ("tap_step_degree", "tap_dependency_table", "tap_at_star_point", "tap2_step_percent")
    if trafo.get("tap_changer_type") not in ("Ratio", "Symmetrical") or any(
        pd.notna(trafo.get(name)) and trafo.get(name) for name in unusual
    ):
        return None
    tap_side = trafo["tap_side"]
    branch = branches.rows.get((element, trafo.name, tap_side if element == "trafo3w" else ""))
    node = branches.buses.node.get(trafo[f"{controlled_side}_bus"])
    if (
        branch is None
        or node is None
        or any(row["branch"] == branch["branch"] for row in branches.buses.network.tap_changers)
    ):
        return None
    if tap_side != "hv":
        _turn_round(branch)
    step = trafo["tap_step_percent"] / 100
    now, *ends = (1 + (trafo[name] - trafo["tap_neutral"]) * step for name in ("tap_pos", "tap_min", "tap_max"))
    neutral_ratio = branch["tap_ratio"] / now
    return {
        "branch": branch["branch"],
        "controlled_node": node,
        "tap_step": float(neutral_ratio * abs(step)),
        "min_tap_ratio": float(neutral_ratio * min(ends)),
        "max_tap_ratio": float(neutral_ratio * max(ends)),
    }


def _turn_round(branch: Row) -> None:
    """The same branch seen from its other end, so that the tap is at the from end."""
    squared = branch["tap_ratio"] ** 2
    branch.update(
        from_node=branch["to_node"],
        to_node=branch["from_node"],
        tap_ratio=1 / branch["tap_ratio"],
        phase_shift_degrees=0.0 - branch["phase_shift_degrees"],
        **{name: branch[name] * squared for name in ("r_pu", "x_pu")},
        **{name: branch[name] / squared for name in ("g_pu", "b_pu")},
    )
