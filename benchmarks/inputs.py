"""How reading and compiling grow with a file, and how soon input past the limits is refused.

Each case runs in a new process, so that its peak memory is its own. Times are CPU seconds after the imports.
"""

import os
import random
import resource
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.common import print_table
from mxcore.errors import InputError
from mxcore.workers import WorkerPool

_QUBITS = 25
_SIZES = (100_000, 1_000_000)
_TASKS = {
    "qiskit": "Qiskit's `qasm2.loads` alone",
    "routed": "`routed=True`",
    "compile": "Translate and route, level 1",
}
_DOUBLING = "gate g0 a { x a; }" + "".join(f"gate g{n + 1} a {{ g{n} a; g{n} a; }}" for n in range(40))
_PAST_THE_LIMITS = {
    "40 doubling gate definitions": (f"qubit q; {_DOUBLING} g40 q;", 1),
    "A register of 10⁹ qubits": ("qreg q[1000000000];", 1),
    "Two nested loops of 10⁵": ("qubit q; for int i in [1:100000] for int j in [1:100000] x q;", 1),
    "11 million gates, 88 MB": ("x $1000;", 11_000_000),
    "A file of 210 MB": ("x $1000;", 26_250_000),
}


def _chain_program(gates: int) -> str:
    """Native gates on a 5×5 grid's rows, with angles that all differ."""
    draw = random.Random(0)
    lines = [f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{_QUBITS}];']
    for _ in range(gates):
        qubit, gate = draw.randrange(_QUBITS), draw.choice(("rx", "ry", "rz", "cz"))
        partner = qubit - 1 if qubit % 5 else qubit + 1
        lines.append(
            f"cz q[{qubit}],q[{partner}];" if gate == "cz" else f"{gate}({draw.uniform(-3, 3)}) q[{qubit}];"
        )
    return "\n".join(lines)


def _measure(task: str, text: Callable[[], str]) -> tuple[float, float]:
    """CPU seconds, and the peak memory of the process in MB."""
    from qiskit import qasm2

    from mxcore import compile_circuit
    from mxcore.circuits.sources import Upload

    compile_circuit(Upload("warm", b"qubit[2] q; cx q[0], q[1];"), "grid:6x6")
    data = text().encode()
    started = time.process_time()
    if task == "qiskit":
        qasm2.loads(data.decode())
    elif task != "refuse":
        compile_circuit(Upload("long.qasm", data), "grid:5x5", routed=task == "routed", optimization_level=1)
    else:
        try:
            compile_circuit(Upload("long.qasm", data), "grid:5x5")
        except InputError:
            pass
        else:
            raise AssertionError("This input should have been refused.")
    return time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def _in_new_process(task: str, text: Callable[[], str]) -> tuple[float, float]:
    from benchmarks.inputs import _measure  # under its importable name, not __main__

    with tempfile.TemporaryDirectory() as folder:
        os.environ["MXCORE_CACHE_DIR"] = folder
        with WorkerPool(1) as pool:
            return pool.run(_measure, task, text)


def growth_rows() -> Iterator[tuple[str, ...]]:
    from benchmarks.inputs import _chain_program

    baseline: dict[int, float] = {}
    for task, title in _TASKS.items():
        for gates in _SIZES:
            seconds, megabytes = _in_new_process(task, partial(_chain_program, gates))
            ratio = seconds / baseline.setdefault(gates, seconds)
            yield title, f"{gates:,}", f"{seconds:.1f}", f"{ratio:.1f}×", f"{megabytes:,.0f}"


def refusal_rows() -> Iterator[tuple[str, ...]]:
    for title, (text, repeats) in _PAST_THE_LIMITS.items():
        seconds, megabytes = _in_new_process("refuse", partial(str.__mul__, text, repeats))
        yield title, f"{seconds:.2f}", f"{megabytes:,.0f}"


def main() -> None:
    print_table(("Task", "Gates", "CPU, s", "Against Qiskit's loader", "Peak memory, MB"), growth_rows())
    print_table(("Refused", "CPU, s", "Peak memory, MB"), refusal_rows())


if __name__ == "__main__":
    main()
