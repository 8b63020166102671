"""The real document.js against the real session, over seeded interleavings and with no browser."""

import json
import random
from collections import deque
from functools import partial

import pytest

from mxcore.ui.links import link_of, read_link
from mxcore.ui.runtime import session, strokes
from mxcore.ui.runtime.sheets import Strokes
from mxcore.ui.runtime.visit import Visit
from mxcore.ui.scenario import Drawing, Scenario
from tests.helpers import tried
from tests.ui.painter.interleaving import FakeStreamlit, PoliteLock

BLANK = Scenario(drawing=Drawing(lines=(-1,) * 25))
EDITED_QUBIT = 0
TRAFFIC = ["request"] * 4 + ["advance"] * 9 + ["answer"] * 4 + ["stroke"] * 3 + ["timer"]
SOCKET = ["open_socket"] * 2 + ["close_socket"] + ["deliver"] * 4 + ["pause"] * 2
MIXES = {
    "strokes": TRAFFIC,
    "settings": [*TRAFFIC, "type", "type"],
    "edits": [*TRAFFIC, "click", "click"],
    "reconnections": [*TRAFFIC, "reconnect", "restart"],
    "socket": [*TRAFFIC, *SOCKET, "click", "click"],
    "everything": [*TRAFFIC, *SOCKET, "type", "click", "reconnect", "restart"],
}


class World:
    """Each stroke paints a qubit of its own, and each edit made in Python gives qubit 0 a new line.

    So whatever the order, the drawing must end with every stroke and the last edit.
    """

    def __init__(self, js, seed, monkeypatch):
        self.js, self.rng, self.monkeypatch = js, random.Random(seed), monkeypatch
        self.url, self.requests = {"s": link_of(BLANK).code}, deque()
        self.widgets, self.painted, self.last_edit, self.edits = {"k": 5}, {}, None, 0
        js("var painted = null, sent = null; timers.clear(); window = {}")
        self.start_session()
        self.settle()

    # The server

    def start_session(self):
        self.st, self.asked = FakeStreamlit(), deque()
        self.socket = None
        self.monkeypatch.setattr(session, "st", self.st)
        self.monkeypatch.setattr(session, "Visit", partial(Visit, turn=PoliteLock()))
        self.reconnect()
        self.request()
        self.st.finish()

    def page(self):
        with session.turn():
            strokes.take()
            session.perform_clicks()
            session.write_url()
            scenario = session.update(k=self.st.session_state["k"])
            self.callback = session.on_click(lambda: self.edit(self.asked.popleft()))
            fields, save = strokes.QUBIT_FIELDS, strokes.save_in_scenario
            offer = strokes.offer("painter", scenario.device(), scenario.drawing, fields, save)
            self.st.tell("painter", offer)
            session.write_url()

    def edit(self, line):
        drawing = session.scenario().drawing
        session.redraw(drawing=drawing.but(lines=(line, *drawing.lines[1:])))

    def request(self):
        if self.requests:
            widgets, url, clicked = self.requests.popleft()
            if clicked:
                self.last_edit = self.edits = self.edits + 1
                self.asked.append(self.edits)
                self.callback()
            self.st.request(self.page, widgets, url)

    def advance(self):
        if self.st.runs:
            self.st.advance(self.rng.choice(self.st.runs), self.rng.choice((1, 3, 10, 30, 100, 300)))

    @property
    def visit(self):
        return self.st._state["visit"]

    def deliver(self):
        """At any line of a run."""
        if self.socket:
            self.visit.strokes = Strokes.model_validate(self.socket.popleft())

    def pause(self):
        if self.visit.is_new(self.visit.strokes):
            self.ask()

    # The browser

    def ask(self, clicked=False):
        self.requests.append((dict(self.widgets), dict(self.url), clicked))

    def in_browser(self, code):
        lines, sent = self.js(f"sent = null; {code}; [painted.drawing.lines, sent]")
        if sent and self.socket is not None:
            if not sent["strokes"]["attempt"]:
                self.socket.append(sent["strokes"])
        elif sent:
            self.widgets["painter"] = sent
            self.ask()
        lost = [qubit for qubit, line in self.painted.items() if lines[qubit] != line]
        assert not lost, f"The browser lost the strokes on qubits {lost}."
        self.lines = lines

    def answer(self):
        if self.st.outbox:
            kind, content = self.st.outbox.popleft()
            if kind == "url":
                self.url = content
            else:
                self.receive(json.dumps(content))

    def receive(self, data):
        tell = "(name, value) => (sent = {[name]: value})"
        self.in_browser(f"(painted ??= PaintedDocument.open({data})).receive({data}, {tell})")

    def stroke(self):
        if (qubit := len(self.painted) + 1) < 25:
            self.painted[qubit] = line = self.rng.randrange(9)
            self.in_browser(f"painted.drawing.lines[{qubit}] = {line}; painted.commit()")

    def timer(self):
        self.in_browser("for (const [id, call] of [...timers]) { timers.delete(id); call(); }")

    def type(self):
        self.widgets["k"] += 1
        self.ask()

    def click(self):
        self.ask(clicked=True)

    # The connection

    def open_socket(self):
        if self.socket is None and self.js("painted.token") == self.visit.token:
            self.socket = deque()
            self.in_browser("painted.saved || painted.send()")

    def close_socket(self):
        """What was on its way is lost."""
        self.socket = None
        self.in_browser("painted.saved || painted.send()")

    def reconnect(self):
        """Whatever was on its way, in either direction, is lost."""
        self.requests.clear()
        self.st.outbox.clear()
        self.ask()

    def restart(self):
        self.st.overtake()
        self.st.finish()
        self.last_edit = None  # the browser may never have heard of it
        self.start_session()

    def settle(self):
        for _ in range(20):
            while self.requests:
                self.request()
            self.st.finish()
            while self.st.outbox:
                self.answer()
            self.timer()
            while self.socket:
                self.deliver()
            self.pause()
            if not self.requests:
                return
        raise AssertionError("The browser and the server keep talking.")

    def play(self, events):
        for event in self.rng.choices(events, k=120):
            getattr(self, event)()
        self.settle()
        saved = self.visit.scenario
        assert list(saved.drawing.lines) == self.lines
        assert self.last_edit in (None, self.lines[EDITED_QUBIT])
        assert saved.k == self.widgets["k"]
        assert read_link(self.url["s"]) == saved


@pytest.mark.parametrize("mix", MIXES)
def test_no_order_of_events_loses_a_stroke_an_edit_or_a_setting(js, mix, monkeypatch):
    for seed in range(tried(15, 60)):
        try:
            World(js, seed, monkeypatch).play(MIXES[mix])
        except AssertionError as error:
            error.add_note(f"Seed {seed}.")
            raise


@pytest.mark.parametrize("late", ["socket", "run"])
def test_a_revision_that_comes_after_a_newer_one_changes_nothing(monkeypatch, late):
    monkeypatch.setattr(session, "st", st := FakeStreamlit())
    with session.turn() as visit:
        scenario, fields = visit.scenario, strokes.QUBIT_FIELDS
        offer = strokes.offer(
            "painter", scenario.device(), scenario.drawing, fields, strokes.save_in_scenario
        )
        older, newer = (offer | {"revision": n, "drawing": {"lines": [n] * 25}} for n in (1, 2))
        for sent, way in ((newer, "run" if late == "socket" else "socket"), (older, late)):
            visit.strokes = Strokes.model_validate(sent) if way == "socket" else None
            st.session_state["painter"] = {"strokes": sent} if way == "run" else {}
            strokes.take()
            assert visit.scenario.drawing.lines == (2,) * 25
