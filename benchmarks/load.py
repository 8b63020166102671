"""Public mode under load, on loopback: visitors paint, with and without a heavy study beside them."""

import asyncio
import random
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import psutil

from benchmarks.support.visitor import Visitor, visiting
from mxcore.studies.study import make_study
from mxcore.ui.pages.paint.panel import PARTS
from mxcore.ui.pages.studies.settings import OWN, StudySettings
from mxcore.ui.scenario import Chip, Scenario, opening_example
from tests.browser.driver import Server, Tab, chromium

PAINTERS, STROKES, VISITS = 100, 20, 300
SECONDS_BETWEEN_ARRIVALS, SECONDS_BETWEEN_STROKES = 0.3, (1.0, 3.0)
HEAVY = {"circuits": ["mqt:qft"], "devices": ["grid:11x11", "eagle"], "schedulers": ["best"], "seeds": 30}
HEAVY |= {"k": [2, 4, 8, 16, 32]}


def scenario_of(number: int) -> Scenario:
    """One visitor in five has QFT on 11×11; the others have the opening example."""
    large = Scenario(chip=Chip(name="grid:11x11"), compiler="mxcore").restarted()
    return large if number % 5 == 4 else opening_example()


async def stroke(visitor: Visitor, qubit: int, line: int) -> tuple[float, float]:
    """Seconds until the numbers, and until the charts that follow a stroke, have come."""
    started = time.perf_counter()
    await visitor.paint(qubit, line)
    await visitor.until(lambda: len(visitor.answered_at) == len(PARTS))
    return visitor.answered_at["numbers"] - started, time.perf_counter() - started


async def paint(
    port: int, number: int, strokes: int, all_here: asyncio.Barrier
) -> tuple[list[tuple[float, float]], int, list[str]]:
    """The times of one visitor's updates, how many of their strokes were lost, and their errors."""
    rng, scenario = random.Random(number), scenario_of(number)
    lines, times, lost = list(scenario.drawing.lines), [], 0
    await asyncio.sleep(number * SECONDS_BETWEEN_ARRIVALS)
    async with visiting(port, scenario) as visitor:
        await all_here.wait()
        for _ in range(strokes):
            await asyncio.sleep(rng.uniform(*SECONDS_BETWEEN_STROKES))
            qubit = rng.randrange(len(lines))
            lines[qubit] = (lines[qubit] + rng.randint(1, 5)) % 6
            times.append(await stroke(visitor, qubit, lines[qubit]))
            lost += visitor.numbers["cost"][0]["number"] != len(lines) - len(set(lines))
        await visitor.until(lambda: visitor.saved)
        lost += list(visitor.scenario.drawing.lines) != lines
    return times, lost, visitor.errors


def report(port: int, name: str, numbers: list[int], strokes: int = STROKES) -> None:
    async def together() -> list:
        all_here = asyncio.Barrier(len(numbers))
        return await asyncio.gather(*(paint(port, number, strokes, all_here) for number in numbers))

    # Playwright holds this thread's event loop.
    with ThreadPoolExecutor(1) as thread:
        times, lost, errors = zip(*thread.submit(asyncio.run, together()).result(), strict=True)
    to_numbers, to_charts = np.concatenate(times).T
    cells = [f"{np.percentile(seconds, q):.2f} s" for seconds in (to_numbers, to_charts) for q in (50, 95)]
    print(
        f"| {name} | {len(to_numbers)} | {' | '.join(cells)} | {sum(lost)} | {sum(map(len, errors))} |",
        flush=True,
    )


def megabytes(server: Server) -> float:
    total = 0
    for process in (server.process, *server.process.children()):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total / 1e6


async def come_and_go(server: Server) -> list[float]:
    used = []
    for number in range(VISITS):
        async with visiting(server.port, scenario_of(number)) as visitor:
            await stroke(visitor, number % 25, 7 + number)
            await asyncio.sleep(0.5)
        assert not visitor.errors, visitor.errors
        used.append(megabytes(server))
    return used


async def reopened(port: int, scenario: Scenario) -> bool:
    async with visiting(port, scenario) as visitor:
        return visitor.painter["drawing"]["lines"] == list(scenario.drawing.lines) and not visitor.errors


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        env = {"MXCORE_PUBLIC": "1", "MXCORE_CACHE_DIR": cache, "MALLOC_ARENA_MAX": "2"}
        print("| Load | Updates | Numbers, median | 95 % | Charts, median | 95 % | Lost strokes | Errors |")
        print("|---|---|---|---|---|---|---|---|")
        with Server(env=env) as server:
            report(server.port, "Baseline: one visitor", [0], strokes=8)
            for painters in (10, 30, PAINTERS):
                report(server.port, f"{painters} visitors", list(range(painters)))
            with chromium() as browser:
                study = StudySettings(preset=OWN).with_study(make_study(HEAVY))
                tab = Tab(browser, server.link(Scenario(pages={study.page: study.model_dump()}), "studies"))
                tab.button("Run the study").click()
                tab.button("Cancel").wait_for()
                report(server.port, f"{PAINTERS} visitors and a study", list(range(PAINTERS)))
                assert tab.button("Cancel").is_visible(), "the study must last as long as the painting"
                assert not tab.problems(), tab.problems()
            used = asyncio.run(come_and_go(server))
        fifths = (f"{statistics.median(part):,.0f}" for part in np.array_split(used, 5))
        print(f"\nMemory of server and workers over {VISITS} visits, by fifths: {', '.join(fifths)} MB.")
        with Server(env=env) as restarted:
            opened = [
                asyncio.run(reopened(restarted.port, scenario_of(number))) for number in range(PAINTERS)
            ]
        print(f"After a restart, {sum(opened)} of {len(opened)} links opened.")


if __name__ == "__main__":
    main()
