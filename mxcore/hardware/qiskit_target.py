"""A chip from a Qiskit `Target` or backend, read by the same rules as a vendor's file."""

from __future__ import annotations

from math import pi
from numbers import Real
from typing import Any

from qiskit.circuit import CONTROL_FLOW_OP_NAMES, Gate
from qiskit.transpiler import Target

from mxcore.errors import InputError, quoted
from mxcore.hardware.building import HIGHEST_GHZ, build_device
from mxcore.hardware.description import validated
from mxcore.hardware.device import Device
from mxcore.hardware.medians import Z_ROTATIONS
from mxcore.hardware.native_gates import ONE_QUBIT_GATES, SUPERPOSING_GATES, TWO_QUBIT_GATES
from mxcore.hardware.stated_calibration import COHERENCE_US
from mxcore.hardware.timing import check_time
from mxcore.hardware.vendors.ibm_configuration import tunable_parts
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.settings import check_limit
from mxcore.text import located

# A target with no coupling map couples every pair, and that many couplers grow with the square.
_MOST_FULLY_COUPLED = 200
_CLASSICAL = {*CONTROL_FLOW_OP_NAMES, "break_loop", "continue_loop", "store"}
_WIDEST_ANGLE = 1e6
_SHORTEST_DT_S = 1e-12


def device_from_target(source: Any) -> Device:
    """Whatever the target leaves out is faulty."""
    target = getattr(source, "target", source)
    if not isinstance(target, Target) or not target.num_qubits:
        raise InputError("A device needs a Qiskit Target, or a backend with one, that states its qubits.")
    name, width = str(getattr(source, "name", None) or target.description or "target"), target.num_qubits
    check_limit("qubits", width, f"{name} has {width:,} qubits")
    chip = StatedChip("a Qiskit target", name, set(range(width)), keeps_order=True)
    usual_names = _usual_names(target)
    for listed in sorted(set(target.operation_names) - _CLASSICAL):
        _take_operation(chip, target, listed, usual_names.get(listed, listed))
    chip.notes += [
        f"The chip's {quoted(listed)} is called {usual} here and in exports."
        for listed, usual in usual_names.items()
    ]
    if set(Z_ROTATIONS).issuperset(chip.gates.intersection(ONE_QUBIT_GATES)):
        raise InputError(
            f"{name} has none of Qiskit's standard one-qubit gates besides Z rotations. "
            f"It has {quoted(', '.join(sorted(chip.gates)), 150)}."
        )
    if chip.gates.intersection(TWO_QUBIT_GATES) - chip.sites.keys():
        _couple_unlisted(chip)
    if target.dt and target.dt < _SHORTEST_DT_S:
        chip.notes.append(f"The chip's dt of {target.dt:.4g} s is too short to be real, and was not used.")
    elif target.dt:
        chip.settings["dt_ns"] = round(target.dt * 1e9, 12)
        chip.alignment = {key: getattr(target, key) for key in ("pulse_alignment", "acquire_alignment")}
    chip.unread += [key for key in ("granularity", "min_length") if getattr(target, key) > 1]
    _take_qubits(chip, target)
    _take_ibm_configuration(chip, source)
    _take_ibm_anharmonicities(chip, source)
    notes: list[str] = []
    with located(name):
        return build_device(validated(chip.fields(notes)), notes, keeps_scale=False)


def _usual_names(target: Target) -> dict[str, str]:
    """Of a pulse and a two-qubit gate that go by other names, such as rx90, if the target has no others."""
    names = {}
    for kinds in (SUPERPOSING_GATES, frozenset(TWO_QUBIT_GATES)):
        if kinds.isdisjoint(target.operation_names):
            gates = {name: target.operation_from_name(name) for name in sorted(target.operation_names)}
            known = {
                name: gate for name, gate in gates.items() if isinstance(gate, Gate) and gate.name in kinds
            }
            if known:
                best = min(known, key=lambda name: _from_quarter_turn(known[name]))
                names[best] = known[best].name
    return names


