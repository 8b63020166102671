"""What tests in several folders need."""

import csv
import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from pathlib import Path
from unittest import mock

import mxcore
from mxcore.cli.main import main
from mxcore.hardware.device_file import read_device_files

ROOT = Path(__file__).parent.parent
ROUTED = ROOT / "tests" / "data" / "routed"
with (ROUTED / "cases.csv").open(newline="") as file:
    CASES = list(csv.DictReader(file))


def tried(usually, thoroughly):
    """How many cases a test draws, or which. `make test-thoroughly` takes the second."""
    return thoroughly if os.environ.get("MXCORE_TEST_THOROUGHLY") else usually


@cache
def reference_circuit(file):
    """One of the routed reference circuits, on the grid that its name ends with."""
    device = mxcore.load_device("grid:" + Path(file).stem.rsplit("_", 1)[1])
    return mxcore.compile_circuit(ROUTED / file, device, routed=True)


def read_device(name, data):
    return read_device_files([(name, data)])


def case_timing(case):
    return mxcore.Timing(**{time: float(case[time]) for time in ("t1q_ns", "t2q_ns", "tsw_ns")})


def command(*args, **options):
    """Run `mxcore ARGS` as a user would."""
    words = [sys.executable, "-m", "mxcore", *map(str, args)]
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)


def command_here(*args):
    """As `command`, through the same entry point but in this process, which saves seconds of imports."""
    words, out, err, code = ["mxcore", *map(str, args)], io.StringIO(), io.StringIO(), 0
    with mock.patch.object(sys, "argv", words), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as ending:
            code = ending.code
    return subprocess.CompletedProcess(words, code, out.getvalue(), err.getvalue())


def command_json(*args):
    done = command_here(*args, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
