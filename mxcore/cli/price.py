"""`mxcore price`: the bill of a whole design, as the dashboard saved it."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from mxcore.cli import flags
from mxcore.cli.bill import print_bill
from mxcore.text import located, read_file


def price(
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A file from the dashboard's Share.")],
    *,
    as_json: flags.JsonFlag = False,
) -> None:
    """Give the bill of a saved design, with its own chip, circuits, setup and seed."""
    from mxcore.ui.links import read_scenario_file
    from mxcore.ui.workload import compile_workload, price_scenario

    data, notices = read_file(scenario), list[str]()
    with located(scenario.name):
        design = read_scenario_file(data, notices.append)
    if problem := design.coherence_problem():
        notices.append(f"{problem} The bill leaves your T1 and T2 out.")
    print_bill(price_scenario(design, compile_workload(design)), as_json, notices)
