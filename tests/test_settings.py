import os
import subprocess
import sys

import pytest

from mxcore import settings


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu.max": "20000 100000\n"}, 1),
        ({"cpu.max": "max 100000\n"}, None),
        ({"cpu/cpu.cfs_quota_us": "300000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, None),
        ({}, None),
    ],
)
def test_a_containers_quota_is_read(tmp_path, files, cores):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert settings.cpu_quota(tmp_path) == cores


def test_the_quota_limits_the_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(settings, "cpu_quota", lambda: 3)
    assert settings.core_count() == 3


def test_kernels_run_with_no_writable_folder(tmp_path):
    # Files stand where Numba would make its folders, which stops root too.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "home").touch()
    script = tmp_path / "double.py"
    script.write_text("from mxcore.scheduling.kernel import kernel\nprint(kernel(lambda x: 2 * x)(4))")
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "home" / "none"))
    done = subprocess.run(
        [sys.executable, script], env=os.environ | nowhere, capture_output=True, timeout=120
    )
    assert (done.stdout.strip(), done.stderr) == (b"8", b"")
