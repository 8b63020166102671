"""What is on show while the socket and the runs of the page arrive in either order, or not at all."""

import csv
import re
import time
from itertools import groupby

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import mxcore
from mxcore.ui.scenario import Chip, CircuitChoice, Scenario, digest
from tests.browser.driver import PATIENCE_MS
from tests.browser.scenarios import quick

# After each change to the page, before anybody could see it: the lines saved by the tile, and by the chip.
WATCH = """() => {
  const note = () => {
    const dots = [...document.querySelectorAll("[data-qubit]")];
    const lines = dots.map((dot) => dot.dataset.line).filter(Boolean);
    const tile = document.querySelector("[data-figure=lines_saved]");
    seen.push([Number(tile.dataset.value), lines.length - new Set(lines).size]);
  };
  window.seen = [];
  note();
  new MutationObserver(note).observe(document.body, { subtree: true, childList: true, attributes: true });
}"""


class Relay:
    """Between a tab and its server. It keeps what comes on the connections in `cut`: "page" or "socket"."""

    def __init__(self):
        self.cut, self.refusing, self.sockets, self.kept = set(), False, {}, {"page": [], "socket": []}

    def install(self, page):
        self.page = page
        page.route_web_socket(re.compile(".*"), self._connect)

    def _connect(self, socket):
        kind = "socket" if "/mxcore/socket/" in socket.url else "page"
        if kind == "socket" and self.refusing:
            return socket.close()
        self.sockets[kind] = socket
        return socket.connect_to_server().on_message(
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
                self.page.wait_for_timeout(50)
        return run

    def deliver(self, messages):
        for message in messages:
            self.sockets["page"].send(message)

    def mend(self, kind):
        while self.kept[kind]:
            self.sockets[kind].send(self.kept[kind].pop(0))
        self.cut.discard(kind)


@pytest.fixture
def relay():
    return Relay()


def changes(values):
    return [value for value, _ in groupby(values)]


def test_the_numbers_and_charts_follow_the_brush_with_no_run_and_are_the_librarys(visit, relay):
    scenario = quick()
    tab = visit(scenario=scenario, prepare=relay.install).settle()
    chart, drawn = (
        tab.page.locator("[data-chart=timeline] canvas"),
        "chart => chart.toDataURL()",
    )
    before = chart.evaluate(drawn)
    relay.cut = {"page"}
    tab.page.mouse.move(*tab.centre(0))
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.centre(20))
    expect(tab.figure("lines_saved")).to_have_attribute("data-value", "19")
    tab.page.wait_for_function(
        f"([chart, old]) => ({drawn})(chart) !== old", arg=[chart.element_handle(), before]
    )

    circuit = mxcore.compile_circuit(scenario.circuit.name, scenario.chip.name)
    groups = [range(0, 25, 5), *(range(first + 1, first + 5) for first in range(0, 25, 5))]
    result = mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, groups=groups))
    numbers = result.to_dict() | mxcore.hardware_bill(result).to_dict()
    for key in ("wiring_ratio", "added_ns", "leakage_per_pulse", "isolation_needed_db"):
        expect(tab.figure(key)).not_to_have_attribute("data-provisional", "")
        assert float(tab.figure(key).get_attribute("data-value")) == pytest.approx(numbers[key], rel=1e-12)

    tab.page.mouse.up()
    saved = csv.DictReader(tab.download("Grouping (CSV)").decode("utf-8-sig").splitlines())
    assert len({row["switch"] for row in saved}) == 6


def test_a_late_run_or_answer_takes_neither_the_numbers_nor_the_link_back(visit, relay):
    tab = visit(scenario=quick(), prepare=relay.install).settle()
    tab.page.evaluate(WATCH)
    relay.cut = {"page"}
    tab.paint(0, 20)
    expect(tab.tile("Lines saved")).to_have_text("19")
    late_run, link = relay.next_run(), tab.page.url
    tab.button("Clear").click()
    expect(tab.tile("Lines saved")).to_have_text("0")
    expect(tab.page).not_to_have_url(link)
    link = tab.page.url
    relay.deliver(late_run)
    last_run = relay.next_run()
    assert tab.page.url == link
    relay.deliver(last_run)
    relay.mend("page")
    tab.settle()

    relay.cut = {"socket"}
    tab.paint(0, 1)
    expect(tab.figure("lines_saved")).to_have_attribute("data-provisional", "")
    tab.button("Start from").click()
    tab.button("Checkerboard").click()
    expect(tab.tile("Lines saved")).to_have_text("20")
    relay.mend("socket")
    seen = tab.settle().page.evaluate("seen")
    assert changes(tile for tile, _ in seen) in ([20, 19, 0, 1, 20], [20, 19, 0, 20])
    assert [20, 1] not in seen  # the numbers of an edit never come before its drawing


def test_without_its_socket_the_page_says_so_and_goes_on(visit, relay):
    tab = visit(scenario=quick(), prepare=relay.install).settle()
    relay.cut, relay.refusing = {"socket"}, True
    tab.paint(0, 20)
    relay.sockets["socket"].close()
    notice = tab.page.get_by_text("The live connection to the server is down")
    expect(notice).to_be_visible()
    expect(tab.tile("Lines saved")).to_have_text("19")
    tab.page.keyboard.press("n")
    tab.paint(1, 21)
    expect(tab.tile("Lines saved")).to_have_text("18")
    tab.type("Seed", 987)  # a new routing, whose end no socket announces
    expect(tab.settle().tile("Lines saved")).to_have_text("18")

    relay.cut, relay.refusing = set(), False
    expect(notice).to_be_hidden()
    assert tab.lines()[:3] == ["5", "6", "0"]


def test_a_link_is_fitted_to_its_chip_and_one_without_its_chip_says_so_once(visit, server):
    tab = visit(scenario=quick("grid:2x2", circuit=CircuitChoice(name="mqt:ghz:9"))).settle()
    expect(tab.tile("Ratio")).to_be_visible()
    expect(tab.page.get_by_role("alert")).to_have_count(0)
    tab.page.goto(server.link(Scenario(chip=Chip(name="mine.csv", file=digest(b"gone")))))
    tab.page.locator("[data-working=false]").wait_for(state="attached")
    expect(tab.page.get_by_role("alert")).to_contain_text(["Upload it again"])
    expect(tab.page.get_by_role("alert")).to_have_count(1)
