"""A hardware bill in words, the same on a page, in the report and in the terminal."""

import math
from collections.abc import Iterable

from mxcore.phrases import counted, format_infidelity, format_share
from mxcore.scheduling.summary import Headline
from mxcore.units import format_w
from mxcore.wiring.cables import Frequencies
from mxcore.wiring.error_budget import ErrorBudget
from mxcore.wiring.hardware_bill import HardwareBill
from mxcore.wiring.heat import CAUSES, Loads
from mxcore.wiring.setup import FIGURES, Setup
from mxcore.wiring.stages import STAGES, stage_phrase
from mxcore.wiring.switches import switch_tree

_SAME_FOR_EVERY_CIRCUIT = ("lines", "lines_saved", "cables", "k", "held_out_ratio")


def of_worst_circuit(headlines: Iterable[Headline], circuits: int) -> list[Headline]:
    """A figure for several circuits says that it is one."""
    return [
        each._replace(label=f"{each.label}, worst circuit")
        if circuits > 1 and each.figure not in _SAME_FOR_EVERY_CIRCUIT
        else each
        for each in headlines
    ]


def format_fullness(share: float, margin: float) -> str:
    """A share above the margin never reads as the margin itself."""
    return format_share(share, 0) if share <= margin else f"{math.ceil(100 * share):,} %"


def fullness(heat: Loads) -> str:
    return format_fullness(heat.fullest_share, heat.setup.margin)


def cryostat_name(setup: Setup) -> str:
    return "your cryostat" if setup.cooling_w else f"a {FIGURES['cryostat'].show(setup.cryostat)}"


def verdict(bill: HardwareBill) -> str:
    heat, setup = bill.heat, bill.setup
    allowed = f", with {format_share(setup.margin, 0)} allowed" if setup.margin < 1 else ""
    leaks = "" if bill.leakage.within_budget else " It leaks more than its budget."
    return (
        f"This design {'fits' if heat.fits else 'does not fit'} in {cryostat_name(setup)}: "
        f"{stage_phrase(heat.fullest_stage)} is {fullness(heat)} full{allowed}, "
        f"most of all from {CAUSES[heat.main_cause].lower()}.{leaks}"
    )


def ports_note(bill: HardwareBill) -> str:
    ports = int(bill.heat.parts.ports)
    of_drive = sum(
        switch_tree(len(group), bill.setup.ways).ports for group in bill.operating.grouping.members
    )
    of_couplers = f", {ports - of_drive:,} of them on coupler lines" if ports > of_drive else ""
    return f"The switches have {counted(ports, 'port')}{of_couplers}." if ports else ""


def heat_caption(setup: Setup) -> str:
    """The figures that matter most, for a picture that stands alone."""
    cryostat = (
        "own cooling powers"
        if setup.cooling_w
        else f"{FIGURES['cryostat'].show(setup.cryostat)} (second-hand)"
    )
    return f"{cryostat}, {setup.marked('port_power_w')} a port, {counted(setup.tones, 'tone')}"


def heat_headlines(bill: HardwareBill) -> list[Headline]:
    heat, setup, even = bill.heat, bill.setup, bill.break_even_w_per_port
    unshared, cooling = bill.unshared_heat, format_w(heat.cooling_w[heat.shares.argmax()])
    if even is not None:
        pays = f"The power per port below which sharing pays. A port draws {setup.marked('port_power_w')}."
    elif heat.parts.ports:
        pays = "Even switches that draw nothing leave a stage fuller than unshared."
    else:
        pays = "This design has no switches."
    lines, qubits = counted(bill.operating.grouping.lines, "line"), bill.operating.device.num_qubits
    return [
        Headline(
            "Drive cables",
            f"{bill.cabling.cables:,}",
            f"For {counted(qubits, 'qubit')} on {lines}",
            "cables",
            bill.cabling.cables,
        ),
        Headline(
            "Fullest stage",
            fullness(heat),
            f"Of {cooling} ({setup.provenance('cooling_w').standing}). "
            f"Unshared, it is {stage_phrase(unshared.fullest_stage)}, at {fullness(unshared)}.",
            "fullest_share",
            heat.fullest_share,
        ),
        Headline(
            "Break-even", "–" if even is None else format_w(even, 2), pays, "break_even_w_per_port", even
        ),
        Headline(
            "Largest chip",
            _qubits(heat.largest_chip),
            f"Qubits wired like this, as an estimate; {_qubits(unshared.largest_chip)} unshared",
            "largest_chip",
            heat.largest_chip,
        ),
    ]


def cryostat_headline(bill: HardwareBill) -> Headline:
    heat = bill.heat
    where = (
        f"{STAGES[heat.fullest_stage]} {fullness(heat)} full; figures assumed or second-hand, under Wiring"
    )
    return Headline("Cryostat", "Fits" if heat.fits else "Too warm", where, "fits", heat.fits)


def _qubits(count: int | None) -> str:
    return "any number" if count is None else f"{count:,}"


def leakage_headlines(bill: HardwareBill, budget: ErrorBudget) -> list[Headline]:
    leakage, setup = bill.leakage, bill.setup
    needed, goal = bill.isolation_needed_db, format_infidelity(setup.max_leakage)
    if setup.max_leakage == FIGURES["max_leakage"].default:
        goal += " (assumed)"
    resonant = ", all line-mates resonant" if bill.cabling.origin is Frequencies.UNKNOWN else ""
    return [
        Headline(
            "Leakage per pulse",
            format_infidelity(leakage.per_pulse),
            f"At an isolation of {setup.marked('isolation_db')}{resonant}",
            "leakage_per_pulse",
            leakage.per_pulse,
        ),
        Headline(
            "Isolation needed",
            "–" if needed is None else f"{math.ceil(10 * needed) / 10:g} dB",
            f"The filters alone leak more than {goal} a pulse."
            if needed is None
            else f"To leak at most {goal} a pulse",
            "isolation_needed_db",
            needed,
        ),
        Headline(
            "Error from sharing",
            format_infidelity(budget.total),
            f"Leakage {format_infidelity(budget.leakage)}, "
            f"added time {format_infidelity(budget.decoherence)} at {budget.coherence}",
            "error_budget.total",
            budget.total,
        ),
    ]


def hardware_rows(bill: HardwareBill, budget: ErrorBudget) -> list[tuple[str, str, str, str]]:
    """For the whole bill: the item, unshared, this design, and what it assumes."""
    setup, heat, unshared = bill.setup, bill.heat, bill.unshared_heat
    per_pulse, _, lost = leakage_headlines(bill, budget)
    before, after = (f"{STAGES[loads.fullest_stage]}, {fullness(loads)}" for loads in (unshared, heat))
    tones = f"A cable carries at most {counted(setup.tones, 'tone')}, one for each of its lines."
    return [
        ("Drive cables", f"{bill.operating.device.num_qubits:,}", f"{bill.cabling.cables:,}", tones),
        ("Fullest stage", before, after, f"With {heat_caption(setup)}."),
        (per_pulse.label, "0 %", per_pulse.value, f"{per_pulse.explanation}."),
        (lost.label, "0 %", lost.value, f"The fidelity lost in one run. {lost.explanation}."),
    ]
