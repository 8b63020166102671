"""`mxcore bill`: the cables, leakage and heat of one grouping on one circuit."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mxcore.cli import flags
from mxcore.cli.hardware_flags import HardwareFlags
from mxcore.cli.output import print_json, print_report, write_files
from mxcore.cli.run import RunFlags
from mxcore.phrases import format_share
from mxcore.units import format_w
from mxcore.wiring.setup_file import setup_json
from mxcore.wiring.stages import STAGES

if TYPE_CHECKING:
    from mxcore.wiring.hardware_bill import HardwareBill


def bill(
    *,
    scheduled: RunFlags,
    setup: HardwareFlags,
    t1_us: Annotated[float | None, typer.Option("--t1-us", help="T1 in µs. Default: the chip's.")] = None,
    t2_us: Annotated[float | None, typer.Option("--t2-us", help="T2 in µs. Default: the chip's.")] = None,
    wiring: Annotated[Path | None, flags.output_flag("--wiring", "the wiring table as CSV")] = None,
    save_setup: Annotated[Path | None, flags.output_flag("--save-setup", "the setup as JSON")] = None,
    as_json: flags.JsonFlag = False,
) -> None:
    """Count a design's cables, the error that its switches leak, and the heat on the cryostat."""
    from mxcore.scheduling.summary import format_ratio
    from mxcore.tables import csv_bytes
    from mxcore.wiring.connections import wiring_table
    from mxcore.wiring.hardware_bill import hardware_bill
    from mxcore.wiring.summary import heat_headlines, leakage_headlines, verdict

    result, _ = scheduled()
    priced = hardware_bill(result, setup)
    budget = priced.error_budget(t1_us, t2_us)
    write_files(
        (wiring, lambda _: csv_bytes(wiring_table(result, priced))),
        (save_setup, lambda _: setup_json(priced.setup).encode()),
    )
    notes = [*result.notes, *priced.notes, f"Decoherence is at {budget.coherence}."]
    if as_json:
        errors = {"leakage": budget.leakage, "decoherence": budget.decoherence, "total": budget.total}
        print_json(result.to_dict() | priced.to_dict() | {"error_budget": errors, "notes": notes})
        return
    headlines = *heat_headlines(priced), *leakage_headlines(priced, budget)
    rows = [("Ratio", f"{format_ratio(result.wiring_ratio):<11} Run time, shared ÷ unshared")]
    rows += [(label, f"{value:<11} {explanation}") for label, value, explanation, *_ in headlines]
    print_report(f"{result.circuit.name} on {result.circuit.device.name}. {verdict(priced)}", rows)
    print_report("Load by stage, and its share of the cooling power:", _stages(priced), notes)


def _stages(priced: HardwareBill) -> list[tuple[str, str]]:
    rows = [("", f"{'Unshared':>18}{'This design':>22}{'Cooling power':>17}")]
    for stage, title in enumerate(STAGES.values()):
        before, after = (
            f"{format_w(loads.total_w[stage]):>9}{format_share(loads.shares[stage]):>9}"
            for loads in (priced.unshared_heat, priced.heat)
        )
        rows.append((title, f"{before}    {after}{format_w(priced.heat.cooling_w[stage]):>17}"))
    return rows
