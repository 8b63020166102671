"""What the page says about its settings, its sampling and its assumptions."""

import streamlit as st

from mxcore.plots.titles import times_text
from mxcore.qec.layout import code_layout
from mxcore.qec.statistics import format_error
from mxcore.qec.willow_records import MEASURED_FACTOR, RECORDS_CREDIT
from mxcore.ui.pages.qec.settings import QecSettings
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.widgets import progress
from mxcore.wiring.setup import Setup

ASSUMPTIONS = (
    "A rotated surface-code memory in CZ and Hadamard gates. Only one-qubit pulses use the drive lines.",
    "The cycle is one schedule that repeats exactly. Rounds may overlap, and checks are read as soon as "
    "they are ready, unless you ask for all at once. The lower bound shows how much faster it could be.",
    "Gates depolarise, and readout and reset flip, with the chances given. All other time is idle time, with "
    "Pauli-twirled T1 and T2 noise.",
    "Switches are perfect, unless you let them leak.",
    "Where they do, each stray rotation is an X or Y error, and what it raises to level 2 is a fully "
    "depolarised qubit. Real leakage lasts for rounds, and so does more harm.",
    "Not modelled: the gates' own leakage, crosstalk on the chip, the switch's own noise, and differences "
    "between qubits.",
    "The defaults are those that Google reports for Willow, but for the reset and switch figures of 0.1 % "
    "and 2 ns, which are assumed. Gate errors are Pauli errors.",
    f"The measured noise is a fit: every operation's error times {MEASURED_FACTOR}, which gives "
    "Willow's record at distance 3 with plain matching.",
    "A shot lasts 3 × distance rounds, and is decoded by plain or correlated matching (Stim and PyMatching).",
    "Fitted and extrapolated errors come from a law fitted to distances 3 to 9. Far beyond them it tends to "
    "be optimistic.",
    f"The stars are {RECORDS_CREDIT}, by the decoder that you chose. The 0.143 % that Google gives for "
    "distance 7 comes from a neural decoder.",
)


def caption(settings: QecSettings) -> str:
    noise = settings.noise
    errors = " / ".join(map(format_error, (noise.one_qubit, noise.two_qubit, noise.measure, noise.reset)))
    fitted = f" × {MEASURED_FACTOR} (a fit to Willow)" * (noise.model == "measured")
    parts = [
        times_text(settings.timing.over(code_layout(settings.distance).device.timing)),
        f"errors {errors}{fitted}, T1 {noise.t1_us:g} µs, T2 {noise.t2_us:g} µs",
        f"{settings.decoder} matching",
        *["echo pulses"] * settings.echo,
        *["all checks read at once"] * settings.lockstep,
    ]
    if hardware := settings.setup.hardware:
        parts.append(f"isolation {hardware.marked('isolation_db')}, {frequencies(hardware)}")
    return " · ".join(parts)


def frequencies(hardware: Setup) -> str:
    tones = f", {hardware.tones:,} tones on a cable" * (hardware.tones > 1)
    if hardware.plan_to_ghz is None:
        return f"line-mates resonant (the worst case){tones}"
    return f"frequencies planned from {hardware.plan_from_ghz:g} to {hardware.plan_to_ghz:g} GHz{tones}"


def sampling_status(slot: str, job: Job, text: str) -> None:
    """Progress with a way to cancel, and afterwards a way to start again."""
    progress.status(slot, text, cancel="Cancel")
    if job.done and job.stop.is_set():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Cancelled. What you see rests on the shots taken until then.")
            st.button("Sample again", key=f"again-{slot}", on_click=session.on_click(jobs.forget, slot))
