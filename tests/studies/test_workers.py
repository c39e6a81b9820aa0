"""The same answers in one process, on the local cores, and on a Dask cluster on loopback."""

import subprocess
import sys
import time
from contextlib import ExitStack

import pandas as pd
import pytest

import xlmodel
from tests.studies.test_sweep import uncertain
from tests.support import problems_of
from tests.tnuos.cases import small
from xlmodel.studies import workers

DRAWS = 40
HANG_SECONDS = 120


@pytest.fixture(scope="module")
def alone():
    return xlmodel.sweep(uncertain(), draws=DRAWS, workers=1)


def assert_identical(found, wanted):
    assert list(found) == list(wanted)
    for name in wanted:
        pd.testing.assert_frame_equal(found[name], wanted[name], check_exact=True)


def test_local_workers_give_identical_results(alone):
    shown = []
    assert_identical(xlmodel.sweep(uncertain(), draws=DRAWS, workers=2, progress=lambda *a: shown.append(a[1:])), alone)
    assert shown == sorted(shown) and shown[-1] == (DRAWS, DRAWS) and len(shown) > 2
    assert_identical(*(xlmodel.connect(small(), "hydro", 50, workers=count) for count in (2, 1)))


def test_a_cluster_that_loses_a_worker_midway_gives_identical_results(alone):
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        cluster = LocalCluster(
            n_workers=0, host="127.0.0.1", scheduler_port=0, protocol="tcp://", dashboard_address=None
        )
        address = stack.enter_context(cluster).scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1"]
        command += ["--nthreads", "1", "--no-nanny", "--no-dashboard"]
        started = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        for worker in started:
            stack.callback(worker.wait)
            stack.callback(worker.kill)
        client = stack.enter_context(Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=HANG_SECONDS)
        held_when_lost = []

        def lose_a_worker(stage, done, total):
            if done > 2 and not held_when_lost:
                held_when_lost.append(min(len(worker.processing) for worker in cluster.scheduler.workers.values()))
                started[0].kill()

        found = xlmodel.sweep(uncertain(), draws=DRAWS, scheduler=address, progress=lose_a_worker)
        assert held_when_lost[0] > 0
        deadline = time.monotonic() + HANG_SECONDS
        while len(cluster.scheduler.workers) > 1 and time.monotonic() < deadline:
            time.sleep(0.05)
        assert len(cluster.scheduler.workers) == 1
    assert_identical(found, alone)


def test_a_scheduler_without_workers_and_a_missing_extra_are_named(monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr(workers, "SECONDS_TO_REACH_A_CLUSTER", 3)
    years = {"year": [2027, 2028, 2029]}
    with LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, protocol="tcp://", dashboard_address=None
    ) as cluster:
        address = cluster.scheduler_address
        assert "has no workers" in problems_of(xlmodel.sweep, small(), years, scheduler=address)[0]
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "[cluster]" in problems_of(xlmodel.sweep, small(), years, scheduler=address)[0]
        monkeypatch.undo()
