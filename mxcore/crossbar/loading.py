"""From any of the shared circuit sources to a gate list."""

from mxcore.circuits.sources import CircuitSource, is_circuit_name, resolve, states_size
from mxcore.crossbar.gates import GateList
from mxcore.crossbar.lattice import Lattice
from mxcore.crossbar.names import DEFAULT_QUBITS
from mxcore.hardware.device import Device
from mxcore.settings import limits


def load_gates(source: CircuitSource, side: int | None = None, seed: int = 0) -> GateList:
    """Idle qubits keep their sites, since pulses turn them too, unless they alone overfill the lattice."""
    from mxcore.crossbar.reducing import reduce_circuit

    capacity = None if side is None else Lattice.holding(0, side).capacity
    unsized = is_circuit_name(source) and not states_size(str(source))
    room = (capacity or DEFAULT_QUBITS) if unsized else limits().qubits
    resolved = resolve(source, _stand_in(room), seed)
    loaded = resolved.load()
    qubits = loaded.circuit.num_qubits
    gates, notes = reduce_circuit(loaded.circuit)
    notes = loaded.notes + notes
    if unsized:
        notes += (f"No size was given, so the circuit has as many qubits as it can, up to {room:,}.",)
    if capacity and qubits > capacity:
        used = {old: new for new, old in enumerate(sorted({q for gate in gates for q in gate.qubits}))}
        gates = tuple(gate._replace(qubits=tuple(used[q] for q in gate.qubits)) for gate in gates)
        notes += (
            f"{qubits - len(used):,} idle qubits were left out to fit, and the rest renumbered in order.",
        )
        qubits = len(used)
    return GateList(resolved.name, qubits, gates, notes)


def _stand_in(qubits: int) -> Device:
    """The shared sources size and fill their circuits for a chip. Any two qubits of a crossbar can meet."""
    chain = tuple((qubit, qubit + 1) for qubit in range(qubits - 1))
    places = tuple((qubit, 0) for qubit in range(qubits))
    return Device("the largest crossbar", qubits, chain, places, ("rx", "ry", "rz"), ("cz",))
