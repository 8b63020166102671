"""`mxcore couplers`: how few lines a chip's couplers need."""

import math
from typing import Annotated, Any

import typer

from mxcore.cli import flags
from mxcore.cli.flag_groups import flags_for
from mxcore.cli.output import print_json, print_report
from mxcore.hardware.timing import Timing
from mxcore.phrases import format_share
from mxcore.units import format_ns


def couplers(
    *,
    device: flags.DeviceFlag = "grid:5x5",
    stars_per_line: Annotated[
        int, typer.Option(help="Join this many neighbouring stars on a line. More than 1 costs time.")
    ] = 1,
    circuit: Annotated[
        str | None, typer.Option(help=f"Time this circuit on the lines: {flags.CIRCUIT_HELP}")
    ] = None,
    timing: Annotated[Timing, flags_for(Timing, ["t1q_ns", "t2q_ns", "coupler_tsw_ns"])],
    compiling: flags.QiskitCompilingFlags,
    as_json: flags.JsonFlag = False,
) -> None:
    """Group a chip's couplers into the fewest stars, each of which shares a line for free."""
    import mxcore
    from mxcore.hardware.couplers import free_stars, merged_stars, three_qubit_share
    from mxcore.wiring.setup import Setup
    from mxcore.wiring.tunable import has_coupler_lines

    chip = mxcore.load_device(device)
    groups = merged_stars(chip, stars_per_line)
    share = three_qubit_share(chip, groups)
    notes = list(chip.notes)
    if not has_coupler_lines(chip, timing.over(chip.timing), Setup()):
        notes.append(
            "This chip's couplers are fixed, and need no lines. These are for tunable ones in their place."
        )
    if not free_stars(chip).fewest:
        notes.append(
            "This chip is not bipartite, and the search could not prove that no fewer stars will do."
        )
    values: dict[str, Any] = {
        "couplers": len(chip.couplers),
        "lines": len(groups),
        "three_qubit_share": share,
    }
    rows = [("Couplers", f"{len(chip.couplers):,}"), ("Lines", f"{len(groups):,}")]
    if share is not None:
        rows.append(
            (
                "Three-qubit gates",
                f"{format_share(share)} stay possible: their two couplers are on different lines",
            )
        )
    if circuit is not None:
        from mxcore.scheduling.summary import format_ratio
        from mxcore.wiring.coupler_cost import coupler_cost

        compiled = compiling.compile(circuit, chip)
        cost = coupler_cost(compiled, groups, timing, "best")
        values |= {
            "overhead_ns": cost.overhead_ns,
            "ratio": cost.ratio if math.isfinite(cost.ratio) else None,
        }
        added = f"{format_ns(cost.overhead_ns)} ({format_ratio(cost.ratio)})"
        rows.append(("Added time", f"{added} on {compiled.name}, with a drive line for every qubit"))
        notes += compiled.notes
    if as_json:
        print_json(values | {"groups": groups, "notes": notes})
        return
    rows += [(f"Line c{line}", " ".join(f"{a}-{b}" for a, b in group)) for line, group in enumerate(groups)]
    print_report(f"Coupler lines on {chip.name}", rows, notes)
