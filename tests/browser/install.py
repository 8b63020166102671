"""Try to get a Chromium and an nginx if this machine has none: `python -m tests.browser.install`."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress

from tests.browser.driver import chromium_path
from tests.browser.proxy import UNPACKED, nginx_path


def chromium_attempts():
    if shutil.which("apt-get") and os.geteuid() == 0:
        for package in ("chromium-headless-shell", "chromium"):
            yield ["sh", "-c", f"apt-get update -qq && apt-get install -y -qq {package} >/dev/null"]
    yield [sys.executable, "-m", "playwright", "install", "chromium"]


def nginx_attempts():
    """Unpacked rather than installed, which would start a web server on port 80."""
    if shutil.which("apt-get"):
        unpack = f"apt-get download -qq nginx && dpkg -x nginx_*.deb {shlex.quote(str(UNPACKED))}"
        yield ["sh", "-c", unpack]
        if os.geteuid() == 0:
            yield ["sh", "-c", f"apt-get update -qq && {unpack}"]


def install(name, find, attempts):
    for command in attempts:
        if find() is None:
            print(f"There is no {name} for the browser tests; trying to install one.")
            with suppress(subprocess.TimeoutExpired), tempfile.TemporaryDirectory() as folder:
                subprocess.run(command, check=False, timeout=300, cwd=folder)
    if find() is None:
        print(f"No {name} could be installed, so the tests that need it will be skipped.")


if __name__ == "__main__":
    install("Chromium", chromium_path, chromium_attempts())
    install("nginx", nginx_path, nginx_attempts())
