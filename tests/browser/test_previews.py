"""What is on show while a result and its run of the page arrive in either order."""

import re
import time
from itertools import groupby

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.browser.driver import PATIENCE_MS
from tests.browser.scenarios import quick

# After each change to the page, before anybody could see it: the lines saved by the tile, and by the chip.
WATCH = """(chip) => {
  const tile = () => [...document.querySelectorAll("[data-testid=stMetric]")]
    .find((metric) => metric.textContent.includes("Lines saved"))
    .querySelector("[data-testid=stMetricValue]");
  const note = () => {
    const lines = [...chip.querySelectorAll("[data-qubit]")].map((dot) => dot.dataset.line).filter(Boolean);
    seen.push([Number(tile().textContent), lines.length - new Set(lines).size]);
  };
  window.seen = [];
  note();
  new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true });
}"""


class Relay:
    """Between a tab and its server. It keeps what comes on the connections in `cut`: "page" or "previews"."""

    def __init__(self, tab):
        self.tab, self.cut, self.sockets, self.kept = tab, set(), {}, {"page": [], "previews": []}
        tab.page.route_web_socket(re.compile(".*"), self._connect)
        with tab.page.expect_response(re.compile("/first-sight/")) as top_is_shown:
            tab.page.reload()
        assert top_is_shown.value.status == 204
        tab.settle()

    def _connect(self, socket):
        kind = "previews" if "/previews/" in socket.url else "page"
        self.sockets[kind] = socket
        socket.connect_to_server().on_message(
            lambda message: self.kept[kind].append(message) if kind in self.cut else socket.send(message)
        )

    def next_run(self):
        """Takes the messages of one whole run out of those kept."""
        run, deadline = [], time.monotonic() + PATIENCE_MS / 1000
        while not (run and ForwardMsg.FromString(run[-1]).HasField("script_finished")):
            assert time.monotonic() < deadline
            if self.kept["page"]:
                run.append(self.kept["page"].pop(0))
            else:
                self.tab.page.wait_for_timeout(50)
        return run

    def deliver(self, messages):
        for message in messages:
            self.sockets["page"].send(message)


def changes(values):
    return [value for value, _ in groupby(values)]


def test_a_preview_overtakes_the_page_and_never_outlasts_it(visit):
    tab = visit(scenario=quick())
    relay = Relay(tab)
    chart = tab.page.locator(".st-key-timeline .js-plotly-plot")
    chart.scroll_into_view_if_needed()
    leakage, drawn = tab.settle().page.locator(".leakage"), "chart => JSON.stringify(chart.data)"
    before = leakage.text_content(), chart.evaluate(drawn), tab.page.url

    relay.cut = {"page"}
    tab.button("Clear").click()
    expect(tab.tile("Lines saved")).to_have_text("0")
    tab.page.wait_for_function(
        f"([chart, old]) => ({drawn})(chart) !== old", arg=[chart.element_handle(), before[1]]
    )
    assert leakage.text_content() != before[0]
    assert tab.page.url != before[2]

    # That run never lands, so the page goes from 20 to 20. The preview that would have said so is lost too.
    relay.next_run()
    relay.cut = {"previews"}
    tab.button("Undo").click()
    expect(tab.saved().settle().tile("Lines saved")).to_have_text("20")
    assert (leakage.text_content(), chart.evaluate(drawn), tab.page.url) == before


@pytest.mark.parametrize("cut", [set(), {"previews"}], ids=["with previews", "without"])
def test_the_numbers_of_an_edit_never_come_before_its_drawing(visit, cut):
    tab = visit(scenario=quick())
    Relay(tab).cut = cut
    tab.button("Clear").click()
    expect(tab.tile("Lines saved")).to_have_text("0")
    tab.saved().button("Start from").click()
    tab.settle().page.locator("svg.chip").evaluate(WATCH)
    tab.button("Checkerboard").click()
    expect(tab.tile("Lines saved")).to_have_text("20")
    assert [20, 0] not in tab.page.evaluate("seen")
    assert tab.page.evaluate("[seen[0], seen.at(-1)]") == [[0, 0], [20, 20]]


def test_a_late_page_takes_neither_the_numbers_nor_the_link_back(visit):
    tab = visit(scenario=quick())
    relay, links = Relay(tab), [tab.page.url]
    tab.page.on("framenavigated", lambda frame: links.append(frame.url))
    tab.page.locator("svg.chip").evaluate(WATCH)
    relay.cut = {"page"}
    tab.paint(0, 20)
    expect(tab.tile("Lines saved")).to_have_text("19")
    first = relay.next_run()
    tab.button("Clear").click()
    relay.next_run()

    relay.deliver(first)
    expect(tab.tile("Lines saved")).to_have_text("0")
    assert changes(tile for tile, _ in tab.page.evaluate("seen")) == [20, 19, 0]
    assert len(changes(links)) == len(set(links)) == 3
