from concurrent.futures import Future

import pytest

from mxcore.studies import measuring, running


class InlineExecutor:
    """Does the workers' tasks in this process, and lets a test watch or spoil them."""

    def __init__(self):
        self.compiled, self.measured = [], []
        self.before_measuring = lambda cases: None

    def capacity(self):
        return 1

    def compile(self, compilation):
        self.compiled.append(compilation.key)
        return self._done(measuring.compiled, compilation)

    def measure(self, circuit, cases):
        return self._done(self._measure, circuit, cases)

    def _measure(self, circuit, cases):
        self.before_measuring(cases)
        outcomes = measuring.measure(circuit, cases)
        self.measured += [case.key for case in cases[: len(outcomes)]]
        return outcomes

    def _done(self, function, *args):
        future = Future()
        try:
            future.set_result(function(*args))
        except Exception as error:
            future.set_exception(error)
        return future

    def close(self):
        pass


@pytest.fixture
def inline(monkeypatch):
    """Sweeps that would start worker processes run here instead, which saves seconds of imports."""
    executor = InlineExecutor()
    monkeypatch.setattr(running, "LocalExecutor", lambda pool: executor)
    return executor
