"""How much longer quantum circuits run when qubits share drive lines.

The names in ``__all__`` are the public API. Every submodule is private and may change.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Loaded on first use, so that `mxcore --help` pays for neither Qiskit nor Numba.
_HOME_OF = {
    "InputError": "errors",
    "Device": "hardware.device",
    "Grouping": "hardware.grouping",
    "Timing": "hardware.timing",
    "load_device": "hardware.catalog",
    "make_grouping": "design.groupings",
    "Circuit": "circuits.circuit",
    "compile_circuit": "compiling.compile",
    "Result": "scheduling.result",
    "serialize": "scheduling.serialize",
    "serialize_many": "scheduling.batch",
    "SerializePass": "scheduling.export.transpiler_pass",
    "Heat": "wiring.bill",
    "find_design": "design.designer",
    "optimize_grouping": "design.optimize",
    "wiring_bill": "wiring.bill",
    "run_study": "studies.running",
    "PoolComparison": "pool.comparison",
    "PoolResult": "pool.result",
    "compare_pool": "pool.comparison",
    "schedule_pool": "pool.schedule",
    "shan_benchmarks": "pool.shan",
    "smallest_pool": "pool.schedule",
    "CrossbarResult": "crossbar.result",
    "Fidelities": "crossbar.fidelity",
    "compile_crossbar": "crossbar.compiling",
    "Memory": "qec.memory",
    "MemoryNoise": "qec.noise",
    "simulate_memory": "qec.memory",
}
__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'mxcore' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"mxcore.{_HOME_OF[name]}"), name)
    return value


def __dir__() -> list[str]:
    return list(__all__)
