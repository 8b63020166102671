"""Bookkeeping for searches that swap qubits between lines."""

import numpy as np
from numpy.typing import NDArray


class PairCosts:
    """A cost for each two qubits on one line, and what a swap would do to their sum."""

    def __init__(self, pair_cost: NDArray[np.int32], line_of: NDArray[np.int32]) -> None:
        self.pair_cost = pair_cost
        self.line_of = line_of.copy()
        self._with_line = np.stack([pair_cost[line_of == line].sum(0) for line in range(line_of.max() + 1)])
        self._qubits = np.arange(len(line_of))

    def own(self) -> NDArray[np.int64]:
        """Each qubit's cost with the rest of its line."""
        return self._with_line[self.line_of, self._qubits]

    def changes(self, qubit: int) -> NDArray[np.float64]:
        """The change from swapping `qubit` with each other qubit; infinite within its own line."""
        line, own = self.line_of[qubit], self.own()
        arriving = self._with_line[self.line_of, qubit] + self._with_line[line]
        change = arriving - own - own[qubit] - 2 * self.pair_cost[qubit]
        return np.where(self.line_of == line, np.inf, change)

    def swap(self, a: int, b: int) -> None:
        difference = self.pair_cost[b] - self.pair_cost[a]
        self._with_line[self.line_of[a]] += difference
        self._with_line[self.line_of[b]] -= difference
        self.line_of[[a, b]] = self.line_of[[b, a]]
