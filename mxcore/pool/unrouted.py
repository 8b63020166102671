"""A circuit in the grid's gates, on no particular chip."""

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.compiling import default_level
from mxcore.circuits.sources import CircuitSource, is_circuit_name, resolve
from mxcore.errors import check_seed
from mxcore.hardware.catalog import named_device
from mxcore.hardware.device import Device

_DEFAULT_QUBITS = 25
_DIRECTIVES = ("measure", "reset", "delay", "barrier")


def unrouted_circuit(source: CircuitSource, seed: int = 0) -> Circuit:
    """Translated as if all qubits were coupled. One that is in the grid's gates already stays as written."""
    from mxcore.circuits.flattening import flatten
    from mxcore.circuits.transpiling import translate

    resolved = resolve(source, _row(_qubits_named(source)), check_seed(seed))
    loaded = resolved.load()
    circuit, device = loaded.circuit, _row(loaded.circuit.num_qubits)
    if not {*device.one_qubit_gates, *device.two_qubit_gates, *_DIRECTIVES}.issuperset(circuit.count_ops()):
        circuit = translate(circuit, device, default_level(device), seed)
    table = flatten(circuit, dt_ns=1, width=device.num_qubits)  # no delay takes a slot, so any dt will do
    return Circuit(resolved.name, device, table, table, loaded.notes)


def _qubits_named(source: CircuitSource) -> int:
    """The size at the end of a built-in circuit's name, as in `mqt:qft:40` or `layered:9:0.3:0.2:40`."""
    fields = str(source).strip().split(":") if is_circuit_name(source) else []
    sized = len(fields) in (3, 5) and fields[-1].isdecimal() and len(fields[-1]) < 10
    return int(fields[-1]) if sized else _DEFAULT_QUBITS


def _row(qubits: int) -> Device:
    return named_device(f"grid:1x{max(qubits, 1)}")
