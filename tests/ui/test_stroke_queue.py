import threading
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace

import pytest

from mxcore.errors import Stopped
from mxcore.ui.runtime import stroke_queue
from mxcore.ui.runtime.stroke_queue import CROWDED_FROM, StrokeQueue

PATIENCE = 60


@contextmanager
def held(queue):
    """What is submitted in this block waits until its end. `done` then has it in the order of its doing."""
    begun, go, done, futures = threading.Event(), threading.Event(), [], []
    queue.submit("holder", lambda: (begun.set(), go.wait(PATIENCE)), urgent=True)
    assert begun.wait(PATIENCE)

    def submit(visitor, name, urgent=True):
        futures.append(queue.submit(visitor, partial(done.append, name), urgent=urgent))

    yield submit, done
    go.set()
    for future in futures:
        if not future.cancelled():
            future.result(PATIENCE)


def test_a_visitor_who_floods_has_one_place_and_only_their_latest_is_done():
    with held(StrokeQueue()) as (submit, done):
        submit("first", "a")
        for stroke in range(50):
            submit("flooder", stroke)
        submit("last", "z")
        submit("flooder", 50)
    assert done == ["a", 50, "z"]


def test_everybodys_numbers_go_before_anybodys_charts():
    with held(StrokeQueue()) as (submit, done):
        for visitor in "abcd":
            submit(visitor, visitor, urgent=visitor in "bd")
    assert done == list("bdac")


def test_a_failure_reaches_its_caller_and_the_queue_goes_on():
    queue = StrokeQueue()
    with pytest.raises(KeyError):
        queue.submit("a", lambda: {}["gone"], urgent=True).result(PATIENCE)
    assert queue.submit("a", lambda: 7, urgent=True).result(PATIENCE) == 7


@pytest.mark.parametrize(("visitors", "pauses"), [(CROWDED_FROM - 1, 1), (CROWDED_FROM, 3)])
def test_refining_waits_while_several_visitors_do(monkeypatch, visitors, pauses):
    waited, queue = [], StrokeQueue()
    monkeypatch.setattr(stroke_queue, "time", SimpleNamespace(monotonic=lambda: sum(waited)))
    with held(queue) as (submit, _):
        for visitor in range(visitors):
            submit(visitor, visitor)
    queue.wait_for_calm(0.8, SimpleNamespace(wait=waited.append, is_set=lambda: False))
    assert len(waited) == pauses


def test_a_new_stroke_ends_the_wait():
    stop = threading.Event()
    stop.set()
    with pytest.raises(Stopped):
        StrokeQueue().wait_for_calm(300, stop)
