"""From counts of failed shots to the logical error per round, with its confidence interval."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from scipy.special import betaincinv, ndtri

from mxcore.phrases import format_infidelity
from mxcore.qec.layout import BASES

CONFIDENCE = 0.95
RANDOM_GUESS = 0.5
_TAIL = (1 - CONFIDENCE) / 2
Z_SCORE = float(ndtri(1 - _TAIL))


class Evidence(StrEnum):
    SAMPLED = "sampled"
    UPPER_LIMIT = "upper limit"
    """No shot failed."""
    LOWER_LIMIT = "lower limit"
    """So many shots failed that the memory cannot be told from a coin."""
    FITTED = "fitted"
    """Read off a fit, among the points that it was fitted to."""
    EXTRAPOLATED = "extrapolated"


class Estimate(NamedTuple):
    """A value with its 95 % interval. The value of a limit is the end of the interval that is known."""

    value: float
    low: float
    high: float
    evidence: Evidence

    def __str__(self) -> str:
        if self.evidence == Evidence.UPPER_LIMIT:
            return f"below {format_error(self.high)}"
        if self.evidence == Evidence.LOWER_LIMIT:
            return f"above {format_error(self.low)}"
        return format_error(self.value)

    @property
    def explanation(self) -> str:
        """For an error per round: its interval, and what it rests on."""
        if self.evidence == Evidence.UPPER_LIMIT:
            return "upper limit: no shot failed"
        if self.evidence == Evidence.LOWER_LIMIT:
            return "lower limit: up to half the shots fail"
        interval = f"95 % interval {format_error(self.low)} to {format_error(self.high)}"
        return interval if self.evidence == Evidence.SAMPLED else f"{self.evidence}, {interval}"

    def to_dict(self) -> dict[str, object]:
        """For an error per round: its JSON keys."""
        return {
            "logical_error_per_round": self.value,
            "interval": [self.low, self.high],
            "evidence": str(self.evidence),
        }


@dataclass(frozen=True)
class ShotCounts:
    """Shots and failures in the X and the Z basis."""

    rounds: int
    shots: tuple[int, ...] = (0, 0)
    failures: tuple[int, ...] = (0, 0)

    def plus(self, shots: Sequence[int], failures: Sequence[int]) -> "ShotCounts":
        def added(old: Sequence[int], new: Sequence[int]) -> tuple[int, ...]:
            return tuple(a + b for a, b in zip(old, new, strict=True))

        return ShotCounts(self.rounds, added(self.shots, shots), added(self.failures, failures))

    @property
    def summary(self) -> str:
        return f"{sum(self.failures):,} of {sum(self.shots):,} shots of {self.rounds} rounds failed"

    def in_basis(self, basis: str) -> Estimate:
        """The error per round in one basis, with the exact (Clopper-Pearson) interval."""
        shots, failures = self.shots[BASES.index(basis)], self.failures[BASES.index(basis)]
        passes = shots - failures
        low = betaincinv(failures, passes + 1, _TAIL) if failures else 0.0
        high = betaincinv(failures + 1, passes, 1 - _TAIL) if passes else 1.0
        shares = (failures / max(shots, 1), low, high)
        value, low, high = (per_round(float(share), self.rounds) for share in shares)
        return Estimate(value, low, high, Evidence.SAMPLED)

    @property
    def error(self) -> Estimate:
        """The mean over both bases. Their intervals combine in quadrature, each side on its own."""
        bases = [self.in_basis(basis) for basis in BASES]
        mean = sum(basis.value for basis in bases) / len(bases)
        low = mean - math.hypot(*(basis.value - basis.low for basis in bases)) / len(bases)
        high = mean + math.hypot(*(basis.high - basis.value for basis in bases)) / len(bases)
        if not any(self.failures):
            return Estimate(high, 0.0, high, Evidence.UPPER_LIMIT)
        if any(basis.high == RANDOM_GUESS for basis in bases):
            low = sum(basis.low for basis in bases) / len(bases)
            return Estimate(low, low, RANDOM_GUESS, Evidence.LOWER_LIMIT)
        return Estimate(mean, low, high, Evidence.SAMPLED)


def per_round(per_shot: float, rounds: int) -> float:
    """A shot fails when an odd number of its rounds do: 1 − 2·per_shot = (1 − 2·per_round)^rounds."""
    if per_shot >= RANDOM_GUESS:
        return RANDOM_GUESS
    return -math.expm1(math.log1p(-2 * per_shot) / rounds) / 2


def format_error(probability: float) -> str:
    """0.00143 -> '0.143 %'; 2.1e-7 -> '2.1 × 10⁻⁷'."""
    return format_infidelity(probability, percent_from=1e-5)
