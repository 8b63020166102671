"""The gates that a file may use without defining them, under the names of each dialect."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qiskit import QuantumCircuit
from qiskit.circuit import Gate
from qiskit.circuit.library import MCXGate

from mxcore.circuits.interpreting import STANDARD_GATES
from mxcore.circuits.qasm.syntax import Expression, Place

_ALIASES = {
    # OpenQASM's own
    "U": "u", "CX": "cx", "phase": "p", "cphase": "cp", "gphase": "global_phase",
    "rc3x": "rcccx", "c3sqrtx": "c3sx",
    # Amazon Braket
    "i": "id", "cnot": "cx", "ccnot": "ccx", "si": "sdg", "ti": "tdg", "v": "sx", "vi": "sxdg", "cv": "csx",
    "phaseshift": "p", "cphaseshift": "cp", "prx": "r", "xx": "rxx", "yy": "ryy", "zz": "rzz",
    # Quantinuum and common usage
    "u1q": "r", "toffoli": "ccx", "fredkin": "cswap",
}  # fmt: skip
DIALECT_GATES = """
gate u0(length) a { id a; }
gate gpi(phi) a { r(pi, phi) a; gphase(pi / 2); }
gate gpi2(phi) a { r(pi / 2, phi) a; }
gate ms(pa, pb, theta) a, b { rz(-pa) a; rz(-pb) b; rxx(theta) a, b; rz(pa) a; rz(pb) b; }
gate xy(theta) a, b { xx_plus_yy(-theta, 0) a, b; }
gate pswap(phi) a, b { swap a, b; cx a, b; p(phi) b; cx a, b; }
gate cphaseshift00(phi) a, b { x a; x b; cp(phi) a, b; x a; x b; }
gate cphaseshift01(phi) a, b { x a; cp(phi) a, b; x a; }
gate cphaseshift10(phi) a, b { x b; cp(phi) a, b; x b; }
gate ZZ a, b { rzz(pi / 2) a, b; }
gate Rxxyyzz(tx, ty, tz) a, b { rxx(tx) a, b; ryy(ty) a, b; rzz(tz) a, b; }
"""


@dataclass(eq=False)
class GateType:
    """A gate that Qiskit makes (`make`), one with a `body`, one with both, or with neither an opaque one."""

    name: str
    num_angles: int
    num_qubits: int
    make: Callable[..., Gate] | None = None
    standard: object | None = None
    """Qiskit's tag for a standard gate, which makes an instruction five times as fast as `make` does."""
    body: list[InnerCall] | None = None
    angle_names: Sequence[str] = ()
    size: int = 1
    """The gates that it expands to."""
    full_size: int = 1
    """The same, if gates that have both a `make` and a `body` are expanded too."""
    depth: int = 0


class Modifiers(NamedTuple):
    controls: tuple[bool, ...] = ()
    """For each control, the state on which it lets the gate act."""
    powers: tuple[float, ...] = ()
    """From the outermost in."""


class InnerCall(NamedTuple):
    place: Place
    gate: GateType | None
    """None for a barrier."""
    angles: list[Expression]
    qubits: list[int]
    modifiers: Modifiers


def _square_root_of_swap() -> Gate:
    """Spin qubits have it natively, so it stays one gate."""
    body = QuantumCircuit(2, name="sqswap")
    body.cx(1, 0)
    body.csx(0, 1)
    body.cx(1, 0)
    return body.to_gate()


def built_in_gates() -> dict[str, GateType]:
    gates = {
        name: GateType(name, len(gate.params), gate.num_qubits, gate.base_class, gate._standard_gate)
        for name, gate in STANDARD_GATES.items()
    }
    gates["c3x"] = GateType("c3x", 0, 4, lambda: MCXGate(3))
    gates["c4x"] = GateType("c4x", 0, 5, lambda: MCXGate(4))
    gates["sqswap"] = GateType("sqswap", 0, 2, _square_root_of_swap)
    return gates | {alias: gates[name] for alias, name in _ALIASES.items()}


def set_body(gate: GateType, body: list[InnerCall]) -> None:
    inner = [(call.gate, call.modifiers) for call in body if call.gate]
    barriers = len(body) - len(inner)
    gate.body = body
    gate.size = max(1, barriers + sum(modified_size(*call) for call in inner))
    gate.full_size = max(1, barriers + sum(full_size(*call) for call in inner))
    gate.depth = 1 + max((called.depth for called, _ in inner), default=0)


def modified_size(gate: GateType, modifiers: Modifiers) -> int:
    """Roughly the gates that this call expands to."""
    return full_size(gate, modifiers) if modifiers.controls or modifiers.powers else gate.size


def full_size(gate: GateType, modifiers: Modifiers) -> int:
    """With every body expanded, as under a modifier. Each control beyond two adds some twenty gates."""
    size = gate.full_size * max(1, 20 * (len(modifiers.controls) - 2))
    for power in modifiers.powers if gate.body is not None else ():
        size *= max(1, int(abs(power)))
    return size
