"""A pandapower network as nodes, branches and connections that give the same flows."""

from __future__ import annotations

import copy
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

import numpy as np

from xlmodel.files.importers.network.draft import SourceNetwork
from xlmodel.files.importers.network.pandapower_branches import Branches, Buses
from xlmodel.files.importers.network.pandapower_file import ELEMENTS, RESAVE, load_network
from xlmodel.files.importers.network.pandapower_injections import add_injections
from xlmodel.files.importers.network.pandapower_limits import refuse_unrepresentable
from xlmodel.files.importers.network.pandapower_taps import add_tap_changers
from xlmodel.files.importers.report import Report
from xlmodel.tables.problems import InputError

_APPLIED_OPTIONS = ("enforce_q_lims", "trafo_model", "switch_rx_ratio")
_SOLVER_OPTIONS = (
    "algorithm",
    "init",
    "init_vm_pu",
    "init_va_degree",
    "max_iteration",
    "tolerance_mva",
    "numba",
)


def read_pandapower(name: str, data: bytes, report: Report) -> SourceNetwork:
    if find_spec("pandapower") is None:
        raise InputError(f'reading {name} needs pandapower; in xlmodel\'s folder, run: pip install ".[network]"')
    with _guarded(name):
        net, controllers = load_network(name, data)
        counts = ", ".join(f"{len(net[key]):,} {key}" for key in ELEMENTS if len(net[key]))
        report.read.append(f"{name}: {counts}.")
        options = _saved_options(net, report)
        refuse_unrepresentable(name, net)

        network = SourceNetwork(float(net.sn_mva))
        buses = Buses(net, network, report)
        branches = Branches(name, net, options, buses)
        branches.add_all(report)
        add_injections(net, buses, bool(options.get("enforce_q_lims")), report)
        add_tap_changers(net, controllers, branches, report)
        network.solved_pu = _own_solution(net, options, buses, report)
    return network


@contextmanager
def _guarded(name: str) -> Iterator[None]:
    """pandapower logs and warns freely, and meets a faulty table with any kind of exception."""
    logger = logging.getLogger("pandapower")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{name} is not a usable network ({type(error).__name__}: {error}); {RESAVE}") from error
    finally:
        logger.setLevel(level)


def _saved_options(net: Any, report: Report) -> dict[str, Any]:
    saved, net.user_pf_options = net.user_pf_options, {}
    report.leave(
        "These saved load flow options are not applied; check that they do not matter",
        [f"{key}={value}" for key, value in saved.items() if key not in (*_APPLIED_OPTIONS, *_SOLVER_OPTIONS)],
    )
    return {key: saved[key] for key in _APPLIED_OPTIONS if key in saved}


def _own_solution(net: Any, options: dict[str, Any], buses: Buses, report: Report) -> dict[str, complex]:
    import pandapower

    solved = copy.deepcopy(net)
    try:
        pandapower.runpp(solved, calculate_voltage_angles=True, max_iteration=30, numba=False, **options)
    except (pandapower.LoadflowNotConverged, UserWarning, ArithmeticError):
        report.left_for_you.append("pandapower cannot solve this network, so the case was not compared with it.")
        return {}
    results = solved.res_bus.dropna(subset="vm_pu")
    voltages = results["vm_pu"] * np.exp(1j * np.radians(results["va_degree"]))
    return {buses.node[bus]: voltage for bus, voltage in voltages.items() if bus in buses.node}
