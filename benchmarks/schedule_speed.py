"""How quickly circuits are scheduled: against a Qiskit pass, as they grow, and on all cores."""

import gc
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from statistics import median

import numpy as np
from qiskit import QuantumCircuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import PassManager, TransformationPass

from benchmarks.common import print_table
from mxcore import Circuit, Grouping, Timing, make_grouping, serialize, serialize_many
from mxcore.circuits.table import GateTable
from mxcore.scheduling.warmup import warm_up
from mxcore.settings import core_count
from tests.helpers import ROUTED, reference_circuit

FILE = "qft_11x11.qasm"
TIMES_NS = ((20, 200, 2), (25, 40, 10))
SIZES = (100_000, 1_000_000, 5_000_000)


class CopyEachOperation(TransformationPass):
    """The least that a Python pass which rebuilds a circuit can do."""

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        copy = dag.copy_empty_like()
        for node in dag.op_nodes():
            copy.apply_operation_back(node.op, node.qargs, node.cargs, check=False)
        return copy


def seconds(call: Callable[[], object], clock: Callable[[], float] = time.process_time) -> float:
    # Garbage collection would double the baseline's time, and flatter us.
    gc.disable()
    began = clock()
    call()
    taken = clock() - began
    gc.enable()
    return taken


def fresh_case(
    circuit: Circuit, k: int, times_ns: tuple[int, int, int], turn: int
) -> tuple[Grouping, Timing]:
    """New objects and new times on every turn, so that nothing worked out for the last one can serve."""
    t1q_ns, t2q_ns, tsw_ns = times_ns
    return replace(make_grouping(circuit.device, k=k)), Timing(t1q_ns, t2q_ns + turn / 1000, tsw_ns)


def against_qiskit(circuit: Circuit) -> Iterator[list[object]]:
    baseline = partial(PassManager([CopyEachOperation()]).run, QuantumCircuit.from_qasm_file(ROUTED / FILE))
    for times_ns in TIMES_NS:
        for k in (8, 121):
            # In turns, so that a busy spell of the machine slows all alike.
            taken: dict[str, list[float]] = {"baseline": [], "fast": [], "paper": []}
            for turn in range(70):
                if turn % 10 == 0:
                    taken["baseline"].append(seconds(baseline))
                for scheduler in ("fast", "paper"):
                    case = fresh_case(circuit, k, times_ns, turn)
                    taken[scheduler].append(seconds(partial(serialize, circuit, *case, scheduler)))
            base, fast, paper = (1000 * median(values) for values in taken.values())
            case = fresh_case(circuit, k, times_ns, 0)
            bound = seconds(partial(getattr, serialize(circuit, *case), "lower_bound_ns"))
            yield [
                " / ".join(map(str, times_ns)),
                k,
                f"{base:.0f} ms",
                *(f"{ms:.2f} ms ({base / ms:.0f}×)" for ms in (fast, paper)),
                f"{1000 * bound:.0f} ms",
                f"{seconds(partial(serialize, circuit, *case, 'best')):.2f} s",
            ]


def repeated(circuit: Circuit, gates: int) -> Circuit:
    """The circuit over and over, up to this many operations."""
    table = circuit.table
    rows = np.resize(np.arange(len(table)), gates)
    offsets = np.concatenate(([0], np.cumsum(np.diff(table.offsets)[rows]))).astype(np.int32)
    longer: GateTable = replace(
        table,
        code=table.code[rows],
        kind=table.kind[rows],
        offsets=offsets,
        wires=np.resize(table.wires, offsets[-1]),
        params=table.params[rows],
    )
    return replace(circuit, table=longer, translated=longer)


def growth(circuit: Circuit) -> Iterator[list[object]]:
    grouping = make_grouping(circuit.device, k=8)
    for gates in SIZES:
        gc.collect()
        tracemalloc.start()
        result = serialize(repeated(circuit, gates), grouping)
        _ = result.start_ps, result.line
        kept, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        del result

        longer = repeated(circuit, gates)
        taken = [seconds(partial(serialize, longer, grouping))]
        for scheduler in ("fast", "paper"):
            taken.append(
                median(seconds(partial(serialize, longer, grouping, None, scheduler)) for _ in range(5))
            )
        taken.append(seconds(partial(getattr, serialize(longer, grouping), "lower_bound_ns")))
        yield [
            f"{gates:,}",
            *(f"{1e9 * s / gates:.0f}" for s in taken),
            round(kept / gates),
            round(peak / gates),
        ]


def on_all_cores(circuit: Circuit) -> list[object]:
    groupings = [make_grouping(circuit.device, k=8, strategy="random", seed=seed) for seed in range(400)]
    one_by_one = seconds(lambda: [serialize(circuit, grouping) for grouping in groupings], time.perf_counter)
    together = seconds(lambda: serialize_many(circuit, groupings), time.perf_counter)
    return [
        len(groupings),
        core_count(),
        f"{one_by_one:.2f} s",
        f"{together:.2f} s ({one_by_one / together:.1f}×)",
    ]


def main() -> None:
    warm_up()
    circuit = reference_circuit(FILE)
    print_table(
        ("Times, ns", "k", "Baseline", "`fast`", "`paper`", "Quick bound", "`best`"), against_qiskit(circuit)
    )
    per_gate = [f"{what}, ns a gate" for what in ("First call", "`fast`", "`paper`", "Quick bound")]
    print_table(("Gates", *per_gate, "Kept, bytes a gate", "Peak, bytes a gate"), growth(circuit))
    print_table(("Groupings", "Cores", "One by one", "`serialize_many`"), [on_all_cores(circuit)])


if __name__ == "__main__":
    main()
