"""`mxcore crossbar`: compile a circuit for the spin-qubit crossbar."""

from typing import Annotated

import typer

from mxcore.cli.flag_groups import flags_for
from mxcore.cli.flags import CircuitArgument, JsonFlag, SeedFlag, lower_case
from mxcore.cli.output import print_json, print_report
from mxcore.cli.output_files import ScheduleFlag, saving
from mxcore.crossbar.fidelity import Fidelities
from mxcore.crossbar.names import DEFAULT_QUBITS, DEFAULT_STRATEGY, STRATEGIES
from mxcore.crossbar.result import CrossbarResult, format_esp
from mxcore.units import format_ns

_STRATEGY_HELP = " ".join(f"{name}: {what}." for name, what in STRATEGIES.items())
_SIDE_HELP = (
    "Dots along each edge. Default: the fewest that hold the circuit. "
    f"A circuit name with no size fills this lattice, or has up to {DEFAULT_QUBITS} qubits without it."
)


def crossbar(
    circuit: CircuitArgument,
    *,
    strategy: Annotated[str, typer.Option(help=_STRATEGY_HELP, callback=lower_case)] = DEFAULT_STRATEGY,
    side: Annotated[int | None, typer.Option(metavar="N", help=_SIDE_HELP)] = None,
    fidelities: Annotated[Fidelities, flags_for(Fidelities)],
    seed: SeedFlag = 0,
    schedule: ScheduleFlag,
    as_json: JsonFlag = False,
) -> None:
    """Compile a circuit for a crossbar of spin qubits with shared lines."""
    from mxcore.crossbar.compiling import compile_crossbar

    result = compile_crossbar(circuit, strategy, side=side, fidelities=fidelities, seed=seed)
    with saving((schedule, result.to_frame)):
        _print_result(result, as_json)


def _print_result(result: CrossbarResult, as_json: bool) -> None:
    if as_json:
        print_json(result.to_dict())
        return
    rows = [
        ("Lattice", f"{result.side}×{result.side}, {result.qubits:,} qubits on {result.lines} lines"),
        (
            "Gates",
            f"{result.gates_in:,} in, {result.gates_out:,} out ({result.gate_overhead_percent:+,.1f} %)",
        ),
        (
            "Depth",
            f"{result.depth_in:,} in, {result.cycles:,} cycles ({result.depth_overhead_percent:+,.1f} %)",
        ),
        ("Operations", f"{result.shuttles:,} shuttles, {result.sqswaps:,} sqswaps, {result.pulses:,} pulses"),
        ("Run time", f"about {format_ns(result.duration_ns)}"),
        ("Estimated success", format_esp(result.log10_esp)),
    ]
    print_report(f"{result.circuit} on the crossbar, by {result.strategy}", rows, result.notes)
