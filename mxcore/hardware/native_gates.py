"""The gates that a chip's file may name, and the checks on their times and angles."""

from __future__ import annotations

from mxcore.errors import InputError, quoted
from mxcore.hardware.description import ChipDescription
from mxcore.hardware.device import Device, undirected
from mxcore.hardware.medians import Z_ROTATIONS
from mxcore.hardware.timing import check_time
from mxcore.hardware.unused import unused_notes

ONE_QUBIT_GATES = (
    "rx", "ry", "rz", "h", "sx", "sxdg", "x", "y", "z", "s", "sdg", "t", "tdg",
    "r", "p", "u", "u1", "u2", "u3",
)  # fmt: skip
TWO_QUBIT_GATES = (
    "cz", "cx", "cy", "ecr", "iswap", "swap", "cp", "rxx", "ryy", "rzz", "rzx", "xx_plus_yy", "xx_minus_yy",
    "ch", "crx", "cry", "crz", "cs", "csdg", "csx", "cu", "cu1", "cu3", "dcx",
)  # fmt: skip
SYMMETRIC_GATES = frozenset(("cz", "iswap", "swap", "cp", "rxx", "ryy", "rzz"))
FREE_PULSES = frozenset(("rx", "ry", "r", "u", "u3"))
SUPERPOSING_GATES = FREE_PULSES | {"sx", "sxdg", "h", "u2"}
"""A qubit needs one of these to run any circuit."""
NO_GATES = ("id", "measure", "reset", "delay", "barrier")
ANGLE_COUNTS = {
    **dict.fromkeys(("rx", "ry", "rz", "p", "u1", "cp", "rxx", "ryy", "rzz", "rzx"), 1),
    **dict.fromkeys(("crx", "cry", "crz", "cu1"), 1),
    **{"r": 2, "u2": 2, "xx_plus_yy": 2, "xx_minus_yy": 2, "u": 3, "u3": 3, "cu3": 3, "cu": 4},
}


def native_gates(given: ChipDescription, notes: list[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    for names, known in ((given.one_qubit_gates, ONE_QUBIT_GATES), (given.two_qubit_gates, TWO_QUBIT_GATES)):
        if unknown := [name for name in names or () if name not in known]:
            raise InputError(f"{quoted(unknown[0])} is not such a gate. Choose from {', '.join(known)}.")
    one_qubit = given.one_qubit_gates or [name for name in given.basis_gates if name in ONE_QUBIT_GATES]
    two_qubit = given.two_qubit_gates
    if two_qubit is None:
        two_qubit = [name for name in given.basis_gates if name in TWO_QUBIT_GATES] or None
    notes += unused_notes(
        "operations", sorted(set(given.basis_gates) - {*one_qubit, *(two_qubit or ()), *NO_GATES})
    )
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
        if name not in native or position >= ANGLE_COUNTS.get(name, 0):
            raise InputError(f"angle_bounds names angle {position} of {quoted(name)}, which the chip lacks.")
        if low > high:
            raise InputError(f"angle_bounds for {name} must give the lowest angle first.")
    return tuple(given.angle_bounds)


def checked_absent_gates(given: ChipDescription, device: Device) -> tuple[tuple[str, tuple[int, ...]], ...]:
    """Where couplers have no direction, a symmetric gate is absent both ways round."""
    absent, qubits, couplers = (
        set(given.absent_gates),
        set(device.qubits),
        set(map(undirected, device.couplers)),
    )
    for name, site in given.absent_gates:
        if len(site) == 2:
            is_known = name in device.two_qubit_gates and undirected(site) in couplers
        else:
            is_known = name in device.one_qubit_gates and len(site) == 1 and site[0] in qubits
        if not is_known:
            raise InputError(
                f"absent_gates names {quoted(name)} on {quoted(list(site))}, which the chip lacks."
            )
        if name in SYMMETRIC_GATES and not device.directed:
            absent.add((name, site[::-1]))
    if absent:
        offered = {
            undirected(pair)
            for pair in device.gate_pairs()
            if any((name, pair) not in absent for name in device.two_qubit_gates)
        }
        if bare := set(map(undirected, device.live_couplers)) - offered:
            raise InputError(
                "The coupler of qubits {} and {} has no gate. List it as dead.".format(*min(bare))
            )
    return tuple(sorted(absent))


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
