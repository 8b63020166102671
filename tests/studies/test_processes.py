"""Sweeps on real processes, all on this machine, some of which are killed along the way."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress

import pandas as pd
import psutil
import pytest
from pandas.testing import assert_frame_equal

from mxcore import InputError, run_study
from mxcore.studies import cluster
from tests.helpers import ROUTED

PATIENCE_SECONDS = 120


@contextmanager
def started(*args, **options):
    process = psutil.Popen([sys.executable, "-m", *map(str, args)], **options)
    try:
        yield process
    finally:
        with suppress(psutil.NoSuchProcess):
            process.kill()
        process.wait()


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


def test_a_sweep_outlives_a_killed_worker_and_resumes_after_being_killed_itself(tmp_path, inline):
    out, journal = tmp_path / "results.csv", tmp_path / "results.csv.journal"
    flags = ["--circuit", "random:60", "--device", "grid:2x3", "--k", "2,6", "--seeds", 60, "--out", out]
    with started("mxcore", "sweep", *flags, "--workers", 1) as command:
        wait_for(out.exists)
        (worker,) = command.children()
        worker.kill()
        saved = journal.read_text().count("\n")
        wait_for(lambda: journal.read_text().count("\n") > saved + 4)
        command.kill()
    saved = journal.read_text().count("\n")
    assert not any(json.loads(line)[2].get("error") for line in journal.read_text().splitlines()[:saved])
    study = {"circuits": "random:60", "devices": "grid:2x3", "k": [2, 6], "seeds": 60}
    resumed = run_study(study, out)
    assert 0 < len(inline.measured) == 120 - saved
    assert_frame_equal(resumed, run_study(study))
    assert pd.read_csv(out)["case"].tolist() == resumed["case"].tolist()


def test_a_cluster_gives_the_same_rows_without_the_clients_files_and_with_a_worker_killed(
    tmp_path, inline, monkeypatch
):
    distributed = pytest.importorskip("distributed")
    circuit, address = tmp_path / "mine.qasm", free_address()
    shutil.copy(ROUTED / "qft_3x3.qasm", circuit)
    study = {
        "circuits": [str(circuit), "random:40"],
        "devices": "grid:3x3",
        "k": [2, 9],
        "strategies": ["trivial", "random"],
        "schedulers": ["paper", "fast"],
        "seeds": 12,
    }
    here = run_study(study)
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        scheduler = ["distributed.cli.dask_scheduler", "--port", address.rsplit(":", 1)[1]]
        stack.enter_context(started(*scheduler, *loopback, stderr=subprocess.DEVNULL))
        for name in ("first", "second"):
            stack.enter_context(
                started(
                    *("distributed.cli.dask_worker", address, "--nthreads", 2, "--no-nanny", *loopback),
                    *("--local-directory", tmp_path / name),
                    env=os.environ | {"MXCORE_CACHE_DIR": str(tmp_path / name)},
                    stderr=subprocess.DEVNULL,
                )
            )
        client = stack.enter_context(
            distributed.Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
        )
        client.wait_for_workers(2, timeout=PATIENCE_SECONDS)
        pids, measure, seen, killed = client.run(os.getpid), cluster.DaskExecutor.measure, set(), []

        def measure_after_a_loss(executor, compiled, cases):
            """Kill the worker that has the only copy of a circuit that is still needed."""
            circuit.unlink(missing_ok=True)
            seen.add(compiled.key)
            if len(seen) == 8 and not killed:
                (holder,) = compiled.client.who_has([compiled])[compiled.key]
                psutil.Process(pids[holder]).kill()
                killed.append(holder)
            return measure(executor, compiled, cases)

        monkeypatch.setattr(cluster.DaskExecutor, "measure", measure_after_a_loss)
        there = run_study(study, tmp_path / "results.parquet", dask=address)
        assert set(client.nthreads()) == set(pids) - set(killed)
    assert len(killed) == 1
    assert there["error"].isna().all()
    assert_frame_equal(there, here, check_exact=True)


def test_a_cluster_that_is_absent_or_forbidden_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    study = {"circuits": "mqt:ghz"}
    # Bound but not listening, so the port is ours and nothing answers on it.
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="Cannot reach"):
            run_study(study, dask=address)
        with pytest.raises(InputError, match="either"):
            run_study(study, dask=address, workers=2)
        monkeypatch.setenv("MXCORE_PUBLIC", "1")
        with pytest.raises(InputError, match="no cluster"):
            run_study(study, dask=address)
