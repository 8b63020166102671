"""What `cirq.to_json` writes for a `GridDevice`, or for its metadata."""

from typing import Any

from mxcore.hardware.vendors.cirq_specification import grid_chip, take_gates
from mxcore.hardware.vendors.records import Record
from mxcore.hardware.vendors.stated import StatedChip

KIND = "Cirq's JSON for a grid device"
_TYPES = ("GridDevice", "GridDeviceMetadata")
# By Cirq's class and its exponent, which is None for any: the name that a device specification has for it.
_GATE_NAMES = {
    ("PhasedXZGate", None): "phased_xz", ("PhasedXPowGate", None): "phased_xz", ("XPowGate", None): "rx",
    ("YPowGate", None): "ry", ("ZPowGate", None): "virtual_zpow", ("CZPowGate", None): "cz_pow_gate",
    ("CZPowGate", 1): "cz", ("CXPowGate", 1): "cx", ("ISwapPowGate", 1): "iswap", ("XPowGate", 1): "x",
    ("ISwapPowGate", 0.5): "sqrt_iswap", ("ISwapPowGate", -0.5): "sqrt_iswap_inv", ("XPowGate", 0.5): "sx",
    ("YPowGate", 1): "y", ("HPowGate", 1): "h", ("HPowGate", None): "h", ("MeasurementGate", None): "meas",
    ("ResetChannel", None): "reset", ("WaitGate", None): "wait", ("IdentityGate", None): "id",
}  # fmt: skip


class _CirqObject(Record):
    cirq_type: str = ""


class _CirqQubit(_CirqObject):
    row: int
    col: int


class _CirqGate(_CirqObject):
    exponent: float = 1


class _GateFamily(_CirqObject):
    gate: str | _CirqGate | None = None
    """The name of a class, or one gate."""
    gates_to_accept: list[str | _CirqGate] = []
    tags_to_accept: list[_CirqObject] = []

    def names(self) -> list[str]:
        """A gate that needs a tag, such as a physical Z, is not the plain one."""
        keys = [
            (gate, None) if isinstance(gate, str) else (gate.cirq_type, gate.exponent)
            for gate in self.gates_to_accept or [self.gate or self.cirq_type]
        ]
        tags = "".join(f" with {tag.cirq_type}" for tag in self.tags_to_accept)
        return [key[0] + tags if tags else _GATE_NAMES.get(key, key[0]) for key in keys]


class _CirqGateset(_CirqObject):
    gates: list[_GateFamily] = []


class _CirqDuration(_CirqObject):
    picos: float


class _GridMetadata(_CirqObject):
    qubit_pairs: list[tuple[_CirqQubit, _CirqQubit]]
    all_qubits: list[_CirqQubit] = []
    gateset: _CirqGateset = _CirqGateset()
    gate_durations: list[tuple[_GateFamily, _CirqDuration]] = []


def recognises(document: dict[str, Any]) -> bool:
    return str(document.get("cirq_type")).rpartition(".")[2] in _TYPES


def read(document: dict[str, Any]) -> StatedChip:
    metadata = _GridMetadata.read(document.get("metadata", document))
    pairs = [((a.row, a.col), (b.row, b.col)) for a, b in metadata.qubit_pairs]
    chip = grid_chip(KIND, [(qubit.row, qubit.col) for qubit in metadata.all_qubits], pairs)
    times = {name: duration.picos for family, duration in metadata.gate_durations for name in family.names()}
    # A gate set has no order, and the time of a narrower gate wins over that of a wider one.
    names = {name for family in metadata.gateset.gates for name in family.names()}
    in_order = sorted(names, key=lambda name: (name in ("phased_xz", "cz_pow_gate"), name))
    take_gates(chip, ((name, times.get(name, 0)) for name in in_order))
    chip.unread = list(metadata.unread())
    return chip
