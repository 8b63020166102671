"""`mxcore design`: the fewest drive lines or cables that keep a workload within its limits."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mxcore.cli import flags
from mxcore.cli.hardware_flags import HardwareFlags
from mxcore.cli.output import print_json, print_report, write_files
from mxcore.cli.progress import stoppable
from mxcore.errors import InputError, quoted
from mxcore.units import format_ns, parse_number

if TYPE_CHECKING:
    from mxcore.design.advice import Advice
    from mxcore.design.front import Front
    from mxcore.scheduling.result import Result

_CIRCUITS_HELP = f"{flags.CIRCUIT_HELP} Default: a standard mix of sparse and dense circuits."


def design(
    circuits: Annotated[list[str] | None, typer.Argument(metavar="[CIRCUIT]...", help=_CIRCUITS_HELP)] = None,
    *,
    budget: Annotated[
        str,
        typer.Option(metavar="RATIO", help="The highest ratio, such as 1.01, or the most added time: 1%."),
    ],
    device: flags.DeviceFlag = "grid:5x5",
    k: Annotated[
        int | None, typer.Option("--k", help="The most qubits on one line. Default: no limit.")
    ] = None,
    max_distance: flags.MaxDistanceFlag = None,
    timing: flags.TimingFlags,
    scheduler: flags.SchedulerFlag = "best",
    routings: Annotated[int, typer.Option(help="How many of Qiskit's routings must meet the budget.")] = 3,
    effort: Annotated[
        float, typer.Option(help="Scales the work of the search and of the mxcore compiler.")
    ] = 1.0,
    compiling: flags.CompilingFlags,
    setup: HardwareFlags,
    schedule: Annotated[
        Path | None, flags.output_flag("--schedule", "the first circuit's schedule as CSV")
    ] = None,
    save_groups: flags.SaveGroupsFlag = None,
    wiring: Annotated[Path | None, flags.output_flag("--wiring", "the wiring table as CSV")] = None,
    report: Annotated[Path | None, flags.output_flag("--report", "a one-file HTML report")] = None,
    as_json: flags.JsonFlag = False,
) -> None:
    """Find the fewest drive lines within a budget for time; with a hardware flag, the fewest cables."""
    import mxcore
    from mxcore.design.front import Front

    ratio = _read_budget(budget)
    # Found out now rather than after the search.
    for path in filter(None, (schedule, save_groups, wiring, report)):
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {quoted(path)}: there is no such folder.")
    chip = mxcore.load_device(device)
    if compiling.routed and not circuits:
        raise InputError("--routed is for circuits of your own, so name at least one.")
    workload = compiling.workload(circuits, chip) if circuits else None
    with stoppable("Searching") as (progress, stop):
        front = mxcore.find_design(
            chip,
            workload,
            ratio,
            setup=setup,
            k=k,
            timing=timing,
            scheduler=scheduler,
            max_distance=max_distance,
            routings=routings,
            compiler=compiling.compiler,
            seed=compiling.seed,
            effort=effort,
            progress=progress,
            stop=stop,
        )
    if schedule or save_groups or wiring or report:
        first, choice = front.circuits[0], front.choice
        timed_by = choice.scheduler if isinstance(front, Front) else front.choice.costs[0].scheduler
        result = mxcore.serialize(first, choice.grouping, timing, timed_by, seed=compiling.seed)
        _write_files(front, result, schedule, save_groups, wiring, report)
    if as_json:
        print_json(front.to_dict())
    elif isinstance(front, Front):
        _report(front, chip.name)
    else:
        _advise(front)


def _read_budget(text: str) -> float:
    number = parse_number(text.strip().removesuffix("%").strip(), "--budget")
    return 1 + number / 100 if text.strip().endswith("%") else number


def _write_files(
    front: Front | Advice,
    result: Result,
    schedule: Path | None,
    groups: Path | None,
    wiring: Path | None,
    report: Path | None,
) -> None:
    from mxcore.hardware.grouping_file import grouping_bytes
    from mxcore.plots.design.report import design_report, priced_choice
    from mxcore.tables import csv_bytes
    from mxcore.wiring.connections import wiring_table

    write_files(
        (schedule, lambda _: csv_bytes(result.to_frame())),
        (groups, lambda ending: grouping_bytes(result.grouping, ending)),
        (wiring, lambda _: csv_bytes(wiring_table(result, priced_choice(front, result).bill.hardware))),
        (report, lambda _: design_report(front, result).encode()),
    )


def _report(front: Front, chip: str) -> None:
    from mxcore.design.front import front_headlines
    from mxcore.scheduling.summary import format_ratio

    rows = [(label, f"{value:<9} {explanation}") for label, value, explanation in front_headlines(front)]
    rows.append(("Unshared", f"{format_ns(front.unshared_ns or 0, 4):<9} The circuit that is slowed most"))
    rows.append(("Front", ", ".join(f"{point.lines}: {format_ratio(point.ratio)}" for point in front.points)))
    if front.shares:
        rows += [
            (f"Line {line}", " ".join(map(str, group)))
            for line, group in enumerate(front.choice.grouping.groups)
        ]
    print_report(
        f"The fewest drive lines found on {chip} within {front.budget:g}×",
        rows,
        (*front.warnings, *front.notes),
    )


def _advise(advice: Advice) -> None:
    from mxcore.design.wording import advice_headlines, cost_table

    rows = [(label, f"{value:<11} {explanation}") for label, value, explanation in advice_headlines(advice)]
    shared = [group for group in advice.choice.grouping.groups if len(group) > 1]
    rows += [(f"Switch {number}", " ".join(map(str, group))) for number, group in enumerate(shared)]
    print_report(advice.sentence, rows)
    heads, costs = cost_table(advice)
    table = [(name, "".join(f"{cell:<19}" for cell in cells).rstrip()) for name, *cells in (heads, *costs)]
    print_report("The workload, on this wiring:", table, (*advice.warnings, *advice.notes))
