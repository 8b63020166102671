"""Time from lifting the mouse to updated numbers and charts, in Chromium, and the command's start-up."""

import statistics
import subprocess
import sys
import time

from playwright.sync_api import Browser

from mxcore.ui.scenario import Chip, CircuitChoice, Drawing, Scenario
from tests.browser.driver import Server, Tab, chromium

STROKES = 11
CASES = {
    "QFT on 11×11": ("grid:11x11", "mqt:qft", "best"),
    "Random, about 200,000 gates once routed": ("grid:11x11", "random:18000", "fast"),
    "GHZ on 35×35": ("grid:35x35", "mqt:ghz", "fast"),
}
CHARTS = ("breakdown", "timeline", "curve", "waits", "loads")

# Times are taken in the page, at the first frame after each change.
WATCH = """charts => {
  const saved = () => document.querySelector('[data-testid=stMetricValue]').textContent;
  const plots = charts.map(key => document.querySelector(`.st-key-${key} .js-plotly-plot`));
  const [numberBefore, dataBefore] = [saved(), plots.map(plot => plot.data)];
  const times = (window.times = {});
  const start = () => (times.start = performance.now());
  document.addEventListener('pointerup', start, {once: true, capture: true});
  const app = document.querySelector('[data-testid=stApp]');
  const frame = () => {
    if (saved() !== numberBefore) times.numbers ??= performance.now() - times.start;
    const drawn = plots.at(-1).data !== dataBefore.at(-1) && app.dataset.testScriptState === 'notRunning';
    if (times.numbers && drawn) requestAnimationFrame(() => (times.charts = performance.now() - times.start));
    else requestAnimationFrame(frame);
  };
  frame();
}"""


def stroke_times(
    browser: Browser, server: Server, chip: str, circuit: str, scheduler: str
) -> list[dict[str, float]]:
    scenario = Scenario(
        chip=Chip(name=chip), circuit=CircuitChoice(name=circuit), k=8, scheduler=scheduler
    ).restarted()
    # The first qubits start unpainted, so that every stroke saves one more line.
    lines = (-1,) * (STROKES + 1) + scenario.drawing.lines[STROKES + 1 :]
    tab = Tab(browser, server.link(scenario.but(drawing=Drawing(lines=lines))))
    tab.page.set_default_timeout(100_000)
    tab.settle().paint(0)
    measured = []
    for qubit in range(1, STROKES + 1):
        tab.settle().page.evaluate(WATCH, CHARTS)
        tab.paint(qubit)
        tab.page.wait_for_function("window.times.charts", polling=100)
        measured.append(tab.page.evaluate("window.times"))
    assert not tab.problems(), tab.problems()
    tab.close()
    return measured


def start_up_seconds(*words: str) -> float:
    def once() -> float:
        started = time.perf_counter()
        subprocess.run([sys.executable, *words], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - started

    return statistics.median(once() for _ in range(7))


def main() -> None:
    print("| Circuit | Numbers, median | worst | All charts, median | worst | Numbers ÷ baseline |")
    print("|---|---|---|---|---|---|")
    baseline = None
    with Server() as server, chromium() as browser:
        for name, case in {"Baseline: GHZ on 5×5": ("grid:5x5", "mqt:ghz", "fast"), **CASES}.items():
            times = stroke_times(browser, server, *case)
            numbers, charts = ([stroke[what] for stroke in times] for what in ("numbers", "charts"))
            baseline = baseline or statistics.median(numbers)
            cells = [f"{pick(ms):.0f} ms" for ms in (numbers, charts) for pick in (statistics.median, max)]
            print(
                f"| {name} | {' | '.join(cells)} | {statistics.median(numbers) / baseline:.1f} |", flush=True
            )
    helping, bare = start_up_seconds("-m", "mxcore", "--help"), start_up_seconds("-c", "pass")
    print(f"\n`mxcore --help`: {helping:.2f} s, {helping / bare:.0f} times an empty Python.")


if __name__ == "__main__":
    main()
