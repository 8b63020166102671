"""The `mxcore` compiler as the layout and routing stages of a Qiskit pipeline."""

from __future__ import annotations

import copy
import warnings
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import Delay
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit, DAGOpNode
from qiskit.passmanager import ConditionalController
from qiskit.transpiler import Layout, PassManager, PassManagerConfig, Target, TransformationPass
from qiskit.transpiler.passes import SetLayout
from qiskit.transpiler.preset_passmanagers import generate_embed_passmanager
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin, PassManagerStagePluginManager

from mxcore.circuits.allowed import COMPILED, ROUTED, not_allowed
from mxcore.circuits.circuit import IDLE, Circuit
from mxcore.circuits.preparing import prepare
from mxcore.compiling.compile import compile_circuit, default_level
from mxcore.compiling.names import OBJECTIVES
from mxcore.compiling.transpiling import translate_and_route
from mxcore.compiling.wired import compile_options, route_for_wiring
from mxcore.compiling.working_chip import working_chip
from mxcore.errors import InputError, check_choice, check_seed
from mxcore.hardware.catalog import load_device
from mxcore.hardware.device import Device
from mxcore.hardware.grouping import Grouping, check_wiring
from mxcore.hardware.timing import Timing
from mxcore.scheduling.export.clock import counting_clock
from mxcore.scheduling.export.conditionals import inexact_part, write_conditional
from mxcore.scheduling.export.qiskit_circuit import instruction_of
from mxcore.text import located

_HANDED_OVER = "mxcore_handed_over"
_QISKITS_BARRIER = "qiskit.transpiler.internal.routing.protection.barrier"
"""Its layout stage puts this before the final measurements, for the routing stage to take out."""


class CompilePass(TransformationPass):
    """Place, route and synthesise a circuit with the `mxcore` compiler, up to its global phase.

    It serves as a pipeline's whole layout stage. After a layout has been applied, it only routes.

    Args:
        device: What `load_device` takes, such as a backend or a `Target`.
        grouping, timing, effort, seed, objective: As for `compile_circuit`.

    Raises:
        InputError: When it runs, if the circuit does not fit the chip, or has what the compiler would
            lose: free parameters, a box, or more classical logic than comparing bits with a number.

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
        objective: str = "time",
    ) -> None:
        super().__init__()
        self._device, self._seed = load_device(device), check_seed(seed)
        objective = check_choice("objective", objective, OBJECTIVES)
        self._wiring = compile_options(self._device, grouping, timing, effort, objective)
        check_wiring(self._device, grouping, timing)

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        source = dag_to_circuit(dag, copy_operations=False)
        return self._route(source, source.copy_empty_like(), COMPILED)

    def _route(self, source: QuantumCircuit, finals: QuantumCircuit, allowed: frozenset[str]) -> DAGCircuit:
        """`finals` follow as they are, where their qubits end. A refusal leaves the property set alone."""
        device, placed = self._device, self.property_set["layout"] is not None
        if source.num_qubits > device.width:
            raise InputError(f"{source.name} has more qubits than {device.name}.")
        _refuse(source, next(not_allowed(source, allowed), None))
        with located(source.name):
            omitted = prepare(source).omitted
        _refuse(source, omitted)
        compiled = self._in_place(source) if placed else self._anywhere(source)
        _refuse(source, inexact_part(compiled))
        starts, ends = _whole_layouts(compiled, placed)
        _check_usable({ends[qubit] for qubit in _used(finals)}, device)
        out = QuantumCircuit(
            QuantumRegister(device.width, "q"), source.clbits, *source.cregs, name=source.name
        )
        out.metadata = source.metadata
        _write(compiled, out)
        out.compose(finals, ends[: source.num_qubits], inplace=True)
        if not placed:
            self._set_layout(source, starts)
        final = Layout({out.qubits[start]: end for start, end in zip(starts, ends, strict=True)})
        earlier = self.property_set["final_layout"]
        self.property_set["final_layout"] = final if earlier is None else earlier.compose(final, out.qubits)
        return circuit_to_dag(out, copy_operations=False)

    def _set_layout(self, source: QuantumCircuit, starts: list[int]) -> None:
        name = "ancilla"
        while any(register.name == name for register in source.qregs):
            name += "0"
        ancillas = QuantumRegister(len(starts) - source.num_qubits, name)
        virtual = [*source.qubits, *ancillas]
        layout = Layout(dict(zip(virtual, starts, strict=True)))
        for register in (*source.qregs, ancillas) if len(ancillas) else source.qregs:
            layout.add_register(register)
        self.property_set["layout"] = layout
        self.property_set["original_qubit_indices"] = {qubit: index for index, qubit in enumerate(virtual)}

    def _anywhere(self, source: QuantumCircuit) -> Circuit:
        return compile_circuit(source, self._device, self._seed, compiler="mxcore", **self._wiring._asdict())

    def _in_place(self, source: QuantumCircuit) -> Circuit:
        device, level = self._device, default_level(self._device)
        _check_usable(_used(source), device)
        starts = {qubit: qubit for qubit in range(source.num_qubits)}
        chips = dict.fromkeys((working_chip(device, 0, _used(source)), device))
        start, *whole = (
            replace(
                translate_and_route(source.name, prepare(source), chip, level, self._seed, starts),
                keeps_layout=True,
            )
            for chip in chips
        )
        return route_for_wiring(replace(start, alternatives=tuple(whole)), None, self._wiring, self._seed)


def _refuse(source: QuantumCircuit, construct: str | None) -> None:
    if construct:
        raise InputError(f"{source.name} has {construct}, which the mxcore compiler cannot keep.")


def _used(circuit: QuantumCircuit) -> set[int]:
    return {circuit.find_bit(q).index for each in circuit.data if each.name != "barrier" for q in each.qubits}


def _check_usable(qubits: set[int], device: Device) -> None:
    if strays := qubits - set(device.usable_qubits):
        raise InputError(f"The layout uses qubit {min(strays)}, which is dead or cut off on {device.name}.")


def _whole_layouts(compiled: Circuit, placed: bool) -> tuple[list[int], list[int]]:
    """Where each of the source's qubits, and then each ancilla, starts and ends."""
    device, taken = compiled.device, set(compiled.initial_layout)
    spare = (qubit for qubit in device.usable_qubits if qubit not in taken)
    end_of = dict(zip(spare, compiled.spare_layout, strict=False))
    end_of |= zip(compiled.initial_layout, compiled.final_layout, strict=True)
    starts = list(range(device.width))
    if not placed:
        free = (qubit for qubit in dict.fromkeys((*device.usable_qubits, *starts)) if qubit not in taken)
        starts = [next(free) if qubit == IDLE else qubit for qubit in compiled.initial_layout]
        starts += free
    return starts, [end_of.get(start, start) for start in starts]


