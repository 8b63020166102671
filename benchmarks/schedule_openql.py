"""OpenQL's resource-constrained list scheduler beside ours. Needs `pip install qutechopenql`.

OpenQL has no switch time, so both run at 20 / 200 / 0 ns. It is not given rz, measure or the final barrier,
which take no time here.
"""

import re
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

from benchmarks.common import print_table
from mxcore import Circuit, Grouping, Timing, make_grouping, serialize
from mxcore.circuits.table import Kind
from mxcore.scheduling.warmup import warm_up
from tests.helpers import reference_circuit

CASES = (("qft_5x5.qasm", 25), ("qft_11x11.qasm", 8), ("qft_11x11.qasm", 121))
T1Q_NS, T2Q_NS = 20, 200


def platform_description(grouping: Grouping) -> dict[str, object]:
    lines = {
        "predicate": {"type": "drive"},
        "function": "exclusive",
        "instruments": [{"qubit": group} for group in grouping.groups],
    }
    return {
        "eqasm_compiler": "none",
        "hardware_settings": {"qubit_number": grouping.num_qubits, "cycle_time": T1Q_NS},
        "instructions": {
            "one": {"prototype": ["U:qubit"], "duration": T1Q_NS, "type": "drive"},
            "two": {"prototype": ["U:qubit", "U:qubit"], "duration": T2Q_NS, "type": "flux"},
        },
        "resources": {
            "resources": {"qubits": {"type": "Qubit"}, "lines": {"type": "Instrument", "config": lines}}
        },
    }


def openql_schedule(circuit: Circuit, grouping: Grouping, folder: Path) -> tuple[float, float]:
    """The length in ns, and the CPU seconds of compiling with no other pass but a report."""
    import openql

    openql.initialize()
    openql.set_option("log_level", "LOG_NOTHING")
    platform = openql.Platform.from_json("chip", platform_description(grouping))
    program = openql.Program("circuit", platform, grouping.num_qubits)
    block = openql.Kernel("gates", platform, grouping.num_qubits)
    for kind, operation in zip(circuit.table.kind, circuit.table, strict=True):
        if kind in (Kind.ONE_QUBIT, Kind.TWO_QUBIT):
            block.gate("one" if kind == Kind.ONE_QUBIT else "two", list(operation.qubits))
    program.add_kernel(block)
    compiler = program.get_compiler()
    compiler.clear_passes()
    compiler.append_pass("sch.ListSchedule", "schedule")
    compiler.append_pass("ana.statistics.Report", "report", {"output_prefix": str(folder / "report")})
    began = time.process_time()
    program.compile()
    seconds = time.process_time() - began
    cycles = re.findall(r"Total duration.*: (\d+)", (folder / "report.txt").read_text(encoding="utf-8"))[0]
    return int(cycles) * T1Q_NS, seconds


def row(file: str, k: int) -> list[object]:
    circuit = reference_circuit(file)
    grouping, timing = make_grouping(circuit.device, k=k), Timing(T1Q_NS, T2Q_NS, tsw_ns=0)
    routed_ns = serialize(circuit, grouping, timing).routed_ns
    with tempfile.TemporaryDirectory() as folder:
        length_ns, seconds = openql_schedule(circuit, grouping, Path(folder))
    cells: list[object] = [Path(file).stem, k, f"{length_ns / routed_ns:.4f} in {seconds:.1f} s"]
    for scheduler in ("fast", "best"):
        began = time.process_time()
        result = serialize(circuit, grouping, timing, scheduler)
        cells.append(f"{result.ratio:.4f} in {1000 * (time.process_time() - began):.1f} ms")
    return [*cells, f"{result.lower_bound_ns / routed_ns:.4f}"]


def main() -> None:
    if find_spec("openql") is None:
        print("OpenQL is not installed, so nothing was measured. Install it with: pip install qutechopenql")
        return
    warm_up()
    print_table(("Circuit", "k", "OpenQL", "`fast`", "`best`", "Lower bound"), (row(*case) for case in CASES))


if __name__ == "__main__":
    main()
