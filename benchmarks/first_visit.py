"""What a new visitor waits for and fetches, from a warm server, beside a Streamlit page with one number."""

import statistics
import time

from playwright.sync_api import Browser

from benchmarks.common import print_table
from benchmarks.support.baselines import NUMBER, OURS, servers
from tests.browser.driver import PATIENCE_MS, Tab, chromium

VISITS = 5
PAGES = {"Paint": "", "Studies": "studies", "Error correction": "qec"}
WATCH = """const frame = () => {
  const number = document.querySelector('NUMBER')?.textContent;
  if (!number) return requestAnimationFrame(frame);
  const painted = new MessageChannel();
  painted.port1.onmessage = () => (window.firstNumber = performance.now());
  painted.port2.postMessage(0);
};
frame();""".replace("NUMBER", NUMBER)


def first_visit(url: str) -> tuple[float, float]:
    """In a browser of its own: seconds to the first number, and MB fetched until the page is complete."""
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        network, sizes = page.context.new_cdp_session(page), []
        network.send("Network.enable")
        network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
        page.on(
            "websocket", lambda socket: socket.on("framereceived", lambda frame: sizes.append(len(frame)))
        )
        page.add_init_script(WATCH)
        page.goto(url, wait_until="commit")
        page.wait_for_function("window.firstNumber", polling=200, timeout=PATIENCE_MS)
        page.wait_for_timeout(5000)
        return page.evaluate("window.firstNumber") / 1000, sum(sizes) / 1e6


def seconds_until_done(browser: Browser, url: str) -> float:
    started = time.perf_counter()
    tab = Tab(browser, url)
    tab.page.set_default_timeout(3 * PATIENCE_MS)
    tab.page.locator(".js-plotly-plot .main-svg").first.wait_for()
    seconds = tab.settle().settled_at - started
    assert not tab.problems(), tab.problems()
    tab.close()
    return seconds


def main() -> None:
    with servers() as started:
        rounds = [[first_visit(each.url) for each in started.values()] for _ in range(VISITS + 1)][1:]
        medians = [list(map(statistics.median, zip(*own, strict=True))) for own in zip(*rounds, strict=True)]
        print_table(
            ["Page", "First number", "To the bare page", "Fetched"],
            (
                [name, f"{seconds:.2f} s", f"{seconds / medians[0][0]:.2f}", f"{megabytes:.2f} MB"]
                for name, (seconds, megabytes) in zip(started, medians, strict=True)
            ),
        )
        with chromium() as browser:
            urls = [f"{started[OURS].url}/{page}" for page in PAGES.values()]
            firsts, *later = ([seconds_until_done(browser, url) for url in urls] for _ in range(VISITS + 1))
        typical = [statistics.median(own) for own in zip(*later, strict=True)]
        print_table(
            ["Page", "Until done, first visitor", "Later visitors", "To Paint's"],
            (
                [title, f"{first:.1f} s", f"{again:.1f} s", f"{again / typical[0]:.1f}"]
                for title, first, again in zip(PAGES, firsts, typical, strict=True)
            ),
        )


if __name__ == "__main__":
    main()
