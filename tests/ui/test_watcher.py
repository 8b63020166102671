import threading

import pytest

from mxcore.ui.runtime.sheets import Sheet, Strokes
from mxcore.ui.runtime.stroke_queue import StrokeQueue
from mxcore.ui.runtime.visit import Visit
from mxcore.ui.scenario import Drawing, Scenario
from mxcore.ui.server.watcher import ABANDONED_AFTER_SECONDS, PAUSE_IN_A_CROWD_SECONDS, Watcher
from tests.ui.test_jobs import PATIENCE, ended, run_page, started, until_stopped


class Browser:
    """In the place of a connection."""

    def __init__(self):
        self.visit, self.painted_at, self.asked = Visit(Scenario()), -1000, 0

    def ask_for_run(self):
        self.asked += 1

    def paint(self, now):
        visit, self.painted_at = self.visit, now
        visit.sheets["chip"] = Sheet("painter", (), print)
        visit.strokes = Strokes(token=visit.token, sheet="chip", edition=0, revision=1, drawing=Drawing())
        return self


def looking(*browsers, connected=True):
    watcher = Watcher()
    connections = {browser.visit.token: browser for browser in browsers if connected}

    def look(now):
        watcher.look(now, [browser.visit for browser in browsers], connections)
        return [browser.asked for browser in browsers]

    return look


@pytest.fixture(autouse=True)
def calm(monkeypatch):
    monkeypatch.setattr(StrokeQueue, "crowded", False)


def test_a_page_runs_once_its_painter_pauses_and_is_asked_again_only_if_it_does_not():
    browser = Browser().paint(0)
    look = looking(browser)
    assert [look(now) for now in (0.1, 1, 2, 10)] == [[0], [1], [1], [2]]
    browser.visit.sheets["chip"].taken = 1
    assert look(20) == [2]


def test_a_run_is_never_interrupted():
    browser = Browser().paint(0)
    look = looking(browser)
    with browser.visit.turn:
        assert look(1) == [0]
    assert look(2) == [1]


def test_in_a_crowd_a_run_waits_until_the_visitor_is_idle(monkeypatch):
    monkeypatch.setattr(StrokeQueue, "crowded", True)
    look = looking(Browser().paint(0))
    assert [look(PAUSE_IN_A_CROWD_SECONDS + later) for later in (-1, 1)] == [[0], [1]]


def test_visitors_with_endless_news_take_turns_and_runs_are_spaced_out():
    browsers = [Browser().paint(0) for _ in range(3)]
    look = looking(*browsers)
    for now in range(1, 7):
        look(now)
        asked = look(now + 0.1)
        for browser in browsers:
            browser.visit.runs += 1
    assert asked == [2, 2, 2]


def test_an_overdue_job_is_stopped_and_that_is_news():
    browser, running = Browser(), threading.Event()
    jobs, look = browser.visit.jobs, looking(browser)
    job = started(jobs, "a", lambda job: (running.set(), until_stopped(job)), most_seconds=1000)
    run_page(jobs, job)
    assert running.wait(PATIENCE)
    assert look(0) == [0]
    job.started -= 1001
    look(1)
    assert "time limit" in ended(job).error
    assert look(2) == [1]


@pytest.mark.parametrize("sign_of_life", ["", "socket", "run"])
def test_the_work_of_a_visitor_who_has_left_stops_but_a_kept_result_stays(sign_of_life):
    browser = Browser()
    jobs, look = browser.visit.jobs, looking(browser, connected=sign_of_life == "socket")
    done = ended(started(jobs, "a", lambda job: 7, keep=True))
    running = started(jobs, "b", until_stopped, keep=True)
    look(100)
    if sign_of_life == "run":
        browser.visit.runs += 1
    look(100 + ABANDONED_AFTER_SECONDS - 1)
    assert not running.stop.is_set()
    look(100 + ABANDONED_AFTER_SECONDS + 1)
    assert running.stop.is_set() == (not sign_of_life)
    assert jobs.by_slot["a"] is done
    jobs.abandon()
