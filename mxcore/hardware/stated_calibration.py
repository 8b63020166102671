"""Check the calibration that a chip's description states, and put it on the `Device`."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from numbers import Real
from statistics import median
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.hardware.calibration import BROKEN, BY_QUBIT, ERRORS, Calibration, Site, error_kind
from mxcore.hardware.description import ChipDescription
from mxcore.hardware.device import NAMED_READOUT, Device, undirected
from mxcore.hardware.medians import Z_ROTATIONS, median_coherence
from mxcore.hardware.numbering import by_number, in_turn
from mxcore.hardware.qubit_labels import listed_sites, number_ranges
from mxcore.phrases import format_infidelity

COHERENCE_US = (1e-3, 1e10)
ANHARMONICITY_MHZ = (5, 50_000)
_Errors = dict[tuple[str, Site], float]


def with_calibration(device: Device, given: ChipDescription, notes: list[str]) -> Device:
    errors, by_kind = _gate_errors(device, given), defaultdict(list)
    for (name, site), error in errors.items():
        if error < BROKEN and set(device.dead_qubits).isdisjoint(site):
            by_kind[error_kind(name, site)].append(error)
    fields: dict[str, Any] = {name: _by_qubit(device, given, name) for name in BY_QUBIT}
    for kind, operation in ERRORS.items():
        if isinstance(stated := getattr(given, kind), dict | list | None):
            fields[kind] = median(by_kind[kind]) if by_kind[kind] else None
        elif (error := checked_error(f"The chip's {operation} error", stated)) < BROKEN:
            fields[kind] = error
        else:
            raise InputError(f"The chip's {operation} error is 1, which leaves nothing that works.")
    live = list(device.live_qubits)
    t1s, t2s = ([fields[name][q] for q in live if fields[name]] for name in ("qubit_t1_us", "qubit_t2_us"))
    t1_us, t2_us = median_coherence([given.t1_us] if given.t1_us else t1s, t2s)
    fields |= {"t1_us": t1_us, "t2_us": given.t2_us or t2_us}
    device = replace(device, gate_errors=tuple((*gate, errors[gate]) for gate in sorted(errors)), **fields)
    notes += _notes(device, live)
    return device


def checked_error(subject: str, error: Any) -> float:
    if isinstance(error, bool) or not (isinstance(error, Real) and 0 <= error <= 1):  # type: ignore[operator]
        raise InputError(f"{subject} must be a number from 0 to 1, not {quoted(error)}.")
    return float(error)


def error_of_fidelity(gate: str, site: Site, fidelity: Any) -> float:
    """An empty site stands for the whole chip."""
    return round(1 - checked_error(f"The fidelity of {_named(gate, site)}", fidelity), 15)


def _named(gate: str, site: Site) -> str:
    what = "a gate" if gate == "*" else quoted(gate)
    return f"{what} on {'qubits' if site[1:] else 'qubit'} {' and '.join(map(str, site))}" if site else what


def _gate_errors(device: Device, given: ChipDescription) -> _Errors:
    """The name "*" stands for each driven native gate of its width that has no entry of its own."""
    entries = list(given.gate_errors)
    for kind, name in zip(ERRORS, ("*", "*", "measure", "reset"), strict=True):
        if isinstance(stated := getattr(given, kind), dict | list):
            entries += [(name, *entry) for entry in _by_site(device, kind, stated).items()]
    pulses = [gate for gate in device.one_qubit_gates if gate not in Z_ROTATIONS]
    known, couplers = set(device.qubits), set(map(undirected, device.couplers))
    errors: _Errors = {}
    for name, site, error in sorted(entries, key=lambda entry: entry[0] != "*"):
        if not (undirected(site) in couplers if len(site) == 2 else len(site) == 1 and site[0] in known):
            raise InputError(f"An error is given for {_named(name, site)}, which the chip lacks.")
        gates = pulses if len(site) == 1 else list(device.two_qubit_gates)
        others = ("id", "measure", "reset") if len(site) == 1 else ()
        if not (name in ("*", *gates, *others) or (others and NAMED_READOUT.fullmatch(name))):
            raise InputError(f"An error is given for {_named(name, site)}, which is no pulse of the chip's.")
        if error is not None:
            error = checked_error(f"The error of {_named(name, site)}", error)
            errors |= {(gate, site): error for gate in (gates if name == "*" else [name])}
    return errors


def _by_site(device: Device, kind: str, stated: dict | list) -> dict[Site, Any]:
    if kind != "error_2q":
        return {(qubit,): error for qubit, error in in_turn(stated, list(device.qubits)).items()}
    if not isinstance(stated, list) or len(stated) != len(device.couplers):
        raise InputError(f"error_2q is one figure, or one for each of the {len(device.couplers):,} couplers.")
    return dict(zip(device.couplers, stated, strict=True))


def _by_qubit(device: Device, given: ChipDescription, name: str) -> tuple[float, ...]:
    """0 stands for a figure that is missing."""
    stated, what = getattr(given, name), BY_QUBIT[name]
    if not isinstance(stated, dict):
        stated = dict.fromkeys(device.qubits, stated)
    is_time = name != "anharmonicity_mhz"
    (least, most), unit = (COHERENCE_US, "µs") if is_time else (ANHARMONICITY_MHZ, "MHz")
    figures = dict.fromkeys(device.qubits, 0.0)
    for qubit, figure in in_turn(stated, list(device.qubits)).items():
        if figure is None or figure == 0:
            continue
        if qubit not in figures:
            raise InputError(f"Qubit {qubit} is given its {what}, but is not on the chip.")
        if type(figure) not in (int, float) or not least <= (figure if is_time else abs(figure)) <= most:
            allowed = "from 1 ns to 10,000 s" if is_time else "from 5 MHz to 50 GHz, of either sign"
            raise InputError(f"The {what} of qubit {qubit} must be {allowed}, not {quoted(figure)} {unit}.")
        figures[qubit] = float(figure)
    return by_number(figures, 0.0) if any(figures.values()) else ()


def _notes(device: Device, live: list[int]) -> list[str]:
    calibration, notes = Calibration(device), []
    qubits: list[Site] = [(qubit,) for qubit in live]
    for kind, operation in ERRORS.items():
        sites = list(device.live_couplers) if kind == "error_2q" else qubits
        missing = [site for site in sites if not calibration.is_stated(kind, site)]
        if 0 < len(missing) < len(sites):
            usual = format_infidelity(calibration.typical[kind])
            notes.append(f"The median {operation} error, {usual}, stands in on {listed_sites(missing)}.")
    for name, what in BY_QUBIT.items():
        if (figures := getattr(device, name)) and (gaps := [qubit for qubit in live if not figures[qubit]]):
            notes.append(f"The median {what} stands in on qubits {number_ranges(gaps)}, which state none.")
    if calibration.typical_anharmonicity_mhz > 0:
        notes.append("The anharmonicity is positive, so 1→2 lies above 0→1. A transmon's is negative.")
    in_use = {*qubits, *device.live_couplers}
    for parts, width in (("Couplers with a gate error", 2), ("Qubits with a gate or readout error", 1)):
        if broken := [site for _, site in calibration.broken if len(site) == width and site in in_use]:
            notes.append(
                f"{parts} of 1 are broken: {listed_sites(broken)}. Only the mxcore compiler avoids them."
            )
    return notes
