"""A circuit in the grid's gates, on no particular chip."""

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.sources import CircuitSource, is_circuit_name, resolve, states_size
from mxcore.compiling.compile import default_level
from mxcore.errors import check_seed
from mxcore.hardware.catalog import named_device
from mxcore.hardware.device import Device
from mxcore.settings import limits

_DEFAULT_QUBITS = 25
_DIRECTIVES = ("measure", "reset", "delay", "barrier")


def unrouted_circuit(source: CircuitSource, seed: int = 0) -> Circuit:
    """Translated as if all qubits were coupled. One that is in the grid's gates already stays as written."""
    from mxcore.circuits.flattening import flatten
    from mxcore.compiling.transpiling import translate

    sized = is_circuit_name(source) and states_size(str(source))
    resolved = resolve(source, _row(limits().qubits if sized else _DEFAULT_QUBITS), check_seed(seed))
    loaded = resolved.load()
    circuit, device = loaded.circuit, _row(loaded.circuit.num_qubits)
    if not {*device.one_qubit_gates, *device.two_qubit_gates, *_DIRECTIVES}.issuperset(circuit.count_ops()):
        circuit = translate(
            circuit, device, default_level(device), seed, loaded.starts_at_zero, loaded.verbatim
        )
    table = flatten(circuit, dt_ns=1, width=device.num_qubits)  # no delay takes a slot, so any dt will do
    return Circuit(resolved.name, device, table, table, loaded.notes)


def _row(qubits: int) -> Device:
    return named_device(f"grid:1x{max(qubits, 1)}")
