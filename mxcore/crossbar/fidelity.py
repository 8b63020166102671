"""What a schedule does on each dot, and its estimated success probability (ESP)."""

from collections import Counter
from dataclasses import dataclass
from math import log10
from random import Random

from mxcore.crossbar.lattice import Lattice, Site
from mxcore.crossbar.operations import Pulse, SqSwap
from mxcore.crossbar.schedule import Schedule
from mxcore.options import Declared, Number, declare

KINDS = ("shuttle", "rotation", "sqswap")
# From the configuration that came with Morais Tejerina's thesis.
DURATIONS_NS = {"shuttle": 20, "rotation": 40, "sqswap": 80}
_LEAST_DRAWN = 1e-6


def _fidelity(kind: str, of: str) -> Number:
    flag = f"--{kind}-fidelity"
    return Number(
        f"{kind.capitalize()} fidelity", of, most=1, above_least=True, flag=flag, source="a placeholder"
    )


@dataclass(frozen=True)
class Fidelities(Declared):
    """The mean fidelity of each kind of operation. The defaults are placeholders, not measurements.

    Args:
        shuttle: Of moving one qubit to the next dot.
        rotation: Of one qubit turned by one pulse.
        sqswap: Of one √SWAP.
        spread: The standard deviation from dot to dot, from 0 to 0.1.

    Raises:
        InputError: A fidelity is not above 0 and at most 1, or the spread is out of range.

    Example:
        >>> import mxcore
        >>> mxcore.Fidelities(shuttle=0.999, rotation=0.998).notes
        ('The success estimate uses placeholder fidelities: sqswap 0.9998.',)
    """

    shuttle: float = declare(0.9999, _fidelity("shuttle", "Of one move to the next dot."))
    rotation: float = declare(0.9999, _fidelity("rotation", "Of one qubit turned by one pulse."))
    sqswap: float = declare(0.9998, _fidelity("sqswap", "Of one two-qubit operation."))
    spread: float = declare(
        0.0, Number("Spread of fidelities", "The standard deviation from dot to dot.", most=0.1)
    )

    @property
    def notes(self) -> tuple[str, ...]:
        unset = [
            f"{kind} {getattr(self, kind)}"
            for kind in KINDS
            if getattr(self, kind) == getattr(Fidelities, kind)
        ]
        return (f"The success estimate uses placeholder fidelities: {', '.join(unset)}.",) if unset else ()


@dataclass(frozen=True)
class OperationCounts:
    """All that the metrics need of a schedule, in a size that does not grow with it."""

    lattice: Lattice
    by_site: dict[str, Counter[Site]]
    """For each kind: shuttles by their origin, turns by the qubit's dot, √SWAPs by the first qubit's."""
    cycles: Counter[str]
    """By the slowest kind of operation in them."""
    gates: int

    @classmethod
    def of(cls, schedule: Schedule) -> "OperationCounts":
        shuttles: Counter[Site] = Counter()
        turns: Counter[Site] = Counter()
        sqswaps: Counter[Site] = Counter()
        cycles: Counter[str] = Counter()
        pulse_gates = 0
        for layout, cycle in schedule.replay():
            slowest = "shuttle"
            for operation in cycle:
                if isinstance(operation, Pulse):
                    turns.update([site for site in layout.sites if site[0] % 2 == operation.parity])
                    pulse_gates += operation.gates
                    slowest = "rotation"
                elif isinstance(operation, SqSwap):
                    sqswaps[layout.sites[operation.first]] += 1
                    slowest = "sqswap"
                else:
                    shuttles[layout.sites[operation.qubit]] += 1
            cycles[slowest] += 1
        by_site = dict(zip(KINDS, (shuttles, turns, sqswaps), strict=True))
        gates = shuttles.total() + sqswaps.total() + pulse_gates
        return cls(schedule.lattice, by_site, cycles, gates)

    def log10_esp(self, fidelities: Fidelities, seed: int) -> float:
        """A seed draws the same chip for every schedule. A draw above 1 counts as 1."""
        rng, along, total = Random(seed), range(self.lattice.side), 0.0
        for kind in KINDS:
            for site in ((x, y) for y in along for x in along):
                drawn = rng.gauss(getattr(fidelities, kind), fidelities.spread)
                total += self.by_site[kind][site] * log10(min(1.0, max(drawn, _LEAST_DRAWN)))
        return total
