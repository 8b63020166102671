"""The whole bill of a design: lines, heat, time and fidelity, each with what it assumes."""

from __future__ import annotations

from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING, NamedTuple

from mxcore.hardware.timing import couplers_need_lines
from mxcore.options import Declared, Number, declare
from mxcore.units import format_ns
from mxcore.wiring.coherence import idle_fidelity
from mxcore.wiring.error_budget import ErrorBudget
from mxcore.wiring.hardware_bill import HardwareBill, hardware_bill
from mxcore.wiring.lines import LineCounts, control_lines
from mxcore.wiring.setup import Setup
from mxcore.wiring.summary import hardware_rows

if TYPE_CHECKING:
    from mxcore.scheduling.result import Result


@dataclass(frozen=True, kw_only=True)
class _Load(Number):
    unit: str = "µW"

    @property
    def subject(self) -> str:
        return "A heat load"


@dataclass(frozen=True)
class Heat(Declared):
    """The user's own figures for the load on the cold stage, in µW each. A `Setup` goes by stage.

    Args:
        drive_line_uw, coupler_line_uw, select_line_uw: The steady load of one line of each kind.
        switch_uw: The steady load of one switch.

    Raises:
        InputError: A load is negative, or is not a finite number.

    Example:
        >>> import mxcore
        >>> mxcore.Heat(drive_line_uw=2).drive_line_uw
        2.0
    """

    drive_line_uw: float = declare(0.0, _Load("Heat, drive line"))
    coupler_line_uw: float = declare(0.0, _Load("Heat, coupler line"))
    select_line_uw: float = declare(0.0, _Load("Heat, select line"))
    switch_uw: float = declare(0.0, _Load("Heat, switch"))


class Entry(NamedTuple):
    """One row of the bill, ready to be read."""

    item: str
    before: str
    after: str
    assumption: str


@dataclass(frozen=True)
class Bill:
    """The wiring before and after sharing, and what it costs. Get one from `wiring_bill`."""

    before: LineCounts
    after: LineCounts
    heat_uw: tuple[float, float] | None
    """Before and after; None without the user's figures."""
    fidelity: float | None
    """The factor that the added time puts on the fidelity; None without T1 and T2."""
    entries: tuple[Entry, ...]
    hardware: HardwareBill | None = None
    """With `error_budget`, only for a bill that was given a setup."""
    error_budget: ErrorBudget | None = None


def wiring_bill(
    result: Result,
    heat: Heat | None = None,
    t1_us: float | None = None,
    t2_us: float | None = None,
    *,
    setup: Setup | None = None,
) -> Bill:
    """A line for each qubit and tunable coupler, against the wiring of `result`.

    Args:
        result: From `serialize`.
        heat: The user's own loads. Without them the bill gives no heat.
        t1_us, t2_us: The coherence times, for the fidelity that the added time costs. Default: the chip's.
        setup: With one, the entries also give the cables, leakage and fullest stage of `hardware_bill`.

    Returns:
        The counts `before` and `after` sharing, `heat_uw`, `fidelity`, and `entries` with the assumptions.

    Raises:
        InputError: If a coherence time is not positive, or T2 is more than twice T1.

    Example:
        >>> import mxcore
        >>> circuit = mxcore.compile_circuit("mqt:ghz:4", "grid:2x2")
        >>> bill = mxcore.wiring_bill(mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=4)))
        >>> bill.before.drive_lines, bill.after.drive_lines, bill.after.select_lines
        (4, 1, 2)
    """
    device = result.circuit.device
    lines = control_lines(device, result.grouping, result.timing, setup or Setup())
    before, after = lines.unshared, lines.shared
    heat = heat or Heat()
    heat_uw = (before.heat_uw(heat), after.heat_uw(heat)) if any(astuple(heat)) else None
    fidelity, fidelity_entry = _fidelity(
        result, device.t1_us if t1_us is None else t1_us, device.t2_us if t2_us is None else t2_us
    )
    counts = _counts(result, before, after)
    if setup is None:
        entries = (*counts, _heat(heat, heat_uw), _run_time(result), fidelity_entry)
        return Bill(before, after, heat_uw, fidelity, entries)
    hardware = hardware_bill(result, setup)
    budget = hardware.error_budget(t1_us, t2_us)
    own_heat = [_heat(heat, heat_uw)] if heat_uw else []
    real = map(Entry._make, hardware_rows(hardware, budget))
    return Bill(
        before, after, heat_uw, fidelity, (*counts, *own_heat, _run_time(result), *real), hardware, budget
    )


def _counts(result: Result, before: LineCounts, after: LineCounts) -> list[Entry]:
    if before.coupler_lines:
        couplers = "Every coupler is tunable. One that is in no group has a line to itself."
    elif couplers_need_lines(result.timing):
        couplers = "No coupler is tunable."
    else:
        couplers = "Cross-resonance gates use the drive lines, so couplers need none."
    rows = (
        ("Drive lines", "drive_lines", "A line for each group. Dead qubits stay wired."),
        ("Coupler lines", "coupler_lines", couplers),
        ("Select lines", "select_lines", "A k-way switch has ⌈log₂ k⌉ select signals of its own."),
        ("All lines", "all_lines", "Readout, qubit flux and power lines are not counted."),
        ("Switches", "switches", "One on each line that serves more than one qubit or coupler."),
    )
    return [
        Entry(item, f"{getattr(before, name):,}", f"{getattr(after, name):,}", assumption)
        for item, name, assumption in rows
    ]


def _heat(heat: Heat, heat_uw: tuple[float, float] | None) -> Entry:
    if heat_uw is None:
        return Entry("Heat", "–", "–", "Needs your own figures, or a setup.")
    figures = "{:g} µW a drive line, {:g} a coupler line, {:g} a select line and {:g} a switch"
    before, after = (f"{float(f'{load:.4g}'):,.12g} µW" for load in heat_uw)
    return Entry("Heat", before, after, f"Your figures, as steady loads: {figures.format(*astuple(heat))}.")


def _run_time(result: Result) -> Entry:
    timing = result.timing
    one, two, switch = (format_ns(ns or 0, 6) for ns in (timing.t1q_ns, timing.t2q_ns, timing.tsw_ns))
    assumption = f"Compiler “{result.given_circuit.compiler}” and scheduler “{result.scheduler}”"
    assumption += f"; gates of {one} and {two}; {switch} to switch"
    if result.circuit.device.gate_ns:
        assumption += " (or a gate's own time in the chip's file)"
    if result.grouping.coupler_groups and couplers_need_lines(timing):
        assumption += f", {format_ns(timing.coupler_tsw_ns or 0, 6)} on a coupler line"
    return Entry(
        "Run time", format_ns(result.unshared_ns, 4), format_ns(result.serialized_ns, 4), assumption + "."
    )


def _fidelity(result: Result, t1_us: float | None, t2_us: float | None) -> tuple[float | None, Entry]:
    item = "Fidelity lost to the added time"
    if t1_us is None or t2_us is None:
        return None, Entry(item, "–", "–", "Needs T1 and T2, which this chip does not come with.")
    qubits = len(result.circuit.table.active_qubits)
    fidelity = idle_fidelity(result.added_ns, qubits, t1_us, t2_us)
    assumption = (
        f"A first-order estimate: all {qubits:,} active qubits last {format_ns(result.added_ns)} longer, "
        f"with T1 = {t1_us:g} µs and T2 = {t2_us:g} µs. The switch adds no loss or crosstalk."
    )
    return fidelity, Entry(item, "0 %", f"{100 * (1 - fidelity):.3g} %", assumption)
