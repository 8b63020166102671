"""Streamlit at its worst, under a test's control: an overtaken run goes on beside its successor, line by
line, until it next calls Streamlit."""

import sys
import threading
from collections import deque

from tests.helpers import ROOT

_TRACED = str(ROOT / "mxcore" / "ui")
_PATIENCE_SECONDS = 30


class Overtaken(BaseException):
    pass


class Run(threading.Thread):
    """Moves only within `advance`, so a seed gives one interleaving."""

    def __init__(self, page):
        super().__init__(daemon=True)
        self.overtaken = self.done = False
        self._page, self._lines_left, self._error = page, 0, None
        self._go, self._paused = threading.Semaphore(0), threading.Semaphore(0)
        self.start()

    def advance(self, lines):
        self._lines_left = lines
        self._go.release()
        assert self._paused.acquire(timeout=_PATIENCE_SECONDS)
        if self._error:
            raise self._error

    def pause(self):
        self._paused.release()
        self._go.acquire()

    def run(self):
        self._go.acquire()
        sys.settrace(lambda frame, *_: self._count if frame.f_code.co_filename.startswith(_TRACED) else None)
        try:
            self._page()
        except Overtaken:
            pass
        except Exception as error:
            self._error = error
        self.done = True
        self._paused.release()

    def _count(self, *_):
        self._lines_left -= 1
        if self._lines_left <= 0:
            self.pause()
        return self._count


class PoliteLock:
    """A run that must wait for it hands control back to the test."""

    held = False

    def __enter__(self):
        while self.held:
            threading.current_thread().pause()
        self.held = True

    def __exit__(self, *_):
        self.held = False


class _QueryParams(dict):
    def __init__(self, params, tell):
        super().__init__(params)
        self._tell = tell

    def to_dict(self):
        return dict(self)

    def from_dict(self, params):
        self._tell("url", params)
        self.clear()
        self.update(params)


class FakeStreamlit:
    """One session. What it says to the browser waits in `outbox`."""

    def __init__(self):
        self.outbox, self.runs, self._state = deque(), [], {}
        self._url = _QueryParams({}, self.tell)

    @property
    def session_state(self):
        self._end_if_overtaken()
        return self._state

    @property
    def query_params(self):
        self._end_if_overtaken()
        return self._url

    def tell(self, kind, content):
        self._end_if_overtaken()
        self.outbox.append((kind, content))

    def request(self, page, widgets, url):
        self.overtake()
        self._state.update(widgets)
        self._url = _QueryParams(url, self.tell)
        self.runs.append(Run(page))

    def overtake(self):
        for run in self.runs:
            run.overtaken = True

    def advance(self, run, lines):
        run.advance(lines)
        self.runs = [each for each in self.runs if not each.done]

    def finish(self):
        while self.runs:
            for run in self.runs:
                self.advance(run, 10_000)

    def _end_if_overtaken(self):
        if getattr(threading.current_thread(), "overtaken", False):
            raise Overtaken
