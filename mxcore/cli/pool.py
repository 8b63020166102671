"""`mxcore pool`: schedule a circuit on a pool of channels."""

from typing import TYPE_CHECKING, Annotated

import typer

from mxcore.cli.flag_groups import parsed_flag
from mxcore.cli.flags import DEVICE_HELP, CircuitArgument, JsonFlag, QiskitCompilingFlags
from mxcore.cli.output import print_json, print_report
from mxcore.cli.output_files import ScheduleFlag, saving
from mxcore.errors import InputError, parse_choice
from mxcore.phrases import format_share
from mxcore.pool.names import POOL_SCHEDULERS
from mxcore.units import parse_ratio

if TYPE_CHECKING:
    from mxcore.pool.result import PoolResult

_SCHEDULER_HELP = " ".join(f"{name}: {what}" for name, what in POOL_SCHEDULERS.items())
_BUDGET_HELP = "Find the fewest channels within this depth expansion."


def pool(
    circuit: CircuitArgument,
    *,
    channels: Annotated[
        int | None, typer.Option("--channels", metavar="M", help="How many channels, at least 2.")
    ] = None,
    budget: Annotated[float | None, parsed_flag("--budget", "FACTOR", _BUDGET_HELP, parse_ratio)],
    device: Annotated[
        str | None, typer.Option("--device", help=f"{DEVICE_HELP} Without one, the circuit is not routed.")
    ] = None,
    scheduler: Annotated[str, typer.Option("--scheduler", help=_SCHEDULER_HELP)] = "best",
    compiling: QiskitCompilingFlags,
    schedule: ScheduleFlag,
    as_json: JsonFlag = False,
) -> None:
    """Schedule a circuit on M channels that can each reach any qubit (Shan et al.)."""
    scheduler = parse_choice("pool scheduler", scheduler, POOL_SCHEDULERS)
    if (channels is None) == (budget is None):
        raise InputError("Give either --channels or --budget.")
    if budget is not None and scheduler != "best":
        raise InputError(f"--budget searches with the best scheduler, not with {scheduler}.")
    if compiling.routed and device is None:
        raise InputError("--routed needs the --device that the circuit is routed for.")

    from mxcore.pool.schedule import schedule_pool, smallest_pool
    from mxcore.pool.unrouted import unrouted_circuit

    if device is None:
        compiled, where = unrouted_circuit(circuit, compiling.seed), "not routed"
    else:
        compiled = compiling.compile(circuit, device)
        where = f"on {compiled.device.name}"
    result = (
        smallest_pool(compiled, budget)
        if budget is not None
        else schedule_pool(compiled, channels or 0, scheduler)
    )
    with saving((schedule, result.to_frame)):
        _print_result(f"{compiled.name}, {where}, by {scheduler}", result, as_json)


def _print_result(title: str, result: "PoolResult", as_json: bool) -> None:
    from mxcore.pool.result import depth_quality

    if as_json:
        print_json(result.to_dict())
        return
    print_report(
        title,
        [
            ("Channels", f"{result.channels:,} for {result.qubits:,} qubits"),
            ("Depth", f"{result.depth:,} slots ({depth_quality(result)})"),
            ("Baseline depth", f"{result.baseline_depth:,} slots, with a channel for each qubit"),
            ("Depth expansion", f"{result.expansion:.3f}"),
            ("Utilisation", format_share(result.utilization)),
            ("Baseline utilisation", format_share(result.baseline_utilization)),
        ],
        result.notes,
    )
