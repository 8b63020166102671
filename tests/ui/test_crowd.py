import threading
from types import SimpleNamespace

import pytest

from mxcore.errors import Stopped
from mxcore.ui.runtime import crowd


@pytest.fixture
def clock(monkeypatch):
    """Each look at it takes `step` seconds."""
    state = SimpleNamespace(step=0.0, now=0.0)

    def monotonic():
        state.now += state.step
        return state.now

    monkeypatch.setattr(crowd, "time", SimpleNamespace(monotonic=monotonic))
    return state


def test_a_stroke_waits_for_a_place_which_even_a_failed_run_gives_back():
    visitors, ran = crowd.Crowd(1, most_wait_seconds=300), threading.Event()

    def stroke():
        with visitors.queued():
            ran.set()

    with pytest.raises(KeyError), visitors.queued():
        threading.Thread(target=stroke, daemon=True).start()
        assert not ran.wait(0.05)
        raise KeyError
    assert ran.wait(60)


def test_a_stroke_that_goes_ahead_without_a_place_adds_none():
    visitors = crowd.Crowd(1, most_wait_seconds=0)
    with visitors.queued(), visitors.queued():
        pass
    assert [visitors._places.acquire(blocking=False) for _ in range(2)] == [True, False]


def test_refining_waits_while_strokes_do(clock):
    visitors, pauses = crowd.Crowd(), []

    def pause(seconds):
        pauses.append(seconds)
        clock.now += seconds
        return False

    never = SimpleNamespace(wait=pause, is_set=lambda: False)
    with visitors.queued():
        visitors.wait_for_calm(0.8, never)
    assert len(pauses) == 1

    clock.step = 0.5
    with visitors.queued():
        clock.step = 0
    visitors.wait_for_calm(0.8, never)
    assert len(pauses) == 1 + 3


def test_a_new_stroke_ends_the_wait():
    stop = threading.Event()
    stop.set()
    with pytest.raises(Stopped):
        crowd.Crowd().wait_for_calm(300, stop)
