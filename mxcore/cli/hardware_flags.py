"""The flags that describe the switches and the cryostat, for every command that takes them."""

from pathlib import Path
from typing import Annotated, Any

import typer

from mxcore.cli.flag_groups import Flag, FlagGroup, flags_for, read_flags
from mxcore.text import read_file
from mxcore.wiring.setup import Setup
from mxcore.wiring.setup_file import read_setup

# The other figures are changed in a file.
_FLAGGED = (
    "cryostat", "cable", "margin", "tones", "ways", "isolation_db", "loss_db", "port_power_w", "rejection_db",
    "guard_mhz", "plan_from_ghz", "plan_to_ghz", "max_leakage", "max_error_rise",
    "tunable", "drive_only",
)  # fmt: skip
_FILE = typer.Option("--setup", metavar="FILE", help="A saved setup. The hardware flags win over it.")


def _setup(flags: dict[str, Any]) -> Setup | None:
    given = {name: value for name, value in flags.items() if value is not False}
    if not given:
        return None
    path = given.pop("file", None)
    saved = read_setup(path.name, read_file(path)) if path else Setup()
    return saved.but(**read_flags(Setup, given))


HardwareFlags = Annotated[
    Setup | None,
    FlagGroup({"file": Flag(Annotated[Path | None, _FILE]), **flags_for(Setup, _FLAGGED).flags}, _setup),
]
"""None if no hardware flag was given."""
