"""`mxcore design`: the fewest drive lines that keep a workload within a budget."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mxcore.cli import flags
from mxcore.cli.output import print_json, print_report, write_files
from mxcore.cli.progress import stoppable
from mxcore.errors import InputError, quoted
from mxcore.units import parse_number

if TYPE_CHECKING:
    from mxcore.design.front import Front
    from mxcore.scheduling.result import Result


def design(
    circuits: Annotated[list[str], typer.Argument(metavar="CIRCUIT...", help=flags.CIRCUIT_HELP)],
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
    routings: Annotated[int, typer.Option(help="Routings of each circuit that must meet the budget.")] = 3,
    effort: Annotated[float, typer.Option(help="Scales the work of the search.")] = 1.0,
    compiling: flags.CompilingFlags,
    schedule: Annotated[
        Path | None, flags.output_flag("--schedule", "the first circuit's schedule as CSV")
    ] = None,
    save_groups: flags.SaveGroupsFlag = None,
    wiring: Annotated[Path | None, flags.output_flag("--wiring", "the wiring table as CSV")] = None,
    report: Annotated[Path | None, flags.output_flag("--report", "a one-file HTML report")] = None,
    as_json: flags.JsonFlag = False,
) -> None:
    """Find the fewest drive lines on which no circuit is slower than the budget allows."""
    import mxcore

    ratio = _read_budget(budget)
    # Found out now rather than after the search.
    for path in filter(None, (schedule, save_groups, wiring, report)):
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {quoted(path)}: there is no such folder.")
    chip = mxcore.load_device(device)
    workload = compiling.workload(circuits, chip)
    with stoppable("Searching") as (progress, stop):
        front = mxcore.find_design(
            chip,
            workload,
            ratio,
            k=k,
            timing=timing,
            scheduler=scheduler,
            max_distance=max_distance,
            routings=routings,
            seed=compiling.seed,
            effort=effort,
            progress=progress,
            stop=stop,
        )
    if schedule or save_groups or wiring or report:
        first, choice = front.workload.searched.circuits[0], front.choice
        result = mxcore.serialize(first, choice.grouping, timing, choice.scheduler, seed=compiling.seed)
        _write_files(front, result, schedule, save_groups, wiring, report)
    if as_json:
        print_json(front.to_dict())
    else:
        _report(front, chip.name)


def _read_budget(text: str) -> float:
    number = parse_number(text.strip().removesuffix("%").strip(), "--budget")
    return 1 + number / 100 if text.strip().endswith("%") else number


def _write_files(
    front: Front,
    result: Result,
    schedule: Path | None,
    groups: Path | None,
    wiring: Path | None,
    report: Path | None,
) -> None:
    from mxcore.hardware.grouping_file import grouping_bytes
    from mxcore.plots.design.front import front_chart
    from mxcore.plots.wiring.report import html_report
    from mxcore.tables import csv_bytes
    from mxcore.wiring.bill import wiring_bill
    from mxcore.wiring.comparing import PricedDesign
    from mxcore.wiring.connections import wiring_table

    def page() -> str:
        priced = PricedDesign(f"The fewest lines found within {front.budget:g}×", result, wiring_bill(result))
        return html_report([priced], [front_chart(front)], (*front.warnings, *front.notes))

    write_files(
        (schedule, lambda _: csv_bytes(result.to_frame())),
        (groups, lambda ending: grouping_bytes(result.grouping, ending)),
        (wiring, lambda _: csv_bytes(wiring_table(result))),
        (report, lambda _: page().encode()),
    )


def _report(front: Front, chip: str) -> None:
    from mxcore.design.front import front_headlines
    from mxcore.scheduling.summary import format_ratio

    rows = [(label, f"{value:<9} {explanation}") for label, value, explanation in front_headlines(front)]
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
