"""Pages run by Streamlit's AppTest, with the workers' tasks done in this process."""

import json
import threading

import pytest
import qiskit  # noqa: F401, in the main thread, as the server does
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

from mxcore.ui.links import link_of
from mxcore.ui.runtime import session
from mxcore.ui.scenario import Scenario
from mxcore.workers import WorkerPool
from tests.helpers import ROOT

PATIENCE_S = 120


class PageVisit:
    def __init__(self, page, code, finish):
        self.page, self.app = page, AppTest.from_file(ROOT / "pages/shell.py", default_timeout=PATIENCE_S)
        self.app.query_params["s"] = code
        self.app.switch_page(f"{page}.py")
        self.run(finish)

    @property
    def visit(self):
        return self.app.session_state["visit"]

    @property
    def stored(self):
        return self.visit.scenario.pages[self.page]

    def run(self, finish=True):
        """With `finish`, again and again until no job has news."""
        self.app.run()
        while finish and (self.visit.jobs.busy or self.visit.jobs.has_news()):
            assert all(job.ended.wait(PATIENCE_S) for job in list(self.visit.jobs.by_slot.values()))
            self.app.run()
        assert not self.app.exception
        assert "on our side" not in self.text
        return self

    def widget(self, kind, label):
        return next(widget for widget in getattr(self.app, kind) if widget.label == label)

    def set(self, kind, label, value, finish=True):
        self.widget(kind, label).set_value(value)
        return self.run(finish)

    def click(self, label, finish=True):
        self.widget("button", label).click()
        return self.run(finish)

    def upload(self, label, name, data):
        return self.set("file_uploader", label, (name, data, "application/octet-stream"))

    @property
    def text(self):
        shown = (self.app.error, self.app.warning, self.app.info, self.app.caption, self.app.markdown)
        return " ".join(each.value for kind in shown for each in kind).replace("\\", "").replace("\u2060", "")

    def components(self, name):
        """The data of each that is on the page."""
        mounted = (each.proto for each in self.app.get("bidi_component"))
        return [json.loads(each.json) for each in mounted if each.component_name == f"mxcore_{name}"]

    def download(self, label):
        """The file's name and content, from the button that is on the page."""
        file = next(f for each in self.components("Downloads") for f in each["files"] if f["label"] == label)
        with session.reading(self.visit):
            return file["name"], self.visit.downloads[file["address"].rsplit("/", 1)[1]].make()

    @property
    def code(self):
        """Of the link in the address bar."""
        return self.visit.query["s"]


@pytest.fixture
def open_page(monkeypatch):
    """`open_page("pool", scenario)`, or `open_page(earlier)` for its link in a new browser."""
    opened = []

    def run_here(_pool, function, *args, capped=False, stop=None, listeners=None):
        search = {} if listeners is None else {"stop": stop or threading.Event(), **listeners}
        return function(*args, **search)

    def open_page(page, scenario=None, finish=True):
        if isinstance(page, PageVisit):
            opened.append(PageVisit(page.page, page.code, finish))
        else:
            opened.append(PageVisit(page, link_of(scenario or Scenario()).code, finish))
        return opened[-1]

    monkeypatch.setattr(WorkerPool, "run", run_here)
    # Ours need no search through the installed packages, which takes 0.4 s for each visit.
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", lambda *_, **__: None)
    monkeypatch.setenv("RAYON_NUM_THREADS", "1")  # which a study's worker would otherwise set for good
    yield open_page
    for job in [job for each in opened for job in each.visit.jobs.by_slot.values()]:
        job.stop.set()
        job.ended.wait(PATIENCE_S)