def _delay(ps: float, device: Device) -> Delay:
    length = np.array([ps], np.int64)
    clock = counting_clock(length, device.dt_ns)
    return Delay(clock.ticks(length)[0], "dt") if clock.unit == "dt" else Delay(ps, "ps")


def _write(compiled: Circuit, out: QuantumCircuit) -> None:
    for operation in compiled.table:
        is_delay = operation.name == "delay"
        gate = _delay(operation.params[0], compiled.device) if is_delay else instruction_of(operation)
        write = partial(out.append, gate, operation.qubits, operation.clbits[: gate.num_clbits], copy=False)
        write_conditional(out, operation.conditions, write, None)


class _CompileOrHandOver(TransformationPass):
    """A circuit or a target that the compiler refuses is left as it is, for Qiskit's own stages."""

    def __init__(self, target: Target | None, seed: int | None) -> None:
        super().__init__()
        self._target, self._seed = target, seed or 0

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        try:
            compiler = CompilePass(self._target, seed=self._seed)
            compiler.property_set = self.property_set
            return compiler._route(*_split_at_final_measurements(dag), ROUTED)
        except InputError as error:
            warnings.warn(f"{error} Qiskit's own layout and routing take over.", stacklevel=1)
            self.property_set[_HANDED_OVER] = True
            return dag


def _split_at_final_measurements(dag: DAGCircuit) -> tuple[QuantumCircuit, QuantumCircuit]:
    """As in Qiskit's stages, no swap may follow them: many backends cannot go on after a measurement."""
    nodes, final = list(dag.topological_op_nodes()), set[DAGOpNode]()
    for node in reversed(nodes):
        if node.name in ("measure", "barrier") and final.issuperset(dag.op_successors(node)):
            final.add(node)
    before, after = dag.copy_empty_like(), dag.copy_empty_like()
    for node in nodes:
        if node.label != _QISKITS_BARRIER:
            (after if node in final else before).apply_operation_back(node.op, node.qargs, node.cargs)
    return dag_to_circuit(before, copy_operations=False), dag_to_circuit(after, copy_operations=False)


def _ours(config: PassManagerConfig) -> PassManager:
    return PassManager([_CompileOrHandOver(config.target, config.seed_transpiler)])


def _qiskits(stage: str, config: PassManagerConfig, level: int | None) -> PassManager:
    """Its default stage, as if mxcore had not been named. It runs only on what was handed over."""
    config = copy.copy(config)
    for method in ("layout_method", "routing_method"):
        if getattr(config, method) == "mxcore":
            setattr(config, method, None)
    passes = PassManagerStagePluginManager().get_passmanager_stage(stage, "default", config, level)
    return PassManager(
        ConditionalController(passes.to_flow_controller(), lambda properties: bool(properties[_HANDED_OVER]))
    )


class LayoutStage(PassManagerStagePlugin):
    """`layout_method="mxcore"`: for a line to each qubit. It routes as well."""

    def pass_manager(
        self, pass_manager_config: PassManagerConfig, optimization_level: int | None = None
    ) -> PassManager:
        config = pass_manager_config
        if (layout := config.initial_layout) is None:
            return _ours(config) + _qiskits("layout", config, optimization_level)
        return PassManager([SetLayout(layout)]) + generate_embed_passmanager(config.target) + _ours(config)


class RoutingStage(PassManagerStagePlugin):
    """`routing_method="mxcore"`: from whichever layout was chosen."""

    def pass_manager(
        self, pass_manager_config: PassManagerConfig, optimization_level: int | None = None
    ) -> PassManager:
        config = pass_manager_config
        otherwise = _qiskits("routing", config, optimization_level)
        return otherwise if config.layout_method == "mxcore" else _ours(config) + otherwise
