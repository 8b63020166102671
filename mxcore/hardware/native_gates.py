"""The gates that a chip's file may name, and the checks on their times and angles."""

from __future__ import annotations

from mxcore.errors import InputError, quoted
from mxcore.hardware.calibration import Z_ROTATIONS
from mxcore.hardware.description import ChipDescription
from mxcore.hardware.device import Device
from mxcore.hardware.timing import check_time

ONE_QUBIT_GATES = (
    "rx", "ry", "rz", "h", "sx", "sxdg", "x", "y", "z", "s", "sdg", "t", "tdg",
    "r", "p", "u", "u1", "u2", "u3",
)  # fmt: skip
TWO_QUBIT_GATES = ("cz", "cx", "cy", "ecr", "iswap", "swap", "cp", "rxx", "ryy", "rzz", "rzx", "xx_plus_yy")
SYMMETRIC_GATES = frozenset(("cz", "iswap", "swap", "cp", "rxx", "ryy", "rzz"))
_ANGLES = {
    **dict.fromkeys(("rx", "ry", "rz", "p", "u1", "cp", "rxx", "ryy", "rzz", "rzx"), 1),
    **{"r": 2, "u2": 2, "xx_plus_yy": 2, "u": 3, "u3": 3},
}


def native_gates(given: ChipDescription, notes: list[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    for names, known in ((given.one_qubit_gates, ONE_QUBIT_GATES), (given.two_qubit_gates, TWO_QUBIT_GATES)):
        if unknown := [name for name in names or () if name not in known]:
            raise InputError(f"{quoted(unknown[0])} is not such a gate. Choose from {', '.join(known)}.")
    one_qubit = given.one_qubit_gates or [name for name in given.basis_gates if name in ONE_QUBIT_GATES]
    two_qubit = given.two_qubit_gates
    if two_qubit is None:
        two_qubit = [name for name in given.basis_gates if name in TWO_QUBIT_GATES] or None
    if unused := set(given.basis_gates) - {
        *ONE_QUBIT_GATES,
        *TWO_QUBIT_GATES,
        "id",
        "measure",
        "reset",
        "delay",
    }:
        notes.append(f"The chip's gate {quoted(min(unused))} is unknown, and was not used.")
    gates = (
        tuple(dict.fromkeys(one_qubit or Device.one_qubit_gates)),
        tuple(dict.fromkeys(Device.two_qubit_gates if two_qubit is None else two_qubit)),
    )
    if not one_qubit or two_qubit is None:
        notes.append(f"The chip's native gates were taken to be {', '.join(gates[0] + gates[1])}.")
    return gates


def checked_angle_bounds(
    given: ChipDescription, native: tuple[str, ...]
) -> tuple[tuple[str, int, float, float], ...]:
    for name, position, low, high in given.angle_bounds:
        if name not in native or position >= _ANGLES.get(name, 0):
            raise InputError(f"angle_bounds names angle {position} of {quoted(name)}, which the chip lacks.")
        if low > high:
            raise InputError(f"angle_bounds for {name} must give the lowest angle first.")
    return tuple(given.angle_bounds)


def own_times(
    given: ChipDescription, on_chip: list[int], one_qubit: tuple[str, ...], two_qubit: tuple[str, ...]
) -> tuple[tuple[str, tuple[int, ...], float], ...]:
    """An entry named "*" stands for each driven native gate of its width."""
    times, known = [], set(on_chip)
    for name, qubits, ns in given.gate_ns:
        if len(qubits) not in (1, 2) or not known.issuperset(qubits):
            raise InputError(
                f"gate_ns gives {quoted(name)} a time on qubits {quoted(qubits)}, which the chip lacks."
            )
        every = [gate for gate in one_qubit if gate not in Z_ROTATIONS] if len(qubits) == 1 else two_qubit
        checked = check_time(f"The time of {quoted(name)} on qubit {qubits[0]}", ns)
        times += [(gate, qubits, checked) for gate in (every if name == "*" else [name])]
    return tuple(times)
