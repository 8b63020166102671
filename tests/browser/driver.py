"""Start the dashboard and drive it in Chromium. The benchmarks and the screenshots use this too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import expect, sync_playwright

from mxcore.ui.links import link_of

PATIENCE_MS = 90_000
expect.set_options(timeout=PATIENCE_MS)
_WINDOW = {"width": 1440, "height": 900}
_FLAGS = (
    "--disable-gpu --disable-background-networking --disable-component-update --disable-sync --no-first-run"
)
# The classes "preview" and "unseen-working" are those of a release that the benchmarks may run beside us.
_IDLE = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('[data-testid=stMain] h1')
    && !document.querySelector('.painter[data-saved=false]')
    && document.querySelector('[data-working], .st-key-preview')
    && !document.querySelector('[data-testid=stSkeleton], [data-working=true], [class*=unseen-working]')"""


def _system_chromium():
    """The setting's, or one on PATH."""
    # The headless shell comes first: it draws the same pages, and builds no window around each.
    names = (
        "chromium-headless-shell",
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
    )
    return os.environ.get("MXCORE_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def chromium_path():
    """A Chromium on this machine: the system's, or else Playwright's own."""
    if found := _system_chromium():
        return found
    with sync_playwright() as playwright:
        own = playwright.chromium.executable_path
    return own if Path(own).exists() else None


@contextmanager
def chromium():
    path = chromium_path()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS.split())
        try:
            yield browser
        finally:
            browser.close()


def profile(browser, folder):
    """A context whose pages fetch and compile each script once, which saves a third of a visit."""
    flags = [*_FLAGS.split(), "--js-flags=--max-optimized-bytecode-size=0"]  # no visit lasts until that pays
    return browser.browser_type.launch_persistent_context(
        folder, executable_path=_system_chromium(), args=flags, viewport=_WINDOW
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """`mxcore app` on loopback, started from an empty folder."""

    def __init__(
        self,
        command=(sys.executable, "-m", "mxcore", "app"),
        env=None,
        port=None,
        port_flag="--port",
        base="",
        **popen,
    ):
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}{base}"
        settings = {"STREAMLIT_SERVER_HEADLESS": "true", "STREAMLIT_SERVER_BASE_URL_PATH": base}
        self._words = [*map(str, command), port_flag, str(self.port)]
        self._options = {"env": os.environ | settings | (env or {})} | popen
        self._start()

    def _start(self):
        self._folder = tempfile.TemporaryDirectory()
        self._log = Path(self._folder.name) / "server.log"
        with self._log.open("w") as log:
            options = {"cwd": self._folder.name} | self._options
            self.process = psutil.Popen(self._words, stdout=log, stderr=subprocess.STDOUT, **options)

    def restart(self):
        self.__exit__()
        self._start()
        self.__enter__()

    def __enter__(self):
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while time.monotonic() < deadline and self.process.poll() is None:
            with suppress(OSError), urllib.request.urlopen(f"{self.url}/_stcore/health", timeout=5):
                return self
            time.sleep(0.1)
        log = self.log()
        self.__exit__()
        raise RuntimeError(f"The server did not start:\n{log}")

    def __exit__(self, *_):
        with suppress(psutil.Error):
            for process in [*self.process.children(recursive=True), self.process]:
                with suppress(psutil.Error):
                    process.kill()
        self.process.wait()
        self._folder.cleanup()

    def log(self):
        return self._log.read_text(encoding="utf-8")

    def link(self, scenario, page=""):
        return f"{self.url}/{page}?s={link_of(scenario).code}"


class Tab:
    """One visitor, in a browser context of their own unless one is `shared`. `page` is Playwright's."""

    def __init__(self, browser, url, prepare=None, shared=None, **context):
        self._own = None if shared and not context else browser.new_context(viewport=_WINDOW, **context)
        self.page = (self._own or shared).new_page()
        self.page.set_default_timeout(PATIENCE_MS)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._note)
        if prepare:
            prepare(self.page)
        self.page.goto(url)
        self.page.locator("[data-testid=stMain] h1").wait_for()

    def _note(self, message):
        # On a deep link, Streamlit first looks for its server below the page's own path.
        probe = "/_stcore/" in message.location["url"] and "404" in message.text
        if message.type == "error" and not probe:
            self.errors.append(f"{message.text} ({message.location['url']})")

    def close(self):
        (self._own or self.page).close()

    def settle(self):
        """Wait until the page has run and no background work that it shows is left."""
        deadline = time.monotonic() + 3 * PATIENCE_MS / 1000
        while time.monotonic() < deadline:
            self.page.wait_for_function(_IDLE, polling=50)
            self.settled_at = time.perf_counter()
            self.page.wait_for_timeout(400)
            if self.page.evaluate(f"Boolean(({_IDLE})())"):
                return self
        raise TimeoutError("The page keeps running.")

    def problems(self):
        """Console errors, tracebacks, and faults that the page has owned up to."""
        shown = self.page.locator("[data-testid=stException]").or_(
            self.page.get_by_text("went wrong on our side")
        )
        return self.errors + shown.all_inner_texts()

    def tile(self, label):
        tile = self.page.locator(".tile", has=self.page.locator(".label", has_text=label))
        return tile.first.locator("[data-figure]")

    def figure(self, key):
        return self.page.locator(f"[data-figure={key}]").first

    def button(self, name):
        return self.page.get_by_role("button", name=name).locator("visible=true").first

    def open(self, question, page):
        """Go to a page by the bar at the top."""
        self.page.get_by_test_id("stTopNavSection").filter(has_text=question).locator("visible=true").click()
        self.page.get_by_role("menuitem", name=page).click()

    def go_to(self, page):
        """Another page by its address, within the visit, as the browser's Back and Forward do."""
        heading = self.page.locator("[data-testid=stMain] h1")
        before = heading.inner_text()
        self.page.evaluate(
            """(path) => {
              history.pushState({}, "", new URL(path + location.search, location));
              dispatchEvent(new PopStateEvent("popstate"));
            }""",
            "./" if page == "paint" else page,
        )
        expect(heading).not_to_have_text(before)

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.keyboard.press("ControlOrMeta+A")
        self.page.keyboard.type(option)
        self.page.get_by_role("option", name=option).first.click()

    def type(self, label, text):
        box = self.page.locator(f'input[aria-label="{label}"]')
        box.fill(str(text))
        box.press("Enter")

    def download(self, name):
        with self.page.expect_download() as download:
            self.button(name).click()
        return Path(download.value.path()).read_bytes()

    def centre(self, qubit):
        box = self.page.locator(f'[data-qubit="{qubit}"]').bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def paint(self, first, *more):
        """One stroke of the mouse through these qubits."""
        start, *rest = map(self.centre, (first, *more))
        self.page.mouse.move(*start)
        self.page.mouse.down()
        for point in rest:
            self.page.mouse.move(*point)
        self.page.mouse.up()

    def lines(self):
        """Each qubit's `data-line`."""
        self.page.locator("svg.chip").wait_for()
        return self.page.locator("[data-qubit]").evaluate_all("dots => dots.map(dot => dot.dataset.line)")

    def saved(self):
        """Wait until the server has every stroke."""
        self.page.locator(".painter[data-saved=true]").wait_for()
        return self
