"""A cycle, repeated, as a noisy Stim circuit."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from mxcore.errors import check_choice, check_count
from mxcore.qec.cycle import Cycle, TimedOperation
from mxcore.qec.layout import BASES, DATA, CodeLayout
from mxcore.qec.leaking import StrayNoise, stray_noise
from mxcore.qec.noise import MemoryNoise
from mxcore.wiring.setup import Setup

MOST_ROUNDS = 1000


def default_rounds(distance: int) -> int:
    """Long enough for the first and last rounds to count for little."""
    return 3 * distance


def memory_circuit(
    cycle: Cycle,
    noise: MemoryNoise,
    basis: str,
    rounds: int,
    lean: bool = False,
    hardware: Setup | None = None,
) -> str:
    """Prepare a logical state in `basis`, keep it for `rounds` cycles and measure it, in Stim's format.

    `lean` leaves out the detectors of the other basis, which only correlated matching can make use of.
    """
    check_choice("basis", basis, BASES)
    check_count("The number of rounds", rounds, 2, MOST_ROUNDS)
    layout = cycle.layout
    data = layout.qubits(DATA)
    turned = [qubit for qubit in data if layout.resting_basis(qubit) != basis]
    played = cycle.in_time_order()
    one_round = list(_round(played, noise, stray_noise(cycle, hardware) if hardware else {}))
    checks = [step.operation.qubits[0] for step in played if step.operation.name == "measure"]
    # How far back each result lies when a round has ended, and when the data have been read too.
    back = {check: len(checks) - position for position, check in enumerate(checks)}
    data_back = {qubit: len(data) - position for position, qubit in enumerate(data)}
    own_checks = layout.qubits(basis)
    watched = own_checks if lean else layout.qubits(*BASES)
    neighbours = layout.device.graph

    lines = [
        f"# {basis} memory of distance {layout.distance}; drive lines: {cycle.grouping.lines}; "
        f"cycle: {cycle.cycle_ns:.10g} ns",
        *(f"QUBIT_COORDS({x}, {y}) {qubit}" for qubit, (x, y) in enumerate(layout.sites)),
        *_noisy("reset", range(len(layout.sites)), noise),
        *_noisy("h", turned, noise),
        *one_round,
        *(_detector(layout, check, [back[check]]) for check in own_checks),
        f"REPEAT {rounds - 1} {{",
        *one_round,
        "SHIFT_COORDS(0, 0, 1)",
        *(_detector(layout, check, [back[check], back[check] + len(checks)]) for check in watched),
        "}",
        "TICK",
        *_noisy("h", turned, noise),
        *_noisy("measure", data, noise),
        "SHIFT_COORDS(0, 0, 1)",
        *(
            _detector(
                layout, check, [back[check] + len(data), *map(data_back.__getitem__, neighbours[check])]
            )
            for check in own_checks
        ),
        f"OBSERVABLE_INCLUDE(0) {_records(data_back[qubit] for qubit in layout.logical(basis))}",
    ]
    return "\n".join(lines) + "\n"


def _round(played: Sequence[TimedOperation], noise: MemoryNoise, stray: StrayNoise) -> Iterator[str]:
    """A tick for each moment at which something starts. Idle noise and leakage act when the wait ends."""
    for start_ps, moment in groupby(played, key=lambda step: step.start_ps):
        yield "TICK"
        for step in moment:
            for qubit, idle_ps in zip(step.operation.qubits, step.idle_ps, strict=True):
                for chances in (noise.idle(idle_ps), stray.pop((qubit, start_ps), ())):
                    if any(chances):
                        yield "PAULI_CHANNEL_1({:.8g}, {:.8g}, {:.8g}) {}".format(*chances, qubit)
            yield from _noisy(step.operation.name, step.operation.qubits, noise)


def _noisy(name: str, qubits: Iterable[int], noise: MemoryNoise) -> Iterator[str]:
    targets = " ".join(map(str, qubits))
    if name == "measure":
        yield f"M({noise.chance(name):.12g}) {targets}" if noise.measure else f"M {targets}"
        return
    gate, channel, operation = {
        "h": ("H", "DEPOLARIZE1", "one_qubit"),
        "x": ("X", "DEPOLARIZE1", "one_qubit"),
        "cz": ("CZ", "DEPOLARIZE2", "two_qubit"),
        "reset": ("R", "X_ERROR", "reset"),
    }[name]
    yield f"{gate} {targets}"
    if error := noise.chance(operation):
        yield f"{channel}({error:.12g}) {targets}"


def _detector(layout: CodeLayout, check: int, back: Iterable[int]) -> str:
    return "DETECTOR({}, {}, 0) {}".format(*layout.sites[check], _records(back))


def _records(back: Iterable[int]) -> str:
    return " ".join(f"rec[-{distance}]" for distance in back)
