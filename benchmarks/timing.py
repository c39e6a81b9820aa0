"""Timing jobs side by side, and printing each figure against its target."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_case(name: str) -> Path:
    path = SHARED / "cases" / name
    if not path.is_dir():
        sys.exit(f"This benchmark needs the reference case {name} in ../shared/cases.")
    return path


def best_seconds(
    *jobs: Callable[[], object], repeats: int = 5, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """Each job's shortest time. The jobs take turns, so that a busy spell falls on all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(repeats):
        for index, job in enumerate(jobs):
            start = clock()
            job()
            best[index] = min(best[index], clock() - start)
    return best


def peak_gigabytes() -> float:
    """The most memory that this process has held."""
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e9
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def report(job: str, measured: str, target: str, met: bool) -> None:
    print(f"{job}: {measured}. Target: {target}. {'Met' if met else 'MISSED'}.", flush=True)
