"""The released dashboard, as a baseline to run beside this one."""

import io
import os
import subprocess
import sys
import tarfile
from pathlib import Path

from mxcore.paths import DASHBOARD

RELEASE = "382b82e"


def release_environment() -> dict[str, str]:
    """Variables under which `python -m mxcore` is the release. It is unpacked and warmed once, in build/."""
    folder = Path(os.environ.get("MXCORE_RELEASE_DIR") or DASHBOARD / "build" / RELEASE)
    variables = {"PYTHONPATH": str(folder), "MXCORE_CACHE_DIR": str(folder / "cache")}
    if not (folder / "cache").exists():
        archive = subprocess.run(["git", "archive", RELEASE], cwd=DASHBOARD, capture_output=True, check=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        warm_up = [sys.executable, "-m", "mxcore.ui.warmup"]
        subprocess.run(warm_up, cwd=folder, env=os.environ | variables, check=True, stdout=sys.stderr)
    return variables
