"""A chip from a Qiskit `Target` or backend, with its own time for each gate and qubit."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from typing import Any

from qiskit.circuit import Gate
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.transpiler import Target

from mxcore.errors import InputError
from mxcore.hardware.calibration import Z_ROTATIONS, GateTimes, fill_couplers, median_coherence, median_timing
from mxcore.hardware.coordinates import coordinates_from_couplers
from mxcore.hardware.device import GRID_TIMING, NAMED_READOUT, Coupler, Device, undirected
from mxcore.hardware.timing import check_time
from mxcore.settings import check_limit

# A target with no coupling map couples every pair, and that many couplers grow with the square.
_MOST_FULLY_COUPLED = 200


def device_from_target(source: Any) -> Device:
    """Whatever the target leaves out is faulty. A time that it does not state is the median of its kind."""
    target = getattr(source, "target", source)
    if not isinstance(target, Target) or not target.num_qubits:
        raise InputError("A device needs a Qiskit Target, or a backend with one, that states its qubits.")
    name, width = str(getattr(source, "name", None) or target.description or "target"), target.num_qubits
    check_limit("qubits", width, f"{name} has {width:,} qubits")
    singles, pairs = _native_gates(target, 1), _native_gates(target, 2)
    driven = [gate for gate in singles if gate not in Z_ROTATIONS]
    if not driven:
        raise InputError(f"{name} has none of Qiskit's standard one-qubit gates besides Z rotations.")

    readout = ["measure", "reset", *filter(NAMED_READOUT.fullmatch, target.operation_names)]
    times = _gate_times(target, [*singles, *pairs, *readout])
    couplers, directed, two_way = _couplers(target, pairs, times)
    dead = _dead_qubits(target, driven)
    t1_us, t2_us = _coherence_us(target, dead)
    return Device(
        name,
        width,
        couplers,
        coordinates_from_couplers(width, couplers),
        one_qubit_gates=singles,
        two_qubit_gates=pairs,
        directed=directed,
        timing=median_timing(times, driven, pairs).over(GRID_TIMING),
        gate_ns=tuple((*where, ns) for where, ns in sorted(fill_couplers(times, pairs).items())),
        dt_ns=round(target.dt * 1e9, 12) if target.dt else None,
        t1_us=t1_us,
        t2_us=t2_us,
        dead_qubits=dead,
        two_way_couplers=two_way,
        pulse_alignment=target.pulse_alignment if target.dt and times else None,
        acquire_alignment=target.acquire_alignment if target.dt and times else None,
        angle_bounds=_angle_bounds(target, singles + pairs),
        frequencies_ghz=_frequencies_ghz(target),
    )


def _native_gates(target: Target, width: int) -> tuple[str, ...]:
    standard = get_standard_gate_name_mapping()
    return tuple(
        name
        for name in sorted(target.operation_names)
        if isinstance(standard.get(name), Gate) and standard[name].num_qubits == width and name != "id"
        if target.qargs_for_operation_name(name) is None or target[name]
    )


def _gate_times(target: Target, names: Iterable[str]) -> GateTimes:
    return {
        (name, tuple(qubits)): check_time(f"The time of {name}", round(properties.duration * 1e9, 9))
        for name in names
        if name in target and name not in Z_ROTATIONS
        for qubits, properties in target[name].items()
        if qubits is not None and properties is not None and properties.duration is not None
    }


def _couplers(
    target: Target, pairs: tuple[str, ...], times: GateTimes
) -> tuple[tuple[Coupler, ...], bool, tuple[Coupler, ...]]:
    """Each coupled pair once, whether any runs in that direction only, and if so those that do not."""
    if any(target.qargs_for_operation_name(name) is None for name in pairs):
        if target.num_qubits > _MOST_FULLY_COUPLED:
            raise InputError(f"A target with no coupling map may have up to {_MOST_FULLY_COUPLED} qubits.")
        return tuple(combinations(range(target.num_qubits), 2)), False, ()
    arrows = {(a, b): times.get((name, (a, b)), 0) for name in pairs for a, b in target[name]}
    if all((b, a) in arrows for a, b in arrows):
        return tuple(sorted(set(map(undirected, arrows)))), False, ()
    quickest = {undirected(arrow): arrow for arrow in sorted(arrows, key=arrows.__getitem__, reverse=True)}
    two_way = tuple(sorted((a, b) for a, b in arrows if a < b and (b, a) in arrows))
    return tuple(sorted(quickest.values())), True, two_way


def _frequencies_ghz(target: Target) -> tuple[float, ...]:
    hertz = [each and each.frequency for each in target.qubit_properties or ()]
    return tuple(round(each / 1e9, 9) for each in hertz) if all(hertz) else ()


def _angle_bounds(target: Target, gates: tuple[str, ...]) -> tuple[tuple[str, int, float, float], ...]:
    bounded = [name for name in gates if target.gate_has_angle_bounds(name)]
    # A target tests an angle on request, but tells its bounds only in the state that it pickles.
    stated = target.__getstate__()["base"]["gate_map"] if bounded else {}
    return tuple(
        (name, position, bounds[0], bounds[1])
        for name in bounded
        for position, bounds in enumerate(stated[name]["angle_bounds"])
        if bounds is not None
    )


def _dead_qubits(target: Target, driven: list[str]) -> tuple[int, ...]:
    return tuple(
        qubit
        for qubit in range(target.num_qubits)
        if not any(target.instruction_supported(name, (qubit,)) for name in driven)
    )


def _coherence_us(target: Target, dead: tuple[int, ...]) -> tuple[float | None, float | None]:
    qubits = [each for index, each in enumerate(target.qubit_properties or ()) if each and index not in dead]
    t1, t2 = median_coherence([each.t1 for each in qubits], [each.t2 for each in qubits])
    return (t1 * 1e6, t2 * 1e6) if t1 and t2 else (None, None)
