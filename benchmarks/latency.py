"""Time from a stroke to its numbers and charts, in Chromium, beside a click on a bare Streamlit page."""

import statistics
import subprocess
import sys
import time
from typing import NamedTuple

from playwright.sync_api import Browser

from benchmarks.common import print_table
from benchmarks.support.baselines import BARE, NUMBER, OTHER, OURS, first_version_link, servers
from mxcore.ui.scenario import Chip, CircuitChoice, Scenario
from tests.browser.driver import Server, Tab, chromium

STROKES, ROUNDS = 6, 2
_QUIET_MS = 1500


class Case(NamedTuple):
    side: int = 11
    circuit: str = "mqt:qft"
    scheduler: str = "fast"
    compiler: str = "qiskit"
    brush: bool = False
    """One qubit, timed from the press. A box is timed from the release, since it changes nothing before."""


CASES = {
    "QFT on 11×11, by the brush": Case(brush=True),
    "The same, by the box": Case(),
    "The same, with our compiler and `best`": Case(scheduler="best", compiler="mxcore"),
    "Random, about 200,000 gates once routed": Case(circuit="random:18000"),
    "GHZ on 35×35": Case(35, "mqt:ghz"),
}

# Times are taken in the page, once the frame that shows a change has been painted.
WATCH = """(from) => {
  const number = () => document.querySelector('NUMBER').textContent;
  const drawn = (key) => {
    const section = document.querySelector(`[data-chart=${key}], .st-key-${key}`);
    const own = section?.querySelector('canvas, .stacked')?.drawn;
    return own ?? section?.querySelector('.js-plotly-plot')?.data;
  };
  const watched = {numbers: number, breakdown: () => drawn('breakdown'), timeline: () => drawn('timeline')};
  const before = Object.fromEntries(Object.entries(watched).map(([name, read]) => [name, read()]));
  const times = (window.times = {});
  let start;
  document.addEventListener(from, () => (start = performance.now()), {once: true, capture: true});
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
}""".replace("NUMBER", NUMBER)


def stroke_times(browser: Browser, server: Server, case: Case) -> list[list[float]]:
    """For each stroke, which paints a new line: ms to the numbers and to the charts in view."""
    side, circuit, scheduler, compiler, brush = case
    chip = Chip(name=f"grid:{side}x{side}")
    scenario = Scenario(
        chip=chip, circuit=CircuitChoice(name=circuit), k=side, scheduler=scheduler, compiler=compiler
    )
    tab, measured = Tab(browser, f"{server.url}/?s={first_version_link(scenario.restarted())}"), []
    tab.settle().page.wait_for_timeout(1000)
    for column in range(STROKES + 1):
        tab.page.keyboard.press("n")
        tab.page.keyboard.press("b" if brush else "x")
        tab.page.evaluate(WATCH, "pointerdown" if brush else "pointerup")
        tab.paint(column, *([] if brush else [column + side * (side - 1)]))
        # A chart that the stroke leaves as it was may not be drawn again, so no chart is waited for by name.
        tab.page.wait_for_timeout(_QUIET_MS)
        tab.settle()
        times = tab.page.evaluate("window.times")
        measured.append([times["numbers"], max(times.values())])
    assert not tab.problems(), tab.problems()
    tab.close()
    return measured[1:]


def click_times(browser: Browser, server: Server) -> list[list[float]]:
    with browser.new_page() as page:
        page.goto(server.url)
        page.locator(NUMBER).wait_for()
        measured = []
        for _ in range(STROKES + 1):
            page.wait_for_timeout(500)
            page.evaluate(WATCH, "pointerup")
            page.get_by_role("button", name="More").click()
            page.wait_for_function("window.times.numbers", polling=500)
            measured.append([page.evaluate("window.times.numbers")] * 2)
    return measured[1:]


def start_up_seconds(*words: str) -> float:
    def once() -> float:
        started = time.perf_counter()
        subprocess.run([sys.executable, *words], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - started

    return statistics.median(once() for _ in range(7))


def row(browser: Browser, started: dict[str, Server], name: str) -> list[str]:
    """The servers take turns."""
    times: dict[str, list[list[float]]] = {server: [] for server in started}
    for _ in range(ROUNDS):
        for server, own in times.items():
            if server == BARE:
                own += click_times(browser, started[server])
            else:
                own += stroke_times(browser, started[server], CASES[name])
    cells = [name]
    for what in (0, 1):
        medians = {server: statistics.median(stroke[what] for stroke in own) for server, own in times.items()}
        ours = medians.pop(OURS)
        cells += [f"{ours:.0f} ms", *(f"{ours / other:.2f} of {other:.0f} ms" for other in medians.values())]
    return cells


def main() -> None:
    with servers() as started, chromium() as browser:
        ratios = ["To a bare click", *(["To the other checkout"] if OTHER in started else [])]
        heads = ["Circuit", "Numbers", *ratios, "Charts in view", *ratios]
        print_table(heads, (row(browser, started, name) for name in CASES))
    helping, bare = start_up_seconds("-m", "mxcore", "--help"), start_up_seconds("-c", "pass")
    print(f"`mxcore --help`: {helping:.2f} s, {helping / bare:.0f} times an empty Python.")


if __name__ == "__main__":
    main()
