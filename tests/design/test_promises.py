"""A promise is a wiring that was found, and the next search starts from it."""

from dataclasses import replace

import pytest

import mxcore
from mxcore.design import promises
from mxcore.design.requirements import Requirements
from mxcore.design.search import DesignSearch

TIMING = mxcore.Timing(t1q_ns=25, t2q_ns=40, tsw_ns=10)


def search(budget, setup, seed):
    quickly = {"scheduler": "fast", "routings": 1, "held_out": 0, "effort": 0.02}
    return mxcore.find_design(
        "grid:3x4", ["random:60"], budget, setup=setup, timing=TIMING, seed=seed, **quickly
    )


def as_promised(advice, seed):
    return search(advice.lift.budget or advice.budget, replace(advice.setup, **advice.lift.figures), seed)


def test_a_promise_is_kept_by_a_search_that_finds_nothing_itself(monkeypatch):
    advice = search(1.2, mxcore.Setup(), 0)
    assert advice.to_dict()["lift"]["groups"] == advice.lift.trial.grouping.groups
    for step in ("_explore", "_bisect"):
        monkeypatch.setattr(DesignSearch, step, lambda *_: None)
    assert as_promised(advice, 0).choice.grouping == advice.lift.trial.grouping
    assert as_promised(advice, 1).choice.cables == 12


def test_asking_again_gives_the_same_answer():
    assert search(1.2, mxcore.Setup(), 2).to_dict() == search(1.2, mxcore.Setup(), 2).to_dict()


@pytest.mark.parametrize(
    ("figures", "due"),
    [
        ({"isolation_db": 37, "port_power_w": 24e-9}, True),
        ({"isolation_db": 50, "port_power_w": 1e-9}, True),
        ({"isolation_db": 36, "port_power_w": 24e-9}, False),
        ({"isolation_db": 37}, False),
    ],
)
def test_a_promise_is_due_with_its_figures_or_better_ones(figures, due):
    before = Requirements(1.1, mxcore.Setup())
    needs = (
        promises.Need.of(*need, before) for need in {"isolation_db": 37.0, "port_power_w": 2.4e-8}.items()
    )
    promise = promises.Promise(switches=((0, 1),), tones=1, needs=tuple(needs))
    assert bool(promises.starts_for(Requirements(1.1, mxcore.Setup(**figures)), [promise])) == due
