"""Try to get a Chromium if this machine has none: `python -m tests.browser.install`."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress

from tests.browser.driver import chromium_path


def attempts():
    if shutil.which("apt-get") and os.geteuid() == 0:
        for package in ("chromium-headless-shell", "chromium"):
            yield ["sh", "-c", f"apt-get update -qq && apt-get install -y -qq {package} >/dev/null"]
    yield [sys.executable, "-m", "playwright", "install", "chromium"]


if __name__ == "__main__":
    for command in attempts():
        if chromium_path() is None:
            print("There is no Chromium for the browser tests; trying to install one.")
            with suppress(subprocess.TimeoutExpired):
                subprocess.run(command, check=False, timeout=300)
    if chromium_path() is None:
        print("No Chromium could be installed, so the browser tests will be skipped.")
