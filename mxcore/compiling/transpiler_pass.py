"""The `mxcore` compiler as the layout and routing stages of a Qiskit pipeline."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import Delay
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import Layout, PassManager, PassManagerConfig, TransformationPass
from qiskit.transpiler.passes import SetLayout
from qiskit.transpiler.preset_passmanagers import generate_embed_passmanager
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin

from mxcore.circuits.circuit import IDLE, Circuit
from mxcore.circuits.preparing import prepare
from mxcore.compiling.compile import compile_circuit, default_level
from mxcore.compiling.transpiling import translate_and_route
from mxcore.compiling.wired import CompileOptions, route_for_wiring
from mxcore.errors import InputError, check_seed
from mxcore.hardware.catalog import load_device
from mxcore.hardware.grouping import Grouping, check_wiring
from mxcore.hardware.timing import Timing
from mxcore.scheduling.export.conditionals import check_conditions, write_conditional
from mxcore.scheduling.export.qiskit_circuit import instruction_of


class CompilePass(TransformationPass):
    """Place, route and synthesise a circuit with the `mxcore` compiler, up to its global phase.

    It serves as a pipeline's whole layout stage. After a layout has been applied, it only routes.

    Args:
        device: What `load_device` takes, such as a backend or a `Target`.
        grouping, timing, effort, seed: As for `compile_circuit`.

    Raises:
        InputError: When it runs, if the circuit has free parameters or does not fit the chip.

    Example:
        >>> import mxcore
        >>> from qiskit import QuantumCircuit
        >>> from qiskit.transpiler import PassManager
        >>> circuit = QuantumCircuit(3)
        >>> _ = circuit.ccx(0, 1, 2)
        >>> routed = PassManager([mxcore.CompilePass("grid:2x2", effort=0.1)]).run(circuit)
        >>> routed.num_qubits, len(routed.layout.final_index_layout())
        (4, 3)
    """

    def __init__(
        self,
        device: Any,
        grouping: Grouping | None = None,
        timing: Timing | None = None,
        effort: float = 1.0,
        seed: int = 0,
    ) -> None:
        super().__init__()
        self._device, self._wiring, self._seed = (
            load_device(device),
            CompileOptions(grouping, timing, effort),
            check_seed(seed),
        )
        check_wiring(self._device, grouping, timing)

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        source, device = dag_to_circuit(dag, copy_operations=False), self._device
        if source.parameters or source.num_vars or source.num_qubits > device.width:
            cause = (
                "more qubits than the chip"
                if source.num_qubits > device.width
                else "free parameters or variables"
            )
            raise InputError(f"{source.name} has {cause}, so the mxcore compiler cannot route it.")
        placed = self.property_set["layout"] is not None
        compiled = self._in_place(source) if placed else self._anywhere(source)
        starts, ends = _whole_layouts(compiled, placed)
        out = QuantumCircuit(
            QuantumRegister(device.width, "q"), source.clbits, *source.cregs, name=source.name
        )
        out.metadata = source.metadata
        _write(compiled, out)
        if not placed:
            ancillas = QuantumRegister(device.width - source.num_qubits, "ancilla")
            virtual = [*source.qubits, *ancillas]
            layout = Layout(dict(zip(virtual, starts, strict=True)))
            for register in (*source.qregs, ancillas) if len(ancillas) else source.qregs:
                layout.add_register(register)
            self.property_set["layout"] = layout
            self.property_set["original_qubit_indices"] = {
                qubit: index for index, qubit in enumerate(virtual)
            }
        final = Layout({out.qubits[start]: end for start, end in zip(starts, ends, strict=True)})
        earlier = self.property_set["final_layout"]
        self.property_set["final_layout"] = final if earlier is None else earlier.compose(final, out.qubits)
        return circuit_to_dag(out, copy_operations=False)

    def _anywhere(self, source: QuantumCircuit) -> Circuit:
        return compile_circuit(source, self._device, self._seed, compiler="mxcore", **self._wiring._asdict())

    def _in_place(self, source: QuantumCircuit) -> Circuit:
        device, level = self._device, default_level(self._device)
        used = {
            source.find_bit(q).index for each in source.data if each.name != "barrier" for q in each.qubits
        }
        if strays := used - set(device.usable_qubits):
            raise InputError(
                f"The layout uses qubit {min(strays)}, which is dead or cut off on {device.name}."
            )
        baseline = translate_and_route(source.name, prepare(source), device, level, self._seed, pinned=True)
        return route_for_wiring(baseline, None, self._wiring, self._seed, pinned=True)


def _whole_layouts(compiled: Circuit, placed: bool) -> tuple[list[int], list[int]]:
    """Where each of the source's qubits, and then each ancilla, starts and ends."""
    device, taken = compiled.device, set(compiled.initial_layout)
    spare = (qubit for qubit in device.usable_qubits if qubit not in taken)
    end_of = dict(zip(spare, compiled.spare_layout, strict=False))
    end_of |= zip(compiled.initial_layout, compiled.final_layout, strict=True)
    starts = list(range(device.width))
    if not placed and compiled.initial_layout:
        free: Iterator[int] = (qubit for qubit in range(device.width) if qubit not in taken)
        starts = [next(free) if qubit == IDLE else qubit for qubit in compiled.initial_layout]
        starts += free
    return starts, [end_of.get(start, start) for start in starts]


def _write(compiled: Circuit, out: QuantumCircuit) -> None:
    check_conditions(compiled.table)
    for operation in compiled.table:
        gate = Delay(operation.params[0], "ps") if operation.name == "delay" else instruction_of(operation)
        write = partial(out.append, gate, operation.qubits, operation.clbits[: gate.num_clbits], copy=False)
        write_conditional(out, operation.conditions, write, None)


def _pass_for(config: PassManagerConfig) -> CompilePass:
    if config.target is None:
        raise InputError("The mxcore stages need a backend or a target.")
    return CompilePass(config.target, seed=config.seed_transpiler or 0)


class LayoutStage(PassManagerStagePlugin):
    """`layout_method="mxcore"`: for a line to each qubit. It routes as well."""

    def pass_manager(
        self, pass_manager_config: PassManagerConfig, optimization_level: int | None = None
    ) -> PassManager:
        if (layout := pass_manager_config.initial_layout) is None:
            return PassManager([_pass_for(pass_manager_config)])
        embedding = PassManager([SetLayout(layout)]) + generate_embed_passmanager(pass_manager_config.target)
        return embedding + PassManager([_pass_for(pass_manager_config)])


class RoutingStage(PassManagerStagePlugin):
    """`routing_method="mxcore"`: from whichever layout was chosen."""

    def pass_manager(
        self, pass_manager_config: PassManagerConfig, optimization_level: int | None = None
    ) -> PassManager:
        routed = pass_manager_config.layout_method == "mxcore"
        return PassManager([] if routed else [_pass_for(pass_manager_config)])
