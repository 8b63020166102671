"""What a Qiskit circuit may hold on each way through mxcore. Whatever is not listed here is not let through.

The gate table holds gates, measurements, resets, delays, barriers, and `if`s that compare bits with a number.
That is enough to schedule far more, but not to write it back as the same computation.
"""

from collections.abc import Iterator
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import AnnotatedOperation, Gate, ParameterExpression

from mxcore.circuits.named_readout import as_standard
from mxcore.errors import quoted

SERIALIZED = frozenset({"if_else", "label", "variable", "stretch", "free phase"})
"""`SerializePass` writes the circuit's own instructions back into an empty copy of it."""
ROUTED = frozenset({"if_else", "switch_case", "for_loop"})
"""The layout and routing stages write loops and switches out."""
COMPILED = ROUTED | {"label"}
"""`CompilePass` drops labels, which compute nothing."""
EXPORTED = COMPILED | {"box"}
"""An export has a barrier at each end of a box."""

BASIC = ("measure", "reset", "barrier", "delay")
_LIBRARY_MODULES = ("qiskit.circuit.library", "qiskit.quantum_info")
_CALLED = {
    "box": "a box",
    "break_loop": "a break",
    "continue_loop": "a continue",
    "for_loop": "a for loop",
    "store": "a store",
    "switch_case": "a switch",
    "while_loop": "a while loop",
}


def not_allowed(circuit: QuantumCircuit, allowed: frozenset[str]) -> Iterator[str]:
    """What it holds beyond those kinds, each as a message would call it."""
    return (called for kind, called in _constructs(circuit) if kind not in allowed)


def is_qiskits(operation: Any) -> bool:
    """Whether the transpiler knows this operation better than its definition tells."""
    kind = getattr(operation, "base_class", type(operation))
    is_basic = operation.name in BASIC and kind.__module__.startswith("qiskit.circuit.")
    return is_basic or kind is AnnotatedOperation or kind.__module__.startswith(_LIBRARY_MODULES)


def _constructs(block: QuantumCircuit) -> Iterator[tuple[str, str]]:
    """The kind and the name of all but its gates, and its plain measurements, resets, barriers and delays."""
    for variable in block.iter_vars():
        yield "variable", f"the variable {quoted(variable.name)}"
    for stretch in block.iter_stretches():
        yield "stretch", f"the stretch {quoted(stretch.name)}"
    if isinstance(block.global_phase, ParameterExpression):
        yield "free phase", "free parameters in its global phase"
    for instruction in block.data:
        if not instruction.is_standard_gate() and not isinstance(operation := instruction.operation, Gate):
            yield from _of_operation(operation)


def _of_operation(operation: Any) -> Iterator[tuple[str, str]]:
    name = operation.name
    if name == "delay" and operation.unit == "expr":
        yield "open delay", "a delay whose length is a stretch or an expression"
    elif is_qiskits(as_standard(operation)):
        if name in BASIC and operation.label:
            yield "label", f"a {name} with the label {quoted(operation.label)}"
    elif (definition := getattr(operation, "definition", None)) is not None:
        yield from _constructs(definition)
    else:
        if name == "box" and operation.duration is not None:
            yield "timed box", "a box of stated length"
        if getattr(operation, "annotations", None):
            yield "annotation", f"an annotated {name}"
        yield name, _CALLED.get(name, f"the instruction {quoted(name)}")
        for block in getattr(operation, "blocks", ()):
            yield from _constructs(block)