def _from_quarter_turn(gate: Gate) -> float:
    return (
        abs(abs(float(gate.params[0])) - pi / 2) if gate.params and isinstance(gate.params[0], Real) else -1
    )


def _take_operation(chip: StatedChip, target: Target, listed: str, name: str) -> None:
    """The site None stands for every qubit or pair."""
    for site, properties in target[listed].items():
        chip.gates.add(name)
        seconds, error = (properties.duration, properties.error) if properties else (None, None)
        ns = None if seconds is None else check_time(f"The time of {name}", round(seconds * 1e9, 9))
        if site is None:
            if ns is not None:
                chip.everywhere_ns[name] = ns
        elif len(site) == 1 or name in TWO_QUBIT_GATES:
            chip.offer(name, tuple(site), ns)
        if error is not None:
            chip.errors[name, tuple(site or ())] = error
    if name in chip.gates and isinstance(gate := target.operation_from_name(listed), Gate):
        chip.angle_bounds += [(name, *bounds) for bounds in _angle_bounds(target, listed, gate)]


def _angle_bounds(target: Target, name: str, gate: Gate) -> list[tuple[int, float, float]]:
    """A gate that was added with a number in place of a parameter takes that angle alone."""
    bounds = {
        at: (float(angle), float(angle)) for at, angle in enumerate(gate.params) if isinstance(angle, Real)
    }
    if target.gate_has_angle_bounds(name):
        # A target tests an angle on request, but tells its bounds only in the state that it pickles.
        stated = target.__getstate__()["base"]["gate_map"][name]["angle_bounds"]
        bounds = {at: span for at, span in enumerate(stated) if span is not None} | bounds
    return [
        (at, max(low, -_WIDEST_ANGLE), min(high, _WIDEST_ANGLE)) for at, (low, high) in sorted(bounds.items())
    ]


def _couple_unlisted(chip: StatedChip) -> None:
    if len(chip.qubits) > _MOST_FULLY_COUPLED:
        raise InputError(f"A target with no coupling map may have up to {_MOST_FULLY_COUPLED} qubits.")
    chip.couple_all()


def _take_qubits(chip: StatedChip, target: Target) -> None:
    for qubit, properties in enumerate(target.qubit_properties or ()):
        for name, stated, scale, (low, high) in (
            ("t1", chip.t1_us, 1e6, COHERENCE_US),
            ("t2", chip.t2_us, 1e6, COHERENCE_US),
            ("frequency", chip.frequencies_ghz, 1e-9, (0, HIGHEST_GHZ)),
        ):
            if value := getattr(properties, name, None):
                if low <= value * scale <= high:
                    stated[qubit] = round(value * scale, 9)
                elif value > 0 or name == "frequency":
                    chip.unread.append(f"{name} of qubit {qubit} (out of range)")
                else:
                    raise InputError(f"The {name.upper()} of qubit {qubit} must be a time, not {value:g} s.")


def _take_ibm_configuration(chip: StatedChip, backend: Any) -> None:
    """It names the family, and lists all couplers, where the target has only those that work."""
    configuration = backend.configuration() if callable(getattr(backend, "configuration", None)) else backend
    if tunable := tunable_parts(getattr(configuration, "processor_type", None)):
        chip.settings["tunable"] = tunable
        built = {
            (a, b)
            for pair in getattr(configuration, "coupling_map", None) or ()
            for a, b in (pair, pair[::-1])
        }
        chip.dead_pairs = {(a, b) for a, b in built if chip.pairs.isdisjoint(((a, b), (b, a)))}
        chip.pairs |= chip.dead_pairs


def _take_ibm_anharmonicities(chip: StatedChip, backend: Any) -> None:
    """A target has no place for them. The backend's properties give them in GHz."""
    properties = backend.properties() if callable(getattr(backend, "properties", None)) else None
    for qubit, figures in zip(sorted(chip.qubits), getattr(properties, "qubits", ()), strict=False):
        for figure in figures:
            if (figure.name, figure.unit) == ("anharmonicity", "GHz"):
                chip.anharmonicity_mhz[qubit] = round(1000 * figure.value, 6)
