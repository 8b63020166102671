"""How the logical error falls with distance: the factor Λ, and a law to go beyond what can be sampled."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.qec.statistics import RANDOM_GUESS, Z_SCORE, Estimate, Evidence

# Past this a code is far above threshold, and its error flattens out towards one half.
_LARGEST_FITTED_ERROR = 0.05
# Fewer than about five failures give a wider interval than this, and a biased logarithm.
_WIDEST_FITTED_INTERVAL = 8
# Λ itself falls slowly with distance. Each step of 2 beyond the samples widens the interval by this factor.
_DRIFT_PER_STEP = 1.15


class SampledError(NamedTuple):
    distance: int
    cycle_ns: float
    error: Estimate


class _LogFit(NamedTuple):
    coefficients: NDArray[np.float64]
    covariance: NDArray[np.float64]
    scatter: float
    """The variance of ln(error) about the fit."""


def suppression(points: Iterable[SampledError]) -> Estimate | None:
    """Λ, the factor by which the error falls when the distance grows by 2. It needs two distances."""
    usable = _usable(points)
    if len({point.distance for point in usable}) < 2:
        return None
    fit = _fit(usable, [[1, point.distance / 2] for point in usable])
    return _from_logarithm(-fit.coefficients[1], Z_SCORE * math.sqrt(fit.covariance[1, 1]), Evidence.SAMPLED)


@dataclass(frozen=True)
class ScalingLaw:
    """ln(error) = a − (d/2) ln Λ, where a and ln Λ are both linear in the logarithm of the cycle time."""

    fit: _LogFit
    largest_distance: int
    shortest_ns: float
    longest_ns: float

    def error(self, distance: int, cycle_ns: float) -> Estimate:
        terms = np.array(_terms(distance, cycle_ns, self.shortest_ns))
        steps_beyond = max(distance - self.largest_distance, 0) / 2
        margin = Z_SCORE * math.sqrt(terms @ self.fit.covariance @ terms + self.fit.scatter)
        inside = not steps_beyond and self.shortest_ns <= cycle_ns <= self.longest_ns
        return _from_logarithm(
            terms @ self.fit.coefficients,
            margin + steps_beyond * math.log(_DRIFT_PER_STEP),
            Evidence.FITTED if inside else Evidence.EXTRAPOLATED,
            RANDOM_GUESS,
        )


def scaling_law(points: Iterable[SampledError]) -> ScalingLaw | None:
    """None unless two distances were each measured at two cycle times, or no cycle time differs."""
    usable = _usable(points)
    if not usable:
        return None
    shortest, longest = (extreme(point.cycle_ns for point in usable) for extreme in (min, max))
    terms = [_terms(point.distance, point.cycle_ns, shortest) for point in usable]
    if np.linalg.matrix_rank(np.array(terms)) < (4 if longest > shortest else 2):
        return None
    return ScalingLaw(_fit(usable, terms), max(point.distance for point in usable), shortest, longest)


def _terms(distance: int, cycle_ns: float, shortest_ns: float) -> list[float]:
    stretch = math.log(cycle_ns / shortest_ns) if cycle_ns and shortest_ns else 0.0
    return [1, distance / 2, stretch, stretch * distance / 2]


def _usable(points: Iterable[SampledError]) -> list[SampledError]:
    return [
        point
        for point in points
        if point.error.evidence == Evidence.SAMPLED
        and point.error.value <= _LARGEST_FITTED_ERROR
        and point.error.high <= _WIDEST_FITTED_INTERVAL * point.error.low
    ]


def _fit(points: list[SampledError], terms: list[list[float]]) -> _LogFit:
    """Weighted least squares of ln(error). Where points scatter more than their intervals, errors widen."""
    logarithm = np.log([point.error.value for point in points])
    sigma = np.log([point.error.high / point.error.low for point in points]) / (2 * Z_SCORE)
    design = np.array(terms, dtype=float)
    inverse = np.linalg.pinv(design / sigma[:, None])
    coefficients = inverse @ (logarithm / sigma)
    residual = logarithm - design @ coefficients
    freedom = max(len(points) - np.linalg.matrix_rank(design), 1)
    misfit = max(float(np.sum((residual / sigma) ** 2)) / freedom, 1)
    return _LogFit(coefficients, inverse @ inverse.T * misfit, float(residual @ residual) / freedom)


def _from_logarithm(centre: float, margin: float, evidence: Evidence, most: float = 1e300) -> Estimate:
    value, low, high = (math.exp(min(x, math.log(most))) for x in (centre, centre - margin, centre + margin))
    return Estimate(value, low, high, evidence)
