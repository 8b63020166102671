"""Counts what a program expands to, and foresees early when its loops will pass the limit."""

from collections.abc import Generator, Sequence
from typing import TypeVar

from mxcore.circuits.interpreting import approximately
from mxcore.settings import check_limit, limits

T = TypeVar("T")
_FORECAST_EVERY = 50_000  # statements or gates


class Budget:
    def __init__(self) -> None:
        self._most = limits().gates
        self._gates = self._statements = 0
        self._loops: list[list[int]] = []
        """The turns done and the turns in all, from the outermost loop in."""
        self._before_loops = (0, 0)
        self._next_forecast = 0

    def spend(self, gates: int) -> None:
        self._gates += gates
        if self._gates > self._most:
            check_limit(
                "gates", self._gates, f"the circuit expands to {approximately(self._gates)} gates or more"
            )

    def require(self, statements: int) -> None:
        """Refuse now if this many more statements cannot be run."""
        total = self._statements + statements
        if total > self._most:
            check_limit("gates", total, f"the circuit unrolls to {approximately(total)} statements or more")

    def run_statement(self) -> None:
        self.require(1)
        self._statements += 1
        if self._loops and self._statements >= self._next_forecast:
            self._forecast()

    def turns(self, values: Sequence[T], count: int, may_end_early: bool) -> Generator[T, None, None]:
        """`values`, with the progress through them tracked. Close it if the loop is left."""
        if not self._loops:
            self._before_loops = self._gates, self._statements
            self._next_forecast = self._statements + _FORECAST_EVERY
        self.require(count)
        progress = [0, 1 if may_end_early else count]
        self._loops.append(progress)
        try:
            for value in values:
                yield value
                progress[0] += not may_end_early
        finally:
            self._loops.pop()

    def _forecast(self) -> None:
        self._next_forecast += _FORECAST_EVERY
        done, total = 0, 1
        for turns_done, turns in self._loops:
            done, total = done * turns + turns_done, total * turns
        spent = zip(self._before_loops, (self._gates, self._statements), strict=True)
        expected = max(before + (now - before) * total // (done + 1) for before, now in spent)
        check_limit("gates", expected, f"the loops would unroll to about {approximately(expected)} gates")
