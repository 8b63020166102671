import threading

import pytest

from mxcore.errors import InputError
from mxcore.long_calls import raise_if_stopped
from mxcore.ui.runtime.crowd import Crowd
from mxcore.ui.runtime.job import Job, VisitorJobs
from mxcore.ui.runtime.watcher import ABANDONED_AFTER_SECONDS, Watched, Watcher

PATIENCE = 30


def until_stopped(job):
    assert job.stop.wait(PATIENCE)
    raise_if_stopped(job.stop)


def started(jobs, slot, work, **options):
    job = Job(slot, **options)
    jobs.start(slot, job, work)
    return job


def ended(job):
    assert job.ended.wait(PATIENCE)
    return job


def run_page(jobs, *asked, scope=""):
    jobs.begin(scope)
    for job in asked:
        jobs.ask(job)
    waiting = jobs.end()
    jobs.stop_unwanted()
    return waiting


@pytest.fixture
def jobs():
    jobs = VisitorJobs(most_at_once=2)
    yield jobs
    jobs.abandon()


@pytest.mark.parametrize(
    ("error", "shown"),
    [(InputError("Too large."), "Too large."), (KeyError("secret"), "Something went wrong")],
)
def test_bad_input_is_told_and_a_fault_of_ours_is_not(jobs, error, shown):
    def fail(job):
        raise error

    job = ended(started(jobs, "a", fail))
    assert job.error.startswith(shown)
    assert "secret" not in job.error


def test_a_new_job_in_a_slot_stops_the_old_one(jobs):
    old = started(jobs, "a", until_stopped)
    assert ended(started(jobs, "a", lambda job: 7)).value == 7
    assert (ended(old).value, old.error) == (None, None)


def test_a_job_waits_for_its_visitors_others_and_can_be_stopped_meanwhile(jobs):
    running = threading.Barrier(3, timeout=PATIENCE)
    first, _ = (started(jobs, slot, lambda job: (running.wait(), until_stopped(job))) for slot in "ab")
    running.wait()
    dropped, queued = (started(jobs, slot, lambda job: "ran") for slot in "cd")
    dropped.stop.set()
    assert (ended(dropped).value, queued.started) == (None, None)
    first.stop.set()
    assert ended(queued).value == "ran"


def test_a_job_that_the_page_no_longer_asks_for_is_stopped_unless_kept(jobs):
    dropped, kept = started(jobs, "a", until_stopped), started(jobs, "b", until_stopped, keep=True)
    assert run_page(jobs, dropped, kept)
    assert not dropped.stop.is_set()
    assert not run_page(jobs)
    assert (dropped.stop.is_set(), kept.stop.is_set()) == (True, False)


def test_a_fragment_leaves_the_rest_of_the_pages_jobs_alone(jobs):
    outer = started(jobs, "a", until_stopped)
    run_page(jobs, outer)
    assert not run_page(jobs, scope="fragment")
    assert not outer.stop.is_set()


def test_an_end_is_news_until_a_run_has_seen_it(jobs):
    go = threading.Event()
    job = started(jobs, "a", lambda job: go.wait(PATIENCE))
    jobs.begin("")
    jobs.ask(job)
    assert not jobs.has_news()
    go.set()
    jobs.ask(ended(job))  # too late for what the run drew from the first answer
    jobs.end()
    assert jobs.has_news()
    run_page(jobs, job)
    assert not jobs.has_news()


def watch(jobs, reruns):
    watcher, visitor = Watcher(), Watched(jobs, lambda wanted: reruns.append(wanted()))
    watcher.add(visitor)
    return watcher, visitor


def test_the_watcher_stops_an_overdue_job_and_brings_the_news(jobs):
    running, reruns = threading.Event(), []
    job = started(jobs, "a", lambda job: (running.set(), until_stopped(job)), most_seconds=5)
    run_page(jobs, job)
    watcher, _ = watch(jobs, reruns)
    assert running.wait(PATIENCE)
    job.most_seconds, job.started = 1000, job.started - 1001
    watcher.look(0)
    assert "time limit" in ended(job).error
    watcher.look(1)
    assert reruns[-1:] == [True]


def test_in_a_crowd_news_waits_until_the_visitor_is_idle(jobs, monkeypatch):
    job, reruns = started(jobs, "a", until_stopped), []
    run_page(jobs, job)
    job.stop.set()
    ended(job)
    watcher, _ = watch(jobs, reruns)
    monkeypatch.setattr(Crowd, "crowded", True)
    for now, (idle_seconds, expected) in enumerate([(2, []), (60, [True])]):
        monkeypatch.setattr(VisitorJobs, "idle_seconds", idle_seconds)
        watcher.look(now)
        assert reruns == expected


def test_the_work_of_a_visitor_who_has_left_stops_but_a_kept_result_stays(jobs):
    done = ended(started(jobs, "a", lambda job: 7, keep=True))
    running = started(jobs, "b", until_stopped, keep=True)
    watcher, visitor = watch(jobs, [])
    visitor.left_at = 100
    watcher.look(100 + ABANDONED_AFTER_SECONDS - 1)
    assert not running.stop.is_set()
    watcher.look(100 + ABANDONED_AFTER_SECONDS + 1)
    assert running.stop.is_set()
    assert jobs.by_slot == {"a": done}
