"""Test the Dockerfile without Docker: `sudo make image-test`.

Its steps are replayed under a new folder with a clean environment, its command is started as its user, and
Chromium drives the result. Two things differ from the image: this machine's Python stands in for the base
image's, and the server listens on loopback.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from string import Template

from playwright.sync_api import expect

from tests.browser.driver import Server, Tab, chromium, free_port
from tests.helpers import ROOT

# The user of the image must be able to run it, which rules out one under root's home.
BASE_PYTHON = os.environ.get("BASE_PYTHON", "/usr/bin/python3")
WHOLE_SEARCH_MS = 600_000  # Design and Error correction open with minutes of work for a small machine
FOR_DOWNLOADS = re.compile(r"PIP_.*|.*_PROXY|SSL_CERT_.*|REQUESTS_CA_BUNDLE", re.IGNORECASE)


def instructions(root, port):
    text = re.sub(r"\\\n|^#.*\n", "", (ROOT / "Dockerfile").read_text(encoding="utf-8"), flags=re.MULTILINE)
    text = re.sub(r"/opt/|/var/", lambda match: f"{root}{match[0]}", text)
    text = text.replace("0.0.0.0", "127.0.0.1").replace("8501", str(port))
    return [line.split(maxsplit=1) for line in text.splitlines() if line.strip()]


def copy_context(target):
    kept = [
        line[1:] for line in (ROOT / ".dockerignore").read_text(encoding="utf-8").split() if line[0] == "!"
    ]
    target.mkdir(parents=True)
    for name in kept:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, target)


def build(root, port):
    """Returns how to run a process in the image, its command, and its health check."""
    (root / "python").symlink_to(BASE_PYTHON)
    image = {"env": {"PATH": f"{root}:/usr/bin:/bin", "LANG": "C.UTF-8"}, "cwd": root}
    downloads = {name: value for name, value in os.environ.items() if FOR_DOWNLOADS.fullmatch(name)}
    commands = {}
    for word, rest in instructions(root, port):
        print(word, " ".join(rest.split())[:100], flush=True)
        if word == "ENV":
            image["env"] |= dict(
                Template(pair).substitute(image["env"]).split("=", 1) for pair in rest.split()
            )
        elif word == "COPY":
            copy_context(Path(rest.split()[1]))
        elif word == "RUN":
            subprocess.run(["sh", "-c", rest], check=True, **image | {"env": image["env"] | downloads})
        elif word == "USER":
            user, group = map(int, rest.split(":"))
            image |= {"user": user, "group": group, "extra_groups": []}
        elif word == "WORKDIR":
            image["cwd"] = rest
        elif word in ("CMD", "HEALTHCHECK"):
            commands[word] = json.loads(rest[rest.index("[") :])
        elif word not in ("FROM", "EXPOSE"):
            sys.exit(f"The replay does not know {word}.")
    return image, commands["CMD"], commands["HEALTHCHECK"]


def main():
    with tempfile.TemporaryDirectory() as folder:
        root, port = Path(folder), free_port()
        root.chmod(0o755)
        image, command, health_check = build(root, port)
        size = sum(file.lstat().st_size for file in root.rglob("*")) / 1e6
        kernels = sorted(root.rglob("*.nbc"))
        assert subprocess.run(health_check, capture_output=True, check=False, **image).returncode
        clean = ["env", "-i", *(f"{name}={value}" for name, value in image["env"].items()), *command]
        as_user = {name: value for name, value in image.items() if name != "env"}
        with Server(clean, port=port, **as_user) as server, chromium() as browser:
            subprocess.run(health_check, check=True, **image)
            assert server.process.uids().effective != 0
            started = time.perf_counter()
            tab = Tab(browser, server.url)
            tab.tile("Ratio").wait_for()
            seconds = time.perf_counter() - started
            tab.paint(0, 20)
            expect(tab.tile("Lines saved")).to_have_text("19")
            tab.choose("Algorithm", "W state")
            expect(tab.tile("Added time")).to_be_visible()
            problems = tab.settle().problems()
            for page in ("gallery", "design", "pool", "crossbar", "qec"):
                with closing(Tab(browser, f"{server.url}/{page}")) as tab:
                    tab.page.set_default_timeout(WHOLE_SEARCH_MS)
                    problems += tab.settle().problems()
                print(f"{page} is done after {time.perf_counter() - started:.0f} s.", flush=True)
            assert not problems, (problems, server.log())
            assert sorted(root.rglob("*.nbc")) == kernels, "a kernel was compiled at run time"
    print(
        f"The replay passed. The steps add {size:,.0f} MB; the first visitor's result took {seconds:.1f} s."
    )


if __name__ == "__main__":
    main()
