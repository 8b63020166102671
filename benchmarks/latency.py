"""Time from lifting the mouse to updated numbers and charts, in Chromium, beside the release's."""

import statistics
import subprocess
import sys
import time

from playwright.sync_api import Browser

from benchmarks.common import print_table
from benchmarks.support.release import release_environment
from mxcore.ui.scenario import Chip, CircuitChoice, Scenario
from tests.browser.driver import Server, Tab, chromium

STROKES, ROUNDS = 7, 3
_QUIET_MS = 2000
# The release has only Qiskit's compiler, and ignores the choice.
CASES = {
    "QFT on 11×11": (11, "mqt:qft", "best", "mxcore"),
    "The same, by Qiskit's compiler": (11, "mqt:qft", "best", "qiskit"),
    "Random, about 200,000 gates once routed": (11, "random:18000", "fast", "qiskit"),
    "GHZ on 35×35": (35, "mqt:ghz", "fast", "qiskit"),
}

# Times are taken in the page, once the frame that shows a change has been painted.
WATCH = """() => {
  const number = () => document.querySelector('[data-testid=stMetricValue]').textContent;
  const drawn = (key) => document.querySelector(`.st-key-${key} .js-plotly-plot`)?.data;
  const watched = {numbers: number, breakdown: () => drawn('breakdown'), timeline: () => drawn('timeline')};
  const before = Object.fromEntries(Object.entries(watched).map(([name, read]) => [name, read()]));
  const times = (window.times = {});
  let start;
  document.addEventListener('pointerup', () => (start = performance.now()), {once: true, capture: true});
  const frame = () => {
    for (const [name, read] of Object.entries(watched)) {
      if (!read() || read() === before[name]) continue;
      delete watched[name];
      const painted = new MessageChannel();
      painted.port1.onmessage = () => (times[name] = performance.now() - start);
      painted.port2.postMessage(0);
    }
    if (window.times === times && Object.keys(watched).length) requestAnimationFrame(frame);
  };
  frame();
}"""


def stroke_times(
    browser: Browser, server: Server, side: int, circuit: str, scheduler: str, compiler: str
) -> list[list[float]]:
    """For each stroke, which paints a column as a new line: ms to the numbers and to the charts in view."""
    chip = Chip(name=f"grid:{side}x{side}")
    scenario = Scenario(
        chip=chip, circuit=CircuitChoice(name=circuit), k=side, scheduler=scheduler, compiler=compiler
    )
    tab, measured = Tab(browser, server.link(scenario.restarted())), []
    tab.settle().page.wait_for_timeout(1000)
    for column in range(STROKES + 1):
        tab.page.keyboard.press("n")
        tab.page.evaluate(WATCH)
        tab.paint(column, column + side * (side - 1))
        # A chart that the stroke leaves as it was may not be drawn again, so no chart is waited for by name.
        tab.page.wait_for_timeout(_QUIET_MS)
        tab.settle()
        times = tab.page.evaluate("window.times")
        measured.append([times["numbers"], max(times.values())])
    assert not tab.problems(), tab.problems()
    tab.close()
    return measured[1:]


def start_up_seconds(*words: str) -> float:
    def once() -> float:
        started = time.perf_counter()
        subprocess.run([sys.executable, *words], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - started

    return statistics.median(once() for _ in range(7))


def row(browser: Browser, servers: list[Server], name: str) -> list[str]:
    """The release and this code take turns."""
    times: list[list[list[float]]] = [[], []]
    for _ in range(ROUNDS):
        for server, own in zip(servers, times, strict=True):
            own += stroke_times(browser, server, *CASES[name])
    cells = [name]
    for what in (0, 1):
        then, now = (statistics.median(stroke[what] for stroke in own) for own in times)
        cells += [f"{now:.0f} ms", f"{then:.0f} ms", f"{now / then:.2f}"]
    return cells


def main() -> None:
    heads = ["Circuit", "Numbers", "Release", "Ratio", "Charts in view", "Release", "Ratio"]
    with Server(env=release_environment()) as release, Server() as server, chromium() as browser:
        print_table(heads, (row(browser, [release, server], name) for name in CASES))
    helping, bare = start_up_seconds("-m", "mxcore", "--help"), start_up_seconds("-c", "pass")
    print(f"`mxcore --help`: {helping:.2f} s, {helping / bare:.0f} times an empty Python.")


if __name__ == "__main__":
    main()
