"""Compile the chosen circuit in a worker, and show what it costs."""

from typing import NamedTuple

import streamlit as st

from mxcore.crossbar.comparing import Preview, previews
from mxcore.crossbar.fidelity import DURATIONS_NS
from mxcore.crossbar.result import Metrics, format_esp
from mxcore.crossbar.schedule import Schedule
from mxcore.plots.crossbar.costs import STRATEGY_LABELS, cycles_chart
from mxcore.scheduling.summary import Headline
from mxcore.tables import csv_bytes
from mxcore.ui.pages.crossbar.settings import CrossbarSettings
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.widgets import charts, downloads, messages, progress, tiles
from mxcore.units import format_ns

_MOST_CYCLES_KEPT = 50_000
_ASSUMPTIONS = (
    "The rules and the SpinQ strategy follow Paraskevopoulos et al. (2023). The manual's crossbar page lists "
    "what we chose where the paper is silent.",
    "Overheads are against the circuit in rx, ry, rz and √SWAP, before any optimising, for both strategies.",
    "Estimated success is the product of all fidelities. A pulse is charged for every qubit that it turns, "
    "and waiting costs nothing.",
    "Measurements are ideal and left out. A sideways shuttle can be timed for any rz angle, including none.",
    "Run times take {shuttle} ns a shuttle, {rotation} ns a pulse and {sqswap} ns a √SWAP.".format(
        **DURATIONS_NS
    ),
)


class Compared(NamedTuple):
    chosen: Metrics
    rival: Metrics
    opening: Schedule
    identity: str
    """Differs when the schedule does."""

    @property
    def caption(self) -> str:
        metrics = self.chosen
        return f"{metrics.circuit}, {metrics.qubits} qubits on a {metrics.side} × {metrics.side} crossbar"


def outcome(settings: CrossbarSettings) -> Compared | None:
    """None, with a progress bar or a message in its place, until the circuit is compiled."""
    source, key = session.scenario().source(settings.circuit), (settings.circuit, settings.side)

    def work(job: Job[dict[str, Preview]]) -> dict[str, Preview]:
        task = source, settings.side, settings.circuit.seed, _MOST_CYCLES_KEPT
        return job.in_worker(previews, *task)

    both = jobs.ensure("crossbar-compile", key, work, wait=0.6, in_steps=True).value
    progress.status("crossbar-compile", "Compiling for the crossbar")
    if both is None:
        return None
    chosen, rival = (both[name] for name in sorted(both, key=lambda name: name != settings.strategy))
    identity = str(hash((key, settings.strategy)))
    return Compared(settings.rated(chosen.metrics), settings.rated(rival.metrics), chosen.opening, identity)


def numbers(outcome: Compared) -> None:
    own, rival = outcome.chosen, outcome.rival
    other = "SpinQ" if rival.strategy == "spinq" else "Parallel"
    cycles = f"About {format_ns(own.duration_ns)}. {other} takes {rival.cycles:,} cycles."
    success = f"With {'placeholder' if own.fidelities.notes else 'your'} fidelities."
    merged = "merge into" if own.gates_out < own.gates_in else "become"
    gates = f"{own.gates_in:,} native gates {merged} {own.gates_out:,} operations."
    depth = f"Against a depth of {own.depth_in:,} with nothing shared."
    success += f" {other}: {format_esp(rival.log10_esp)}."
    texts = {
        "cycles": ("Cycles", f"{own.cycles:,}", cycles),
        "esp": ("Estimated success", format_esp(own.log10_esp), success),
        "gate_overhead_percent": ("Gate overhead", _percent(own.gate_overhead_percent), gates),
        "depth_overhead_percent": ("Depth overhead", _percent(own.depth_overhead_percent), depth),
        "lines": ("Control lines", f"{own.lines}", f"For up to {own.tally.lattice.capacity} qubits."),
        "shuttles": ("Shuttles", f"{own.shuttles:,}", f"And {own.pulses:,} pulses."),
    }
    entries = [Headline(*words, figure, getattr(own, figure)) for figure, words in texts.items()]
    tiles.tiles(entries, key="crossbar", per_row=2)


def _percent(value: float) -> str:
    return f"{round(value):,} %".replace("-", "−")


def breakdown(outcome: Compared) -> None:
    both = sorted((outcome.chosen, outcome.rival), key=lambda m: list(STRATEGY_LABELS).index(m.strategy))
    charts.show(cycles_chart(both), key="crossbar-cycles", caption=outcome.caption, height=190)


def download(outcome: Compared) -> None:
    kept = len(outcome.opening.cycles)
    if kept < outcome.chosen.cycles:
        st.caption(f"The player has the first {kept:,} cycles. `mxcore crossbar --schedule` writes them all.")
        return
    file = downloads.Download(
        "Schedule as CSV", "crossbar-schedule.csv", lambda: csv_bytes(outcome.opening.to_frame())
    )
    with st.container(key="controls-crossbar-download", width="content"):
        downloads.buttons([file], key="crossbar", look="quiet")


def assumptions(outcome: Compared | None) -> None:
    messages.notes((*(outcome.chosen.notes if outcome else ()), *_ASSUMPTIONS))
