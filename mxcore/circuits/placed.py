"""A circuit that is native and placed already: checked, not changed."""

from collections.abc import Iterator

from qiskit import QuantumCircuit

from mxcore.circuits.allowed import SERIALIZED, not_allowed
from mxcore.circuits.blocks import every_instruction
from mxcore.circuits.circuit import Circuit
from mxcore.circuits.flattening import flatten
from mxcore.circuits.loaded import Loaded
from mxcore.circuits.table import GateTable, Kind
from mxcore.errors import InputError
from mxcore.hardware.device import NAMED_READOUT, Device, undirected
from mxcore.hardware.qubit_labels import number_ranges

ID_NOTE = "Each id was scheduled as a driven one-qubit gate."
_ANGLE_SLACK = 1e-10
_ALWAYS_NATIVE = ("measure", "reset", "delay", "barrier", "id")


def accept_placed(name: str, loaded: Loaded, device: Device) -> Circuit:
    table = flatten(loaded.circuit, dt_ns=device.dt_ns, width=device.width)
    if (
        problem := _gate_problem(table, device)
        or _qubit_problem(table, device)
        or _coupler_problem(table, device)
        or _absent_gate_problem(table, device)
    ):
        raise InputError(f"{name} is not routed for {device.name}: {problem}.")
    notes = loaded.notes
    if table.num_qubits > device.width:
        notes += (f"The circuit declares {table.num_qubits:,} qubits; those that the chip lacks are idle.",)
        table = _narrowed(table, device.width)
    if loaded.coordinates:
        notes += ("QUBIT_COORDS were not used: a routed circuit numbers its qubits as the chip does.",)
    if "id" in table.names:
        notes += (ID_NOTE,)
    return Circuit(name, device, table, table, (*notes, *_angle_notes(table, device)))


def placed_as_it_is(circuit: QuantumCircuit, device: Device) -> Circuit:
    """With nothing expanded or bound: the table has a row for each instruction, those in an `if` included."""
    if construct := next(not_allowed(circuit, SERIALIZED), None):
        raise InputError(f"{circuit.name} has {construct}, which cannot be scheduled as it is.")
    instructions = [each for each in every_instruction(circuit) if not each.is_control_flow()]
    if any(each.name == "delay" and each.is_parameterized() for each in instructions):
        raise InputError(f"{circuit.name} has a delay whose length is a free parameter: assign it first.")
    placed = accept_placed(circuit.name, Loaded(circuit), device)
    if len(placed) != len(instructions):
        raise InputError(f"{circuit.name} has an instruction that acts on none of the chip's qubits.")
    return placed


def _gate_problem(table: GateTable, device: Device) -> str | None:
    native = (*device.one_qubit_gates, *device.two_qubit_gates)
    readout = filter(NAMED_READOUT.fullmatch, table.names)
    known = {*native, *_ALWAYS_NATIVE, *readout}
    foreign = [name for name in table.names if name not in known]
    return f"{foreign[0]} is not one of its native gates ({', '.join(native)})" if foreign else None


def _qubit_problem(table: GateTable, device: Device) -> str | None:
    used = table.active_qubits.tolist()
    if strays := set(used) - set(device.qubits):
        return f"it uses qubit {max(strays)}, and the chip has qubits {number_ranges(device.qubits)}"
    dead = set(used) & set(device.dead_qubits)
    return f"it uses qubit {min(dead)}, which is dead" if dead else None


def _coupler_problem(table: GateTable, device: Device) -> str | None:
    is_pair, live = table.kind == Kind.TWO_QUBIT, set(device.gate_pairs())
    starts = table.offsets[:-1][is_pair]
    columns = (table.code[is_pair], table.wires[starts], table.wires[starts + 1])
    for code, a, b in dict.fromkeys(zip(*(column.tolist() for column in columns), strict=True)):
        gate = f"{table.names[code]} acts on qubits {a} and {b}"
        if undirected((a, b)) in device.dead_couplers:
            return f"{gate}, whose coupler is dead"
        if (a, b) not in live and (b, a) not in live:
            return f"{gate}, which have no coupler between them"
        if (a, b) not in live:
            return f"{gate}, but their coupler runs only in the other direction, from {b} to {a}"
    return None


def _absent_gate_problem(table: GateTable, device: Device) -> str | None:
    absent = set(device.absent_gates)
    for name, qubits, *_ in table if absent else ():
        if (name, tuple(qubits)) in absent:
            return f"the chip has no working {name} on {' and '.join(f'qubit {qubit}' for qubit in qubits)}"
    return None


def _angle_notes(table: GateTable, device: Device) -> Iterator[str]:
    for gate, position, low, high in device.angle_bounds:
        if gate in table.names:
            angles = table.params[table.code == table.names.index(gate), position]
            if ((angles < low - _ANGLE_SLACK) | (angles > high + _ANGLE_SLACK)).any():
                yield f"The chip rejects {gate} with angles outside {low:g} to {high:g}, as some are here."


def _narrowed(table: GateTable, width: int) -> GateTable:
    """Without the qubits from `width` on, which only barriers name."""
    trimmed = (op._replace(qubits=[qubit for qubit in op.qubits if qubit < width]) for op in table)
    return GateTable.build(width, table.num_clbits, (op for op in trimmed if op.qubits))
