"""What tests in several folders need."""

import csv
import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import mxcore

ROOT = Path(__file__).parent.parent
ROUTED = ROOT / "tests" / "data" / "routed"
with (ROUTED / "cases.csv").open(newline="") as file:
    CASES = list(csv.DictReader(file))


@cache
def reference_circuit(file):
    """One of the routed reference circuits, on the grid that its name ends with."""
    device = mxcore.load_device("grid:" + Path(file).stem.rsplit("_", 1)[1])
    return mxcore.compile_circuit(ROUTED / file, device, routed=True)


def case_timing(case):
    return mxcore.Timing(**{time: float(case[time]) for time in ("t1q_ns", "t2q_ns", "tsw_ns")})


def command(*args, **options):
    """Run `mxcore ARGS` as a user would."""
    words = [sys.executable, "-m", "mxcore", *map(str, args)]
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)


def command_json(*args):
    done = command(*args, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
