"""Circuits that are already native and placed: checked, not changed."""

from mxcore.circuits.circuit import Circuit
from mxcore.circuits.flattening import flatten
from mxcore.circuits.sources import Loaded
from mxcore.errors import InputError
from mxcore.hardware.device import Device


def accept_placed(name: str, loaded: Loaded, device: Device) -> Circuit:
    if loaded.circuit.num_qubits > device.num_qubits:
        raise InputError(
            f"{name} has {loaded.circuit.num_qubits} qubits; {device.name} has {device.num_qubits}."
        )
    table = flatten(loaded.circuit, dt_ns=device.dt_ns, width=device.num_qubits)
    native = {*device.one_qubit_gates, *device.two_qubit_gates, "measure", "reset", "delay", "barrier"}
    if foreign := set(table.names) - native:
        raise InputError(f"{name} is not routed: {min(foreign)} is not a native gate of {device.name}.")
    allowed = set(device.live_couplers)
    for operation in table:
        pair = operation.qubits
        if operation.name in device.two_qubit_gates and not (
            pair in allowed or (not device.directed and pair[::-1] in allowed)
        ):
            raise InputError(
                f"{name} is not routed: {device.name} has no coupler for {operation.name} {pair}."
            )
    return Circuit(name, device, table, table, loaded.notes)
