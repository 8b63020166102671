"""One-parameter least-squares fits of the overhead against k."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Law = Callable[[Floats], Floats]


def logarithmic(k: Floats) -> Floats:
    return np.log(k)


def linear(k: Floats) -> Floats:
    """Like ln k it is 0 without sharing, so the two laws compete with one parameter each."""
    return k - 1


class Fit(NamedTuple):
    law: Law
    scale: float
    error: float
    """The scale's standard error; NaN with fewer than two points."""
    r_squared: float
    """1 is perfect, and below 0 is worse than a constant. NaN if the values do not vary."""

    def at(self, k: ArrayLike) -> Floats:
        return self.scale * self.law(np.asarray(k, dtype=float))


def fit_law(law: Law, k: ArrayLike, values: ArrayLike) -> Fit:
    """values ≈ scale · law(k). Points where the law is 0 whatever its scale are left out."""
    shape, measured = law(np.asarray(k, dtype=float)), np.asarray(values, dtype=float)
    shape, measured = shape[shape != 0], measured[shape != 0]
    if not len(shape):
        return Fit(law, np.nan, np.nan, np.nan)
    scale = float(shape @ measured / (shape @ shape))
    unexplained = float(np.sum((measured - scale * shape) ** 2))
    error = np.sqrt(unexplained / (len(shape) - 1) / (shape @ shape)) if len(shape) > 1 else np.nan
    spread = float(np.sum((measured - measured.mean()) ** 2))
    return Fit(law, scale, float(error), 1 - unexplained / spread if np.ptp(measured) and spread else np.nan)
