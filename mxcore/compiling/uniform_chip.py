"""The chip that both compilers route for: one set of gates everywhere, and none with a fixed angle.

`own_gates.py` then rewrites the result in what each qubit and coupler really has.
"""

from collections import Counter
from dataclasses import replace

from mxcore.hardware.device import Device
from mxcore.hardware.native_gates import FREE_PULSES, SUPERPOSING_GATES

_REVERSED_BY_QISKIT = frozenset(("cx", "cz", "ecr", "swap", "rzx", "rxx", "ryy", "rzz"))
_NO_BASIS_FOR_QISKIT = frozenset(
    ("cy", "ch", "cs", "csdg", "csx", "cu", "cu3", "dcx", "xx_plus_yy", "xx_minus_yy")
)


def fixed_angle_gates(device: Device) -> set[str]:
    return {name for name, _, low, high in device.angle_bounds if low == high}


def uniform_chip(device: Device) -> Device:
    """sx and cz stand in for gates that have a fixed angle, or that Qiskit cannot translate to.

    A gate that most couplers lack is left out. Couplers lose their direction if Qiskit cannot turn all
    gates round. A uniform chip is returned as it is.
    """
    fixed = fixed_angle_gates(device)
    directed = device.directed and _REVERSED_BY_QISKIT.issuperset(device.two_qubit_gates)
    needs_cz = device.two_qubit_gates and _NO_BASIS_FOR_QISKIT.issuperset(device.two_qubit_gates)
    if not (fixed or device.absent_gates or needs_cz) and directed == device.directed:
        return device
    singles = [name for name in device.one_qubit_gates if name not in fixed]
    if fixed & FREE_PULSES and SUPERPOSING_GATES.isdisjoint(singles):
        singles.append("sx")
    lacking = Counter(name for name, _ in device.absent_gates)
    doubles = [name for name in device.two_qubit_gates if name not in fixed]
    most_lacking = max(len(device.gate_pairs()) / 2, min((lacking[name] for name in doubles), default=0))
    doubles = [name for name in doubles if lacking[name] <= most_lacking]
    if device.two_qubit_gates and (_NO_BASIS_FOR_QISKIT | {"swap"}).issuperset(doubles):
        doubles = ["cz"]
    return replace(
        device,
        one_qubit_gates=tuple(singles),
        two_qubit_gates=tuple(doubles),
        angle_bounds=tuple(bounds for bounds in device.angle_bounds if bounds[0] not in fixed),
        absent_gates=(),
        directed=directed,
    )


def one_qubit_basis(device: Device) -> list[str]:
    # Qiskit would make two r of a rotation that is one rx between two rz.
    spare = ("r",) if {"rx", "rz"} <= set(device.one_qubit_gates) else ()
    return [gate for gate in device.one_qubit_gates if gate not in spare]
