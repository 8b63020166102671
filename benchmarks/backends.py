"""Every fake backend of qiskit-ibm-runtime runs a small circuit with both compilers, on gates that it has.

The backend's own target is the judge of each instruction in the export.
"""

from collections.abc import Iterator
from typing import Any

from qiskit_ibm_runtime import fake_provider
from qiskit_ibm_runtime.fake_provider.fake_backend import FakeBackendV2

import mxcore
from benchmarks.common import print_table

_MOST_QUBITS = 5
_EFFORT = 0.02


def _unsupported(result: mxcore.Result, target: Any) -> int:
    export = result.to_qiskit()
    return sum(
        not target.instruction_supported(
            each.name, tuple(export.find_bit(qubit).index for qubit in each.qubits), parameters=each.params
        )
        for each in export.data
        if each.name not in ("barrier", "delay")
    )


def backend_rows() -> Iterator[tuple[object, ...]]:
    for name, kind in sorted(vars(fake_provider).items()):
        if isinstance(kind, type) and issubclass(kind, FakeBackendV2):
            backend = kind()
            device = mxcore.load_device(backend)
            source = f"mqt:qft:{min(_MOST_QUBITS, len(device.usable_qubits))}"
            grouping = mxcore.make_grouping(device, k=min(4, device.num_qubits))
            ours = mxcore.compile_circuit(
                source, device, compiler="mxcore", grouping=grouping, effort=_EFFORT
            )
            results = [mxcore.serialize(circuit, grouping) for circuit in (ours.by_qiskit, ours)]
            times = (f"{result.serialized_ns / 1000:.2f}" for result in results)
            unsupported = sum(_unsupported(result, backend.target) for result in results)
            yield name, device.num_qubits, " ".join(device.two_qubit_gates), *times, unsupported


def main() -> None:
    heads = ("Backend", "Qubits", "Two-qubit gates", "`qiskit`, µs", "`mxcore`, µs", "Unsupported gates")
    print_table(heads, backend_rows())


if __name__ == "__main__":
    main()
