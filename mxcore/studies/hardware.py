"""A study's hardware: the figures that it sweeps over one schedule, and the numbers that they give."""

from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

from mxcore.errors import InputError, check_choice, quoted
from mxcore.wiring.setup import FIGURES, Setup
from mxcore.wiring.setup_file import plain_figure, setup_from

HARDWARE_AXES = {"isolation_db": "float64", "tones": "Int64", "port_power_w": "float64"}
CAUSE_COLUMNS = ("gates_error", "readout_error", "idle_error", "leaked_error")
"""The parts of `run_error`, in the order of a `RunError`."""
HARDWARE_OUTCOMES = {
    "cables": "Int64",
    "leakage_error": "float64",
    "leakage_per_pulse": "float64",
    "worst_leakage": "float64",
    "run_error": "float64",  # the column "error" says why a case failed
    "unshared_error": "float64",
    "error_rise": "float64",
    **dict.fromkeys(CAUSE_COLUMNS, "float64"),
    "isolation_needed_db": "float64",
    "fullest_stage": "string",
    "fullest_share": "float64",
    "fits": "boolean",
    "break_even_w_per_port": "float64",
}
_MOST_VALUES = 100


def checked_hardware(given: Any) -> dict[str, Any]:
    """The `[hardware]` table: a setup's figures as in its file, with a list of values for each axis."""
    if not isinstance(given, Mapping):
        raise InputError(f"The study's hardware is a table of figures, not {quoted(given)}.")
    for name in given:
        check_choice("figure", name, FIGURES)
    fixed = {name: value for name, value in given.items() if name not in HARDWARE_AXES and value is not None}
    axes = {}
    for name in filter(given.__contains__, HARDWARE_AXES):
        values = given[name] if isinstance(given[name], list | tuple | range) else [given[name]]
        if not 0 < len(values) <= _MOST_VALUES:
            raise InputError(f"A study takes from 1 to {_MOST_VALUES} values of {name}, not {len(values):,}.")
        read = (getattr(setup_from(fixed | {name: value}), name) for value in values)
        axes[name] = list(dict.fromkeys(map(plain_figure, read)))
    setup = setup_from(fixed)
    return axes | {name: plain_figure(getattr(setup, name)) for name in fixed}


def typed_values(name: str, texts: Iterable[str], where: str) -> list[Any]:
    """An axis from a flag or a box."""
    return [FIGURES[name].parse(text, where) for text in texts]


def hardware_axes(hardware: Mapping[str, Any]) -> dict[str, list[Any]]:
    return {name: hardware[name] for name in HARDWARE_AXES if name in hardware}


def setups_of(hardware: Mapping[str, Any]) -> list[Setup | None]:
    """Every combination. A study with no hardware has one, which is no setup at all."""
    if not hardware:
        return [None]
    axes = hardware_axes(hardware)
    return [
        setup_from({**hardware, **dict(zip(axes, values, strict=True))}) for values in product(*axes.values())
    ]
