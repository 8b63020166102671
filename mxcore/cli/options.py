"""Flags that several commands share. Nothing here may import Qiskit or Numba."""

from pathlib import Path
from typing import Annotated

import typer

from mxcore.errors import check_choice
from mxcore.hardware.timing import Timing
from mxcore.units import parse_ns

CIRCUIT_HELP = "mqt:NAME, mqt:NAME:QUBITS, random:GATES, or an OpenQASM or QPY file."
DEVICE_HELP = "grid:RxC, eagle, heron, heavyhex:D, willow, or a file with a coupler list."


def _time_flag(name: str, what: str) -> typer.models.OptionInfo:
    return typer.Option(name, metavar="NS", help=f"{what}, such as 20 or 0.2us. Default: the device's.")


def output_flag(name: str, what: str) -> typer.models.OptionInfo:
    return typer.Option(name, metavar="FILE", help=f"Write {what}.")


def _grouping_file(path: Path | None) -> Path | None:
    if path:
        check_choice("ending for --save-groups", path.suffix.lower(), (".csv", ".xlsx", ".json"))
    return path


SaveGroupsFlag = Annotated[
    Path | None,
    typer.Option(
        "--save-groups",
        metavar="FILE",
        callback=_grouping_file,
        help="Write the grouping as .csv, .xlsx or .json.",
    ),
]
CircuitArgument = Annotated[str, typer.Argument(metavar="CIRCUIT", help=CIRCUIT_HELP)]
DeviceFlag = Annotated[str, typer.Option("--device", help=DEVICE_HELP)]
T1qFlag = Annotated[str | None, _time_flag("--t1q", "One-qubit gate time")]
T2qFlag = Annotated[str | None, _time_flag("--t2q", "Two-qubit gate time")]
TswFlag = Annotated[str | None, _time_flag("--tsw", "Switch time")]
MeasureFlag = Annotated[str | None, _time_flag("--measure", "Measurement time")]
ResetFlag = Annotated[str | None, _time_flag("--reset", "Reset time")]
CrossResonanceFlag = Annotated[
    bool, typer.Option("--cross-resonance", help="A two-qubit gate holds its first qubit's drive line.")
]
DrivenRzFlag = Annotated[bool, typer.Option("--driven-rz", help="rz takes time and holds a line.")]
RoutedFlag = Annotated[
    bool, typer.Option("--routed", help="The circuit is native and placed already: check it, change nothing.")
]
SeedFlag = Annotated[int, typer.Option("--seed", help="Seeds everything that is random.")]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def timing_from_flags(
    t1q: str | None = None,
    t2q: str | None = None,
    tsw: str | None = None,
    measure: str | None = None,
    reset: str | None = None,
    cross_resonance: bool = False,
    driven_rz: bool = False,
) -> Timing:
    def read(text: str | None, flag: str) -> float | None:
        return None if text is None else parse_ns(text, flag)

    return Timing(
        t1q_ns=read(t1q, "--t1q"),
        t2q_ns=read(t2q, "--t2q"),
        tsw_ns=read(tsw, "--tsw"),
        measure_ns=read(measure, "--measure"),
        reset_ns=read(reset, "--reset"),
        cross_resonance=cross_resonance,
        driven_rz=driven_rz,
    )
