"""The error that pulses leak through switches and filters onto other qubits."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mxcore.scheduling.kernel import inlined, kernel
from mxcore.wiring.cables import Cabling
from mxcore.wiring.pulses import Floats, Pulses
from mxcore.wiring.setup import Setup

_Ints = NDArray[np.int64]
_SWITCH, _FILTER = 0, 1
_ENVELOPE_FROM = 1.5
_NEGLIGIBLE = 1e-17
_MOST_NEWTON_STEPS = 100


@dataclass(frozen=True, eq=False)
class Leakage:
    """Errors are sums of average infidelities, over every pulse and every used qubit that it reaches."""

    pulses: int
    through_switches: float
    through_filters: float
    by_qubit: Floats
    """What each qubit number suffers."""
    budget: float
    _switch_series: tuple[float, ...]
    """`through_switches` as a series in the share of the power that a switch lets through."""

    @property
    def error(self) -> float:
        return self.through_switches + self.through_filters

    @property
    def per_pulse(self) -> float:
        return self.error / max(self.pulses, 1)

    @property
    def within_budget(self) -> bool:
        return self.per_pulse <= self.budget

    @property
    def worst_hit(self) -> Floats:
        """By qubit number, its error over the largest. All but the worst quarter of those hit have 0."""
        hit = self.by_qubit[self.by_qubit > 0]
        if not len(hit):
            return self.by_qubit
        least = np.quantile(hit, 0.75) * (1 - 1e-9)  # qubits that suffer alike stay together
        return np.where(self.by_qubit >= least, self.by_qubit / hit.max(), 0)

    @cached_property
    def isolation_needed_db(self) -> float | None:
        """The least that holds the error per pulse to the budget. None if the filters alone use that up."""
        # A hair inside the budget, so that rounding cannot put this very isolation outside it.
        allowed = (self.budget * max(self.pulses, 1) - self.through_filters) * (1 - 1e-12)
        if _sum(self._switch_series, 1.0) <= allowed:
            return 0.0
        if allowed <= 0:
            return None
        # The error is concave in the power, so Newton's steps rise to the root and never pass it.
        slopes = [term * order for order, term in enumerate(self._switch_series, 1)]
        power = 0.0
        for _ in range(_MOST_NEWTON_STEPS):
            step = (allowed - _sum(self._switch_series, power)) / (slopes[0] + _sum(slopes[1:], power))
            power += step
            if step <= 1e-12 * power:
                break
        return -10 * math.log10(power) if power else None


def _sum(series: tuple[float, ...] | list[float], power: float) -> float:
    total = 0.0
    for term in reversed(series):
        total = (total + term) * power
    return total


def leaked_power(suppression_db: float) -> float:
    return 10 ** (-suppression_db / 10)


@inlined
def spectrum(x: float) -> float:
    """How much of a raised-cosine pulse's angle is left at x = detuning × length.

    Far out it is the envelope, so that a search cannot hide a qubit in a null that no real pulse has.
    """
    if x > _ENVELOPE_FROM:
        return 1 / (math.pi * x * (x * x - 1))
    if x < 1e-8:
        return 1.0
    if abs(x - 1) < 1e-8:
        return 0.5
    return abs(math.sin(math.pi * x) / (math.pi * x * (1 - x * x)))


@kernel
def spectra(xs: Floats) -> Floats:
    left = np.empty(len(xs))
    for index in range(len(xs)):
        left[index] = spectrum(xs[index])
    return left


def leakage_of(pulses: Pulses, cabling: Cabling, setup: Setup) -> Leakage:
    """It needs no schedule. Line-mates of one frequency are taken together, as one site."""
    line = cabling.grouping.line_of[pulses.used].astype(np.int64)
    cable, frequency = cabling.cable_of[line], cabling.frequencies_ghz[pulses.used]
    order = np.lexsort((frequency, line, cable))
    powers = np.array([leaked_power(setup.isolation_db), leaked_power(setup.rejection_db)])
    place_of = np.zeros(len(cabling.frequencies_ghz), np.int64)
    place_of[pulses.used[order]] = np.arange(len(order))
    sums, suffered = _leak(
        place_of[pulses.qubit],
        pulses.length_ns,
        pulses.series,
        cable[order],
        line[order],
        frequency[order],
        powers,
    )
    by_qubit = np.zeros(len(place_of))
    by_qubit[pulses.used[order]] = suffered
    switch, filters = sums.tolist()
    through = _sum(switch, float(powers[_SWITCH])), _sum(filters, float(powers[_FILTER]))
    return Leakage(pulses.number, *through, by_qubit, setup.max_leakage, tuple(switch))


@kernel
def _leak(
    source: _Ints, length_ns: Floats, series: Floats, cable: _Ints, line: _Ints, ghz: Floats, powers: Floats
) -> tuple[Floats, Floats]:
    """The series of the error through switches and through filters, and what each qubit suffers.

    Qubits come sorted by cable, line and frequency. A site is known by its first qubit.
    """
    qubits, terms = len(line), series.shape[1]
    cable_start, site_of, site_size = (
        np.zeros(qubits, np.int64),
        np.zeros(qubits, np.int64),
        np.zeros(qubits, np.int64),
    )
    for qubit in range(qubits):
        same_cable = qubit > 0 and cable[qubit] == cable[qubit - 1]
        same_site = same_cable and line[qubit] == line[qubit - 1] and ghz[qubit] == ghz[qubit - 1]
        cable_start[qubit] = cable_start[qubit - 1] if same_cable else qubit
        site_of[qubit] = site_of[qubit - 1] if same_site else qubit
        site_size[site_of[qubit]] += 1

    sums, at_site, suffered = np.zeros((2, terms)), np.zeros(qubits), np.zeros(qubits)
    for row in range(len(source)):
        driven = source[row]
        site = cable_start[driven]
        while site < qubits and cable[site] == cable[driven]:
            own = site == site_of[driven]
            victims = site_size[site] - own
            if victims:
                path = _SWITCH if line[site] == line[driven] else _FILTER
                left = spectrum(abs(ghz[site] - ghz[driven]) * length_ns[row]) ** 2
                share, power, error = 1.0, 1.0, 0.0
                for term in range(terms):
                    share *= left
                    power *= powers[path]
                    sums[path, term] += victims * series[row, term] * share
                    error += series[row, term] * share * power
                    if share < _NEGLIGIBLE:
                        break
                at_site[site] += error
                if own:
                    suffered[driven] -= error
            site += site_size[site]
    for qubit in range(qubits):
        suffered[qubit] = max(suffered[qubit] + at_site[site_of[qubit]], 0.0)
    return sums, suffered
