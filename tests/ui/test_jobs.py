import threading

import pytest

from mxcore.errors import InputError
from mxcore.long_calls import raise_if_stopped
from mxcore.ui.runtime.job import Job, VisitorJobs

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


def run_page(jobs, *asked):
    jobs.begin_run()
    for job in asked:
        jobs.ask(job)
    return jobs.end_run()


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


def test_an_end_is_news_until_a_run_has_seen_it(jobs):
    go = threading.Event()
    job = started(jobs, "a", lambda job: go.wait(PATIENCE))
    jobs.begin_run()
    jobs.ask(job)
    assert not jobs.has_news()
    go.set()
    jobs.ask(ended(job))  # too late for what the run drew from the first answer
    jobs.end_run()
    assert jobs.has_news()
    run_page(jobs, job)
    assert not jobs.has_news()
