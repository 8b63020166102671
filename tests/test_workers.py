import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest

import mxcore
from mxcore.errors import Stopped
from mxcore.workers import WorkerFailed, WorkerPool, _own_process_group

HOARD = "import time; held = b'x' * 400_000_000; time.sleep(60)"


@pytest.fixture
def pool():
    with WorkerPool(1) as pool:
        yield pool


def test_a_worker_is_kept_and_its_printing_does_no_harm(pool):
    first = pool.run(os.getpid)
    pool.run(print, "noise")
    assert pool.run(os.getpid) == first != os.getpid()


def test_a_worker_has_no_standard_input_and_leaves_ctrl_c_to_its_parent(pool):
    pid = pool.run(os.getpid)
    assert os.path.samestat(pool.run(os.fstat, 0), os.stat(os.devnull))  # noqa: PTH116
    assert os.getpgid(pid) != os.getpgid(0)
    pool.run(signal.raise_signal, signal.SIGINT)
    assert pool.run(os.getpid) == pid


def test_on_windows_a_worker_is_started_outside_the_consoles_process_group(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    assert _own_process_group() == {"creationflags": 0x200}


def test_bad_input_keeps_its_message(pool):
    with pytest.raises(mxcore.InputError, match="switch time cannot be negative"):
        pool.run(mxcore.Timing, 1, 1, -1)


@pytest.mark.parametrize(
    ("variable", "value", "task", "cause"),
    [
        ("MXCORE_MAX_WORKER_SECONDS", "1", (time.sleep, 60), "time limit of 1 s"),
        ("MXCORE_MAX_WORKER_MB", "200", (exec, HOARD), "memory limit of 200 MB"),
        ("MXCORE_MAX_WORKER_MB", "200", (os._exit, 1), "died"),
    ],
)
def test_a_failed_worker_costs_one_message(pool, monkeypatch, variable, value, task, cause):
    monkeypatch.setenv(variable, value)
    with pytest.raises(WorkerFailed, match=cause):
        pool.run(*task, capped=True)
    assert pool.run(abs, -2) == 2


def test_a_worker_killed_while_idle_costs_nothing(pool):
    worker = psutil.Process(pool.run(os.getpid))
    worker.kill()
    deadline = time.monotonic() + 30
    while worker.status() != psutil.STATUS_ZOMBIE or worker.num_threads() > 1:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    assert pool.run(abs, -2) == 2


def test_stopping_ends_the_process(pool):
    pid, stop = pool.run(os.getpid), threading.Event()
    threading.Timer(0.1, stop.set).start()
    with pytest.raises(Stopped):
        pool.run(time.sleep, 60, stop=stop)
    assert not psutil.pid_exists(pid)


def count_until_stopped(*, stop, progress):
    progress(0.5)
    return "the best so far" if stop.wait(60) else "never stopped"


def test_a_search_reports_back_and_hands_in_its_best_when_stopped(pool):
    stop, heard = threading.Event(), []
    listeners = {"progress": lambda share: (heard.append(share), stop.set())}
    assert pool.run(count_until_stopped, stop=stop, listeners=listeners) == "the best so far"
    assert heard == [0.5]
